package grid

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestEmptyBandsAreLeftOut(t *testing.T) {
	counter := NewBandCounter(100)
	for _, height := range []float32{1000, 3000, 1010, 1020} {
		counter.Add(height)
	}
	got, want := counter.Bands(), Bands{{1000, 1100, 1010, 3}, {3000, 3100, 3000, 1}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryHeightLiesInItsBand(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		counter := NewBandCounter(float64(rapid.IntRange(1, 500).Draw(t, "width")))
		heights := rapid.SliceOfN(rapid.Float32Range(-400, 8800), 1, 50).Draw(t, "heights")
		for _, height := range heights {
			counter.Add(height)
		}
		bands := counter.Bands()
		for _, height := range heights {
			if band := bands[bands.Of(height)]; float64(height) < band.Low || float64(height) >= band.High {
				t.Fatalf("%g is in %v", height, band)
			}
		}
	})
}

func TestTilesCoverEachCellOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		number := func(name string, low, high int) int { return rapid.IntRange(low, high).Draw(t, name) }
		w := Window{number("col", -70, 70), number("row", -70, 70), number("cols", 1, 200), number("rows", 1, 200)}
		covered, cells := make([]bool, w.Cells()), 0
		for _, tile := range w.Tiles() {
			Copy(covered, w, slices.Repeat([]bool{true}, tile.Cells()), tile)
			cells += tile.Cells()
		}
		if cells != w.Cells() || slices.Contains(covered, false) {
			t.Fatalf("tiles of %d cells don't cover %v", cells, w)
		}
	})
}

func TestCellHoldsItsCentre(t *testing.T) {
	g := Geometry{West: 1000, North: 5000, CellWidth: 30, CellHeight: 20, Cols: 9, Rows: 9}
	if x, y := g.Crop(Window{2, 3, 4, 4}).Centre(0, 0); x != 1075 || y != 4930 {
		t.Errorf("the centre is at %g, %g", x, y)
	}
	if col, row := g.Cell(999, 4930); col != -1 || row != 3 {
		t.Errorf("the cell is %d, %d", col, row)
	}
}
