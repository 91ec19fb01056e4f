package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"
	"time"

	"github.com/paulmach/orb"
	"github.com/spf13/cobra"

	"github.com/yukishiro-hydro/yukishiro/runner"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

func newSeriesCommand() *cobra.Command {
	var flags tableFlags
	var grid gridFlags
	cmd := &cobra.Command{
		Use:   "series FILE...",
		Short: "Print a weather or discharge file as it is understood",
		Long: `Print a weather or discharge file as a run would read it: CSV with the start
and end of each step, and each variable in one unit. A gap is an empty cell.
What had to be inferred goes to standard error.

It reads CSV, TSV, blank-separated text and xlsx, and knows the files of JMA,
MLIT, MeteoSwiss, Open-Meteo, USGS, SNOTEL and GHCN-Daily, SMET and TOA5.
Several files, or a quoted pattern, are joined into one station's record.
Of ERA5 and other NetCDF files it prints one grid point.
The flags are keys of [[station]] or [[gridded]] in a run file.`,
		Example: `  yukishiro series weather.csv
  yukishiro series 'logger_*.dat' --zone +01:00
  yukishiro series meteo.csv --units sunshine=% --columns temperature=T2,wind=none
  yukishiro series gauge.xlsx --sheet 2 --date-order dmy --units discharge=l/s
  yukishiro series 'era5_*.nc' --lon 9.85 --lat 46.8`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			options, err := flags.options()
			if err != nil {
				return err
			}
			s, err := grid.read(cmd, files, options)
			if err != nil {
				return err
			}
			describeSeries(cmd.ErrOrStderr(), s)
			return s.WriteCSV(cmd.OutOrStdout())
		},
	}
	flags.addTo(cmd)
	grid.addTo(cmd)
	return cmd
}

// gridFlags are the flags that only NetCDF files take.
type gridFlags struct {
	runner.GridPoint
	near orb.Point
}

func (f *gridFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.near[0], "lon", 0, "NetCDF: take the grid point nearest to this `longitude` (default: the middle one)")
	flags.Float64Var(&f.near[1], "lat", 0, "NetCDF: and to this `latitude`")
	flags.StringVar(&f.Heights, "heights", "", "NetCDF: a `FILE` with the geopotential or heights of the points")
	flags.StringVar(&f.Accumulation, "accumulation", "", "NetCDF: whether a total covers a `step|hour|running` day")
	cmd.MarkFlagsRequiredTogether("lon", "lat")
	addAliases(cmd, map[string]string{"variables": "columns"})
}

// read reads NetCDF files or tables, whichever the first file is.
func (f *gridFlags) read(cmd *cobra.Command, files []string, o series.Options) (*series.Series, error) {
	matches, _ := filepath.Glob(files[0]) // a bad pattern matches nothing
	if !runner.IsGridded(files[0]) && (matches == nil || !runner.IsGridded(matches[0])) {
		if cmd.Flags().Changed("lon") || f.Heights+f.Accumulation != "" {
			return nil, usageError{fmt.Errorf("--lon, --lat, --heights and --accumulation are for NetCDF files, and %s is none", files[0])}
		}
		return series.Read(files, o)
	}
	if cmd.Flags().Changed("lon") {
		f.Near = &f.near
	}
	f.Files, f.Variables, f.Units, f.Stamp = files, o.Columns, o.Units, o.Stamp
	s, err := f.Read()
	if err == nil && o.Zone != nil {
		s.Zone = o.Zone
	}
	return s, err
}

// tableFlags are the flags that say how to read a table.
type tableFlags struct {
	series.Options
	columns, units []string
	zone           string
}

func (f *tableFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.columns, "columns", nil, "`variable=column` pairs; a column is a header, a number from 1, a sum a+b, or none")
	flags.StringArrayVar(&f.units, "units", nil, "`variable=unit` pairs, such as temperature=K,precipitation=in")
	flags.StringVar(&f.zone, "zone", "", "`zone` of stamps that state none: +01:00 or Europe/Zurich (default UTC)")
	flags.StringVar(&f.Stamp, "stamp", "", "whether a stamp is the `start|end` of its step (default: times end it, bare dates start it)")
	flags.StringVar(&f.DateOrder, "date-order", "", "`dmy|mdy|ymd`, for dates that do not show it")
	flags.StringSliceVar(&f.TimeColumns, "time-columns", nil, "`columns` of the stamp: date,time or year,month,day,hour")
	flags.StringVar(&f.Station, "station", "", "`name` or identifier of one of the file's stations")
	flags.StringVar(&f.Sheet, "sheet", "", "`name` or number of a workbook's sheet")
	flags.StringSliceVar(&f.Missing, "missing", nil, "further `codes` for a missing value")
}

func (f *tableFlags) options() (o series.Options, err error) {
	o = f.Options
	if o.Columns, err = byVariable("--columns", f.columns); err != nil {
		return o, err
	}
	if o.Units, err = byVariable("--units", f.units); err != nil {
		return o, err
	}
	if f.zone != "" {
		if o.Zone, err = series.ParseZone(f.zone); err != nil {
			return o, usageError{fmt.Errorf("--zone: %w", err)}
		}
	}
	return o, nil
}

// byVariable reads lists of variable=value. A comma that no pair follows is
// part of the value, as in a header "Flow, daily".
func byVariable(flag string, lists []string) (map[series.Variable]string, error) {
	values := map[series.Variable]string{}
	for _, list := range lists {
		var last series.Variable
		for item := range strings.SplitSeq(list, ",") {
			switch name, value, isPair := strings.Cut(item, "="); {
			case isPair:
				last = series.Variable(strings.TrimSpace(name))
				values[last] = value
			case last != "":
				values[last] += "," + item
			default:
				return nil, usageError{fmt.Errorf("%s: %q is not of the form variable=value", flag, list)}
			}
		}
	}
	return values, nil
}

func describeSeries(w io.Writer, s *series.Series) {
	var facts []string
	if s.Name != "" {
		facts = append(facts, fmt.Sprintf("station %q", s.Name))
	}
	if !math.IsNaN(s.Lon + s.Lat) {
		facts = append(facts, fmt.Sprintf("lon %g, lat %g", s.Lon, s.Lat))
	}
	if !math.IsNaN(s.Elevation) {
		facts = append(facts, fmt.Sprintf("elevation %.0f m", s.Elevation))
	}
	step := fmt.Sprintf("%g min", s.Step.Minutes())
	if s.Step >= time.Hour {
		step = fmt.Sprintf("%g h", s.Step.Hours())
	}
	fmt.Fprintln(w, strings.Join(append(facts, fmt.Sprintf("%d steps of %s", s.Len(), step)), ", "))
	for _, note := range s.Notes {
		fmt.Fprintln(w, "note:", note)
	}
}
