package runoff

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

// Fitter fits kernels to one discharge record by least squares. It keeps its
// memory from one fit to the next, so a search gives each worker a Fitter of its own.
type Fitter struct {
	options    Options
	step       time.Duration
	record     record
	evaluator  evaluator
	regression regression
	penalties  []float64
}

// Fit is a fitted kernel and what it makes of the whole input.
type Fit struct {
	Kernel Kernel
	// Flow is what Kernel.Apply gives. Its Discharge is overwritten by the Fitter's next fit.
	Flow
	// Steps counts the observations used.
	Steps int
	// Ridge is the penalty that cross-validation chose, as a share of each term's variance.
	Ridge float64
	// CrossValidatedNSE scores each fifth of those observations with a fit to the other four.
	CrossValidatedNSE float64
}

// NewFitter prepares fits to the observed discharge, in mm per step with NaN in
// its gaps, at the steps marked in use; nil marks all.
func NewFitter(observed []float64, use []bool, step time.Duration, options Options) (*Fitter, error) {
	if err := options.validate(step); err != nil {
		return nil, err
	}
	r, err := newRecord(observed, use)
	if err != nil {
		return nil, err
	}
	f := &Fitter{options: options, step: step, record: r}
	if err := r.supports(f.design(Input{Step: step}).terms()); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *Fitter) design(in Input) design {
	return f.options.design(in, time.Duration(len(f.record.steps))*f.step)
}

// Fit finds the kernel that turns the input into the observed discharge.
func (f *Fitter) Fit(in Input) (Fit, error) {
	if in.Step != f.step {
		return Fit{}, fmt.Errorf("the input's step is %v and the discharge's %v", in.Step, f.step)
	}
	if err := f.record.matches(in); err != nil {
		return Fit{}, err
	}
	d, r := f.design(in), &f.regression
	f.evaluator.trace(d.signals, in)
	d.tabulate(r, f.record, f.evaluator.values)

	f.penalties = resize(f.penalties, d.terms())
	for i := range f.penalties {
		f.penalties[i] = r.spread(i)
	}
	ridge, squaredError := r.crossValidate(f.penalties)
	coefficients := r.solve(r.total, d.terms(), ridge, f.penalties)
	if coefficients == nil || !finite(squaredError) {
		return Fit{}, errUnsolvable
	}
	fit := Fit{Steps: r.rows, Ridge: ridge, CrossValidatedNSE: 1 - squaredError/r.spread(r.size-1)}
	fit.Kernel = Kernel{StepHours: f.step.Hours(), BaseFlow: coefficients[0]}
	signals := d.withCoefficients(coefficients)
	if f.options.Plain {
		fit.Kernel.setLagSignals(signals)
		signals = fit.Kernel.lagSignals()
	} else {
		fit.Kernel.Signals = signals
	}
	f.evaluator.start(len(in.Outflow), fit.Kernel.BaseFlow)
	f.evaluator.add(signals)
	fit.Flow = f.evaluator.finish()
	return fit, nil
}

// tabulate sets up the regression of the record on a constant, the signals and
// their products, in that order, and notes the range of the signals that are multiplied.
func (d design) tabulate(r *regression, observed record, values [][]float64) {
	r.reset(len(observed.steps), d.terms())
	ones := r.column(0)
	for row := range ones {
		ones[row] = 1
	}
	largest := make([]float64, len(d.signals))
	for i := range d.signals {
		largest[i] = observed.gather(r.column(1+i), values[i])
	}
	for n, pair := range d.products {
		floats.MulTo(r.column(1+len(d.signals)+n), r.column(1+pair[0]), r.column(1+pair[1]))
		for _, i := range pair {
			d.signals[i].FittedUpTo = largest[i]
		}
	}
	copy(r.target(), observed.flow)
	r.accumulate()
}

// withCoefficients gives the signals with the solution of the regression from tabulate.
func (d design) withCoefficients(coefficients []float64) []Signal {
	signals := slices.Clone(d.signals)
	for i := range signals {
		signals[i].Linear = coefficients[1+i]
	}
	for n, pair := range d.products {
		s := &signals[pair[0]]
		for len(s.Products) <= pair[1] {
			s.Products = append(s.Products, 0)
		}
		s.Products[pair[1]] = coefficients[1+len(signals)+n]
	}
	return signals
}
