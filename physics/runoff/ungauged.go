package runoff

import (
	"math"
	"time"
)

// DefaultKernel is an uncalibrated unit hydrograph for a basin of the given area
// in km². Its ordinates add up to 1, so all effective input reaches the outlet.
//
// Half of the water takes a quick path of two equal reservoirs, with a mean delay
// of area^0.38 hours: 2.4 h for 10 km², 14 h for 1,000 km². The other half drains
// from the ground with a time constant of ten days.
func DefaultKernel(area float64, step time.Duration) Kernel {
	const quickShare, groundHours = 0.5, 240
	hours := step.Hours()
	reservoir := math.Pow(max(area, 0.01), 0.38) / 2
	// pending is the integral from t on of the share of an impulse that has yet to arrive.
	pending := func(t float64) float64 {
		if t <= 0 {
			return 2*reservoir - t
		}
		return (2*reservoir + t) * math.Exp(-t/reservoir)
	}
	k := Kernel{StepHours: hours, Signals: []Signal{
		{Source: SourceEffective, SmoothingHours: []float64{groundHours}, Linear: 1 - quickShare},
	}}
	// The input is spread evenly over its step; the last ordinate takes the far tail.
	for t, before := 0.0, 1.0; before > 0; t += hours {
		after := (pending(t) - pending(t+hours)) / hours
		if after < 1e-3 {
			after = 0
		}
		k.Linear = append(k.Linear, quickShare*(before-after))
		before = after
	}
	return k
}
