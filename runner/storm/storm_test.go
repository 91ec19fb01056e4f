package storm

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

func ExampleNew() {
	for _, total := range []float64{50, 100} {
		d, _ := New(total, loss.DefaultReplaced())
		fmt.Printf("%g mm: peak %.3f mm/h, base %.3f h, effective %.3f mm\n", total, d.Peak, d.Base, d.Effective)
	}
	// Output:
	// 50 mm: peak 18.545 mm/h, base 43.467 h, effective 38.264 mm
	// 100 mm: peak 58.501 mm/h, base 52.702 h, effective 85.771 mm
}

func TestTheBaseHasALimit(t *testing.T) {
	// Eq. 13: the base of a storm that saturates all the topsoil.
	if limit := 1 + draining(loss.DefaultReplaced(), 1); math.Abs(limit-63.902) > 5e-4 {
		t.Errorf("got %g h, want 63.902", limit)
	}
}

func TestDesignAgreesWithTheLossModelAndKeepsItsWater(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		basin := loss.DefaultReplaced()
		basin.InitialLoss = 0
		basin.TopsoilStorage, basin.InterflowRate = rapid.Float64Range(20, 300).Draw(t, "γD"), rapid.Float64Range(1, 20).Draw(t, "ra")
		total := rapid.Float64Range(1, 1000).Draw(t, "total")
		d, err := New(total, basin)
		if err != nil {
			t.Fatal(err)
		}
		for hour, want := range basin.Effective(append([]float64{total}, make([]float64, int(d.Base)+1)...), time.Hour) {
			if got := d.Sum(float64(hour+1)) - d.Sum(float64(hour)); math.Abs(got-want) > 1e-9 {
				t.Fatalf("hour %d has %g mm, and %g by the loss model", hour, got, want)
			}
		}
		peak := basin.InterflowRate + rapid.Float64Range(0, 50).Draw(t, "peak")
		shaped, err := d.WithPeakOf(&Observed{Intercept: peak})
		if err != nil || math.Abs(shaped.Sum(shaped.Base)-d.Effective) > 1e-9 || math.Abs(shaped.Rate(shaped.Rise)-peak) > 1e-9 ||
			math.Abs(shaped.Sum(shaped.Rise)-d.Sum(1)) > 1e-9 {
			t.Fatalf("with an observed peak of %g: %+v, %v", peak, shaped, err)
		}
	})
}

func madeUpRain(step time.Duration, totals ...float64) []*series.Series {
	var rain []float64
	for _, total := range totals {
		rain = slices.Concat(rain, []float64{0, 30, total}, make([]float64, 20))
	}
	return []*series.Series{{Step: step, Values: map[series.Variable][]float64{series.Precipitation: rain}}}
}

func TestObservedStormsGiveTheirLine(t *testing.T) {
	// After the initial loss these are the pulses of the example. In their first hour
	// they yield r0 − ic − γD·S1: 9.991 and 33.502 mm.
	o, err := Observe(madeUpRain(time.Hour, 50, 100, 50, 1), loss.DefaultReplaced())
	if err != nil {
		t.Fatal(err)
	}
	if want := (33.502 - 9.991) / (85.771 - 38.264); len(o.totals) != 3 || math.Abs(o.Slope-want) > 1e-4 {
		t.Errorf("%d storms with a slope of %g, want 3 and %g", len(o.totals), o.Slope, want)
	}
}

func TestUnfitRainIsRefused(t *testing.T) {
	for want, records := range map[string][]*series.Series{
		"step is too long": madeUpRain(24*time.Hour, 50, 100, 70),
		"no clear storms":  madeUpRain(time.Hour, 50, 1, 2),
	} {
		if _, err := Observe(records, loss.DefaultReplaced()); !fault.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
