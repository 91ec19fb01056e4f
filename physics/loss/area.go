package loss

import (
	"math"
	"time"
)

// ContributingArea joins the two findings of Hino and Hasebe. A share of the
// rain, up to a ceiling, feeds groundwater flow (their separation law). The rest
// becomes quick flow where it falls on the contributing area, which grows with
// the basin's storage S as MaxArea·S/MaxStorage (their eq. 7 and 8). Storage
// takes the share 1 − S/MaxStorage of that rest. The effective rainfall is the
// sum of the groundwater and quick parts.
type ContributingArea struct {
	GroundShare   float64 // of light rain, 0 to 1
	GroundCeiling float64 // mm/h
	MaxStorage    float64 // mm
	MaxArea       float64 // share of the basin, 0 to 1
	RecoveryTime  float64 // h
}

// DefaultContributingArea has the largest area found on the Kanna river, 0.9.
// The paper prints no other constant, so the rest are values to start a fit
// from: the storage and the ceiling are γD and ic of the Yura river.
func DefaultContributingArea() ContributingArea {
	return ContributingArea{
		GroundShare:   0.25,
		GroundCeiling: yuraFinalRate,
		MaxStorage:    yuraTopsoil,
		MaxArea:       0.9,
		RecoveryTime:  defaultRecoveryTime,
	}
}

// Effective implements [Model].
func (m ContributingArea) Effective(input []float64, step time.Duration) []float64 {
	effective := make([]float64, len(input))
	hours := step.Hours()
	storage := 0.0
	for i, depth := range input {
		storage *= remembered(depth, hours, m.RecoveryTime)
		ground := min(m.GroundShare*depth, m.GroundCeiling*hours)
		rest := depth - ground
		stored := (m.MaxStorage - storage) * -math.Expm1(-rest/m.MaxStorage)
		storage += stored
		effective[i] = min(depth, ground+m.MaxArea*max(0, rest-stored))
	}
	return effective
}
