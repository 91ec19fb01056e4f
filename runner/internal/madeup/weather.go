package madeup

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The headers of the usual columns.
const (
	Temperature   = "temperature (C)"
	Precipitation = "precipitation (mm)"
	Radiation     = "radiation (W/m2)"
)

// Column gives the value of the step that starts at a time; NaN for none.
type Column func(start time.Time) float64

// Constant is a column of one value.
func Constant(value float64) Column { return func(time.Time) float64 { return value } }

// Weather is a made-up record. Its stamps end their steps and state the offset of Start's zone.
type Weather struct {
	Start   time.Time
	Step    time.Duration
	Steps   int
	Columns map[string]Column // by header
}

// Day is the longest step.
const Day = 24 * time.Hour

// March is when [Steady] and [Thaw] start.
var March = time.Date(2021, time.March, 1, 0, 0, 0, 0, time.UTC)

// Steady is weather that never changes, with precipitation in mm a day.
func Steady(step time.Duration, days int, temperature, precipitation float64) Weather {
	return Weather{March, step, days * int(Day/step), map[string]Column{
		Temperature: Constant(temperature), Precipitation: Constant(precipitation * step.Hours() / 24),
	}}
}

// Thaw is a winter in brief: it snows in the first third, and then grows warm, with rain every third day.
func Thaw(step time.Duration, days int) Weather {
	w := Steady(step, days, 0, 0)
	day := func(start time.Time) float64 { return start.Add(step/2).Sub(March).Hours() / 24 }
	w.Columns[Temperature] = func(start time.Time) float64 {
		return -6 + 20*day(start)/float64(days) - 3*math.Cos(2*math.Pi*(day(start)-0.1))
	}
	w.Columns[Precipitation] = func(start time.Time) float64 {
		if 3*day(start) < float64(days) || int(day(start))%3 == 0 {
			return step.Hours() / 2
		}
		return 0
	}
	return w
}

// With is the weather with a column added or replaced, or taken out by nil.
func (w Weather) With(header string, column Column) Weather {
	w.Columns = maps.Clone(w.Columns)
	if w.Columns[header] = column; column == nil {
		delete(w.Columns, header)
	}
	return w
}

// WithGap is the weather with no value in a column from one step up to another.
func (w Weather) WithGap(header string, from, to int) Weather {
	column := w.Columns[header]
	return w.With(header, func(start time.Time) float64 {
		if !start.Before(w.Time(from)) && start.Before(w.Time(to)) {
			return math.NaN()
		}
		return column(start)
	})
}

// Time is the start of a step.
func (w Weather) Time(step int) time.Time { return w.Start.Add(time.Duration(step) * w.Step) }

// Slice is the weather from one step up to another.
func (w Weather) Slice(from, to int) Weather {
	w.Start, w.Steps = w.Time(from), to-from
	return w
}

// CSV is the record as a table, with stamps in a layout of package time.
func (w Weather) CSV(layout string) string {
	headers := slices.Sorted(maps.Keys(w.Columns))
	table := []byte("time," + strings.Join(headers, ",") + "\n")
	for step := range w.Steps {
		table = w.Time(step+1).AppendFormat(table, layout)
		for _, header := range headers {
			table = append(table, ',')
			if value := w.Columns[header](w.Time(step)); !math.IsNaN(value) {
				table = strconv.AppendFloat(table, value, 'f', -1, 64)
			}
		}
		table = append(table, '\n')
	}
	return string(table)
}

// WriteWeather writes a record with stamps as in RFC 3339.
func (f Folder) WriteWeather(name string, w Weather) {
	f.TB.Helper()
	f.Write(name, w.CSV(time.RFC3339))
}
