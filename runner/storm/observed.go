package storm

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// Observed is the line of the peak of replaced effective rainfall, in mm/h, on its
// total, in mm, over observed storms (fig. 11).
type Observed struct {
	Intercept, Slope, R2 float64

	files         string
	record        *study.Record
	starts        []int
	totals, peaks []float64
}

const (
	stormBreak   = 12    // dry hours that part two storms
	dryRate      = 0.1   // mm/h
	longestBase  = 10000 // h; bounds the work for constants that no basin has
	leastTotal   = 5     // mm of effective rainfall
	fewestStorms = 3
)

// Read reads the precipitation of one gauge's files.
func Read(paths []string, o series.Options) ([]*series.Series, error) {
	return study.Read(paths, o, series.Precipitation)
}

// Observe finds the storms of a rain record, and takes each as falling on a dry basin.
func Observe(records []*series.Series, basin loss.Replaced) (*Observed, error) {
	o := &Observed{files: study.FileNames(records)}
	switch step := study.FinestStep(records, series.Precipitation); {
	case step == 0:
		return nil, fault.New(o.files, "", "no column of precipitation", "name the column")
	case step > time.Hour:
		return nil, fault.New(o.files, "", fmt.Sprintf("the step is too long: %g h hide a storm's peak", step.Hours()), "give rain at a step of an hour or less")
	}
	var err error
	if o.record, err = study.Merge(records, series.Precipitation, time.Hour); err != nil {
		return nil, err
	}
	o.record.FillShortGaps(series.Precipitation)
	rain := o.record.Values[series.Precipitation]
	for start := 0; start < len(rain); start++ {
		if !(rain[start] >= dryRate) {
			continue
		}
		end := start + 1
		for i := end; i < min(len(rain), end+stormBreak); i++ {
			if rain[i] >= dryRate {
				end = i + 1
			}
		}
		if !floats.HasNaN(rain[max(0, start-1):min(end+1, len(rain))]) {
			o.add(start, rain[start:end], basin)
		}
		start = end
	}
	if len(o.totals) < fewestStorms || slices.Max(o.totals) < 1.1*slices.Min(o.totals) {
		return nil, fault.New(o.files, "", fmt.Sprintf("no clear storms: %d yield %d mm or more after the initial loss of %g mm, and the regression needs %d of different sizes",
			len(o.totals), leastTotal, basin.InitialLoss, fewestStorms), "give a longer record, or a lower --initial-loss")
	}
	o.Intercept, o.Slope = stat.LinearRegression(o.totals, o.peaks, nil, false)
	o.R2 = stat.RSquared(o.totals, o.peaks, nil, o.Intercept, o.Slope)
	return o, nil
}

func (o *Observed) add(start int, rain []float64, basin loss.Replaced) {
	effective := basin.Effective(slices.Concat(rain, make([]float64, 1+int(min(draining(basin, 1), longestBase)))), time.Hour)
	if total := floats.Sum(effective); total >= leastTotal {
		o.starts, o.totals, o.peaks = append(o.starts, start), append(o.totals, total), append(o.peaks, slices.Max(effective))
	}
}
