package flood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// takeApart analyses one flood.
func (r Record) takeApart(w Window, curve recessionCurve, damping float64) Flood {
	hours := r.Step.Hours()
	rain, storm, peak := r.Rain[w.Start:w.End], w.RainEnd-w.Start, w.Peak-w.Start
	f := Flood{Window: w, InitialFlow: r.Flow[w.Start-1], Rain: floats.Sum(rain) * hours}
	f.MeanIntensity = floats.Sum(rain[:storm]) / float64(storm)

	var own []float64
	own, f.Earlier = curve.isolate(r.Flow[w.Start:w.End], f.InitialFlow)
	ground := separate(own, peak, curve.lateSteps, damping)
	top := floats.MaxIdx(ground)
	f.Ground = invert(ground, top+int(min(curve.lateSteps, float64(len(ground)-top)/2)), hours)
	f.Quick = invert(difference(own, ground), peak, hours)
	repay(f.Ground.Input)
	notNegative(f.Quick.Input)

	f.Lag = lag(rain[:storm], f.Quick.Input, peak)
	f.GroundRain, f.Stretch = compress(f.Ground.Input[f.Lag:], storm, len(rain))
	f.Separation = fitSeparation(rain[:storm], f.GroundRain[:storm])
	f.Storage = difference(rain, r.Flow[w.Start:w.End])
	floats.Scale(hours, floats.CumSum(f.Storage, f.Storage))
	f.ContributingArea = f.contributingArea(rain)
	f.InitialLoss, f.RunoffIndex = f.runoffIndex(rain, own)
	f.InitialLoss *= hours
	f.Interflow = r.interflow(w)
	return f
}

func difference(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// invert estimates the rain behind a part's flow, which recedes from a step on.
func invert(flow []float64, recedesFrom int, hours float64) Part {
	recession := fitRecession(flow, recedesFrom)
	return Part{Flow: flow, Runoff: floats.Sum(flow) * hours, Recession: recession, Input: recession.Invert(flow)}
}

// repay takes negative input from the steps that follow. Where a dip of the flow
// bounds the groundwater, its slow autoregression makes a large negative input of
// the fall and as large a positive one of the recovery; so the two cancel.
func repay(input []float64) {
	owed := 0.0
	for i, x := range input {
		input[i], owed = max(0, x-owed), max(0, owed-x)
	}
}

// lag is the delay, up to most steps, at which the estimate is most like the rain.
func lag(rain, estimate []float64, most int) int {
	likeness := make([]float64, most+1)
	for delay := range likeness {
		n := min(len(rain), len(estimate)-delay)
		likeness[delay] = floats.Dot(rain[:n], estimate[delay:delay+n])
	}
	return floats.MaxIdx(likeness)
}

// compress squeezes the groundwater input into the storm's steps and keeps its
// total (section 4). The input tails off without end, so it counts as lasting
// until it has fallen to a fifth of its peak.
func compress(input []float64, storm, length int) (compressed []float64, stretch float64) {
	compressed = make([]float64, length)
	total, top := floats.Sum(input), slices.Max(input)
	if total == 0 {
		return compressed, math.NaN()
	}
	steps := len(input)
	for input[steps-1] < top/5 {
		steps--
	}
	scale := total / floats.Sum(input[:steps])
	// In units of 1/(steps·storm) of the whole, both series' steps are whole numbers long.
	for i, x := range input[:steps] {
		for at, end := i*storm, (i+1)*storm; at < end; {
			to := min(end, (at/steps+1)*steps)
			compressed[at/steps] += x * scale * float64(to-at) / float64(storm)
			at = to
		}
	}
	return compressed, float64(steps) / float64(storm)
}

// contributingArea is eq. 7. It is left out where the rain that could run off
// quickly is under half the storm's mean, since the estimate is smoother than the
// rain and the ratio there is noise.
func (f Flood) contributingArea(rain []float64) []float64 {
	area := slices.Repeat([]float64{math.NaN()}, len(rain))
	for i := range min(f.RainEnd-f.Start, len(f.Quick.Input)-f.Lag) {
		if excess := rain[i] - f.GroundRain[i]; excess >= f.MeanIntensity/2 {
			area[i] = min(1, f.Quick.Input[i+f.Lag]/excess)
		}
	}
	return area
}

// runoffIndex is Tategami's: the flood's own flow over that which all rain
// after the initial loss would give through the quick part's unit hydrograph,
// held from the peak on. The loss, a sum of rates, is the rain that fell before
// the flow had made a fiftieth of its rise, less the lag.
func (f Flood) runoffIndex(rain, direct []float64) (initialLoss float64, index []float64) {
	peak := f.Peak - f.Start
	answer := max(0, slices.IndexFunc(direct[:peak+1], func(q float64) bool { return q > direct[peak]/50 }))
	first := max(0, answer-f.Lag)
	delayed := make([]float64, len(rain))
	copy(delayed[first+f.Lag:], rain[first:])
	possible := f.Quick.Recession.Route(delayed)
	index = slices.Repeat([]float64{math.NaN()}, len(rain))
	for i := range index {
		if at := min(i, peak); possible[at] > possible[peak]/50 {
			index[i] = direct[at] / possible[at]
		}
	}
	return floats.Sum(rain[:first]), index
}
