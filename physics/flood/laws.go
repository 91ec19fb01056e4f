package flood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Separation is one flood's separation law (fig. 3): groundwater takes a share
// of the rain, up to a ceiling.
type Separation struct {
	Share   float64
	Ceiling float64 // mm/h
}

// Ground is the part of a rate of rain that feeds groundwater flow.
func (s Separation) Ground(rain float64) float64 { return min(s.Share*rain, s.Ceiling) }

// fitSeparation tries each rate of rain as the one at which the ceiling is reached.
func fitSeparation(rain, ground []float64) Separation {
	var best Separation
	explained := 0.0
	for _, knee := range rain {
		var xx, xy float64
		for i, x := range rain {
			x = min(x, knee)
			xx, xy = xx+x*x, xy+x*ground[i]
		}
		if xx == 0 {
			continue
		}
		share := min(1, xy/xx)
		if gain := share * (2*xy - share*xx); gain > explained {
			explained, best = gain, Separation{Share: share, Ceiling: share * knee}
		}
	}
	return best
}

// CeilingLaw is the line of the separation law's ceiling on the flow before the
// flood (fig. 9), both in mm/h.
type CeilingLaw struct {
	Intercept, Slope float64
	R2               float64
}

// Ceiling is the law's value for a flow qA.
func (l CeilingLaw) Ceiling(initialFlow float64) float64 { return l.Intercept + l.Slope*initialFlow }

// FitCeilingLaw needs three floods that start from different flows.
func FitCeilingLaw(floods []Flood) (law CeilingLaw, ok bool) {
	law.Intercept, law.Slope, law.R2, ok = onInitialFlow(floods, func(f Flood) float64 { return f.Separation.Ceiling })
	return law, ok
}

// RatioLaw is eq. 1, f = 1 − (A/r̄)·exp(−B·qA), with r̄ and qA in mm/h.
type RatioLaw struct {
	A  float64 // mm/h
	B  float64 // h/mm
	R2 float64 // of the logarithm of the loss rate
}

// LossRate is (1 − f)·r̄ for a flow qA.
func (l RatioLaw) LossRate(initialFlow float64) float64 { return l.A * math.Exp(-l.B*initialFlow) }

// FitRatioLaw fits a line to the logarithm of the loss rate, (1 − f)·r̄. It needs
// three floods that lose water and start from different flows.
func FitRatioLaw(floods []Flood) (law RatioLaw, ok bool) {
	losing := slices.DeleteFunc(slices.Clone(floods), func(f Flood) bool { return f.Loss() <= 0 })
	intercept, slope, r2, ok := onInitialFlow(losing, func(f Flood) float64 {
		return math.Log((1 - f.RunoffRatio()) * f.MeanIntensity)
	})
	return RatioLaw{A: math.Exp(intercept), B: -slope, R2: r2}, ok
}

func onInitialFlow(floods []Flood, value func(Flood) float64) (intercept, slope, r2 float64, ok bool) {
	var x, y []float64
	for _, f := range floods {
		x, y = append(x, f.InitialFlow), append(y, value(f))
	}
	if len(x) < 3 || slices.Max(x) <= 1.05*slices.Min(x) {
		return 0, 0, 0, false
	}
	intercept, slope = stat.LinearRegression(x, y, nil, false)
	return intercept, slope, stat.RSquared(x, y, nil, intercept, slope), true
}
