package main

import (
	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/physics/flood"
	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/events"
)

func newEventsCommand() *cobra.Command {
	var (
		reading tableFlags
		options events.Options
		dir     string
	)
	cmd := &cobra.Command{
		Use:   "events FILE...",
		Short: "Find the floods in a record, take them apart, and compare the loss models",
		Long: `Find the floods in a record of rain or melt and discharge, such as a run's
basin.csv. Split each into groundwater and quick flow, and estimate the rain
behind both. Across the floods, fit the separation and runoff-ratio laws, and
compare the loss models on floods that they were not fitted to.

It writes CSV tables, a figure, and settings.toml with the best loss model as
keys of a run file.`,
		Example: `  yukishiro events demo/floods.csv --area 107
  yukishiro events demo/out/basin.csv --skip-losses
  yukishiro events rain.csv gauge.csv --area 381.7`,
		Args: cobra.MinimumNArgs(1),
	}
	flags := cmd.Flags()
	flags.StringVar(&dir, "out", "events", "`folder` for the results")
	flags.Float64Var(&options.Area, "area", 0, "the basin's area in `km²`, for discharge in m³/s")
	flags.Float64Var(&options.MinRise, "min-rise", 0, "least rise of a flood in `mm/h` (default: from the mean and the range of the flow)")
	flags.Float64Var(&options.RecessionTime, "recession-time", 0, "the filter's Tc in `hours` (default: from the late recessions)")
	flags.Float64Var(&options.Damping, "damping", flood.DefaultDamping, "the filter's δ, a `number` from 2 to 10")
	flags.Float64Var(&options.FinalRate, "final-rate", loss.DefaultReplaced().FinalRate, "final infiltration rate ic in `mm/h`, for the constants from a recession")
	flags.BoolVar(&options.SkipLosses, "skip-losses", false, "leave out the comparison of the loss models")
	reading.addTo(cmd)

	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		table, err := reading.options()
		if err != nil {
			return err
		}
		records, err := events.Read(files, table)
		if err != nil {
			return err
		}
		findings, err := events.Analyse(cmd.Context(), records, options)
		if err != nil {
			return err
		}
		return printFindings(cmd, cmd.OutOrStdout(), findings, dir)
	}
	return cmd
}
