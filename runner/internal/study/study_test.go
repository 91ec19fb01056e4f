package study

import (
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

func TestMergeJoinsFilesAndKeepsTheFinest(t *testing.T) {
	nan, start := math.NaN(), time.Date(2021, 3, 1, 0, 0, 0, 0, time.UTC)
	type columns = map[series.Variable][]float64
	r, err := Merge([]*series.Series{
		{Start: start, Step: 4 * time.Hour, Values: columns{series.SWE: {50, 40}, series.Temperature: {9, 9}, series.Precipitation: {4, 8}}},
		{Start: start.Add(5 * time.Hour), Step: time.Hour, Values: columns{series.Temperature: {6, 7, 8}}},
		{Start: start, Step: time.Hour, Values: columns{series.Temperature: {1, 2, 3}}},
	}, series.Temperature, time.Hour)
	if err != nil {
		t.Fatal(err)
	}
	r.FillShortGaps(series.Temperature)
	for variable, want := range (columns{
		series.Temperature:   {1, 2, 3, 4, 5, 6, 7, 8},
		series.Precipitation: {1, 1, 1, 1, 2, 2, 2, 2},
		series.SWE:           {nan, 50, nan, nan, nan, 40, nan, nan},
	}) {
		if got := r.Values[variable]; !floats.Same(got, want) {
			t.Errorf("%s: got %v, want %v", variable, got, want)
		}
	}
	if len(r.Notes) != 2 {
		t.Errorf("want notes on the column left out and on the gap, got %q", r.Notes)
	}
}

func TestBridgeLeavesLongGapsAndEnds(t *testing.T) {
	nan := math.NaN()
	rain := []float64{nan, 2, nan, 4, nan, nan, 1, nan}
	if filled := Bridge(rain, 1, true); filled != 1 || !floats.Same(rain, []float64{nan, 2, 0, 4, nan, nan, 1, nan}) {
		t.Errorf("filled %d: %v", filled, rain)
	}
}

func TestMinimise(t *testing.T) {
	for _, c := range []struct{ best, want float64 }{{0.37, 0.37}, {55, 55}, {1e-3, 0.01}, {500, 100}} {
		got, _ := Minimise(0.01, 100, func(x float64) float64 { return math.Abs(x - c.best) })
		if math.Abs(got/c.want-1) > 1e-5 || AtBound(got, 0.01, 100) != (c.best != c.want) {
			t.Errorf("got %g, want %g", got, c.want)
		}
	}
}

func TestAnInputIsNeverReplaced(t *testing.T) {
	dir := t.TempDir()
	input := filepath.Join(dir, "coefficients.csv")
	if err := os.WriteFile(input, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := NewBuilder([]string{input}, "", 1).Write(dir)
	if left, _ := os.ReadFile(input); !fault.Is(err) || string(left) != "mine" {
		t.Errorf("got %v, and the input holds %q", err, left)
	}
}
