// Package basin turns outlines into the cells of a grid.
package basin

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/yukishiro-hydro/yukishiro/grid"
)

// Feature is a named outline in the grid's coordinate system.
type Feature struct {
	Name  string
	Shape orb.MultiPolygon
}

// Window is the smallest window that holds every cell whose centre lies in a
// bound. It is not clipped to the grid, and is the zero Window if there is no
// such cell.
func Window(bound orb.Bound, g grid.Geometry) grid.Window {
	col, row := firstCol(g, bound.Left()), firstRow(g, bound.Top())
	w := grid.Window{Col: col, Row: row, Cols: firstCol(g, bound.Right()) - col, Rows: firstRow(g, bound.Bottom()) - row}
	return w.Intersect(w)
}

// Fill sets inside to true for the cells of w whose centres lie in shape, and
// leaves the others alone. Rings may wind either way and need not be closed,
// and polygons may overlap. A centre on a western or northern edge is inside,
// and one on an eastern or southern edge is not, so that neighbouring outlines
// share no cell and leave none out.
func Fill(shape orb.MultiPolygon, g grid.Geometry, w grid.Window, inside []bool) {
	var crossings []int
	for _, polygon := range shape {
		crossings = crossings[:0]
		for _, ring := range polygon {
			crossings = appendCrossings(crossings, ring, g, w)
		}
		// Each row is crossed an even number of times, so pairs never span rows.
		slices.Sort(crossings)
		for i := 0; i+1 < len(crossings); i += 2 {
			span := inside[crossings[i]:crossings[i+1]]
			for cell := range span {
				span[cell] = true
			}
		}
	}
}

// appendCrossings adds, for each place where the ring crosses the middle of a
// row of w, the index of the first cell east of it.
func appendCrossings(crossings []int, ring orb.Ring, g grid.Geometry, w grid.Window) []int {
	if len(ring) == 0 {
		return crossings
	}
	previous := ring[len(ring)-1]
	previousRow := firstRow(g, previous.Y())
	for _, point := range ring {
		pointRow := firstRow(g, point.Y())
		// Always from the north, so that a shared edge rounds alike in both outlines.
		north, south := previous, point
		if pointRow < previousRow {
			north, south = south, north
		}
		from, to := max(min(pointRow, previousRow), w.Row), min(max(pointRow, previousRow), w.Row+w.Rows)
		for row := from; row < to; row++ {
			_, y := g.Centre(0, row)
			x := north.X() + (south.X()-north.X())*(north.Y()-y)/(north.Y()-south.Y())
			crossings = append(crossings, (row-w.Row)*w.Cols+min(max(firstCol(g, x)-w.Col, 0), w.Cols))
		}
		previous, previousRow = point, pointRow
	}
	return crossings
}

// firstCol is the first column whose centres lie at or east of x.
func firstCol(g grid.Geometry, x float64) int { return firstCentre((x - g.West) / g.CellWidth) }

// firstRow is the first row whose centres lie at or south of y.
func firstRow(g grid.Geometry, y float64) int { return firstCentre((g.North - y) / g.CellHeight) }

func firstCentre(cells float64) int {
	const far = 1 << 30 // keeps a window's area within an int
	return int(math.Ceil(min(max(cells, -far), far) - 0.5))
}
