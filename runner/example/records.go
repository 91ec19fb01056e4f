package example

import (
	"bytes"
	"fmt"
	"math"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// A record is an hourly table with a line on what it holds.
type record struct {
	title string
	series.Series
}

func newRecord(title string, start time.Time) record {
	return record{title, series.Series{Start: start, Step: time.Hour, Zone: start.Location(), Values: map[series.Variable][]float64{}}}
}

// log appends a reading, as coarse as an instrument's.
func (r record) log(variable series.Variable, value float64, decimals int) {
	r.Values[variable] = append(r.Values[variable], round(value, decimals))
}

func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale) / scale
}

func (r record) csv() ([]byte, error) {
	text := bytes.NewBufferString("# " + madeUp + "\n# " + r.title + "\n")
	err := r.WriteCSV(text)
	return text.Bytes(), err
}

// plainRecord holds what a run needs.
func plainRecord(weather []hour) record {
	r := newRecord("An automatic weather station.", firstHour())
	for _, h := range weather {
		r.log(series.Temperature, h.temperature, 1)
		r.log(series.Precipitation, h.precipitation, 1)
		r.log(series.Radiation, h.radiation, 0)
	}
	return r
}

// withGaps lets the logger fail for a few hours twice, and the gauge freeze for
// four days.
func withGaps(r record) record {
	lose := func(variable series.Variable, day, hours int) {
		for i := range hours {
			r.Values[variable][day*24+i] = math.NaN()
		}
	}
	for variable := range r.Values {
		lose(variable, 75, 3)
		lose(variable, 530, 14)
	}
	lose(series.Precipitation, 120, 4*24)
	return r
}

// valleyRecord adds the instruments of a snow research site.
func valleyRecord(weather []hour) record {
	r := plainRecord(weather)
	r.title = "A research site with a snow pillow and a lysimeter. Its mast measures 2 m above the snow."
	var snow pack
	for _, h := range weather {
		r.log(series.Outflow, snow.step(h), 2)
		r.log(series.SWE, snow.swe+snow.liquid, 1) // a pillow weighs both
		r.log(series.SnowDepth, snow.depth/10, 1)
		r.log(series.Reflected, h.radiation*snow.seenAlbedo(), 0)
		r.log(series.Longwave, h.longwave, 0)
		r.log(series.Sunshine, h.sunshine, 2)
		r.log(series.Humidity, 100*h.humidity, 0)
		r.log(series.Wind, h.wind, 1)
		r.log(series.Pressure, h.pressure, 1)
	}
	return r
}

// gauge logs a flow in mm per hour from an area in km², with a relative error
// that wanders as a rating curve's does.
func (r record) gauge(flow []float64, area, relativeError float64) {
	wander := drift(48, chance(gaugeStream))
	for _, depth := range flow {
		r.log(series.Discharge, depth*area/3.6*math.Exp(relativeError*wander()), 3)
	}
}

func (b basin) dischargeRecord(valley []hour) record {
	r := newRecord(fmt.Sprintf("The river at the outlet of a basin of %.1f km2.", b.whole.area()), firstHour())
	r.gauge(b.flow(valley), b.whole.area(), 0.05)
	return r
}

func floodRecord(area float64) record {
	title := fmt.Sprintf("Six floods from rain alone in a basin of %.1f km2, in another summer than the stations cover.", area)
	r := newRecord(title, firstHour().AddDate(2, 9, 0))
	rain, flow := floods()
	r.Values[series.Precipitation] = rain
	r.gauge(flow, area, 0.01)
	return r
}
