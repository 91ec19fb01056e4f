package runoff

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/yukishiro-hydro/yukishiro/physics/score"
)

// CeilingOptions steer [FitByCeiling].
type CeilingOptions struct {
	// Options give the numbers of lags. The kernel is always plain, and no error is weighted.
	Options
	// Ceilings are the flows to try, in mm per step. Left out, they are those
	// that 50, 60, 70, 80, 90, 95 and 98% of the observations do not exceed.
	Ceilings []float64
	// FloodSteps marks the steps for the second-order terms; nil means those of the linear part.
	FloodSteps []bool
}

// CeilingRow is a row of Shiraishi's table 1: a linear fit to the flows up to a ceiling.
type CeilingRow struct {
	Ceiling float64 `json:"ceiling_mm"` // F.M.D., per step
	Steps   int     `json:"steps"`      // observations up to the ceiling
	Lags    int     `json:"lags"`       // length of the unit hydrograph
	// Correlation is R1, of fitted with observed flow, and LogCorrelation is R2, of their logarithms.
	Correlation    float64 `json:"r1"`
	LogCorrelation float64 `json:"r2"`
	// VarianceRatio is F: the variance explained by each lag over that left in each degree of freedom.
	VarianceRatio float64 `json:"f"`
	RunoffRatio   float64 `json:"runoff_ratio"`
	BaseFlow      float64 `json:"base_flow_mm"` // per step
}

// CeilingFit is the result of the paper's procedure.
type CeilingFit struct {
	Table  []CeilingRow // by rising ceiling
	Chosen int          // index of the row with the best correlations
	Kernel Kernel
	Flow
}

// FitByCeiling follows Shiraishi, Oonishi and Tanaka. It fits a unit hydrograph
// to the flows up to each ceiling, takes the one with the best correlations, and
// fits the second-order terms to what that leaves, floods included. Observed and
// use are as for [NewFitter]. A ceiling with too few flows below it gets no row.
func FitByCeiling(in Input, observed []float64, use []bool, options CeilingOptions) (CeilingFit, error) {
	if err := options.validate(in.Step); err != nil {
		return CeilingFit{}, err
	}
	all, err := newRecord(observed, use)
	if err == nil {
		err = cmp.Or(all.supports(2), all.matches(in))
	}
	if err != nil {
		return CeilingFit{}, err
	}
	lags, secondOrderLags := options.lags(in.Step)
	var e evaluator
	e.trace(plainDesign(lags, 0).signals, in.Step, in.follow)

	fit, err := tabulateCeilings(in, all, options.ceilings(all), e.values)
	if err != nil {
		return fit, err
	}
	if secondOrderLags > 0 {
		if options.FloodSteps != nil {
			use = options.FloodSteps
		}
		if err := fit.Kernel.fitResidual(in, observed, use, e.values[:secondOrderLags]); err != nil {
			return fit, fmt.Errorf("second-order terms: %w", err)
		}
	}
	fit.Flow, err = fit.Kernel.Apply(in)
	return fit, err
}

func (o CeilingOptions) ceilings(observed record) []float64 {
	ceilings := slices.Clone(o.Ceilings)
	if len(ceilings) == 0 {
		for _, share := range []float64{0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98} {
			ceilings = append(ceilings, observed.quantile(share))
		}
	}
	slices.Sort(ceilings)
	return slices.Compact(ceilings)
}

// tabulateCeilings gives the table and the chosen linear kernel. Lagged holds the input at each lag.
func tabulateCeilings(in Input, all record, ceilings []float64, lagged [][]float64) (fit CeilingFit, err error) {
	var kernels []Kernel
	for _, ceiling := range ceilings {
		var row CeilingRow
		var k Kernel
		if row, k, err = fitBelow(in, all.upTo(ceiling), lagged); err == nil {
			row.Ceiling = ceiling
			fit.Table, kernels = append(fit.Table, row), append(kernels, k)
		}
	}
	if len(kernels) == 0 {
		return fit, fmt.Errorf("no ceiling can be fitted; up to the highest, %.4g mm per step, %w", ceilings[len(ceilings)-1], err)
	}
	fit.Chosen = bestRow(fit.Table)
	fit.Kernel = kernels[fit.Chosen]
	return fit, nil
}

func bestRow(table []CeilingRow) (best int) {
	for i, row := range table {
		if row.Correlation+row.LogCorrelation > table[best].Correlation+table[best].LogCorrelation {
			best = i
		}
	}
	return best
}

func fitBelow(in Input, low record, lagged [][]float64) (CeilingRow, Kernel, error) {
	if err := low.supports(2); err != nil {
		return CeilingRow{}, Kernel{}, err
	}
	var r regression
	plainDesign(min(len(lagged), len(low.steps)/stepsPerTerm-1), 0).regress(&r, low, lagged)
	coefficients, unexplained := bestLength(&r)
	if coefficients == nil {
		return CeilingRow{}, Kernel{}, errUnsolvable
	}
	k := Kernel{StepHours: in.Step.Hours(), BaseFlow: coefficients[0], Linear: coefficients[1:]}
	fitted := k.linearPart(in, low)
	lags := len(k.Linear)
	row := CeilingRow{
		Steps: r.rows, Lags: lags, RunoffRatio: k.RunoffRatio(), BaseFlow: k.BaseFlow,
		Correlation: score.Correlation(fitted, low.flow), LogCorrelation: score.LogCorrelation(fitted, low.flow),
		VarianceRatio: (1 - unexplained) / float64(lags) / (unexplained / float64(r.rows-lags-1)),
	}
	if !finite(row.Correlation + row.LogCorrelation) {
		return row, k, fmt.Errorf("%w; give a higher ceiling", ErrNoInput)
	}
	return row, k, nil
}

// bestLength picks the number of lags by Akaike's criterion, as the paper states
// no rule. It also returns the share of the variance that they leave unexplained.
func bestLength(r *regression) (coefficients []float64, unexplained float64) {
	const rounding = 1e-10 // of the variance; a fit can't be told to be better than this
	least := math.Inf(1)
	for lags := 1; lags < r.size-1; lags++ {
		solution := r.solve(r.total, 0, func(term int) bool { return term <= lags })
		left := max(rounding, r.squaredError(r.total, solution)/r.targetSpread())
		if criterion := float64(r.rows)*math.Log(left) + float64(2*lags); criterion < least {
			least, coefficients, unexplained = criterion, slices.Clone(solution[:1+lags]), left
		}
	}
	return coefficients, unexplained
}

// linearPart is a_0 + Σ a_i·x_i at the record's steps. It may be negative.
func (k Kernel) linearPart(in Input, at record) []float64 {
	x, sums := in.series(SourceEffective), make([]float64, len(at.steps))
	for row, t := range at.steps {
		sums[row] = k.BaseFlow
		for lag, a := range k.Linear[:min(len(k.Linear), t+1)] {
			sums[row] += a * x[t-lag]
		}
	}
	return sums
}

// fitResidual sets the second-order terms of a linear kernel, and leaves the rest of it alone.
func (k *Kernel) fitResidual(in Input, observed []float64, use []bool, lagged [][]float64) error {
	d := plainDesign(len(lagged), len(lagged))
	floods, err := newRecord(observed, use)
	if err == nil {
		err = floods.supports(len(d.products))
	}
	if err != nil {
		return err
	}
	for row, linear := range k.linearPart(in, floods) {
		floods.flow[row] -= linear
	}
	var r regression
	d.regress(&r, floods, lagged)
	coefficients := r.solve(r.total, 0, func(term int) bool { return term > len(d.signals) })
	if coefficients == nil {
		return errUnsolvable
	}
	var second Kernel
	second.setLagSignals(d.fitted(coefficients, floods, lagged))
	k.SecondOrder, k.FittedUpTo = second.SecondOrder, second.FittedUpTo
	return nil
}
