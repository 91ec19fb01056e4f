package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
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

// perform loads a run file, and shows the work on it.
func (f *runFlags) perform(cmd *cobra.Command, path string, work func(*runner.Settings, runner.Options) (summary string, err error)) error {
	settings, err := runner.Load(path, f.overrides())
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

func summaryOf(result *runner.Result, err error) (string, error) {
	if err != nil {
		return "", err
	}
	return result.Summary, nil
}

// parseShare reads the I/N of a flag.
func parseShare(flag, share string) (index, count int, err error) {
	first, second, _ := strings.Cut(share, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 0 || index >= count {
		return 0, 0, usageError{fmt.Errorf("%s is %q; give I/N with I counted from 0, such as 0/4 to 3/4", flag, share)}
	}
	return index, count, nil
}

// words spells files and these flags for the command line of a job.
func (f *runFlags) words(files []string) (words []string) {
	for _, file := range files {
		if strings.HasPrefix(file, "-") {
			file = "./" + file
		}
		words = append(words, file)
	}
	if f.out != "" {
		words = append(words, "--out", f.out)
	}
	for _, override := range f.set {
		words = append(words, "--set", override)
	}
	return words
}
