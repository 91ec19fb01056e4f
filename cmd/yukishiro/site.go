package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner/site"
)

func newSiteCommand() *cobra.Command {
	var (
		reading             tableFlags
		options             site.Options
		lon, lat, elevation float64
		from, to, dir       string
	)
	cmd := &cobra.Command{
		Use:   "site FILE...",
		Short: "Fit the snow model's coefficients to one station's record",
		Long: `Fit the snow model's coefficients to one station's record: the heat balance and
the melt regression, radiation from sunshine, outflow from a snow pillow, the
delay in the pack, degree-day factors, and the snowfall factor.

The files may differ in step and in columns. The command does what they allow,
and says what it skipped and why. It writes CSV tables, a figure, and
settings.toml with the coefficients as keys of a run file.`,
		Example: `  yukishiro site demo/valley.csv --lon 9.02 --lat 46.58
  yukishiro site weather.csv snow.csv lysimeter.csv --wind-height 10 --columns outflow=runoff
  yukishiro site weather.csv discharge.csv --area 74.4`,
		Args: cobra.MinimumNArgs(1),
	}
	flags := cmd.Flags()
	flags.StringVar(&dir, "out", "site", "`folder` for the results")
	flags.StringVar(&from, "from", "", "first `day` of the melt season (default: the peak of the snow)")
	flags.StringVar(&to, "to", "", "last `day` of the melt season (default: when the snow is thin)")
	flags.Float64Var(&lon, "lon", 0, "the station's longitude in `degrees` east, for the sunshine coefficients")
	flags.Float64Var(&lat, "lat", 0, "the station's latitude in `degrees` north")
	flags.Float64Var(&elevation, "elevation", 0, "the station's height in `m`, where the pressure is not measured")
	flags.Float64Var(&options.WindHeight, "wind-height", 0, "the anemometer's height above the ground in `m` (default: 2 above the snow)")
	flags.Float64Var(&options.Albedo, "albedo", 0, "the melting snow's albedo, a `share`, where it is not measured (default 0.6)")
	flags.Float64Var(&options.Area, "area", 0, "the basin's area in `km²`, for discharge in m³/s")
	flags.Float64Var(&options.RunoffRatio, "runoff-ratio", 0, "the `share` of winter's water that runs off (default: that of the snow-free season)")
	cmd.MarkFlagsRequiredTogether("lon", "lat")
	reading.addTo(cmd)

	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if flags.Changed("lon") {
			options.Lon, options.Lat = &lon, &lat
		}
		if flags.Changed("elevation") {
			options.Elevation = &elevation
		}
		table, err := reading.options()
		if err != nil {
			return err
		}
		records, err := site.Read(files, table)
		if err != nil {
			return err
		}
		var errFrom, errTo error
		options.From, errFrom = dayFlag("from", from, 0, records[0].Zone)
		options.Until, errTo = dayFlag("to", to, 1, records[0].Zone)
		if err := cmp.Or(errFrom, errTo); err != nil {
			return err
		}
		findings, err := site.Calibrate(records, options)
		if err != nil {
			return err
		}
		return printFindings(cmd, cmd.OutOrStdout(), findings, dir)
	}
	return cmd
}

// dayFlag is the midnight some days after that of a flag's date, or zero without one.
func dayFlag(name, value string, later int, zone *time.Location) (time.Time, error) {
	if value == "" {
		return time.Time{}, nil
	}
	day, err := time.ParseInLocation(time.DateOnly, value, zone)
	if err != nil {
		return day, usageError{fmt.Errorf("--%s %s is not a day such as 2006-03-20", name, value)}
	}
	return day.AddDate(0, 0, later), nil
}
