package energy

import "math"

// PillowOutflow gives the outflow from the base of the pack from a snow pillow's
// record (eq. 8 and 9). All series are of one length and in mm; swe is read at
// the end of each step. The first step, and any with a gap, is NaN.
//
// Water that moves sideways in the pack makes some steps negative. These become
// zero and their sum is taken evenly from the positive ones, again and again
// until none is negative. That keeps the total, unless the pack gained more than
// fell on it, when only the rain is left.
func PillowOutflow(swe, snowfall, rain []float64) []float64 {
	outflow := make([]float64, len(swe))
	before := math.NaN()
	for i, now := range swe {
		outflow[i], before = before-now+snowfall[i], now
	}
	for spreadDeficit(outflow) {
	}
	for i := range outflow {
		outflow[i] += rain[i]
	}
	return outflow
}

// spreadDeficit makes one pass, and reports whether it took any water.
func spreadDeficit(values []float64) bool {
	deficit, positive := 0.0, 0
	for i, v := range values {
		if v < 0 {
			deficit -= v
			values[i] = 0
		} else if v > 0 {
			positive++
		}
	}
	for i, v := range values {
		if v > 0 {
			values[i] -= deficit / float64(positive)
		}
	}
	return deficit > 0 && positive > 0
}
