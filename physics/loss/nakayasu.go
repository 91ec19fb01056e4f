package loss

import (
	"math"
	"time"
)

// Nakayasu makes the cumulative loss a function of the cumulative rain R
// (Ishihara and Tanaka, eq. 1): R·(1 − 3.6e-4·R^1.5) up to 100 mm, and 64 mm
// from there on. Another SaturationRain stretches both axes of that curve. The
// curve includes the initial loss.
type Nakayasu struct {
	SaturationRain float64 // mm of rain after which nothing more is lost
	RecoveryTime   float64 // h
}

// DefaultNakayasu is the published curve.
func DefaultNakayasu() Nakayasu {
	return Nakayasu{SaturationRain: 100, RecoveryTime: defaultRecoveryTime}
}

// Effective implements [Model].
func (m Nakayasu) Effective(input []float64, step time.Duration) []float64 {
	effective := make([]float64, len(input))
	rain := 0.0
	for i, depth := range input {
		rain *= remembered(depth, step.Hours(), m.RecoveryTime)
		lost := m.cumulativeLoss(rain+depth) - m.cumulativeLoss(rain)
		effective[i] = min(depth, max(0, depth-lost))
		rain = min(rain+depth, m.SaturationRain)
	}
	return effective
}

func (m Nakayasu) cumulativeLoss(rain float64) float64 {
	share := min(1, rain/m.SaturationRain)
	return m.SaturationRain * share * (1 - 0.36*share*math.Sqrt(share))
}
