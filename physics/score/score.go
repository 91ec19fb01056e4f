// Package score measures how well a simulation matches observations.
//
// Every function takes the simulated series first and the observed one second,
// step for step. A step where either is NaN, or which only one of them reaches,
// is left out. A score that the remaining steps do not define, such as the
// efficiency against a constant record, is NaN.
package score

import (
	"iter"
	"math"
)

// pairs yields the steps at which both series have a value.
func pairs(simulated, observed []float64) iter.Seq2[float64, float64] {
	return func(yield func(s, o float64) bool) {
		for i := range min(len(simulated), len(observed)) {
			s, o := simulated[i], observed[i]
			if !math.IsNaN(s) && !math.IsNaN(o) && !yield(s, o) {
				return
			}
		}
	}
}

// moments holds the means of the pairs and their sums of squares about them.
type moments struct {
	count                       int
	meanSimulated, meanObserved float64
	simulated, observed, cross  float64
	squaredError                float64
}

func momentsOf(simulated, observed []float64) moments {
	var m moments
	var first [2]float64
	simulatedVaries, observedVaries := false, false
	for s, o := range pairs(simulated, observed) {
		if m.count == 0 {
			first = [2]float64{s, o}
		}
		m.count++
		m.meanSimulated += s
		m.meanObserved += o
		simulatedVaries, observedVaries = simulatedVaries || s != first[0], observedVaries || o != first[1]
	}
	m.meanSimulated /= float64(m.count)
	m.meanObserved /= float64(m.count)
	// Rounding in the mean of a constant must not pass for variance.
	if !simulatedVaries {
		m.meanSimulated = first[0]
	}
	if !observedVaries {
		m.meanObserved = first[1]
	}
	for s, o := range pairs(simulated, observed) {
		ds, do := s-m.meanSimulated, o-m.meanObserved
		m.simulated += ds * ds
		m.observed += do * do
		m.cross += ds * do
		m.squaredError += (s - o) * (s - o)
	}
	return m
}

func ratio(numerator, denominator float64) float64 {
	if denominator == 0 {
		return math.NaN()
	}
	return numerator / denominator
}

func (m moments) correlation() float64 { return ratio(m.cross, math.Sqrt(m.simulated*m.observed)) }

// Count is the number of steps that the scores rest on.
func Count(simulated, observed []float64) int { return momentsOf(simulated, observed).count }

// NSE is the efficiency of Nash and Sutcliffe: 1 for a perfect match, 0 for one
// no better than the observed mean.
func NSE(simulated, observed []float64) float64 {
	m := momentsOf(simulated, observed)
	return 1 - ratio(m.squaredError, m.observed)
}

// KGE is the efficiency of Gupta, Kling and others (2009): 1 less the distance
// of the correlation, the ratio of the spreads and the ratio of the means from 1.
func KGE(simulated, observed []float64) float64 {
	m := momentsOf(simulated, observed)
	r := m.correlation() - 1
	spread := math.Sqrt(ratio(m.simulated, m.observed)) - 1
	volume := ratio(m.meanSimulated, m.meanObserved) - 1
	return 1 - math.Sqrt(r*r+spread*spread+volume*volume)
}

// Correlation is Pearson's coefficient.
func Correlation(simulated, observed []float64) float64 {
	return momentsOf(simulated, observed).correlation()
}

// Bias is the simulated total's excess over the observed one, as a share of the latter.
func Bias(simulated, observed []float64) float64 {
	m := momentsOf(simulated, observed)
	return ratio(m.meanSimulated, m.meanObserved) - 1
}

// RMSE is the root of the mean squared error, in the unit of the series.
func RMSE(simulated, observed []float64) float64 {
	m := momentsOf(simulated, observed)
	return math.Sqrt(ratio(m.squaredError, float64(m.count)))
}

// LogNSE is the NSE of the logarithms, which weighs low flow. A hundredth of the
// observed mean is added to both series first, so that a dry river has a score.
func LogNSE(simulated, observed []float64) float64 { return NSE(logarithms(simulated, observed)) }

// LogCorrelation is the correlation of the logarithms, taken as in [LogNSE].
func LogCorrelation(simulated, observed []float64) float64 {
	return Correlation(logarithms(simulated, observed))
}

func logarithms(simulated, observed []float64) (logSimulated, logObserved []float64) {
	m := momentsOf(simulated, observed)
	offset := m.meanObserved / 100
	logSimulated, logObserved = make([]float64, 0, m.count), make([]float64, 0, m.count)
	for s, o := range pairs(simulated, observed) {
		logSimulated = append(logSimulated, math.Log(max(s, 0)+offset))
		logObserved = append(logObserved, math.Log(max(o, 0)+offset))
	}
	return logSimulated, logObserved
}

// Only is a copy of values with NaN wherever use is false or has ended. Scoring
// against it scores those steps alone.
func Only(values []float64, use []bool) []float64 {
	kept := make([]float64, len(values))
	for i, v := range values {
		if i >= len(use) || !use[i] {
			v = math.NaN()
		}
		kept[i] = v
	}
	return kept
}
