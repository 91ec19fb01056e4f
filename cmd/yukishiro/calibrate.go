package main

import (
	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner"
)

func newCalibrateCommand() *cobra.Command {
	var flags runFlags
	cmd := &cobra.Command{
		Use:   "calibrate RUN",
		Short: "Fit the parameters and the kernel to discharge, snow maps or snow at points",
		Long: `Fit the parameters and the kernel to what the run file gives under [observed],
or to the snow observed at its points.

The search runs on groups of like cells. The full grid then runs with the best
parameters, and is scored over the fitting and validation periods apart. The
output folder gets that run's results and calibrated.toml, which run takes as it is.`,
		Example: `  yukishiro calibrate run.toml --out fitted
  yukishiro run fitted/calibrated.toml
  yukishiro calibrate run.toml --set calibration.objective=kge --set calibration.fixed=lapse_rate`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.perform(cmd, args[0], func(s *runner.Settings, o runner.Options) (string, error) {
				return summaryOf(runner.Calibrate(cmd.Context(), s, o))
			})
		},
	}
	flags.add(cmd)
	flags.addWorkers(cmd)
	return cmd
}
