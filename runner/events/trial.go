package events

import (
	"context"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/yukishiro-hydro/yukishiro/physics/flood"
	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/physics/score"
)

// warmUp is the rain before a flood that sets the basin's wetness.
const warmUp = 60 * 24 * time.Hour

// baseline names the model that the others have to beat.
const baseline = "constant-share"

// constantShare makes one share of all rain effective.
type constantShare float64

func (c constantShare) Effective(input []float64, _ time.Duration) []float64 {
	return floats.ScaleTo(make([]float64, len(input)), float64(c), input)
}

// routing loses no water: one reservoir, then a quick and a slow one side by side.
// Times are in hours.
type routing struct{ first, quick, slow, slowShare float64 }

// trial is a loss model with the routing that was fitted along with it.
type trial struct {
	model loss.Model
	routing
}

// simulate gives the floods' flows, one after the other, and the observed ones.
// Each starts from the flow observed before it; what the model is off by there
// fades as the slow reservoir does.
func (b *basin) simulate(t trial, floods []flood.Flood) (simulated, observed []float64) {
	before := int(warmUp / b.rates.Step)
	reservoir := func(hours float64) flood.Autoregression { return flood.Autoregression{math.Exp(-b.hours / hours)} }
	for len(floods) > 0 {
		n := 1
		for n < len(floods) && floods[n].Start-before <= floods[n-1].End {
			n++
		}
		from := max(0, floods[0].Start-1-before)
		rain := make([]float64, floods[n-1].End-from)
		for i := range rain {
			if rate := b.rates.Rain[from+i]; rate > 0 {
				rain[i] = rate * b.hours
			}
		}
		inflow := reservoir(t.first).Route(t.model.Effective(rain, b.rates.Step))
		flow := reservoir(t.quick).Route(inflow)
		floats.Scale((1-t.slowShare)/b.hours, flow)
		floats.AddScaled(flow, t.slowShare/b.hours, reservoir(t.slow).Route(inflow))
		fading := reservoir(t.slow)[0]
		for _, f := range floods[:n] {
			off := f.InitialFlow - flow[f.Start-1-from]
			for _, q := range flow[f.Start-from : f.End-from] {
				off *= fading
				simulated = append(simulated, max(0, q+off))
			}
			observed = append(observed, b.rates.Flow[f.Start:f.End]...)
		}
		floods = floods[n:]
	}
	return simulated, observed
}

// within maps any number into a range, and zero to the value that a search starts from.
func within(x, low, start, high float64) float64 {
	odds := math.Log(start/low) / math.Log(high/start) * math.Exp(x)
	return low * math.Pow(high/low, 1-1/(1+odds))
}

// trialAt makes a trial from a point of the search: four numbers for the routing,
// then one for each of the model's constants, which stay within a factor of 30 of
// their defaults.
func (b *basin) trialAt(name string, constants []loss.Constant, x []float64) (t trial, err error) {
	const reach = 30
	h := b.hours
	t.routing = routing{
		first: within(x[0], h/10, 2*h, 50*h), quick: within(x[1], h/2, 10*h, 200*h),
		slow: within(x[2], 5*h, 100*h, 2000*h), slowShare: within(x[3], 0.01, 0.4, 1),
	}
	if name == baseline {
		t.model = constantShare(within(x[4], 0.01, 0.5, 1))
		return t, nil
	}
	values := make(map[string]float64, len(constants))
	for i, c := range constants {
		low, high := max(c.Min, c.Value/reach), min(c.Max, c.Value*reach)
		values[c.Key] = min(high, within(x[4+i], low, c.Value, high))
	}
	t.model, err = loss.New(name, values)
	return t, err
}

// fit searches for the constants and the routing with the highest NSE on some
// floods. A few floods do not settle nine numbers, so each is drawn weakly to its
// start: a factor of about three from it has to gain 0.002 of NSE.
func (b *basin) fit(ctx context.Context, name string, floods []flood.Flood) (trial, error) {
	const evaluations, pull = 700, 0.002
	defaults, _ := loss.New(name, nil) // nil for the baseline, which has no table of constants
	constants := loss.Constants(defaults)
	problem := optimize.Problem{
		Func: func(x []float64) float64 {
			t, err := b.trialAt(name, constants, x)
			if err != nil {
				return math.Inf(1) // constants that contradict each other
			}
			return pull*floats.Dot(x, x) - score.NSE(b.simulate(t, floods))
		},
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}
	// A simplex shrinks before it has arrived, so the search starts afresh once.
	x := make([]float64, 4+max(1, len(constants)))
	for range 2 {
		settings := optimize.Settings{FuncEvaluations: evaluations, Converger: &optimize.FunctionConverge{Absolute: 1e-5, Iterations: 60}}
		result, err := optimize.Minimize(problem, x, &settings, &optimize.NelderMead{SimplexSize: 1})
		if err != nil {
			return trial{}, err
		}
		x = result.X
	}
	return b.trialAt(name, constants, x)
}
