// Package flood finds the floods in a record of rain and discharge, and takes
// each apart by the filter-separation autoregressive method of Hino and Hasebe.
// It adds Tategami's runoff index and the interflow recession, as Ishihara and
// Tanaka describe them. [Analyse] does all of it.
//
// Rain and flow are rates in mm/h over the basin, with NaN in their gaps. Rain
// stands for all water that reaches the ground, melt included.
package flood

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Record holds two series of one length.
type Record struct {
	Step       time.Duration
	Rain, Flow []float64
}

// Options overrule what [Analyse] would choose. Zero leaves the choice to it.
type Options struct {
	// MinRise, in mm/h, is the least rise of a flood. By default it is three times
	// the mean flow or a fifth of the flow's range, whichever is less.
	MinRise float64
	// RecessionTime is the filter's Tc in hours; by default that of the late recessions.
	RecessionTime float64
	// Damping is the filter's δ, 2 or more; by default [DefaultDamping].
	Damping float64
}

// Reasons why a record can't be analysed, for errors.Is.
var (
	ErrNoFlood     = errors.New("no clear flood")
	ErrNoRecession = errors.New("no clear recession")
	ErrLongStep    = errors.New("the step is too long")
)

// Analysis is what the floods of a record show.
type Analysis struct {
	Options // as used
	Floods  []Flood
	// Dropped holds the steps of the peaks that had no rain before them, or too
	// little record around them.
	Dropped []int
}

// Window places a flood in its record, by steps. The ends are exclusive.
type Window struct {
	Start   int // of the rain
	RainEnd int
	Peak    int
	End     int // where more rain comes, at most 30 days into the recession
}

// Flood is one flood taken apart. Its series cover Start to End, but for those
// of its two parts.
type Flood struct {
	Window
	InitialFlow   float64 // qA, mm/h
	Rain          float64 // R, mm
	MeanIntensity float64 // r̄, mm/h
	// Earlier is the flow that would have come without this rain. With the flows
	// of the two parts it adds up to the observed flow.
	Earlier       []float64
	Ground, Quick Part
	Lag           int // steps by which the estimated rain follows the observed

	// Stretch is how many times longer than the rain the groundwater input lasts.
	// GroundRain is that input compressed to the rain's length, without the lag.
	Stretch    float64
	GroundRain []float64
	Separation Separation

	Storage          []float64 // S of eq. 8, mm
	ContributingArea []float64 // Af of eq. 7; NaN where the rain is too light to tell

	InitialLoss float64   // mm of rain before the flow answers
	RunoffIndex []float64 // Tategami's; NaN until the flow answers
	Interflow   Interflow
}

// Part is the groundwater flow or the quick flow that a flood's rain yields. Its
// series run on past the flood's End, along the basin's recession curve, until
// they have died away.
type Part struct {
	Flow      []float64
	Runoff    float64 // mm, the total of Flow
	Recession Autoregression
	Input     []float64 // x̂ of eq. 2, never negative
}

// Runoff is Qs + Qg, in mm.
func (f Flood) Runoff() float64 { return f.Ground.Runoff + f.Quick.Runoff }

// Loss is L of eq. 3, in mm.
func (f Flood) Loss() float64 { return f.Rain - f.Runoff() }

// RunoffRatio is the share of the rain that runs off.
func (f Flood) RunoffRatio() float64 { return f.Runoff() / f.Rain }

// Analyse finds the floods of a record and takes each apart.
func Analyse(r Record, o Options) (Analysis, error) {
	if r.Step <= 0 || len(r.Rain) != len(r.Flow) || !(o.MinRise >= 0 && o.RecessionTime >= 0 && (o.Damping == 0 || o.Damping >= 2)) {
		return Analysis{}, errors.New("flood: the series must be of one length, the step positive, no option negative and the damping 2 or more")
	}
	a := Analysis{Options: o}
	a.MinRise, a.Damping = cmp.Or(o.MinRise, r.defaultRise()), cmp.Or(o.Damping, DefaultDamping)
	crests := r.crests(a.MinRise)
	if len(crests) == 0 {
		return a, fmt.Errorf("%w: the flow never rises by half, and by %.3g mm/h", ErrNoFlood, a.MinRise)
	}
	if steps := r.halfFall(crests); steps <= 2 {
		return a, fmt.Errorf("%w: at a step of %g h, most floods have fallen half way within two steps", ErrLongStep, r.Step.Hours())
	}
	windows, dropped := r.windows(crests)
	if a.Dropped = dropped; len(windows) == 0 {
		if slices.ContainsFunc(crests, func(c crest) bool { return r.cutOff(c.peak) }) {
			return a, fmt.Errorf("%w: the record ends or breaks off at the peak", ErrNoRecession)
		}
		return a, fmt.Errorf("%w: no rise of the flow follows rain or melt", ErrNoFlood)
	}
	if a.RecessionTime = cmp.Or(o.RecessionTime, r.recessionTime(windows)); a.RecessionTime == 0 {
		return a, fmt.Errorf("%w: after no flood does the flow fall steadily for %d dry steps", ErrNoRecession, leastRecession)
	}
	curve := r.recessionCurve(windows, a.RecessionTime)
	for _, w := range windows {
		a.Floods = append(a.Floods, r.takeApart(w, curve, a.Damping))
	}
	return a, nil
}
