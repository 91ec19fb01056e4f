package loss

import (
	"math"
	"time"
)

// Horton loses water at up to ic + (i0 − ic)·exp(−k·t), where t is the wet time
// since the initial loss was met (Ishihara and Tanaka, eq. 3).
type Horton struct {
	InitialLoss  float64 // mm
	InitialRate  float64 // i0, mm/h; at least FinalRate
	FinalRate    float64 // ic, mm/h
	Decay        float64 // k, 1/h
	RecoveryTime float64 // h
}

// DefaultHorton has the constants of the Yura river. The paper prints no i0, so
// it is ra + ic, the most that the topsoil there can pass on.
func DefaultHorton() Horton {
	return Horton{
		InitialLoss:  yuraInitialLoss,
		InitialRate:  yuraInterflow + yuraFinalRate,
		FinalRate:    yuraFinalRate,
		Decay:        yuraDecay,
		RecoveryTime: defaultRecoveryTime,
	}
}

// Effective implements [Model].
func (m Horton) Effective(input []float64, step time.Duration) []float64 {
	effective := make([]float64, len(input))
	hours := step.Hours()
	initial := initialStore{capacity: m.InitialLoss, recoveryTime: m.RecoveryTime}
	spent := 0.0 // 1 − exp(−k·t)
	for i, depth := range input {
		spent *= remembered(depth, hours, m.RecoveryTime)
		raining := hours - initial.fill(depth, hours)
		extra := (m.InitialRate - m.FinalRate) * (1 - spent)
		effective[i] = min(depth, m.excess(depth/hours-m.FinalRate, extra, raining))
		spent += (1 - spent) * -math.Expm1(-m.Decay*raining*(1-dryShare(depth, hours)))
	}
	return effective
}

// excess integrates max(0, rate − extra·exp(−k·t)) over some hours. Both rates
// are in mm/h above the final rate.
func (m Horton) excess(rate, extra, hours float64) float64 {
	if rate <= 0 {
		return 0
	}
	if extra > rate {
		hours -= math.Log(extra/rate) / m.Decay
		extra = rate
	}
	if hours <= 0 {
		return 0
	}
	return max(0, rate*hours+extra*math.Expm1(-m.Decay*hours)/m.Decay)
}
