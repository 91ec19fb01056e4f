package runner_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/madeup"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/output"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// gaugeColumn is the header of a made-up gauge's record.
const gaugeColumn = "discharge (m3/s)"

// seasonalWeather is daily, from 1 October 2010, with seasons, spells and showers.
func seasonalWeather(years int) madeup.Weather {
	w := madeup.Weather{Start: time.Date(2010, time.October, 1, 0, 0, 0, 0, time.UTC), Step: madeup.Day, Steps: 365 * years, Columns: map[string]madeup.Column{}}
	random, spell := rand.New(rand.NewPCG(1, 2)), 0.0
	temperature, precipitation := make([]float64, w.Steps), make([]float64, w.Steps)
	for day := range w.Steps {
		spell = 0.7*spell + 2.5*random.NormFloat64()
		if temperature[day] = 6 - 10*math.Cos(2*math.Pi*float64(day-105)/365) + spell; random.Float64() < 0.4 {
			precipitation[day] = 9 * random.ExpFloat64()
		}
	}
	return w.With(madeup.Temperature, columnOf(w, temperature)).With(madeup.Precipitation, columnOf(w, precipitation))
}

// columnOf has a value for each step of a record.
func columnOf(w madeup.Weather, values []float64) madeup.Column {
	return func(start time.Time) float64 { return values[start.Sub(w.Start)/w.Step] }
}

// writeObserved writes one column on the steps of a record.
func writeObserved(in madeup.Folder, name string, steps madeup.Weather, header string, values []float64) {
	steps.Steps, steps.Columns = len(values), map[string]madeup.Column{header: columnOf(steps, values)}
	in.WriteWeather(name, steps)
}

// seasonalBasin has 4 km² of hills under [seasonalWeather], and a run file that writes little.
func seasonalBasin(t *testing.T, years int, more string) (madeup.Folder, madeup.Weather) {
	weather := seasonalWeather(years)
	in := madeup.New(t, madeup.Hills(20, 20), weather)
	in.Write("run.toml", madeup.RunFile+"[output]\nmaps = []\nseasons = []\nreport = false\nevery = 'year'\n"+more)
	return in, weather
}

func attemptCalibration(in madeup.Folder, workers int, overrides ...string) (finished, error) {
	settings, err := runner.Load(in.Path("run.toml"), overrides)
	if err != nil {
		return finished{}, err
	}
	var log strings.Builder
	result, err := runner.Calibrate(in.TB.Context(), settings, runner.Options{Workers: workers, Log: &log})
	return finished{result, madeup.Folder{TB: in.TB, Dir: settings.OutputDir()}, log.String()}, err
}

func calibrated(in madeup.Folder, overrides ...string) finished {
	in.TB.Helper()
	f, err := attemptCalibration(in, 0, overrides...)
	expect.NoError(in.TB, err)
	return f
}

// rerun runs the calibrated.toml of a folder.
func rerun(folder madeup.Folder, overrides ...string) finished {
	folder.TB.Helper()
	settings, err := runner.Load(folder.Path(output.CalibratedName), overrides)
	expect.NoError(folder.TB, err)
	result, err := runner.Run(folder.TB.Context(), settings, runner.Options{})
	expect.NoError(folder.TB, err)
	return finished{Result: result, Folder: madeup.Folder{TB: folder.TB, Dir: settings.OutputDir()}}
}

// runRecord reads run.json.
func (f finished) runRecord() (record output.Record) {
	f.TB.Helper()
	expect.NoError(f.TB, json.Unmarshal([]byte(f.Read("run.json")), &record))
	return record
}

// fitted is the value that a calibration found.
func (f finished) fitted(key string) float64 {
	for _, p := range f.runRecord().Calibration.Parameters {
		if p.Key == key {
			return p.Value
		}
	}
	return math.NaN()
}
