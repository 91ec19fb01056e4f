package flood

import "math"

// recessionCurve is the basin's mean recession: how fast the flow falls at each
// level, when no rain comes. The papers treat floods that stand alone; this curve
// lets a flood that follows on another be treated as one of those.
type recessionCurve struct {
	rates     map[int]float64 // fall of the flow's logarithm per step, by level
	lateSteps float64         // Tc; no level falls more slowly
}

// level numbers classes of flow, two to each doubling.
func level(flow float64) int { return int(math.Floor(2 * math.Log2(flow))) }

func (r Record) recessionCurve(windows []Window, recessionTime float64) recessionCurve {
	curve := recessionCurve{rates: map[int]float64{}, lateSteps: recessionTime / r.Step.Hours()}
	counts := map[int]float64{}
	for _, w := range windows {
		for i := w.fall() + 1; i < w.End && r.Flow[i-1] > 0 && r.Flow[i] > 0; i++ {
			// The level midway, or the gauge's noise would pass for a fall.
			l := level((r.Flow[i-1] + r.Flow[i]) / 2)
			curve.rates[l] += math.Log(r.Flow[i-1] / r.Flow[i])
			counts[l]++
		}
	}
	for l, count := range counts {
		curve.rates[l] /= count
	}
	return curve
}

// next is the flow one step later.
func (c recessionCurve) next(flow float64) float64 {
	if flow <= 0 {
		return 0
	}
	return flow * math.Exp(-max(c.rates[level(flow)], 1/c.lateSteps))
}

// isolate splits a flood's flow into the recession of the flow before it and the
// flood's own, and carries the latter on for five times Tc.
func (c recessionCurve) isolate(flow []float64, before float64) (own, earlier []float64) {
	const mostSteps = 100_000
	for _, q := range flow {
		before = c.next(before)
		own, earlier = append(own, max(0, q-before)), append(earlier, min(q, before))
	}
	q := flow[len(flow)-1]
	for range int(min(5*c.lateSteps, mostSteps)) {
		q, before = c.next(q), c.next(before)
		own = append(own, max(0, q-before))
	}
	return own, earlier
}
