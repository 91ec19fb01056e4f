package hydrograph

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/yukishiro-hydro/yukishiro/physics/runoff"
	"github.com/yukishiro-hydro/yukishiro/physics/wave"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/timeline"
)

// Origin says where a run's routing comes from.
type Origin string

// The origins.
const (
	Given        Origin = "kernel from the run file"
	Fitted       Origin = "kernel fitted to the observed discharge"
	Uncalibrated Origin = "uncalibrated default unit hydrograph"
	MeltWave     Origin = "uncalibrated daily melt wave"
)

// OriginOf is the routing that settings ask for.
func OriginOf(s *config.Settings) Origin {
	switch {
	case s.Discharge.Routing == config.RouteByWave:
		return MeltWave
	case s.Kernel != nil:
		return Given
	case len(s.Observed.Discharge.Files) > 0:
		return Fitted
	}
	return Uncalibrated
}

// Routing is the way from the basin's outflow to its discharge.
type Routing struct {
	Origin Origin
	Kernel runoff.Kernel // but for the melt wave
	// Ceilings is the table of a fit by flow ceilings.
	Ceilings *runoff.CeilingFit

	settings *config.Settings
}

// Flow is a series of the run's steps, in mm.
type Flow struct {
	Discharge, Effective []float64
	// BeyondRange counts the steps, history included, with more water than the kernel was fitted on.
	BeyondRange int
}

// CheckStep refuses routing that doesn't suit the run's step.
func CheckStep(s *config.Settings, step time.Duration) error {
	for key, asked := range map[string]bool{"discharge.routing": OriginOf(s) == MeltWave, "output.melt_wave": s.Output.MeltWave} {
		if asked && step != config.Day {
			return s.Fault(key, "the melt wave works on daily totals, and the run's step is "+config.ShowDuration(step), `set step = "1d" under [time]`)
		}
	}
	if OriginOf(s) == Given {
		if err := s.Kernel.CheckStep(step); err != nil {
			return s.Fault("kernel", err.Error(), "")
		}
	}
	return nil
}

// lowFlowWeight keeps a fit without a search from letting low flows fall to zero.
const lowFlowWeight = 0.25

// FitOptions are the terms that a kernel is fitted with.
func FitOptions(d config.Discharge) runoff.Options {
	options := runoff.Options{Plain: d.Fit != config.FitExtended, LinearOnly: d.Order == 1, Lags: d.Lags}
	if !options.Plain {
		options.LowFlowWeight = lowFlowWeight
	}
	return options
}

// KernelSteps are the [FitSteps] that lie in discharge.months.
func KernelSteps(s *config.Settings, t timeline.Timeline) []bool {
	use := FitSteps(s, t)
	for i := range use {
		use[i] = use[i] && (len(s.Discharge.Months) == 0 || slices.Contains(s.Discharge.Months, int(t.Middle(i).Month())))
	}
	return use
}

// Unfit explains why no kernel can be fitted.
func Unfit(s *config.Settings, err error) error {
	return fault.New(s.Observed.Discharge.Files[0], "observed.discharge", "no kernel can be fitted: "+err.Error(),
		"check the record, calibration.fit and discharge.months; or give a [kernel], or take the discharge out")
}

// CheckFit refuses, before a run starts, a record that no kernel could be fitted to.
func CheckFit(s *config.Settings, t timeline.Timeline, gauge *Gauge) error {
	if OriginOf(s) != Fitted {
		return nil
	}
	if _, err := runoff.NewFitter(gauge.Depths(t, 1), KernelSteps(s, t), t.Step, FitOptions(s.Discharge)); err != nil {
		return Unfit(s, err)
	}
	return nil
}

// Choose settles the routing. The input may begin before the timeline does; the
// observed discharge is in mm on the timeline, and the area in km².
func Choose(s *config.Settings, t timeline.Timeline, in runoff.Input, observed []float64, area float64) (*Routing, error) {
	r := &Routing{Origin: OriginOf(s), settings: s}
	switch r.Origin {
	case Given:
		r.Kernel = *s.Kernel
	case Uncalibrated:
		r.Kernel = runoff.DefaultKernel(area, t.Step)
	case Fitted:
		in, err := Losses(s, in)
		if err == nil {
			err = r.fit(t, in, observed, area)
		}
		if err != nil {
			return nil, Unfit(s, err)
		}
	}
	return r, nil
}

func (r *Routing) fit(t timeline.Timeline, in runoff.Input, observed []float64, area float64) error {
	s, past := r.settings, len(in.Outflow)-t.Steps
	observed = append(slices.Repeat([]float64{math.NaN()}, past), observed...)
	use := append(make([]bool, past), KernelSteps(s, t)...)
	if s.Discharge.Fit == config.FitCeiling {
		options := runoff.CeilingOptions{Options: FitOptions(s.Discharge), FloodSteps: append(make([]bool, past), FitSteps(s, t)...)}
		for _, ceiling := range s.Discharge.Ceilings {
			options.Ceilings = append(options.Ceilings, ceiling/CubicMetres(area, t.Step))
		}
		fit, err := runoff.FitByCeiling(in, observed, use, options)
		r.Kernel, r.Ceilings = fit.Kernel, &fit
		return err
	}
	fitter, err := runoff.NewFitter(observed, use, t.Step, FitOptions(s.Discharge))
	if err != nil {
		return err
	}
	fit, err := fitter.Fit(in)
	r.Kernel = fit.Kernel
	return err
}

// Route gives the last steps of the flow from an input. A sub-basin takes the
// basin's kernel, or a default one for its own area in km².
func (r *Routing) Route(in runoff.Input, steps int, area float64) (Flow, error) {
	in, err := Losses(r.settings, in)
	if err != nil {
		return Flow{}, fault.Wrap("wetness", err)
	}
	effective, kernel := in.Effective, r.Kernel
	if effective == nil {
		effective = in.Outflow
	}
	if r.Origin == Uncalibrated {
		kernel = runoff.DefaultKernel(area, in.Step)
	}
	var flow runoff.Flow
	if r.Origin == MeltWave {
		melt, rain := ByOrigin(in, effective)
		flow.Discharge, _ = wave.Route(melt, rain, r.settings.Discharge.Lag)
	} else if flow, err = kernel.Apply(in); err != nil {
		return Flow{}, r.settings.Fault("kernel", err.Error(), "")
	}
	past := len(effective) - steps
	return Flow{flow.Discharge[past:], effective[past:], flow.BeyondRange}, nil
}

// ByOrigin parts each step's water into melt and rain, as they were shared in
// the step. What drains from the pack on a day with neither counts as melt.
func ByOrigin(in runoff.Input, water []float64) (melt, rain []float64) {
	melt, rain = slices.Clone(water), make([]float64, len(water))
	for i := range water {
		if in.Rain[i] > 0 {
			rain[i] = water[i] * in.Rain[i] / (in.Rain[i] + in.Melt[i])
			melt[i] -= rain[i]
		}
	}
	return melt, rain
}

// Doubts are warnings about a flow. The outflow and the observed discharge, which may be nil, are in mm.
func Doubts(flow Flow, outflow, observed []float64) (warnings []string) {
	if flow.BeyondRange > 0 {
		warnings = append(warnings, fmt.Sprintf("In %d steps more water came than the kernel was fitted on, "+
			"so its second-order terms were continued linearly there.", flow.BeyondRange))
	}
	var gauged, supplied float64
	for i, depth := range observed {
		if !math.IsNaN(depth) {
			gauged, supplied = gauged+depth, supplied+outflow[i]
		}
	}
	if ratio := gauged / supplied; ratio < 0.1 || ratio > 3 {
		warnings = append(warnings, fmt.Sprintf("The runoff ratio is %.3g: the gauge has %.4g mm against %.4g mm of rain and melt. "+
			"Check the unit of observed.discharge, the basin's outline and the unit of precipitation.", ratio, gauged, supplied))
	}
	return warnings
}
