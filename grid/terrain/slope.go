package terrain

import (
	"math"

	"github.com/yukishiro-hydro/yukishiro/grid"
)

// normal is a cell's unit normal, by Horn's weights. Beside a void or an edge the
// differences are one-sided, so a plane keeps its slope there. It needs a margin of 1.
func (p *Patch) normal(g grid.Geometry, col, row int) (east, north, up float32) {
	i, down := p.Window.Index(col, row), p.Window.Cols
	eastward, southward := p.rise(i, 1, down)/g.CellWidth, p.rise(i, down, 1)/g.CellHeight
	length := math.Sqrt(1 + float64(eastward*eastward) + float64(southward*southward))
	return float32(-eastward / length), float32(southward / length), float32(1 / length)
}

// rise is the gain in height per cell along a direction, over three lines side by side.
func (p *Patch) rise(i, along, across int) float64 {
	var total, weights float64
	for line, weight := range [...]float64{1, 2, 1} {
		middle := i + (line-1)*across
		before, here, after := float64(p.Heights[middle-along]), float64(p.Heights[middle]), float64(p.Heights[middle+along])
		for _, difference := range [...]float64{(after - before) / 2, after - here, here - before} {
			if !math.IsNaN(difference) {
				total, weights = total+weight*difference, weights+weight
				break
			}
		}
	}
	return total / max(weights, 1)
}

// Steepness runs from 0 on flat ground to 1 from 60° on, for the upward part of a normal.
func Steepness(up float32) float32 { return min(2*(1-up), 1) }

const (
	convexRadius = 100 // m, about the length over which wind moves snow
	convexFull   = 15  // m above the ground at that distance, for a convexity of 1
)

// Convexity runs from −1 in a hollow to 1 on a ridge, and is 0 on a plane. It
// needs a margin of [Margin].
func (p *Patch) Convexity(g grid.Geometry, col, row int) float32 {
	cells := func(size float64) int { return min(max(int(math.Round(convexRadius/size)), 1), Margin) }
	cols, rows := cells(g.CellWidth), cells(g.CellHeight)
	i, down := p.Window.Index(col, row), rows*p.Window.Cols
	var above, pairs float32
	for _, offset := range [...]int{cols, down, down + cols, down - cols} {
		if around := (p.Heights[i-offset] + p.Heights[i+offset]) / 2; !void(around) {
			above, pairs = above+(p.Heights[i]-around), pairs+1
		}
	}
	radius := math.Sqrt(float64(cols) * g.CellWidth * float64(rows) * g.CellHeight)
	return min(max(above/max(pairs, 1)/float32(convexFull*radius/convexRadius), -1), 1)
}
