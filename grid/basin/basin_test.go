package basin

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/grid"
)

var metreGrid = grid.Geometry{North: 10, CellWidth: 1, CellHeight: 1, Cols: 10, Rows: 10}

func box(west, south, east, north float64) orb.Ring {
	return orb.Bound{Min: orb.Point{west, south}, Max: orb.Point{east, north}}.ToRing()
}

func filled(shape orb.MultiPolygon, g grid.Geometry, w grid.Window) []bool {
	inside := make([]bool, w.Cells())
	Fill(shape, g, w, inside)
	return inside
}

func TestFillCountsCells(t *testing.T) {
	for name, c := range map[string]struct {
		shape orb.MultiPolygon
		cells int
	}{
		"nothing":           {orb.MultiPolygon{{}, {{}}}, 0},
		"hole":              {orb.MultiPolygon{{box(1, 1, 9, 9), box(3, 3, 5, 5)}}, 60},
		"island in a hole":  {orb.MultiPolygon{{box(1, 1, 9, 9), box(3, 3, 7, 7)}, {box(4, 4, 5, 5)}}, 49},
		"overlapping parts": {orb.MultiPolygon{{box(0, 0, 4, 4)}, {box(2, 2, 6, 6)}}, 28},
		"open ring":         {orb.MultiPolygon{{box(0, 0, 2, 3)[:4]}}, 6},
		"far past the grid": {orb.MultiPolygon{{box(-1e15, -1e15, 1e15, 1e15)}}, 100},
		"between centres":   {orb.MultiPolygon{{box(0.6, 0, 1.4, 10)}}, 0},
	} {
		inside := filled(c.shape, metreGrid, metreGrid.Whole())
		if got := len(slices.DeleteFunc(inside, func(in bool) bool { return !in })); got != c.cells {
			t.Errorf("%s: %d cells, want %d", name, got, c.cells)
		}
	}
}

func TestNeighboursShareNoCell(t *testing.T) {
	// The shared diagonal runs through ten centres.
	lower := filled(orb.MultiPolygon{{{{0, 0}, {10, 0}, {10, 10}}}}, metreGrid, metreGrid.Whole())
	upper := filled(orb.MultiPolygon{{{{0, 0}, {10, 10}, {0, 10}}}}, metreGrid, metreGrid.Whole())
	for i := range lower {
		if lower[i] == upper[i] {
			t.Errorf("cell %d is in both halves or in neither", i)
		}
	}
}

func TestFillAgreesWithPointInPolygon(t *testing.T) {
	g := grid.Geometry{West: -50, North: 40, CellWidth: 7, CellHeight: 3}
	rapid.Check(t, func(t *rapid.T) {
		var ring orb.Ring
		radii := rapid.SliceOfN(rapid.Float64Range(5, 90), 3, 20).Draw(t, "radii")
		for i, radius := range radii {
			sin, cos := math.Sincos(0.1 + 2*math.Pi*float64(i)/float64(len(radii)))
			ring = append(ring, orb.Point{radius * cos, radius * sin})
		}
		ring = append(ring, ring[0])
		w := grid.Window{Col: rapid.IntRange(-20, 10).Draw(t, "col"), Row: rapid.IntRange(-30, 20).Draw(t, "row"), Cols: 17, Rows: 31}
		bounds := Window(ring.Bound(), g)
		for i, got := range filled(orb.MultiPolygon{{ring}}, g, w) {
			col, row := w.Col+i%w.Cols, w.Row+i/w.Cols
			x, y := g.Centre(col, row)
			if got != planar.RingContains(ring, orb.Point{x, y}) && planar.DistanceFrom(ring, orb.Point{x, y}) > 1e-9 {
				t.Fatalf("cell %d, %d: inside is %v", col, row, got)
			}
			if got && !bounds.Contains(col, row) {
				t.Fatalf("cell %d, %d lies outside the window %v", col, row, bounds)
			}
		}
	})
}
