package site

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/yukishiro-hydro/yukishiro/physics/snow"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// station is a record, and what each method leaves for those after it. All its
// series cover the whole record; nil means that there is none.
type station struct {
	*study.Builder
	record  *study.Record
	options Options

	snowfall, rain []float64 // mm
	swe, depth     []float64 // with the time between readings bridged
	seasons        []span    // of melt
	noSeason       error     // why there is none

	sunshineRadiation []float64 // W/m²
	heat, absorbed    []float64 // W/m², in the melt seasons
	melt, pillow      []float64 // mm of melt and of outflow, in the melt seasons

	settings settings
}

func newStation(records []*series.Series, o Options) (*station, error) {
	leading := series.Temperature
	if study.FinestStep(records, leading) == 0 {
		leading = series.Radiation
	}
	step := study.FinestStep(records, leading)
	if step == 0 || step > day {
		return nil, fault.New(study.FileNames(records), "", "there is no air temperature at a step of a day or less", "add the station's weather file")
	}
	record, err := study.Merge(records, leading, max(step, time.Hour))
	if err != nil {
		return nil, err
	}
	record.Lon, record.Lat = *cmp.Or(o.Lon, &record.Lon), *cmp.Or(o.Lat, &record.Lat)
	record.Elevation = *cmp.Or(o.Elevation, &record.Elevation)
	record.FillShortGaps(series.Temperature, series.Precipitation, series.Humidity, series.Wind, series.Pressure)

	s := &station{Builder: study.NewBuilder(record.Files, "site.png", 3), record: record, options: o}
	s.Notes = record.Notes
	s.splitPrecipitation()
	s.swe, s.depth = s.bridged(series.SWE), s.bridged(series.SnowDepth)
	s.findSeasons()
	return s, nil
}

// splitPrecipitation parts rain from snow as a run does by default.
func (s *station) splitPrecipitation() {
	if s.need(day, series.Temperature, series.Precipitation) != nil {
		return
	}
	phase := snow.Defaults(snow.TemperatureRadiation)
	temperature, precipitation := s.column(series.Temperature), s.column(series.Precipitation)
	s.snowfall = s.series(func(i int) float64 {
		return precipitation[i] * min(1, max(0, (phase.RainAbove-temperature[i])/(phase.RainAbove-phase.SnowBelow)))
	})
	s.rain = s.series(func(i int) float64 { return precipitation[i] - s.snowfall[i] })
	if step := s.record.Steps[series.Precipitation]; step > s.record.Step {
		s.Notef("each %g h of precipitation are spread evenly over the temperature's steps", step.Hours())
	}
}

const (
	day = 24 * time.Hour
	// hourly is the longest step that still shows the course of a day.
	hourly = 3 * time.Hour
	// anyStep lets in snow surveys.
	anyStep = time.Duration(math.MaxInt64)
)

// need says which of the variables are missing, or are at a step that is too long.
func (s *station) need(longest time.Duration, variables ...series.Variable) error {
	var missing []string
	var tooLong error
	for _, variable := range variables {
		if s.column(variable) == nil {
			missing = append(missing, string(variable))
		} else if step := max(s.record.Steps[variable], s.record.Step); step > longest && tooLong == nil {
			tooLong = fmt.Errorf("the step of %s is too long: %g h, and the method needs %g h or less", variable, step.Hours(), longest.Hours())
		}
	}
	if missing == nil {
		return tooLong
	}
	absent := fmt.Errorf("no column of %s", strings.Join(missing, ", "))
	if tooLong != nil {
		return fmt.Errorf("%w; %w", absent, tooLong)
	}
	return absent
}

func (s *station) column(variable series.Variable) []float64 { return s.record.Values[variable] }

func (s *station) hours() float64 { return s.record.Step.Hours() }

func (s *station) steps(d time.Duration) int { return int(d / s.record.Step) }

// series has a value for each step of the record.
func (s *station) series(value func(i int) float64) []float64 { return fill(s.record.Len(), value) }

func fill(n int, value func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = value(i)
	}
	return values
}

// known reports whether no value is NaN.
func known(values ...float64) bool { return !slices.ContainsFunc(values, math.IsNaN) }
