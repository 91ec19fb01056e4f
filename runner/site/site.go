// Package site fits the snow model's coefficients to one station's record, by the
// methods of Matsumoto and others, of Shiraishi, Oonishi and Tanaka, and of
// Takase, Ishizuka and Yamaguchi. It does what the record's columns allow, and
// says what it skipped and why.
//
//	records, err := site.Read([]string{"weather.csv", "snow.csv"}, series.Options{})
//	...
//	findings, err := site.Calibrate(records, site.Options{WindHeight: 10})
//	...
//	roughness := findings.Value("heat_balance", "roughness")
package site

import (
	"cmp"
	"strings"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// Options give what the files do not state. The zero value will do.
type Options struct {
	// From and Until set the melt season, Until being outside it. If both are zero,
	// each winter's is found from the snow record.
	From, Until time.Time
	// Lon and Lat, in degrees, and Elevation, in m, overrule the files' unless nil.
	Lon, Lat, Elevation *float64
	// WindHeight is that of the anemometer above the ground, in m. Zero means that
	// it is kept 2 m above the snow.
	WindHeight float64
	// Albedo stands in where none is measured; zero means 0.6.
	Albedo float64
	// Area is the basin's, in km², for discharge in m³/s.
	Area float64
	// RunoffRatio is the basin's; zero takes that of the snow-free season.
	RunoffRatio float64
}

// Findings has the fields Coefficients, Notes, Skipped and Settings. Its method
// Value(method, name) gives a coefficient, Summary() all of them as text, and
// Write(dir) stores the tables, the figure and the settings.
type Findings = study.Findings

// Read reads one station's files, which may differ in step and in columns.
func Read(paths []string, o series.Options) ([]*series.Series, error) {
	return study.Read(paths, o, series.Temperature, series.Precipitation,
		series.Radiation, series.Reflected, series.Longwave, series.LongwaveOut, series.Sunshine, series.SunshineShare,
		series.Humidity, series.Wind, series.Pressure, series.SnowDepth, series.SWE, series.Albedo, series.Outflow,
		series.Discharge, series.DischargeDepth)
}

// Calibrate applies every method that the records allow. It is an error if they allow none.
func Calibrate(records []*series.Series, o Options) (*Findings, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	s, err := newStation(records, o)
	if err != nil {
		return nil, err
	}
	s.Try("sunshine", s.fitSunshine)
	s.Try("heat_balance", s.balanceHeat)
	s.Try("melt_regression", s.regressMelt)
	s.Try("pillow", s.pillowOutflow)
	s.Try("percolation", s.fitPercolation)
	s.Try("degree_day", s.fitDegreeDays)
	s.Try("snow_depth", s.fitDepth)
	s.Try("double_mass", s.doubleMass)
	if len(s.Coefficients) == 0 {
		return nil, fault.New(study.FileNames(records), "", "no method can be applied:\n  "+strings.Join(s.Skipped, "\n  "),
			"add the files that hold those columns, or name the columns; 'yukishiro series FILE' shows what was understood")
	}
	s.Settings = s.settings.String()
	return &s.Findings, nil
}

func (o Options) check() error {
	value := func(p *float64) float64 { return *cmp.Or(p, new(float64)) }
	if !o.Until.IsZero() && !o.From.Before(o.Until) {
		return fault.New("", "--from", "the melt season would end before it starts", "give a day no later than --to")
	}
	return cmp.Or(
		study.CheckRange("--lon", value(o.Lon), -180, 360),
		study.CheckRange("--lat", value(o.Lat), -90, 90),
		study.CheckRange("--elevation", value(o.Elevation), -500, 9000),
		study.CheckRange("--wind-height", cmp.Or(o.WindHeight, 2), 0.5, 100),
		study.CheckRange("--albedo", o.Albedo, 0, 1),
		study.CheckRange("--area", o.Area, 0, 1e7),
		study.CheckRange("--runoff-ratio", o.RunoffRatio, 0, 1),
	)
}
