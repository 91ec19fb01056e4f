package runoff

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func TestPapersTableLeadsToItsCeiling(t *testing.T) {
	var table []CeilingRow
	for _, row := range [][3]float64{
		{2, 0.496, 0.451}, {2.5, 0.519, 0.464}, {3, 0.532, 0.466}, {3.5, 0.561, 0.488},
		{3.7, 0.562, 0.488}, {4, 0.557, 0.470}, {4.5, 0.557, 0.469}, {5, 0.564, 0.464},
	} {
		table = append(table, CeilingRow{Ceiling: row[0], Correlation: row[1], LogCorrelation: row[2]})
	}
	near(t, "ceiling", 0, []float64{table[bestRow(table)].Ceiling}, 3.7)
}

func TestCeilingRowByHand(t *testing.T) {
	// Below the ceiling, flow is 1 + x/2 ± 0.5: 12 of its 15 squares about the mean are explained.
	in := daily(append(slices.Repeat([]float64{0, 0, 4, 4}, 3), 30)...)
	observed := append(slices.Repeat([]float64{0.5, 1.5, 2.5, 3.5}, 3), 80)
	fit, err := FitByCeiling(in, observed, nil, CeilingOptions{Options: Options{Lags: 1, LinearOnly: true}, Ceilings: []float64{10, 1}})
	if err != nil || len(fit.Table) != 1 {
		t.Fatalf("table %v, %v; want one row", fit.Table, err)
	}
	r := fit.Table[0]
	near(t, "row", 1e-9, []float64{r.Ceiling, float64(r.Steps), float64(r.Lags), r.Correlation, r.VarianceRatio, r.RunoffRatio, r.BaseFlow},
		10, 12, 1, math.Sqrt(0.8), 40, 0.5, 1)
}

func TestCeilingKeepsFloodsOutOfTheUnitHydrograph(t *testing.T) {
	in, known := madeUpInput(13, day, 1500), knownKernel()
	known.SecondOrder = nil
	observed := discharge(t, known, in)
	for i, flow := range observed {
		observed[i] += math.Pow(max(0, flow-6), 2)
	}
	fit, err := FitByCeiling(in, observed, nil, CeilingOptions{Options: Options{LinearOnly: true}})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "coefficients", 1e-9, coefficientsOf(fit.Kernel), coefficientsOf(known)...)
	if last := fit.Table[len(fit.Table)-1]; len(fit.Table) != 7 || last.Steps != 1470 || last.Correlation > 0.99 {
		t.Errorf("the last of %d rows is %+v", len(fit.Table), last)
	}
}

func TestSecondOrderTermsComeBackFromTheResidual(t *testing.T) {
	// The first 500 days are linear, and the second-order terms are fitted to the rest.
	in, linear := madeUpInput(14, day, 1000), knownKernel()
	linear.SecondOrder = nil
	observed := slices.Concat(discharge(t, linear, in)[:500], discharge(t, knownKernel(), in)[500:])
	floods := firstSteps(500, 1000)
	slices.Reverse(floods)
	fit, err := FitByCeiling(in, observed, firstSteps(500, 1000), CeilingOptions{Options: Options{SecondOrderLags: 2}, FloodSteps: floods})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "coefficients", 1e-9, coefficientsOf(fit.Kernel), coefficientsOf(knownKernel())...)
	near(t, "range", 0, []float64{fit.Kernel.FittedUpTo}, slices.Max(in.Outflow[499:]))
	near(t, "discharge", 1e-9, fit.Discharge[500:], observed[500:]...)
}

func TestCeilingsBelowAllFlowAreRefused(t *testing.T) {
	in := madeUpInput(15, day, 300)
	if _, err := FitByCeiling(in, madeUpRiver(in), nil, CeilingOptions{Ceilings: []float64{0.001}}); !errors.Is(err, ErrShortRecord) {
		t.Errorf("got %v", err)
	}
}
