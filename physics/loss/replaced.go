package loss

import (
	"math"
	"time"
)

// Replaced is replaced effective rainfall (Ishihara and Tanaka, eq. 4-7). Rain r
// after the initial loss saturates a share S of the hillslope's topsoil:
//
//	γD·dS/dt = r − ic − S·(r + ra),  S ≥ 0
//
// and the effective rainfall is S·(r + ra). It goes on after the rain has ended,
// as interflow, so a step's result may exceed its input.
type Replaced struct {
	InitialLoss    float64 // mm
	TopsoilStorage float64 // γD, mm
	InterflowRate  float64 // ra, mm/h
	FinalRate      float64 // ic, mm/h
	RecoveryTime   float64 // h, of the initial loss; the topsoil drains by the equation

	// Shortcut takes the paper's difference form (eq. 7), in steps of at most an
	// hour, in place of the exact solution.
	Shortcut bool
}

// DefaultReplaced has the constants of the Yura river, and the exact solution.
func DefaultReplaced() Replaced {
	return Replaced{
		InitialLoss:    yuraInitialLoss,
		TopsoilStorage: yuraTopsoil,
		InterflowRate:  yuraInterflow,
		FinalRate:      yuraFinalRate,
		RecoveryTime:   defaultRecoveryTime,
	}
}

// WithRecession returns the model with γD and ra taken from a recession in which
// interflow decays at rate, in 1/h, and lasts for some hours after the end of
// surface flow (eq. 8 and 9). The paper prints the exponent with a minus, which
// would make γD negative.
func (m Replaced) WithRecession(rate, hours float64) Replaced {
	m.TopsoilStorage = math.Expm1(rate*hours) * m.FinalRate / rate
	m.InterflowRate = rate * m.TopsoilStorage
	return m
}

// Effective implements [Model].
func (m Replaced) Effective(input []float64, step time.Duration) []float64 {
	advance := m.exact
	if m.Shortcut {
		advance = m.shortcut
	}
	effective := make([]float64, len(input))
	hours := step.Hours()
	initial := initialStore{capacity: m.InitialLoss, recoveryTime: m.RecoveryTime}
	var saturated, before, after float64
	for i, depth := range input {
		filling := initial.fill(depth, hours)
		saturated, before = advance(saturated, 0, filling)
		saturated, after = advance(saturated, depth/hours, hours-filling)
		effective[i] = before + after
	}
	return effective
}

// exact takes S through some hours of rain at a steady rate, and returns it with
// the effective depth.
func (m Replaced) exact(saturated, rate, hours float64) (next, effective float64) {
	if hours <= 0 || saturated == 0 && rate <= m.FinalRate {
		return saturated, 0
	}
	steady := (rate - m.FinalRate) / (rate + m.InterflowRate)
	speed := (rate + m.InterflowRate) / m.TopsoilStorage
	next = saturated - (steady-saturated)*math.Expm1(-speed*hours)
	if next < 0 {
		next = 0
		if steady < 0 {
			hours = math.Log1p(-saturated/steady) / speed
		}
	}
	return next, max(0, (rate-m.FinalRate)*hours-m.TopsoilStorage*(next-saturated))
}

// shortcut is exact's twin by eq. 7.
func (m Replaced) shortcut(saturated, rate, hours float64) (next, effective float64) {
	parts := math.Ceil(hours)
	for range int(parts) {
		dt := hours / parts
		draining := (rate + m.InterflowRate) * dt
		saturated = max(0, (m.TopsoilStorage*saturated+(rate-m.FinalRate)*dt)/(m.TopsoilStorage+draining))
		effective += saturated * draining
	}
	return saturated, effective
}
