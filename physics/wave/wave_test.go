package wave_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/physics/wave"
)

func ExampleRoute() {
	melt, rain := []float64{10, 0, 0}, []float64{0, 0, 10}
	arrived, onItsWay := wave.Route(melt, rain, wave.DefaultLag)
	fmt.Printf("%.2f, and %.2f mm on its way\n", arrived, onItsWay)
	// Output: [3.93 6.07 1.77], and 8.23 mm on its way
}

func ExampleSpread() {
	fmt.Printf("%.2f\n", wave.Spread([]float64{20}, wave.MeltStart, 6*time.Hour))
	// Output: [0.00 4.90 8.60 4.90 1.37 0.20 0.02 0.00]
}

func TestSameDaySharesOfThePaper(t *testing.T) {
	for _, c := range []struct{ start, lag, want float64 }{
		{wave.MeltStart, 10, 0.393},
		{wave.RainStart, 10, 0.177},
		{0, 0, 0.989},
		{wave.MeltStart, 20, 0},
	} {
		if got := wave.SameDayShare(c.start, c.lag); math.Abs(got-c.want) > 5e-4 {
			t.Errorf("start %v, lag %v: share %.4f, want %v", c.start, c.lag, got, c.want)
		}
	}
}

func TestMeltPeaksAtTwoAndRainAtFive(t *testing.T) {
	for start, want := range map[float64]float64{wave.MeltStart: 14, wave.RainStart: 17} {
		minutes := wave.Spread([]float64{1}, start, time.Minute)
		if peak := float64(floats.MaxIdx(minutes)) / 60; math.Abs(peak-want) > 0.02 {
			t.Errorf("the wave from %v:00 peaks at %v, want %v", start, peak, want)
		}
	}
}

func TestALagOfOneMoreDayShiftsByADay(t *testing.T) {
	arrived, _ := wave.Route([]float64{1, 0, 0, 0}, make([]float64, 4), 34)
	if want := []float64{0, 0.393, 0.607, 0}; !floats.EqualApprox(arrived, want, 5e-4) {
		t.Errorf("got %v, want %v", arrived, want)
	}
}

func TestNothingIsLost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		days := rapid.IntRange(0, 20).Draw(t, "days")
		water := rapid.SliceOfN(rapid.Float64Range(0, 200), days, days)
		melt, rain := water.Draw(t, "melt"), water.Draw(t, "rain")
		lag := rapid.Float64Range(0, 100).Draw(t, "lag")
		step := rapid.SampledFrom([]time.Duration{10 * time.Minute, time.Hour, 24 * time.Hour}).Draw(t, "step")

		spread := wave.Spread(melt, wave.MeltStart+lag, step)
		if math.Abs(floats.Sum(spread)-floats.Sum(melt)) > 1e-9 || slices.Min(spread) < 0 {
			t.Fatalf("%v is spread to %v", melt, spread)
		}
		arrived, onItsWay := wave.Route(melt, rain, lag)
		if missing := floats.Sum(melt) + floats.Sum(rain) - floats.Sum(arrived) - onItsWay; math.Abs(missing) > 1e-9 {
			t.Fatalf("%v mm are missing", missing)
		}
		if early, _ := wave.Route(melt[:days/2], rain[:days/2], lag); !slices.Equal(early, arrived[:days/2]) {
			t.Fatalf("later days changed %v to %v", early, arrived)
		}
	})
}
