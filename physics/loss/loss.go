// Package loss turns rain and melt into effective rainfall, the part that
// becomes flow. [Nakayasu], [Horton] and [Replaced] are the methods that
// Ishihara and Tanaka compare; [ContributingArea] follows Hino and Hasebe.
// [New] picks a model by its name in a run file.
//
// # Recovery between storms
//
// The papers treat one storm on a dry basin. To run through many, every model
// here starts dry and recovers by one rule. A step with no input is dry, one with
// 0.1 mm/h or more is wet, and one in between is dry in proportion. In dry time
// what the basin remembers of earlier storms (the initial loss taken, Nakayasu's
// cumulative rain, the fall in Horton's loss rate, the storage behind the
// contributing area) fades as exp(−t/RecoveryTime).
package loss

import (
	"math"
	"time"
)

// Model is a loss model. Its constants must lie in the ranges that [Constants]
// gives; [New] checks them.
type Model interface {
	// Effective gives the effective rainfall for a series of rain and melt, both
	// in mm per step. The input is not negative, has no gaps, and is taken to be
	// even within a step. Later input never changes an earlier result.
	Effective(input []float64, step time.Duration) []float64
}

// Constants of the Yura river at Ohno, 343 km² (Ishihara and Tanaka, section 3).
const (
	yuraInitialLoss = 30   // mm
	yuraTopsoil     = 120  // γD, mm
	yuraInterflow   = 6    // ra, mm/h
	yuraFinalRate   = 0.27 // ic, mm/h
	yuraDecay       = 0.15 // k, 1/h
)

const (
	// wetRate, in mm/h, is above the trickle that leaves a resting snowpack, which
	// would otherwise keep a basin wet all winter.
	wetRate = 0.1
	// defaultRecoveryTime, in hours, is the five days over which antecedent rain
	// is commonly summed. The papers give none.
	defaultRecoveryTime = 120
)

// dryShare is the share of a step that counts as dry.
func dryShare(depth, hours float64) float64 { return max(0, 1-depth/(wetRate*hours)) }

// remembered is the share of the basin's wetness that outlasts a step.
func remembered(depth, hours, recoveryTime float64) float64 {
	dry := dryShare(depth, hours)
	if dry == 0 {
		return 1
	}
	return math.Exp(-dry * hours / recoveryTime)
}

// initialStore takes the first water of a storm.
type initialStore struct {
	capacity, recoveryTime float64
	held                   float64 // mm
}

// fill takes a step's water, and returns the hours that pass until it is full.
// For the rest of the step the water goes by.
func (s *initialStore) fill(depth, hours float64) (filling float64) {
	s.held *= remembered(depth, hours, s.recoveryTime)
	room := max(0, s.capacity-s.held)
	if depth <= room {
		s.held += depth
		return hours
	}
	s.held = s.capacity
	return hours * room / depth
}
