package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
)

func TestWordsReachTheCommandAsTheyAre(t *testing.T) {
	here := filepath.Join(t.TempDir(), `it's "$HOME" `+"`id`")
	if err := os.Mkdir(here, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Chdir(here)
	rapid.Check(t, func(t *rapid.T) {
		words := rapid.SliceOfN(rapid.StringOf(rapid.RuneFrom([]rune("a1 '\"$`\\\n;&|*~#%(){}!=雪"))), 0, 4).Draw(t, "words")
		array := Array{Dir: "jobs", Tasks: 4, Task: append([]string{"sh", "-c", `printf '%s\0' "$PWD" "$@"`, "sh"}, words...)}
		scripts, err := array.scripts()
		if err != nil {
			t.Fatal(err)
		}
		task := exec.Command("sh", "-c", string(scripts[arrayScript]))
		task.Dir, task.Env = "/", append(os.Environ(), "SLURM_ARRAY_TASK_ID=3")
		got, err := task.Output()
		if want := strings.Join(append(append([]string{here}, words...), "3/4", ""), "\x00"); err != nil || string(got) != want {
			t.Fatalf("got %q (%v), want %q", got, err, want)
		}
	})
}

func TestBadResourcesAreRefusedBeforeWriting(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "jobs")
	for _, r := range []Resources{{Time: "2h"}, {Memory: "1.5G"}, {CPUs: -1}, {Account: "a\necho b"}, {Options: []string{"qos=short"}}} {
		if _, err := (Array{Dir: dir, Tasks: 1, Resources: r}).Write(); !fault.Is(err) {
			t.Errorf("%+v: got %v, want a fault", r, err)
		}
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("a refused array left its folder behind")
	}
}

func TestOnlyOurScriptsAreReplaced(t *testing.T) {
	array := Array{Dir: t.TempDir(), Tasks: 2, Resources: Resources{Time: "1-12", Memory: "4gb", Options: []string{"--exclusive"}}}
	for range 2 {
		if _, err := array.Write(); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(array.Dir, mergeScript), []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := array.Write(); !fault.Is(err) {
		t.Errorf("got %v, want a fault", err)
	}
}
