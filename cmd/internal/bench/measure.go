package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const program = "bin/yukishiro"

// measurement is what a whole process took, from its start to its end.
type measurement struct {
	cpu, wall        time.Duration // cpu is user and system time
	bytes, cellSteps float64       // bytes is the peak of resident memory
}

// execute runs a command and gives its standard output.
func execute(name string, arguments ...string) (string, measurement, error) {
	var out, problems bytes.Buffer
	cmd := exec.Command(name, arguments...)
	cmd.Stdout, cmd.Stderr = &out, &problems
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return "", measurement{}, fmt.Errorf("%s: %w\n%s%s", cmd, err, &out, &problems)
	}
	m := measurement{cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), wall: time.Since(start)}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if m.bytes = float64(usage.Maxrss); runtime.GOOS != "darwin" {
			m.bytes *= 1024
		}
	}
	return out.String(), m, nil
}

// measureRun runs the commands in turn on a run file, with an output folder that starts empty.
func (b *bench) measureRun(runFile string, commands ...string) (total measurement, err error) {
	out := filepath.Join(b.dir, "out")
	for _, command := range commands {
		_, m, err := execute(program, append(strings.Fields(command), runFile, "--out", out)...)
		if err != nil {
			return total, err
		}
		total = measurement{cpu: total.cpu + m.cpu, wall: total.wall + m.wall, bytes: max(total.bytes, m.bytes)}
	}
	text, err := os.ReadFile(filepath.Join(out, "run.json"))
	if err != nil {
		return total, err
	}
	var record struct {
		Steps float64
		Grid  struct{ Cells float64 }
	}
	if err := json.Unmarshal(text, &record); err != nil {
		return total, err
	}
	total.cellSteps = record.Steps * record.Grid.Cells
	return total, os.RemoveAll(out)
}

// medianRun is the middle one, by CPU time, of several runs that are too short to judge by one.
func (b *bench) medianRun(runFile, command string) (_ measurement, err error) {
	runs := make([]measurement, 9)
	for i := range runs {
		if runs[i], err = b.measureRun(runFile, command); err != nil {
			return measurement{}, err
		}
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.cpu, b.cpu) })
	return runs[len(runs)/2], nil
}

// measureCeiling builds and runs the yardstick: a simpler snow step as one C loop,
// vectorised by the compiler for this processor. It lies beside the real data.
func measureCeiling(dir string) (float64, error) {
	source := filepath.Join(dataDir(), "..", "bench", "ceiling.c")
	if _, err := os.Stat(source); err != nil {
		log.Printf("There is no yardstick at %s, so no shares are given.", source)
		return math.NaN(), nil
	}
	built := filepath.Join(dir, "ceiling")
	flags := strings.Fields("-O3 -march=native -fopenmp-simd -ffp-contract=off -fno-trapping-math -ffinite-math-only -fno-signed-zeros")
	if runtime.GOARCH == "amd64" {
		flags = append(flags, "-mprefer-vector-width=512")
	}
	if _, _, err := execute("gcc", append(flags, source, "-lm", "-o", built)...); err != nil {
		return 0, err
	}
	rates := make([]float64, 3)
	for i := range rates {
		printed, _, err := execute(built)
		if err != nil {
			return 0, err
		}
		if rates[i], err = strconv.ParseFloat(strings.TrimSpace(printed), 64); err != nil {
			return 0, err
		}
	}
	slices.Sort(rates)
	return rates[1], nil
}

func dataDir() string {
	return cmp.Or(os.Getenv("YUKISHIRO_DATA"), filepath.Join("..", "shared", "data"))
}
