package main

import (
	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
	"github.com/yukishiro-hydro/yukishiro/runner/storm"
)

func newStormCommand() *cobra.Command {
	var (
		reading tableFlags
		total   float64
		dir     string
	)
	basin := loss.DefaultReplaced()
	cmd := &cobra.Command{
		Use:   "storm --total MM [RAIN_FILE...]",
		Short: "Print the design hyetograph of effective rainfall for a storm's total",
		Long: `Print, as CSV by the hour, the effective rainfall of a storm whose total after
the initial loss falls in one hour (Ishihara and Tanaka). The constants are those
of the Yura river unless given; 'yukishiro events' finds them for another.

With a record of hourly rain, the peak comes from the storms in it.`,
		Example: `  yukishiro storm --total 100
  yukishiro storm --total 100 demo/floods.csv --out storm`,
	}
	flags := cmd.Flags()
	flags.Float64Var(&total, "total", 0, "the storm's rain after the initial loss, in `mm`")
	flags.StringVar(&dir, "out", "", "also write the tables and a figure to this `folder`")
	flags.Float64Var(&basin.TopsoilStorage, "topsoil-storage", basin.TopsoilStorage, "water that the topsoil holds, γD, in `mm`")
	flags.Float64Var(&basin.InterflowRate, "interflow-rate", basin.InterflowRate, "largest rate of interflow, ra, in `mm/h`")
	flags.Float64Var(&basin.FinalRate, "final-rate", basin.FinalRate, "final infiltration rate, ic, in `mm/h`")
	flags.Float64Var(&basin.InitialLoss, "initial-loss", basin.InitialLoss, "initial loss of the observed storms, in `mm`")
	cobra.CheckErr(cmd.MarkFlagRequired("total"))
	reading.addTo(cmd)

	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		table, err := reading.options()
		if err != nil {
			return err
		}
		design, err := storm.New(total, basin)
		if err == nil && len(files) > 0 {
			design, err = withObservedPeak(design, files, table, basin)
		}
		if err != nil {
			return err
		}
		if err := printFindings(cmd, cmd.ErrOrStderr(), design.Findings(), dir); err != nil {
			return err
		}
		return design.WriteCSV(cmd.OutOrStdout())
	}
	return cmd
}

func withObservedPeak(design storm.Design, files []string, table series.Options, basin loss.Replaced) (storm.Design, error) {
	records, err := storm.Read(files, table)
	if err != nil {
		return design, err
	}
	observed, err := storm.Observe(records, basin)
	if err != nil {
		return design, err
	}
	return design.WithPeakOf(observed)
}
