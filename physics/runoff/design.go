package runoff

import (
	"cmp"
	"fmt"
	"time"
)

// Options choose the terms of a fit. The zero value is the extended second-order kernel.
type Options struct {
	// Plain asks for the paper's eq. 1 as it stands: direct lags and no signals.
	Plain bool
	// LinearOnly leaves out the second-order terms.
	LinearOnly bool
	// Lags is the length of a plain unit hydrograph; 0 means 15 days or 72 steps, whichever is less.
	Lags int
	// SecondOrderLags is the size of a plain second-order kernel; 0 means 4.
	SecondOrderLags int
}

const day = 24 * time.Hour

func (o Options) lags(step time.Duration) (linear, secondOrder int) {
	linear = cmp.Or(o.Lags, max(1, min(int(15*day/step), 72)))
	if o.LinearOnly {
		return linear, 0
	}
	return linear, min(linear, cmp.Or(o.SecondOrderLags, 4))
}

func (o Options) validate(step time.Duration) error {
	const mostLags, mostSecondOrderLags = 1000, 40
	switch {
	case step <= 0:
		return fmt.Errorf("the step is %v; it must be above zero", step)
	case o.Lags < 0 || o.Lags > mostLags:
		return fmt.Errorf("%d lags were asked for; give 1 to %d", o.Lags, mostLags)
	case o.SecondOrderLags < 0 || o.SecondOrderLags > mostSecondOrderLags:
		return fmt.Errorf("%d second-order lags were asked for; give 1 to %d", o.SecondOrderLags, mostSecondOrderLags)
	}
	return nil
}

// design lists the terms of a kernel that is yet to be fitted.
type design struct {
	signals  []Signal
	products [][2]int // indices of signals, the later one first
}

// terms counts the base flow too.
func (d design) terms() int { return 1 + len(d.signals) + len(d.products) }

// multiplyAll adds every product among the given signals, which are in rising order.
func (d *design) multiplyAll(signals ...int) {
	for n, i := range signals {
		for _, j := range signals[:n+1] {
			d.products = append(d.products, [2]int{i, j})
		}
	}
}

func (d *design) add(source Source, lag int, smoothingHours ...float64) int {
	d.signals = append(d.signals, Signal{Source: source, Lag: lag, SmoothingHours: smoothingHours})
	return len(d.signals) - 1
}

func plainDesign(lags, secondOrderLags int) design {
	var d design
	var multiplied []int
	for lag := range lags {
		multiplied = append(multiplied, d.add(SourceEffective, lag))
	}
	d.multiplyAll(multiplied[:secondOrderLags]...)
	return d
}

func (o Options) design(in Input, span time.Duration) design {
	if o.Plain {
		return plainDesign(o.lags(in.Step))
	}
	d := plainDesign(3, 0)
	for _, hours := range []float64{3, 12, 48, 144, 480, 1920} {
		if hours >= 2*in.Step.Hours() && hours <= span.Hours()/4 {
			d.add(SourceEffective, 0, hours)
		}
	}
	if !o.LinearOnly && len(d.signals) > 4 {
		d.multiplyAll(0, 1, 3, 4)
	}
	return d
}
