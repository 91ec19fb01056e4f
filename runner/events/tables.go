package events

import (
	"math"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/yukishiro-hydro/yukishiro/physics/flood"
	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/physics/score"
)

// mostListed keeps the summary to a screen.
const mostListed = 12

// tabulate writes out each flood: one row, its observed steps, and its own flow to the end.
func (b *basin) tabulate() {
	events := b.Table("events.csv", "event,time_start,time_peak,time_end,"+
		"initial_flow_mmh,peak_flow_mmh,rain_mm,rain_h,mean_intensity_mmh,"+
		"runoff_mm,ground_mm,quick_mm,loss_mm,runoff_ratio,estimated_rain_mm,"+
		"ground_a1,ground_a2,quick_a1,quick_a2,lag_h,stretch,ground_share,ground_ceiling_mmh,"+
		"contributing_area,max_storage_mm,area_storage_r,initial_loss_mm,runoff_index,"+
		"interflow_decay_per_h,interflow_h,topsoil_storage_mm,interflow_rate_mmh")
	components := b.Table("components.csv", "event,time_start,time_end,rain_mm,discharge_mm,ground_mm,quick_mm,earlier_mm,"+
		"ground_rain_mm,storage_mm,contributing_area,runoff_index")
	estimated := b.Table("estimated_rain.csv", "event,time_start,time_end,own_ground_mm,own_quick_mm,ground_input_mm,quick_input_mm,estimated_rain_mm")
	listed := b.largest(mostListed)
	if len(listed) < len(b.floods) {
		b.Overviewf("The %d highest of %d floods:\n", len(listed), len(b.floods))
	}
	b.Overviewf("flood\tpeak\tmm/h\train mm\trunoff mm\tground\tquick\testimated rain\tratio\n")
	for n, f := range b.floods {
		number, stamp, h := strconv.Itoa(n+1), b.record.Stamp, b.hours
		events.Add([]string{number, stamp(f.Start), stamp(f.Peak), stamp(f.End)}, b.figuresOf(f)...)
		if slices.ContainsFunc(listed, func(g flood.Flood) bool { return g.Peak == f.Peak }) {
			b.Overviewf("%s\t%s\t%.2f\t%.1f\t%.1f\t%.1f\t%.1f\t%.1f\t%.2f\n", number, b.peakTime(f), b.rates.Flow[f.Peak],
				f.Rain, f.Runoff(), f.Ground.Runoff, f.Quick.Runoff, b.estimatedRain(f), f.RunoffRatio())
		}
		for i := range f.Quick.Flow {
			at := f.Start + i
			labels := []string{number, stamp(at), stamp(at + 1)}
			estimated.Add(labels, h*f.Ground.Flow[i], h*f.Quick.Flow[i], h*f.Ground.Input[i], h*f.Quick.Input[i], h*(f.Ground.Input[i]+f.Quick.Input[i]))
			if at < f.End {
				components.Add(labels, h*b.rates.Rain[at], h*b.rates.Flow[at], h*(f.Earlier[i]+f.Ground.Flow[i]), h*f.Quick.Flow[i], h*f.Earlier[i],
					h*f.GroundRain[i], f.Storage[i], f.ContributingArea[i], f.RunoffIndex[i])
			}
		}
	}
	b.Overviewf("\n")
}

func (b *basin) peakTime(f flood.Flood) string {
	return b.record.Time(f.Peak).In(b.record.Zone).Format(time.DateOnly + " 15:04")
}

func (b *basin) estimatedRain(f flood.Flood) float64 {
	return (floats.Sum(f.Ground.Input) + floats.Sum(f.Quick.Input)) * b.hours
}

// figuresOf is a flood's row of events.csv.
func (b *basin) figuresOf(f flood.Flood) []float64 {
	twoOf := func(a flood.Autoregression) []float64 { return append(slices.Clone(a), 0)[:2] }
	interflow := slices.Repeat([]float64{math.NaN()}, 4)
	if m, ok := b.replaced(f); ok {
		interflow = []float64{f.Interflow.Rate, f.Interflow.To - f.Interflow.From, m.TopsoilStorage, m.InterflowRate}
	}
	area := math.NaN()
	if excess := f.Rain - f.Ground.Runoff; excess > 0 {
		area = min(1, f.Quick.Runoff/excess)
	}
	return slices.Concat(
		[]float64{f.InitialFlow, b.rates.Flow[f.Peak], f.Rain, float64(f.RainEnd-f.Start) * b.hours, f.MeanIntensity},
		[]float64{f.Runoff(), f.Ground.Runoff, f.Quick.Runoff, f.Loss(), f.RunoffRatio(), b.estimatedRain(f)},
		twoOf(f.Ground.Recession), twoOf(f.Quick.Recession),
		[]float64{float64(f.Lag) * b.hours, f.Stretch, f.Separation.Share, f.Separation.Ceiling},
		[]float64{area, slices.Max(f.Storage), score.Correlation(f.ContributingArea, f.Storage), f.InitialLoss, f.RunoffIndex[f.Peak-f.Start]},
		interflow,
	)
}

// replaced has the constants that a flood's recession gives, if it shows interflow.
func (b *basin) replaced(f flood.Flood) (model loss.Replaced, ok bool) {
	return loss.Replaced{FinalRate: b.finalRate}.WithRecession(f.Interflow.Rate, f.Interflow.To-f.Interflow.From), f.Interflow.Rate > 0
}
