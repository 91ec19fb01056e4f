package runoff

import "time"

// followsWater tells the signals that a pulse of rain on a basin without losses moves.
func (s Signal) followsWater() bool {
	return s.Source == SourceEffective || s.Source == SourceOutflow || s.Source == SourceRain
}

// pulse gives the kernel's two lists of signals, and each one's response by lag to 1 mm of rain.
func (k Kernel) pulse(lags int, visit func(signals []Signal, responses [][]float64)) {
	rain, none := make([]float64, lags), make([]float64, lags)
	if lags > 0 {
		rain[0] = 1
	}
	in := Input{
		Step:    time.Duration(k.StepHours * float64(time.Hour)),
		Outflow: rain, Rain: rain, Melt: none, SnowCover: none, Wetness: none,
	}
	for _, signals := range [][]Signal{k.lagSignals(), k.Signals} {
		var e evaluator
		e.trace(signals, in)
		for i, values := range e.values {
			e.values[i] = append(make([]float64, lags-len(values), lags), values...)
		}
		visit(signals, e.values)
	}
}

// UnitHydrograph is a_1 to a_lags of a valid kernel, with its signals written out
// by lag. It holds for rain that is all effective, on a basin without snow.
func (k Kernel) UnitHydrograph(lags int) []float64 {
	ordinates := make([]float64, lags)
	k.pulse(lags, func(signals []Signal, responses [][]float64) {
		for i, s := range signals {
			for lag, r := range responses[i] {
				ordinates[lag] += s.Linear * r
			}
		}
	})
	return ordinates
}

// SecondOrderKernel is b_ij for the case of [Kernel.UnitHydrograph], in the
// layout of Kernel.SecondOrder: row i starts on the diagonal.
func (k Kernel) SecondOrderKernel(lags int) [][]float64 {
	rows := make([][]float64, lags)
	for i := range rows {
		rows[i] = make([]float64, lags-i)
	}
	k.pulse(lags, func(signals []Signal, responses [][]float64) {
		for m, s := range signals {
			for n, b := range s.Products {
				for i, u := range responses[m] {
					for j, v := range responses[n] {
						rows[min(i, j)][max(i, j)-min(i, j)] += b * u * v
					}
				}
			}
		}
	})
	return rows
}

// RunoffRatio is the sum of the whole unit hydrograph (Shiraishi eq. 3).
func (k Kernel) RunoffRatio() float64 {
	ratio := 0.0
	for _, s := range append(k.lagSignals(), k.Signals...) {
		if s.followsWater() {
			ratio += s.Linear
		}
	}
	return ratio
}
