package runoff

import (
	"fmt"
	"math"
)

// Flow is what a kernel makes of an input.
type Flow struct {
	Discharge []float64 // mm per step, never negative
	// BeyondRange counts the steps at which the input exceeded all that the
	// second-order terms were fitted on, so that they were continued linearly.
	BeyondRange int
}

// Apply gives the discharge. The input before the first step is taken as zero.
func (k Kernel) Apply(in Input) (Flow, error) {
	if err := k.Validate(); err != nil {
		return Flow{}, err
	}
	if err := in.validate(); err != nil {
		return Flow{}, err
	}
	if err := k.CheckStep(in.Step); err != nil {
		return Flow{}, err
	}
	for i, s := range k.Signals {
		if in.series(s.Source) == nil && len(in.Outflow) > 0 {
			return Flow{}, fmt.Errorf("kernel.signal.source of signal %d is %q, which this run does not have; "+
				"use the loss model that the kernel was fitted with, or fit it again", i+1, s.Source)
		}
	}
	var e evaluator
	e.start(len(in.Outflow), k.BaseFlow)
	for _, signals := range [][]Signal{k.lagSignals(), k.Signals} {
		e.trace(signals, in)
		e.add(signals)
	}
	return e.finish(), nil
}

// evaluator sums a kernel's terms, in memory that it keeps from one use to the next.
type evaluator struct {
	values [][]float64 // of each signal, without the zeros that its lag puts first
	memory [][]float64 // behind the values of the smoothed signals
	sum    []float64
	beyond []bool
}

func (e *evaluator) start(steps int, baseFlow float64) {
	e.sum, e.beyond = resize(e.sum, steps), resize(e.beyond, steps)
	clear(e.beyond)
	for t := range e.sum {
		e.sum[t] = baseFlow
	}
}

// trace works out the signals' values.
func (e *evaluator) trace(signals []Signal, in Input) {
	e.values, e.memory = resize(e.values, len(signals)), resize(e.memory, len(signals))
	for i, s := range signals {
		values := in.series(s.Source)
		values = values[:max(0, len(values)-s.Lag)]
		for _, hours := range s.SmoothingHours {
			e.memory[i] = resize(e.memory[i], len(values))
			smooth(e.memory[i], values, math.Exp(-in.Step.Hours()/hours))
			values = e.memory[i]
		}
		e.values[i] = values
	}
}

// smooth keeps the total. The two slices may be the same.
func smooth(smoothed, values []float64, kept float64) {
	const negligible = 1e-100 // far above the denormal numbers, which are slow, even when squared
	state := 0.0
	for t, v := range values {
		state = float64(kept*state) + float64((1-kept)*v)
		if math.Abs(state) < negligible {
			state = 0
		}
		smoothed[t] = state
	}
}

// add sums the terms of the signals last traced. All series end at the last
// step, so they are lined up by their tails.
func (e *evaluator) add(signals []Signal) {
	for i, s := range signals {
		sum := tail(e.sum, len(e.values[i]))
		for t, v := range e.values[i] {
			sum[t] += float64(s.Linear * v)
		}
		for j, b := range s.Products {
			if b != 0 {
				e.addProduct(b, e.values[i], e.values[j], s.limit(), signals[j].limit())
			}
		}
	}
}

// addProduct adds b·u·v, or beyond the limits its tangent plane at the nearest point within them.
func (e *evaluator) addProduct(b float64, us, vs []float64, uLimit, vLimit float64) {
	n := min(len(us), len(vs))
	us, vs = tail(us, n), tail(vs, n)
	sum, beyond := tail(e.sum, n), tail(e.beyond, n)
	for t, u := range us {
		v := vs[t]
		product := float64(u * v)
		if u > uLimit || v > vLimit {
			beyond[t] = true
			product -= float64(max(0, u-uLimit) * max(0, v-vLimit))
		}
		sum[t] += float64(b * product)
	}
}

func (e *evaluator) finish() Flow {
	flow := Flow{Discharge: e.sum}
	for t, y := range e.sum {
		e.sum[t] = max(0, y)
		if e.beyond[t] {
			flow.BeyondRange++
		}
	}
	return flow
}

func (s Signal) limit() float64 {
	if s.FittedUpTo == 0 {
		return math.Inf(1)
	}
	return s.FittedUpTo
}

func tail[T any](values []T, n int) []T { return values[len(values)-n:] }
