// Command bench works out the figures of docs/performance.md. It runs from the
// top of the checkout, after `make build`, and prints a Markdown table.
//
// Arguments choose among the cases; without any, all run.
package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run(chosen []string) (err error) {
	var names []string
	for _, c := range cases {
		names = append(names, c.name)
	}
	for _, name := range chosen {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no case %q; choose among %v", name, names)
		}
	}
	var b bench
	if b.dir, err = os.MkdirTemp("", "yukishiro-bench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	if b.ceiling, err = measureCeiling(b.dir); err != nil {
		return err
	}
	fmt.Print("| Case | CPU s | Wall s | Memory, MB | Million cell-steps per CPU s | Share of the yardstick |\n|---|---|---|---|---|---|\n")
	b.printRate("The yardstick", b.ceiling)
	for _, c := range cases {
		if len(chosen) > 0 && !slices.Contains(chosen, c.name) {
			continue
		}
		if err := c.run(&b); err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	for _, remark := range b.remarks {
		fmt.Print("\n", remark, "\n")
	}
	return nil
}

// bench is one run of the benchmarks.
type bench struct {
	dir     string
	ceiling float64 // million cell-steps per CPU second; NaN without the yardstick
	remarks []string
}

func (b *bench) printRate(name string, rate float64) {
	fmt.Printf("| %s | | | | %.0f | %.2f |\n", name, rate, rate/b.ceiling)
}

func (b *bench) print(name string, m measurement) {
	rate := m.cellSteps / 1e6 / m.cpu.Seconds()
	fmt.Printf("| %s | %.3g | %.3g | %.0f | %.0f | %.2f |\n", name, m.cpu.Seconds(), m.wall.Seconds(), m.bytes/1e6, rate, rate/b.ceiling)
}
