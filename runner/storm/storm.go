// Package storm makes the design hyetograph of Ishihara and Tanaka (section 5):
// the replaced effective rainfall of a given total that falls in one hour.
package storm

import (
	"cmp"
	"math"

	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
)

// Design is a hyetograph of effective rainfall: a rise to its peak, then interflow
// that recedes to nothing.
type Design struct {
	Peak      float64 // mm/h, at the end of the rise
	Rise      float64 // h
	Base      float64 // h, from start to end
	Effective float64 // mm

	total    float64 // r0, mm
	basin    loss.Replaced
	observed *Observed
}

// New gives the design storm for a total in mm after the initial loss (eq. 10 to 14).
func New(total float64, basin loss.Replaced) (Design, error) {
	values := map[string]float64{}
	for _, c := range loss.Constants(basin) {
		values[c.Key] = c.Value
	}
	_, err := loss.New("replaced", values)
	if err = cmp.Or(fault.Wrap("the basin's constants", err), study.CheckRange("--total", total, 0, 5000)); err != nil {
		return Design{}, err
	}
	if total <= basin.FinalRate {
		return Design{}, fault.New("", "--total", study.Short(total)+" mm in an hour all soak in, so none is effective",
			"give more than the final infiltration rate, "+study.Short(basin.FinalRate)+" mm")
	}
	d := Design{Rise: 1, total: total, basin: basin}
	d.Peak = d.saturated(1) * (total + basin.InterflowRate)
	d.Base = 1 + draining(basin, d.saturated(1))
	d.Effective = total - basin.FinalRate*d.Base
	return d, nil
}

// draining is the hours that interflow lasts, from a saturated share of the topsoil.
func draining(basin loss.Replaced, saturated float64) float64 {
	return basin.TopsoilStorage / basin.InterflowRate * math.Log1p(saturated*basin.InterflowRate/basin.FinalRate)
}

// saturated is the share S of the topsoil, some hours after the one-hour pulse began.
func (d Design) saturated(hours float64) float64 {
	storage, ra, ic := d.basin.TopsoilStorage, d.basin.InterflowRate, d.basin.FinalRate
	if hours <= 1 {
		return (d.total - ic) / (d.total + ra) * -math.Expm1(-(d.total+ra)*hours/storage)
	}
	return max(0, (d.saturated(1)+ic/ra)*math.Exp(-ra*(hours-1)/storage)-ic/ra)
}

// pulseSum is the effective depth so far: the rain, less what has soaked in and
// what the topsoil holds.
func (d Design) pulseSum(hours float64) float64 {
	return d.total*min(hours, 1) - d.basin.FinalRate*hours - d.basin.TopsoilStorage*d.saturated(hours)
}

// Rate is the effective rainfall in mm/h, some hours after the start.
func (d Design) Rate(hours float64) float64 {
	switch {
	case hours <= 0:
		return 0
	case hours > d.Rise:
		return d.saturated(1+hours-d.Rise) * d.basin.InterflowRate
	case d.observed != nil:
		return d.Peak * hours / d.Rise
	}
	return d.saturated(hours) * (d.total + d.basin.InterflowRate)
}

// Sum is the effective depth in mm, from the start up to some hours after it.
func (d Design) Sum(hours float64) float64 {
	switch hours = min(max(0, hours), d.Base); {
	case hours > d.Rise:
		return d.pulseSum(1 + hours - d.Rise)
	case d.observed != nil:
		return d.Rate(hours) * hours / 2
	}
	return d.pulseSum(hours)
}

// WithPeakOf takes the peak from observed storms. The effective total and the
// recession stay as they are. The paper leaves the shape of the rise open; here it
// is straight, and lasts as long as it takes to hold the pulse's water.
func (d Design) WithPeakOf(observed *Observed) (Design, error) {
	peak, interflow := observed.Intercept+observed.Slope*d.Effective, d.saturated(1)*d.basin.InterflowRate
	if peak <= interflow {
		return d, fault.New(observed.files, "", "for this total the observed storms give a peak of "+study.Short(peak)+" mm/h, no more than the interflow after it",
			"give storms of about this size, or leave them out")
	}
	rise := 2 * d.pulseSum(1) / peak
	d.Peak, d.Rise, d.Base, d.observed = peak, rise, d.Base-d.Rise+rise, observed
	return d, nil
}
