package forcing

import (
	"cmp"
	"math"
	"slices"

	"github.com/yukishiro-hydro/yukishiro/physics/snow"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/domain"
)

// network is one variable at the stations that have it.
type network struct {
	stations []*Station
	height   float64   // their mean, which the values are reduced to
	values   []float32 // step by step, one for each station; NaN where missing
	// pattern numbers each step by which stations have a value: it changes when they do.
	pattern []int32
}

func (l *loader) newNetwork(c column) network {
	n := network{stations: c.stations, values: l.interleave(c), pattern: make([]int32, len(l.calendar))}
	for _, station := range n.stations {
		n.height += station.Elevation / float64(len(n.stations))
	}
	for step := 1; step < len(n.pattern); step++ {
		n.pattern[step] = n.pattern[step-1]
		if !slices.EqualFunc(n.at(n.values, step-1), n.at(n.values, step), func(a, b float32) bool { return present(a) == present(b) }) {
			n.pattern[step]++
		}
	}
	return n
}

func (l *loader) interleave(c column) []float32 {
	values := make([]float32, len(l.calendar)*len(c.values))
	for k, all := range c.values {
		for step, value := range l.inRun(all) {
			values[step*len(c.values)+k] = float32(value)
		}
	}
	return values
}

// at is one step of the network's values, or of others laid out like them.
func (n *network) at(values []float32, step int) []float32 {
	return values[step*len(n.stations):][:len(n.stations)]
}

func present(value float32) bool { return !math.IsNaN(float64(value)) }

const (
	// Up to mostStations all count in every cell. With more, each cell takes its nearestStations.
	mostStations, nearestStations = 24, 12
	// faintest is the weight of a station that counts only when all nearer ones lack a value.
	faintest = 1e-15
)

// weights are those of a network's stations in a block's cells.
type weights struct {
	members []int     // the stations that count
	rows    []float32 // a field for each
}

// weigh gives each station 1 over its squared distance. Among many, a weight
// fades to nothing at the first station left out (Franke and Little), so no edge shows.
func (n *network) weigh(cells []*domain.Cell, cellSize float64) *weights {
	w := &weights{members: n.candidates(cells)}
	if len(n.stations) == 1 {
		return w
	}
	w.rows = make([]float32, len(w.members)*snow.BlockCells)
	distances := make([]float64, len(w.members))
	for i := range snow.BlockCells {
		cell, reach := cells[min(i, len(cells)-1)], math.Inf(1)
		for k, member := range w.members {
			distances[k] = max(n.stations[member].distance(cell.X, cell.Y), cellSize/100) / 1000
		}
		if len(n.stations) > mostStations {
			reach = slices.Sorted(slices.Values(distances))[nearestStations]
		}
		for k, distance := range distances {
			nearness := max(1/distance-1/reach, 0)
			w.rows[k*snow.BlockCells+i] = float32(max(nearness*nearness, faintest/(1+distance*distance)))
		}
	}
	return w
}

// candidates are the stations that can be among the nearest of any of the cells.
func (n *network) candidates(cells []*domain.Cell) []int {
	members := make([]int, len(n.stations))
	for k := range members {
		members[k] = k
	}
	if len(members) <= mostStations {
		return members
	}
	var x, y, radius float64
	for _, cell := range cells {
		x, y = x+cell.X/float64(len(cells)), y+cell.Y/float64(len(cells))
	}
	for _, cell := range cells {
		radius = max(radius, math.Hypot(cell.X-x, cell.Y-y))
	}
	distance := func(k int) float64 { return n.stations[k].distance(x, y) }
	slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	reach := distance(members[nearestStations]) + 2*radius
	return slices.DeleteFunc(members, func(k int) bool { return distance(k) > reach })
}

func (s *Station) distance(x, y float64) float64 { return math.Sqrt((s.X-x)*(s.X-x) + (s.Y-y)*(s.Y-y)) }
