package runoff

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
)

// The terms of the extended kernel were chosen by cross-validation; docs/kernel.md has the figures.
const (
	// longRecord is the least observed time, most of a year, that settles coefficients of either sign.
	longRecord = 330 * day
	// leastSnow is the mean snow cover, and melt's share of the outflow, that earns terms of its own.
	leastSnow = 0.05
	// climateHours is two years. Evaporation stands for the season and the kind of
	// day here; what a change in its level does to the water is the loss model's job.
	climateHours = 2 * 365 * 24

	smallStore, middleStore, largeStore = 30, 100, 400 // mm
)

// quickShapes are the ways in which water can arrive within about a day: at
// once, a step later, or as a wave through two equal reservoirs.
func quickShapes(step time.Duration) []Signal {
	shapes := []Signal{{}, {Lag: 1}}
	for _, hours := range []float64{0.5, 1.5, 4, 12} {
		if hours >= step.Hours() {
			shapes = append(shapes, smoothed(hours, hours))
		}
	}
	return shapes
}

func smoothed(hours ...float64) Signal { return Signal{SmoothingHours: hours} }

// extendedDesign has the terms that the input offers and the record can settle.
func extendedDesign(in Input, observed record, linearOnly bool) design {
	d := design{nonNegative: observed.span(in.Step) < longRecord}
	states := !d.nonNegative && !linearOnly

	// The states come first, which keeps the stored lists of products short.
	var cover, drying []int
	if states && observed.mean(in.SnowCover) >= leastSnow {
		cover = d.add(SourceSnowCover, Signal{})
	}
	if steps := max(1, min(int(day/in.Step), mostMeanSteps)); states && observed.mean(in.Evaporation) > 0 {
		drying = d.add(SourceEvaporation, Signal{RelativeToHours: climateHours, MeanOfSteps: steps},
			Signal{RelativeToHours: climateHours, MeanOfSteps: steps, Lag: steps})
	}

	quick := quickShapes(in.Step)
	early := append(slices.Clone(quick), smoothed(48))
	water := d.add(SourceEffective, early...)
	week := d.add(SourceEffective, smoothed(144))
	d.add(SourceEffective, Signal{Lag: 2}, smoothed(480))
	if !d.nonNegative {
		d.add(SourceEffective, smoothed(1920))
		d.addOrigins(in, observed, early)
	}
	if !linearOnly {
		d.addStores(quick)
	}
	if cover != nil {
		d.multiply(cover[0], slices.Concat(water, week)...)
	}
	if drying != nil {
		d.multiply(drying[0], water...)
		d.multiply(drying[1], water[len(quick)-1])
	}
	return d
}

// addOrigins lets melt, and water ahead of the loss model, answer in their own way.
func (d *design) addOrigins(in Input, observed record, shapes []Signal) {
	if in.Effective != nil {
		d.add(SourceOutflow, shapes...)
	}
	if observed.mean(in.Melt) > leastSnow*observed.mean(in.Outflow) {
		d.add(SourceMelt, shapes...)
	}
}

// addStores feeds the stores with the mean of two steps, as a gauge's day seldom
// starts with the rain gauge's. The small one also takes the water at once.
func (d *design) addStores(shapes []Signal) {
	d.add(SourceEffective, Signal{Store: smallStore}, Signal{MeanOfSteps: 2, Store: largeStore})
	for _, size := range []float64{smallStore, middleStore} {
		for _, s := range shapes {
			s.MeanOfSteps, s.Store = 2, size
			d.add(SourceEffective, s)
		}
	}
}

// ordinaryShare is the river's ordinary flow over its mean, which floods raise. In a
// short record the initial state weighs much, so its first flow counts if that is lower.
func ordinaryShare(observed record, step time.Duration) float64 {
	ordinary := observed.quantile(0.5)
	if observed.span(step) < longRecord {
		ordinary = min(ordinary, observed.flow[0])
	}
	return min(1, ordinary/stat.Mean(observed.flow, nil))
}

// startTypically sets each signal's Before to its source's mean over the record,
// and for water to a share of that.
func (d design) startTypically(in Input, observed record, share float64) {
	typical := make(map[Source]float64, len(sources))
	for i, s := range d.signals {
		if _, known := typical[s.Source]; !known {
			typical[s.Source] = max(0, observed.mean(in.series(s.Source)))
			if !s.Source.isState() {
				typical[s.Source] *= share
			}
		}
		d.signals[i].Before = typical[s.Source]
	}
}
