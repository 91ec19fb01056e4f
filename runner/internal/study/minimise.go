package study

import "math"

// Minimise finds where a cost is least between two positive bounds. It scans on a
// logarithmic scale, then narrows the best stretch down by golden sections.
func Minimise(low, high float64, cost func(float64) float64) (at, least float64) {
	const stretches, sections, golden = 16, 30, 0.381966
	ratio := math.Pow(high/low, 1.0/stretches)
	at, least = low, math.Inf(1)
	for i := range stretches + 1 {
		x := low * math.Pow(ratio, float64(i))
		if c := cost(x); c < least {
			at, least = x, c
		}
	}
	low, high = max(low, at/ratio), min(high, at*ratio)
	for range sections {
		far, near := &high, &low
		if at-low > high-at {
			far, near = near, far
		}
		x := at + golden*(*far-at)
		if c := cost(x); c < least {
			*near, at, least = at, x, c
		} else {
			*far = x
		}
	}
	return at, least
}

// AtBound reports whether a result of [Minimise] lies at one of its bounds.
func AtBound(value, low, high float64) bool { return value < 1.001*low || value > high/1.001 }
