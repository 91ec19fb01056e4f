package runoff

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// design lists the terms of a kernel that is yet to be fitted: a constant, the
// signals and their products, in that order.
type design struct {
	signals  []Signal
	products [][2]int // indices of signals, the later one first
	// nonNegative forbids a negative coefficient, except for the constant.
	nonNegative bool
}

func (d design) terms() int { return 1 + len(d.signals) + len(d.products) }

// add appends the source in each of the shapes, and returns the new signals' indices.
func (d *design) add(source Source, shapes ...Signal) (indices []int) {
	for _, s := range shapes {
		s.Source = source
		indices, d.signals = append(indices, len(d.signals)), append(d.signals, s)
	}
	return indices
}

// multiply adds the products of some signals with an earlier one.
func (d *design) multiply(earlier int, signals ...int) {
	for _, i := range signals {
		d.products = append(d.products, [2]int{i, earlier})
	}
}

// plainDesign is eq. 1.
func plainDesign(lags, secondOrderLags int) design {
	var d design
	var all []int
	for lag := range lags {
		all = append(all, d.add(SourceEffective, Signal{Lag: lag})...)
	}
	for i := range secondOrderLags {
		d.multiply(i, all[i:secondOrderLags]...)
	}
	return d
}

// regress sums the equations of the record on the terms, from the signals' values.
func (d design) regress(r *regression, observed record, values [][]float64) {
	r.accumulate(len(observed.steps), d.terms(), func(columns [][]float64, from, to int) {
		fill(columns[0], 1)
		signals := columns[1:]
		for i := range d.signals {
			gather(signals[i], values[i], observed.steps[from:to])
		}
		for n, pair := range d.products {
			floats.MulTo(signals[len(d.signals)+n], signals[pair[0]], signals[pair[1]])
		}
		copy(columns[len(columns)-1], observed.flow[from:to])
		if observed.weight != nil {
			for _, column := range columns {
				floats.Mul(column, observed.weight[from:to])
			}
		}
	})
}

// fitted gives the signals with their coefficients, and with the range of those
// that are multiplied or pass through a store.
func (d design) fitted(coefficients []float64, observed record, values [][]float64) []Signal {
	signals := slices.Clone(d.signals)
	ranged := make([]bool, len(signals))
	for n, pair := range d.products {
		s := &signals[pair[0]]
		for len(s.Products) <= pair[1] {
			s.Products = append(s.Products, 0)
		}
		s.Products[pair[1]] = coefficients[1+len(signals)+n]
		ranged[pair[0]], ranged[pair[1]] = true, true
	}
	for i := range signals {
		s := &signals[i]
		s.Linear = coefficients[1+i]
		if ranged[i] || s.Store > 0 {
			s.FittedUpTo = observed.largest(values[i])
		}
	}
	return signals
}
