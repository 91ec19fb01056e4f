package example

import (
	"cmp"
	"math"
	"slices"

	"github.com/yukishiro-hydro/yukishiro/physics/solar"
)

// river turns the water that reaches the ground into flow. The wetter the soil,
// the more runs off, quickly through two stores in a row or slowly through the
// groundwater. Every store is in mm.
type river struct{ soil, hillside, channel, ground float64 }

// step returns an hour's flow in mm.
func (r *river) step(water, evaporation float64) float64 {
	const capacity = 160
	wetness := r.soil / capacity
	runoff := water * wetness * wetness
	drained := 0.02 * wetness * wetness * wetness
	r.soil += water - runoff - drained - evaporation*wetness
	recharge := min(0.5*runoff, 1.2)
	r.hillside += runoff - recharge
	r.ground += recharge + drained
	r.channel += release(&r.hillside, 11)
	return release(&r.channel, 3) + release(&r.ground, 300)
}

// release takes an hour's outflow from a linear store.
func release(store *float64, hours float64) float64 {
	outflow := *store / hours
	*store -= outflow
	return outflow
}

// A slope stands for the cells of a basin that are alike.
type slope struct {
	share     float64 // of the basin
	height    float64 // m
	southward float64 // m per m
	ice       float64 // share of the slope
	snow      pack
}

// slopes cuts the basin into belts of equal area by height, and each belt into
// its shady, middling and sunny third.
func (b basin) slopes() []slope {
	const belts, faces = 14, 3
	var cells []int
	for cell, inside := range b.whole.inside {
		if inside {
			cells = append(cells, cell)
		}
	}
	// cut sorts cells by a measure and deals them into parts.
	cut := func(cells []int, parts int, measure func(cell int) float64) [][]int {
		slices.SortFunc(cells, func(a, b int) int { return cmp.Or(cmp.Compare(measure(a), measure(b)), a-b) })
		return slices.Collect(slices.Chunk(cells, len(cells)/parts+1))
	}
	var slopes []slope
	for _, belt := range cut(cells, belts, func(cell int) float64 { return b.land.height[cell] }) {
		for _, face := range cut(belt, faces, b.land.southward) {
			s, each := slope{share: float64(len(face)) / float64(len(cells))}, 1/float64(len(face))
			for _, cell := range face {
				s.height += each * b.land.height[cell]
				s.southward += each * b.land.southward(cell)
				if slices.ContainsFunc(b.glaciers, func(g region) bool { return g.inside[cell] }) {
					s.ice += each
				}
			}
			slopes = append(slopes, s)
		}
	}
	return slopes
}

// sunlight is the slope's share of the radiation on open, level ground.
func (s *slope) sunlight(h hour) float64 {
	const skyView = 0.9
	if h.sun.Top <= 0 || h.sun.Up < 0.1 {
		return skyView
	}
	beam := max(1-s.southward*h.sun.North/h.sun.Up, 0) / math.Sqrt(1+s.southward*s.southward)
	return skyView * mix(beam, 1, solar.DiffuseShare(h.radiation/h.sun.Top))
}

// flow is the basin's runoff in mm per hour, from the weather in the valley.
func (b basin) flow(valley []hour) []float64 {
	const iceAlbedo = 0.35
	slopes, r := b.slopes(), river{soil: 110, ground: 20}
	flow := make([]float64, len(valley))
	for i, below := range valley {
		var water, evaporation float64
		for j := range slopes {
			s := &slopes[j]
			h := below.raised(s.height - b.valley.Elevation)
			h.radiation *= s.sunlight(h)
			water += s.share * s.snow.step(h)
			if s.snow.swe > 0 {
				continue
			}
			evaporation += s.share * (1 - s.ice) * 2.5e-5 * h.radiation * max(h.temperature+5, 0)
			if s.ice > 0 {
				heat, _ := surfaceHeat(h, iceAlbedo)
				water += s.share * s.ice * max(heat, 0) * meltPerWattHour
			}
		}
		flow[i] = r.step(water, evaporation)
	}
	return flow
}

// floods is a hundred days without snow: storms of several sizes on soil that is
// now dry and now wet. Both rain and flow are in mm per hour.
func floods() (rain, flow []float64) {
	random := chance(floodStream)
	bursts := drift(2, random)
	rain, flow = make([]float64, 100*24), make([]float64, 100*24)
	for _, storm := range []struct {
		day, hours int
		total      float64 // mm
	}{{6, 18, 70}, {24, 10, 55}, {35, 30, 135}, {56, 14, 90}, {66, 20, 60}, {84, 24, 110}} {
		shape, sum := rain[storm.day*24:][:storm.hours], 0.0
		for i := range shape {
			shape[i] = math.Sin(math.Pi*(float64(i)+0.5)/float64(storm.hours)) * math.Exp(0.35*bursts())
			sum += shape[i]
		}
		for i := range shape {
			shape[i] = round(shape[i]*storm.total/sum, 1)
		}
	}
	r := river{soil: 90, ground: 15}
	for i := range rain {
		flow[i] = r.step(rain[i], 0.2)
	}
	return rain, flow
}
