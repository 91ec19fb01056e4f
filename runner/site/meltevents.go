package site

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/yukishiro-hydro/yukishiro/physics/score"
	"github.com/yukishiro-hydro/yukishiro/physics/snow"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
)

// meltEvent is a day's wave of outflow, and the k that fits it.
type meltEvent struct {
	start                     int
	delay, depth, warmth, nse float64
}

const shortestDelay, longestDelay = 0.05, 100 // h

// meltEvents fits each day from its morning minimum of outflow. The morning is
// told from the hour at which the input peaks, so the stamps' zone does not matter.
func (s *station) meltEvents(input, observed, warmth []float64) []meltEvent {
	perDay := s.steps(day)
	byHour := make([]float64, perDay)
	for i := range s.melting() {
		if known(input[i]) {
			byHour[i%perDay] += input[i]
		}
	}
	var events []meltEvent
	for noon := floats.MaxIdx(byHour) + perDay; noon+perDay < len(input); noon += perDay {
		morning := span{noon - s.steps(8*time.Hour), noon - s.steps(4*time.Hour) + 1}
		start := morning.from + floats.MinIdx(morning.of(observed)) + 1
		e, whole := meltEvent{start: start, warmth: warmth[start], depth: math.NaN()}, span{start, start + perDay}
		if s.depth != nil {
			e.depth = stat.Mean(whole.of(s.depth), nil)
		}
		if e.fit(whole.of(input), whole.of(observed), observed[start-1], s.hours()) {
			events = append(events, e)
		}
	}
	return events
}

// fit finds k by least squares, and reports whether the event is a clear one: 3 mm
// or more, a peak of three times the morning's flow, and a fit that explains half
// the variance. The input is scaled to the outflow's volume, so that timing alone
// sets k; a lysimeter seldom drains just the snow above it.
func (e *meltEvent) fit(input, observed []float64, before, hours float64) bool {
	if !(floats.Sum(input) >= 3 && floats.Sum(observed) >= 3 && slices.Max(observed) >= 3*before) {
		return false
	}
	n := len(input)
	fresh, old := make([]float64, n), make([]float64, n)
	e.delay, _ = study.Minimise(shortestDelay, longestDelay, func(delay float64) float64 {
		storage := 0.0
		for i := range input {
			storage, fresh[i] = snow.Percolate(storage, input[i], delay, hours)
			old[i] = before * math.Exp(-float64(i+1)*hours/delay)
		}
		floats.AddScaled(old, (floats.Sum(observed)-floats.Sum(old))/floats.Sum(fresh), fresh)
		nse := score.NSE(old, observed)
		e.nse = max(e.nse, nse)
		return -nse
	})
	return e.nse >= 0.5 && e.delay < longestDelay/2
}
