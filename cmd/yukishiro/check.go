package main

import (
	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

func newCheckCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:     "check RUN",
		Short:   "Read every input, report all faults, and estimate time, memory and disk",
		Example: "  yukishiro check run.toml",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.show(cmd, func(o runner.Options) (string, error) {
				return runner.Check(cmd.Context(), args[0], flags.overrides(), o)
			})
		},
	}
	flags.add(cmd)
	flags.addWorkers(cmd)
	return cmd
}
