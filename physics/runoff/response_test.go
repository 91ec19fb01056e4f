package runoff

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestPlainKernelIsWrittenOutAsItIs(t *testing.T) {
	k := knownKernel()
	near(t, "unit hydrograph", 0, k.UnitHydrograph(5), 0.1, 0.25, 0.12, 0.05, 0)
	near(t, "second order", 0, slices.Concat(k.SecondOrderKernel(3)...), 0.002, 0.001, 0, 0.003, 0, 0)
	near(t, "runoff ratio", 1e-12, []float64{k.RunoffRatio()}, 0.52)
}

func TestSignalsAreWrittenOutByLag(t *testing.T) {
	// With u = x1/2 + x2/4 + ..., Y = 0.4·u + u² has the slope 0.4 + 2·3 at u = 3.
	k := Kernel{StepHours: 24, Signals: []Signal{
		{Source: SourceEffective, Before: 3, SmoothingHours: []float64{24 / math.Ln2}, Linear: 0.4, Products: []float64{1}},
	}}
	near(t, "unit hydrograph", 1e-9, k.UnitHydrograph(3), 3.2, 1.6, 0.8)
	near(t, "second order", 1e-9, slices.Concat(k.SecondOrderKernel(2)...), 0.25, 0.25, 0.0625)
	near(t, "runoff ratio", 1e-12, []float64{k.RunoffRatio()}, 6.4)
}

func TestRunoffRatioIsTheSumOfTheUnitHydrograph(t *testing.T) {
	in := throughSoil(t, DefaultWetness(), madeUpInput(2, day, 1500))
	k := mustFit(t, in, madeUpRiver(in), nil, Options{}).Kernel
	near(t, "sum", 1e-4, []float64{floats.Sum(k.UnitHydrograph(3000))}, k.RunoffRatio())
	near(t, "ratio of a river that loses nothing", 0.05, []float64{k.RunoffRatio()}, 1)
}
