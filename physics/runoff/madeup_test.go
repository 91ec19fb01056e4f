package runoff

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
)

// madeUpInput has wet spells, and in the cold half of each year snow cover and melt.
func madeUpInput(seed uint64, step time.Duration, steps int) Input {
	random := rand.New(rand.NewPCG(seed, 0))
	series := func() []float64 { return make([]float64, steps) }
	in := Input{Step: step, Outflow: series(), Rain: series(), Melt: series(), SnowCover: series(), Evaporation: series()}
	days, wet := step.Hours()/24, false
	for t := range steps {
		if random.Float64() < min(0.5, 2*days) {
			wet = random.Float64() < 0.35
		}
		if wet {
			in.Rain[t] = 12 * days * random.ExpFloat64()
		}
		winter := math.Cos(2 * math.Pi * float64(t) * days / 365)
		in.SnowCover[t], in.Evaporation[t] = max(0, winter), days*(1.2-winter)*(1+random.Float64())
		in.Melt[t] = 6 * days * in.SnowCover[t] * random.Float64()
		in.Outflow[t] = in.Rain[t] + in.Melt[t]
	}
	return in
}

// shortened is the input's first steps.
func shortened(in Input, steps int) Input {
	return Input{
		Step: in.Step, Outflow: in.Outflow[:steps], Rain: in.Rain[:steps], Melt: in.Melt[:steps],
		SnowCover: in.SnowCover[:steps], Evaporation: in.Evaporation[:steps],
	}
}

func knownKernel() Kernel {
	return Kernel{
		StepHours: 24, BaseFlow: 0.3, Linear: []float64{0.1, 0.25, 0.12, 0.05},
		SecondOrder: [][]float64{{0.002, 0.001}, {0.003}},
	}
}

// madeUpRiver answers faster when wet, by a law that no signal of a kernel has.
func madeUpRiver(in Input) []float64 {
	flow := make([]float64, len(in.Outflow))
	days, upper, lower := in.Step.Hours()/24, 5.0, 20.0
	for t, water := range in.series(SourceEffective) {
		upper, lower = upper+0.7*water, lower+0.3*water
		quick, slow := upper-upper/(1+0.03*upper*days), lower*-math.Expm1(-days/15)
		upper, lower, flow[t] = upper-quick, lower-slow, quick+slow
	}
	return flow
}

// firstSteps marks so many steps of all.
func firstSteps(marked, all int) []bool {
	use := make([]bool, all)
	for t := range marked {
		use[t] = true
	}
	return use
}

// failer is a test or a property test.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func discharge(t failer, k Kernel, in Input) []float64 {
	t.Helper()
	flow, err := k.Apply(in)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return flow.Discharge
}

func throughSoil(t failer, w Wetness, in Input) Input {
	t.Helper()
	in, _, err := w.Apply(in)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return in
}

func tryFit(in Input, observed []float64, use []bool, options Options) (Fit, error) {
	fitter, err := NewFitter(observed, use, in.Step, options)
	if err != nil {
		return Fit{}, err
	}
	return fitter.Fit(in)
}

func mustFit(tb testing.TB, in Input, observed []float64, use []bool, options Options) Fit {
	tb.Helper()
	fit, err := tryFit(in, observed, use, options)
	if err != nil {
		tb.Fatal(err)
	}
	return fit
}

func near(t failer, name string, tolerance float64, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Fatalf("%s: got %v, want %v", name, got, want)
	}
}
