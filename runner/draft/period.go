package draft

import (
	"cmp"
	"slices"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// span is a stretch of time.
type span struct{ start, end time.Time }

func (s span) length() time.Duration { return s.end.Sub(s.start) }

// within cuts a span to the dates that a start and an end begin with, where they are given.
func (s span) within(start, end string) span {
	date := func(written string) (time.Time, error) {
		return time.ParseInLocation(time.DateOnly, written[:min(len(written), len(time.DateOnly))], s.start.Location())
	}
	if first, err := date(start); err == nil && first.After(s.start) && s.length() > 0 {
		s.start = first
	}
	if last, err := date(end); err == nil && len(end) == len(time.DateOnly) && last.Before(s.end) {
		s.end = last.Add(config.Day)
	} else if err == nil && last.Before(s.end) {
		s.end = last
	}
	return s
}

// unbroken lists in order the stretches in which a run would find both
// temperature and precipitation, with no gap too long to fill.
func unbroken(records []*series.Series) (both []span) {
	step := config.Day
	for _, record := range records {
		step = min(step, record.Step)
	}
	gap := max(config.Day, 3*step) // the default of weather.max_gap
	warm, wet := recorded(records, series.Temperature, gap), recorded(records, series.Precipitation, gap)
	for len(warm) > 0 && len(wet) > 0 {
		shared := span{slices.MaxFunc([]time.Time{warm[0].start, wet[0].start}, time.Time.Compare), warm[0].end}
		if wet[0].end.Before(shared.end) {
			shared.end, wet = wet[0].end, wet[1:]
		} else {
			warm = warm[1:]
		}
		if shared.length() > 0 {
			both = append(both, shared)
		}
	}
	return both
}

// recorded lists the stretches in which some record has a variable, but for short gaps.
func recorded(records []*series.Series, variable series.Variable, gap time.Duration) []span {
	var own []span
	for _, record := range records {
		var steps []span
		for i, value := range record.Values[variable] {
			if known(value) {
				steps = extend(steps, span{record.Time(i), record.Time(i + 1)}, gap)
			}
		}
		own = append(own, steps...)
	}
	slices.SortFunc(own, func(a, b span) int { return a.start.Compare(b.start) })
	var all []span
	for _, next := range own {
		all = extend(all, next, gap)
	}
	return all
}

// extend adds a span that starts no earlier than the last one does.
func extend(spans []span, next span, gap time.Duration) []span {
	last := len(spans) - 1
	if last < 0 || next.start.Sub(spans[last].end) > gap {
		return append(spans, next)
	}
	if next.end.After(spans[last].end) {
		spans[last].end = next.end
	}
	return spans
}

func longest(spans []span) span {
	return slices.MaxFunc(spans, func(a, b span) int { return cmp.Compare(a.length(), b.length()) })
}
