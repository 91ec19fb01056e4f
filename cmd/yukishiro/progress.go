package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

const (
	barSteps = 1000
	// A log gets a line for each tenth of a stage, if that long has passed.
	logInterval = 2 * time.Second
)

// display shows the log and the progress: a bar on a terminal, plain lines elsewhere.
type display struct {
	out      io.Writer
	terminal bool

	mutex         sync.Mutex
	stage         string
	shown         int // in barSteps
	began, logged time.Time
	bars          *mpb.Progress
	bar           *mpb.Bar
}

func startDisplay(out io.Writer) *display {
	file, ok := out.(*os.File)
	return &display{out: out, terminal: ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

// Write puts a line of the log above the bar.
func (d *display) Write(line []byte) (int, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.bars != nil {
		return d.bars.Write(line)
	}
	return d.out.Write(line)
}

func (d *display) report(stage string, done float64) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if stage != d.stage {
		d.endBar()
		d.stage, d.shown, d.began, d.logged = stage, 0, time.Now(), time.Now()
		d.startBar()
	}
	switch steps := int(done * barSteps); {
	case steps <= d.shown:
	case d.bar != nil:
		d.shown = steps
		if d.bar.SetCurrent(int64(steps)); steps >= barSteps {
			d.endBar()
		}
	case !d.terminal && steps >= d.shown+barSteps/10 && steps < barSteps && time.Since(d.logged) >= logInterval:
		d.shown, d.logged = steps, time.Now()
		left := time.Duration(float64(time.Since(d.began)) * (1 - done) / done)
		fmt.Fprintf(d.out, "%s: %.0f%%, about %s left\n", stage, 100*done, left.Round(time.Second))
	}
}

func (d *display) startBar() {
	if !d.terminal {
		return
	}
	d.bars = mpb.New(mpb.WithOutput(d.out), mpb.WithWidth(40))
	d.bar = d.bars.AddBar(barSteps, mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(decor.Name(d.stage+" ")),
		mpb.AppendDecorators(decor.Percentage(), decor.Name(", "), decor.AverageETA(decor.ET_STYLE_GO), decor.Name(" left")))
}

func (d *display) endBar() {
	if d.bars != nil {
		d.bar.Abort(true)
		d.bars.Wait()
		d.bars, d.bar = nil, nil
	}
}

func (d *display) stop() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.endBar()
}
