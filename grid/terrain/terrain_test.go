package terrain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// madeUp is a source for heights given by position.
func madeUp(g grid.Geometry, height func(x, y float64) float64) Source {
	windows, levels := []grid.Window{g.Whole()}, [][]float32{make([]float32, g.Whole().Cells())}
	for i := range levels[0] {
		levels[0][i] = float32(height(g.Centre(i%g.Cols, i/g.Cols)))
	}
	for i := range mostLevels - 1 {
		windows, levels = append(windows, Coarser(windows[i])), append(levels, Pool(windows[i], levels[i]))
	}
	return func(level int, w grid.Window, heights []float32) error {
		for i := range heights {
			heights[i] = float32(math.NaN())
		}
		grid.Copy(heights, w, levels[level], windows[level])
		return nil
	}
}

func relief(t testing.TB, source Source, g grid.Geometry, w grid.Window) *Relief {
	r := new(Relief)
	if err := r.ReadSlopes(source, g, w); err != nil {
		t.Fatal(err)
	}
	if err := r.FindHorizons(source, g, 25000); err != nil {
		t.Fatal(err)
	}
	return r
}

func square(cells int, size float64) grid.Geometry {
	return grid.Geometry{North: float64(cells) * size, CellWidth: size, CellHeight: size, Cols: cells, Rows: cells}
}

func cellAt(col, row int) grid.Window { return grid.Window{Col: col, Row: row, Cols: 1, Rows: 1} }

func degrees(sine float32) float64 { return math.Asin(float64(sine)) * 180 / math.Pi }

func TestPlaneKeepsItsSlopeToTheEdges(t *testing.T) {
	g := grid.Geometry{CellWidth: 25, CellHeight: 10, Cols: 16, Rows: 5}
	r := relief(t, madeUp(g, func(_, y float64) float64 { return 1000 + y/10 }), g, g.Whole())
	for i := range r.Up {
		expect.Near(t, "slope towards the south", degrees(-r.North[i]), 5.7106, 1e-4)
		expect.Near(t, "slope towards the east", degrees(r.East[i]), 0, 0)
		expect.Near(t, "convexity", float64(r.Patch.Convexity(g, i%16, i/16)), 0, 0)
	}
}

func TestVoidIsNotTerrain(t *testing.T) {
	g := square(5, 10)
	r := relief(t, madeUp(g, func(x, y float64) float64 {
		if x == 25 && y == 25 {
			return math.NaN()
		}
		return 1234.567
	}), g, g.Whole())
	for cell := range 25 {
		i := r.Window.Index(cell%5, cell/5)
		if cell != 12 && (r.Up[i] != 1 || r.SkyView[i] != 1 || r.Horizons[3][i] != 0) {
			t.Errorf("cell %d: up %g, sky view %g, horizon %g", cell, r.Up[i], r.SkyView[i], r.Horizons[3][i])
		}
	}
}

func TestHorizonOfAPlane(t *testing.T) {
	for _, g := range []grid.Geometry{square(700, 10), {CellWidth: 10, CellHeight: 17, Cols: 700, Rows: 700}} {
		r := relief(t, madeUp(g, func(_, y float64) float64 { return y }), g, cellAt(350, 403))
		expect.Near(t, "horizon uphill", degrees(r.Horizons[0][0]), 45, 0.01)
		expect.Near(t, "horizon 45° off", degrees(r.Horizons[4][0]), 35.26, 0.15)
		expect.Near(t, "horizon downhill", degrees(r.Horizons[16][0]), 0, 0)
		expect.Near(t, "sky view", float64(r.SkyView[0]), (1+math.Sqrt(0.5))/2, 0.002)
	}
}

func TestThinFarWall(t *testing.T) {
	for _, size := range []float64{2, 10, 50} {
		g := grid.Geometry{CellWidth: size, CellHeight: size, Cols: 40, Rows: int(5000/size) + 9}
		_, eye := g.Centre(0, 0)
		r := relief(t, madeUp(g, func(_, y float64) float64 {
			if y == eye-5000 {
				return 500
			}
			return 0
		}), g, cellAt(20, 0))
		expect.Near(t, "horizon to the south", degrees(r.Horizons[16][0]), 5.71, 0.2)
		expect.Near(t, "horizon to the north", degrees(r.Horizons[0][0]), 0, 0)
	}
}

func TestConeShapedPit(t *testing.T) {
	g := square(101, 10)
	r := relief(t, madeUp(g, func(x, y float64) float64 { return math.Hypot(x-505, y-505) * math.Tan(math.Pi/6) }), g, cellAt(50, 50))
	expect.Near(t, "sky view, cos² 30°", float64(r.SkyView[0]), 0.75, 0.02)
	expect.Near(t, "convexity", float64(r.Patch.Convexity(g, 50, 50)), -1, 0)
}

func rough(g grid.Geometry) Source {
	random := rand.New(rand.NewPCG(1, 2))
	return madeUp(g, func(x, y float64) float64 {
		if random.IntN(50) == 0 {
			return math.NaN()
		}
		return 900*math.Sin(x/1700)*math.Cos(y/900) + 5*random.Float64()
	})
}

func TestNeitherWindowNorPathShows(t *testing.T) {
	widest := vectorWidth
	defer func() { vectorWidth = widest }()
	g := square(600, 20)
	source, part := rough(g), grid.Window{Col: 37, Row: 91, Cols: 16, Rows: 9}
	whole := relief(t, source, g, grid.Window{Col: 3, Row: 70, Cols: 64, Rows: 40})
	for _, width := range []int{1, min(widest, lanes/2), widest} {
		vectorWidth = width
		r := relief(t, source, g, part)
		for layer, got := range append(r.Horizons[:], r.SkyView) {
			want := make([]float32, part.Cells())
			grid.Copy(want, part, append(whole.Horizons[:], whole.SkyView)[layer], whole.Window)
			if !slices.Equal(got, want) {
				t.Errorf("width %d: layer %d differs", width, layer)
			}
		}
	}
}

func BenchmarkHorizons(b *testing.B) {
	g := square(1000, 25)
	source, tile := rough(g), grid.Window{Col: 384, Row: 384, Cols: 128, Rows: 128}
	r := relief(b, source, g, tile)
	for b.Loop() {
		if err := r.FindHorizons(source, g, 25000); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*tile.Cells()), "ns/cell")
}
