package flood

import (
	"math"
	"slices"
)

// DefaultDamping is the middle of the range in which δ is usually taken.
const DefaultDamping = 2.5

// lowPass solves y″ + (δ²/Tc)·y′ + (δ/Tc)²·y = (δ/Tc)²·q from rest, with Tc in
// steps. For δ ≥ 2 that is two reservoirs in a row, which lose no water and
// never give a negative flow.
func lowPass(flow []float64, recessionSteps, damping float64) []float64 {
	root := math.Sqrt(damping*damping - 4)
	first := -math.Expm1(-damping * (damping + root) / 2 / recessionSteps)
	second := -math.Expm1(-damping * (damping - root) / 2 / recessionSteps)
	filtered := make([]float64, len(flow))
	var upper, lower float64
	for i, q := range flow {
		upper += first * (q - upper)
		lower += second * (upper - lower)
		filtered[i] = lower
	}
	return filtered
}

// separate gives the groundwater part of a flood's own flow: the filtered flow,
// scaled to stay under the total for Tc from the peak on. Later the flow itself
// is the bound, and all of it is groundwater flow. The scale passes over the
// tightest twentieth of the steps, or one dip of the gauge would set it.
func separate(flow []float64, peak int, recessionSteps, damping float64) []float64 {
	ground := lowPass(flow, recessionSteps, damping)
	var room []float64
	for i := peak; i < len(flow) && float64(i-peak) <= recessionSteps; i++ {
		if ground[i] > 0 && flow[i] > 0 {
			room = append(room, flow[i]/ground[i])
		}
	}
	scale := 1.0
	if slices.Sort(room); len(room) > 0 {
		scale = min(1, room[len(room)/20])
	}
	for i, q := range flow {
		ground[i] = min(q, scale*ground[i])
	}
	return ground
}
