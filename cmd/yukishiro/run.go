package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

func newRunCommand() *cobra.Command {
	var flags runFlags
	var shard string
	cmd := &cobra.Command{
		Use:   "run RUN",
		Short: "Run the model, or go on with an interrupted run",
		Long: `Run the model on a run file, and write maps, series and a report.

Finished tiles are kept, so after an interruption the same command goes on where
it stopped. The results of an earlier run in the same folder are replaced.`,
		Example: `  yukishiro run run.toml
  yukishiro run run.toml --out warmer --set weather.warming=2
  yukishiro run run.toml --shard 0/4`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.perform(cmd, args[0], func(s *runner.Settings, o runner.Options) (string, error) {
				if !cmd.Flags().Changed("shard") {
					return summaryOf(runner.Run(cmd.Context(), s, o))
				}
				index, count, err := parseShare("--shard", shard)
				if err != nil {
					return "", err
				}
				return runner.RunShard(cmd.Context(), s, index, count, o)
			})
		},
	}
	flags.add(cmd)
	flags.addWorkers(cmd)
	cmd.Flags().StringVar(&shard, "shard", "", "run only share `I/N` of the grid, counted from 0; merge joins them")
	return cmd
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

func newCheckCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:     "check RUN",
		Short:   "Read every input, report all faults, and estimate time, memory and disk",
		Example: "  yukishiro check run.toml",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.show(cmd, func(o runner.Options) (string, error) {
				return runner.CheckFile(cmd.Context(), args[0], flags.overrides(), o)
			})
		},
	}
	flags.add(cmd)
	flags.addWorkers(cmd)
	return cmd
}

func newMergeCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "merge RUN",
		Short: "Join the shards of a run",
		Long: `Join the shards of a run into the results that one process would have written.

Give the same --out and --set as the shards had. A missing or foreign shard is
named, with the command that makes it.`,
		Example: `  yukishiro run run.toml --shard 0/2
  yukishiro run run.toml --shard 1/2
  yukishiro merge run.toml`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.perform(cmd, args[0], func(s *runner.Settings, o runner.Options) (string, error) {
				result, err := runner.Merge(cmd.Context(), s, o)
				if result == nil && err == nil {
					return "The shards were joined before. Results are in " + s.OutputDir() + "\n", nil
				}
				return summaryOf(result, err)
			})
		},
	}
	flags.add(cmd)
	flags.addWorkers(cmd)
	return cmd
}
