package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/example"
)

func TestLogGetsPlainLinesWithTheTimeLeft(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		d := startDisplay(&log)
		for percent := range 101 {
			d.report("snow", float64(percent)/100)
			time.Sleep(time.Second)
		}
		for percent := range 101 {
			d.report("maps", float64(percent)/100)
		}
		fmt.Fprintln(d, "note: done")
		d.stop()
		want := ""
		for percent := 10; percent < 100; percent += 10 {
			want += fmt.Sprintf("snow: %d%%, about %v left\n", percent, time.Duration(100-percent)*time.Second)
		}
		if want += "note: done\n"; log.String() != want {
			t.Errorf("got\n%swant\n%s", &log, want)
		}
	})
}

func TestTerminalGetsABar(t *testing.T) {
	if _, err := exec.LookPath("script"); err != nil || runtime.GOOS != "linux" {
		t.Skip("util-linux's script is needed for a terminal")
	}
	t.Parallel()
	p := newProject(t, example.Size{Side: 100, Stations: 1, Days: 200})
	// The portable path is slow enough for the bar to be drawn.
	cmd := exec.Command("script", "-qec", "stty cols 80 rows 24; TERM=xterm YUKISHIRO_VECTOR=portable yukishiro run run.toml --workers 1", "/dev/null")
	cmd.Dir = p.dir
	screen, err := cmd.CombinedOutput()
	if err != nil || !regexp.MustCompile(`(?s)snow +\[=*>?-*\] +\d+ ?%.*Water balance`).Match(screen) {
		t.Errorf("%v\n%q", err, screen)
	}
}
