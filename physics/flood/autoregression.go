package flood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Autoregression holds a_1, a_2, ... of y_i = Σ a_k·y_{i−k} + b·x_i. With flow y
// and rain x in one unit, b is 1 − Σ a_k. For m³/s and mm/h, as in eq. 2, it is
// that times the area in km² over 3.6.
type Autoregression []float64

// Route gives the flow that an input makes, from rest.
func (a Autoregression) Route(input []float64) []float64 {
	flow, gain := make([]float64, len(input)), 1-floats.Sum(a)
	for i, x := range input {
		flow[i] = a.carried(flow[:i]) + gain*x
	}
	return flow
}

// Invert gives the input that makes a flow (eq. 2). It undoes [Autoregression.Route].
func (a Autoregression) Invert(flow []float64) []float64 {
	input, gain := make([]float64, len(flow)), 1-floats.Sum(a)
	for i, y := range flow {
		input[i] = (y - a.carried(flow[:i])) / gain
	}
	return input
}

// carried is the flow of the step after past, without input.
func (a Autoregression) carried(past []float64) float64 {
	sum := 0.0
	for k, coefficient := range a[:min(len(a), len(past))] {
		sum += coefficient * past[len(past)-1-k]
	}
	return sum
}

// recedes reports whether an autoregression of order 1 or 2 dies away without
// swinging: its roots are real, and lie between 0 and 1.
func (a Autoregression) recedes() bool {
	first, second := a[0], 0.0
	if len(a) > 1 {
		second = a[1]
	}
	root := math.Sqrt(first*first + 4*second)
	return first > 0 && first-root >= 0 && first+root < 2
}

// mostNegative is the share of an estimated rain that may be below zero.
const mostNegative = 0.05

// explains reports whether a flow needs next to no negative rain.
func (a Autoregression) explains(flow []float64) bool {
	input := a.Invert(flow)
	total := floats.Sum(input)
	return floats.Sum(notNegative(input)) <= (1+mostNegative)*total
}

// fitRecession fits an autoregression by least squares to the falling steps of a
// part's flow, from a step on; without any it is {0}, which passes the flow as it
// is. It is of order 2 where that
// recedes, halves the squared error and explains the flow; else of order 1.
//
// Water that is still arriving slows a recession, and too slow a recession turns
// each steep fall into negative rain. While that is so, order 1 is fitted again
// to the steps that fall faster than it.
func fitRecession(flow []float64, from int) Autoregression {
	var steps []int
	for i := from + 2; i < len(flow); i++ {
		if flow[i] <= flow[i-1] {
			steps = append(steps, i)
		}
	}
	first, second := leastSquares(flow, steps)
	if !first.recedes() {
		return Autoregression{0}
	}
	if second != nil && second.recedes() && second.explains(flow) {
		return second
	}
	for !first.explains(flow) {
		steps = slices.DeleteFunc(steps, func(i int) bool { return flow[i] >= first[0]*flow[i-1] })
		faster, _ := leastSquares(flow, steps)
		if !faster.recedes() || faster[0] >= first[0] {
			break
		}
		first = faster
	}
	return first
}

// leastSquares fits both orders to some steps of a flow. The second is nil unless
// it halves the squared error.
func leastSquares(flow []float64, steps []int) (first, second Autoregression) {
	product := func(j, k int) (sum float64) {
		for _, i := range steps {
			sum += flow[i-j] * flow[i-k]
		}
		return sum
	}
	s00, s01, s02, s11, s12, s22 := product(0, 0), product(0, 1), product(0, 2), product(1, 1), product(1, 2), product(2, 2)
	determinant := s11*s22 - s12*s12
	first = Autoregression{s01 / s11}
	second = Autoregression{(s01*s22 - s02*s12) / determinant, (s02*s11 - s01*s12) / determinant}
	firstError, secondError := s00-first[0]*s01, s00-second[0]*s01-second[1]*s02
	if len(steps) >= leastRecession && firstError > 1e-12*s00 && secondError <= firstError/2 {
		return first, second
	}
	return first, nil
}

// notNegative sets negative values to zero, in place.
func notNegative(values []float64) []float64 {
	for i, v := range values {
		values[i] = max(0, v)
	}
	return values
}
