package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

// runFlags are the flags of every command that takes a run file.
type runFlags struct {
	out     string
	set     []string
	workers int
}

func (f *runFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.out, "out", "", "write the results to `DIR`, in place of output.dir")
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "change a setting, as `key=value`, or take it out, as key=; may be repeated. A path is relative to the run file")
}

func (f *runFlags) addWorkers(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.workers, "workers", 0, "use `N` workers (default: the CPUs that this job is allowed)")
}

func (f *runFlags) overrides() []string {
	if f.out == "" {
		return f.set
	}
	return append(f.set, runner.OutputOverride(f.out))
}

func (f *runFlags) load(path string) (*runner.Settings, error) {
	return runner.Load(path, f.overrides())
}

// perform loads a run file, and shows the work on it.
func (f *runFlags) perform(cmd *cobra.Command, path string, work func(*runner.Settings, runner.Options) (summary string, err error)) error {
	settings, err := f.load(path)
	if err != nil {
		return err
	}
	return f.show(cmd, func(o runner.Options) (string, error) { return work(settings, o) })
}

// show does the work with its progress shown, and prints the summary.
func (f *runFlags) show(cmd *cobra.Command, work func(runner.Options) (summary string, err error)) error {
	if f.workers < 0 {
		return usageError{fmt.Errorf("--workers is %d; give 1 or more", f.workers)}
	}
	display := startDisplay(cmd.ErrOrStderr())
	summary, err := work(runner.Options{Workers: f.workers, Log: display, Progress: display.report})
	display.stop()
	fmt.Fprint(cmd.OutOrStdout(), summary)
	if errors.Is(err, context.Canceled) && strings.HasSuffix(err.Error(), context.Canceled.Error()) { // it has no words of its own
		return errors.New("interrupted")
	}
	return err
}
