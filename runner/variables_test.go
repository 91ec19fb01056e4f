package runner_test

import (
	"math"
	"testing"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/madeup"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// plainDegreeDay melts 3 mm for each degree and day, and lets it go at once.
var plainDegreeDay = []string{"snow.melt=degree-day", "snow.degree_day_factor=3", "snow.percolation=none", "snow.cold_share=0", "snow.base_melt=0"}

// byStep has values for the first steps of some weather, and then 0.
func byStep(w madeup.Weather, values ...float64) madeup.Column {
	return func(start time.Time) float64 {
		if step := int(start.Sub(w.Start) / w.Step); step < len(values) {
			return values[step]
		}
		return 0
	}
}

func TestFurtherVariablesByArithmetic(t *testing.T) {
	// 10 mm of snow a day, at −10 °C on the first day and −20 °C on the second; the cell lies 500 m above the station.
	weather := madeup.Steady(time.Hour, 2, 0, 10).With(madeup.Temperature, func(at time.Time) float64 { return -10 * float64(at.Day()) })
	f := run(madeup.New(t, madeup.Flat(1, 1, 1500), weather), "weather.lapse_rate=-0.006", "weather.precipitation_gradient=0", "snow.density=250",
		`output.maps=["snow_depth","snowfall","temperature"]`, "output.every=day", "output.at=[2021-03-02T06:00:00Z]", `output.seasons=["snowfall"]`)
	for variable, want := range map[string][]float64{"snow_depth": {4, 5, 8}, "snowfall": {10, 2.5, 10}, "temperature": {-13, -23, -23}} {
		for i, value := range want {
			name := f.Maps(variable)[i]
			expect.Near(t, name, f.Map(name).At(0, 0), value, 1e-3)
		}
	}
	expect.Near(t, "the season's snowfall", f.Map("seasons/2021/snowfall.tif").At(0, 0), 20, 1e-3)
}

func TestRadiationOnOpenFlatGroundIsTheStations(t *testing.T) {
	// 200 W/m² from 09:00 to 15:00 are 50 over the day, with snow or without.
	for _, temperature := range []float64{-5, 15} {
		weather := madeup.Steady(time.Hour, 2, temperature, 5).With(madeup.Radiation, func(at time.Time) float64 {
			if at.Hour() >= 9 && at.Hour() < 15 {
				return 200
			}
			return 0
		})
		f := run(onePlot(t, weather), `output.maps=["radiation"]`, "output.every=day")
		expect.Near(t, "the mean radiation", f.Last("radiation").At(0, 0), 50, 0.5)
	}
}

func TestLargestOutflowAndItsDate(t *testing.T) {
	// Rain on bare ground: 9 mm in an hour of 2 March, 1 mm/h through 8 March, and 0.5 mm/h from 15 to 17 March.
	weather := madeup.Steady(time.Hour, 22, 15, 0).With(madeup.Precipitation, func(at time.Time) float64 {
		if at.Day() == 2 && at.Hour() == 5 {
			return 9
		}
		return map[int]float64{8: 1, 15: 0.5, 16: 0.5, 17: 0.5}[at.Day()]
	})
	const seasons = `output.seasons=["max_outflow_1h","max_outflow_24h","max_outflow_72h"]`
	const february = 151 // days from 1 October to its end
	type largest struct{ depth, day float64 }
	for step, windows := range map[string]map[string]largest{
		"1h": {"1h": {9, 2}, "24h": {24, 8}, "72h": {36, 17}},
		"1d": {"1h": {1, 8}, "24h": {24, 8}, "72h": {36, 17}},
	} {
		f := run(onePlot(t, weather), with(plainDegreeDay, seasons, "time.step="+step)...)
		for window, want := range windows {
			name := "seasons/2021/max_outflow_" + window
			expect.Near(t, name+" at "+step, f.Map(name+".tif").At(0, 0), want.depth, 0.01)
			expect.Near(t, name+"_date at "+step, f.Map(name+"_date.tif").At(0, 0), february+want.day, 0)
		}
	}
	dry := run(onePlot(t, madeup.Steady(time.Hour, 2, 15, 0)), seasons)
	if day := dry.Map("seasons/2021/max_outflow_24h_date.tif").At(0, 0); !math.IsNaN(day) {
		t.Errorf("no outflow has the date %v", day)
	}
}
