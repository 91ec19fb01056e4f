package hydrograph

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/yukishiro-hydro/yukishiro/physics/runoff"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/timeline"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// Gauge is the observed discharge.
type Gauge struct {
	Files, Notes []string
	record       *series.Series
}

// ReadGauge reads observed.discharge; nil if the run has none. The zone may be nil.
func ReadGauge(s *config.Settings, zone *time.Location) (*Gauge, error) {
	given := s.Observed.Discharge
	if len(given.Files) == 0 {
		return nil, nil
	}
	record, err := given.Read(zone, series.Discharge, series.DischargeDepth)
	if err != nil {
		return nil, err
	}
	if record.Values[series.Discharge] == nil && record.Values[series.DischargeDepth] == nil {
		return nil, fault.New(record.Files[0], "observed.discharge", "no column holds discharge",
			`name it, as in discharge = { file = "gauge.csv", column = "Q", unit = "m3/s" }`)
	}
	g := &Gauge{Files: record.Files, record: record}
	for _, note := range record.Notes {
		g.Notes = append(g.Notes, filepath.Base(record.Files[0])+": "+note)
	}
	return g, nil
}

// CubicMetres is the m³/s of 1 mm in a step over an area in km².
func CubicMetres(area float64, step time.Duration) float64 { return area * 1000 / step.Seconds() }

// Depths is the discharge in mm per step over an area in km², with NaN in its gaps.
func (g *Gauge) Depths(t timeline.Timeline, area float64) []float64 {
	values := g.record.Resample(t.Start, t.Step, t.Steps).Values
	flows := values[series.Discharge]
	if flows == nil {
		return values[series.DischargeDepth]
	}
	for i := range flows {
		flows[i] /= CubicMetres(area, t.Step)
	}
	return flows
}

// Check refuses a record that has nothing to say of the run.
func (g *Gauge) Check(s *config.Settings, t timeline.Timeline) error {
	if g.record.Step > t.Step {
		g.Notes = append(g.Notes, fmt.Sprintf("The discharge has steps of %s, so each of its values stands for several of the run's. "+
			"time.step = %[1]q would compare like with like.", config.ShowDuration(g.record.Step)))
	}
	if slices.ContainsFunc(g.Depths(t, 1), func(v float64) bool { return !math.IsNaN(v) }) {
		return nil
	}
	return fault.New(g.Files[0], "observed.discharge",
		fmt.Sprintf("the record, %s to %s, has no overlap with the run, %s to %s", timeline.Show(g.record.Start.In(t.Zone)),
			timeline.Show(g.record.Time(g.record.Len()).In(t.Zone)), timeline.Show(t.Time(0)), timeline.Show(t.End())),
		"use discharge from the weather's period, or take it out of "+s.File)
}

// warmUp is left out of a fit that has no period of its own, if the run is three times as long.
const warmUp = 365 * config.Day

// During marks the steps of a run file's period.
func During(period []config.Instant, t timeline.Timeline) []bool {
	return runoff.Selection{From: period[0].In(t.Zone), Until: period[1].EndIn(t.Zone)}.Steps(t.Time(0), t.Step, t.Steps)
}

// FitSteps marks the fitting period: calibration.fit, or else all but the warm-up and the validation period.
func FitSteps(s *config.Settings, t timeline.Timeline) []bool {
	c := s.Calibration
	if c.Fit != nil {
		return During(c.Fit, t)
	}
	var all runoff.Selection
	if t.End().Sub(t.Start) >= 3*warmUp {
		all.From = t.Start.Add(warmUp)
	}
	use := all.Steps(t.Time(0), t.Step, t.Steps)
	if c.Validate != nil {
		for i, validated := range During(c.Validate, t) {
			use[i] = use[i] && !validated
		}
	}
	return use
}
