package flood

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

func ExampleAutoregression() {
	halving := Autoregression{0.5}
	flow := halving.Route([]float64{8, 0, 4})
	fmt.Println(flow, halving.Invert(flow))
	// Output: [4 2 3] [8 0 4]
}

// reservoirs is the autoregression of one or two reservoirs in a row, with time constants in steps.
func reservoirs(times ...float64) Autoregression {
	first := math.Exp(-1 / times[0])
	if len(times) == 1 {
		return Autoregression{first}
	}
	second := math.Exp(-1 / times[1])
	return Autoregression{first + second, -first * second}
}

func TestKnownAutoregressionsGiveTheRainBack(t *testing.T) {
	rain := append([]float64{0, 2, 9, 4, 0, 6, 1}, make([]float64, 300)...)
	for _, known := range []Autoregression{reservoirs(80), reservoirs(9, 2)} {
		flow := known.Route(rain)
		fitted := fitRecession(flow, 7)
		if !floats.EqualApprox(fitted, known, 1e-8) || !floats.EqualApprox(fitted.Invert(flow), rain, 1e-5) {
			t.Errorf("fitted %v, want %v; it gives the rain %.3f", fitted, known, fitted.Invert(flow)[:8])
		}
	}
}

func TestRoutingAndFilteringLoseNoWater(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rain := append(rapid.SliceOfN(rapid.Float64Range(0, 50), 1, 50).Draw(t, "rain"), make([]float64, 1500)...)
		steps := rapid.Float64Range(0.5, 40)
		for _, flow := range [][]float64{
			reservoirs(steps.Draw(t, "first"), steps.Draw(t, "second")).Route(rain),
			lowPass(rain, steps.Draw(t, "Tc"), rapid.Float64Range(2, 3).Draw(t, "damping")),
		} {
			if math.Abs(floats.Sum(flow)-floats.Sum(rain)) > 1e-7 || slices.Min(flow) < -1e-12 {
				t.Fatalf("%g mm became %g, with a least flow of %g", floats.Sum(rain), floats.Sum(flow), slices.Min(flow))
			}
		}
	})
}

func TestFilterSolvesItsEquation(t *testing.T) {
	// With δ = 2.5 and Tc = 1000 the roots are 1.25/Tc and 5/Tc.
	rise := lowPass(slices.Repeat([]float64{1}, 1000), 1000, 2.5)
	expect.Near(t, "answer to a step, after Tc", rise[999], 1-(5*math.Exp(-1.25)-1.25*math.Exp(-5))/3.75, 1e-3)
}

// madeUp has a six-hour storm every 500 hours. Of its rain 40% runs off quickly,
// with a time constant of 8 h, and 20% slowly, with 100 h; both two hours late.
func madeUp(totals ...float64) Record {
	r := Record{Step: time.Hour, Rain: make([]float64, 500*len(totals)+20)}
	for i, total := range totals {
		for hour, share := range []float64{0.1, 0.15, 0.3, 0.25, 0.1, 0.1} {
			r.Rain[500*i+20+hour] = share * total
		}
	}
	late := append([]float64{0, 0}, r.Rain[:len(r.Rain)-2]...)
	r.Flow = floats.ScaleTo(make([]float64, len(late)), 0.4, reservoirs(8).Route(late))
	floats.AddScaled(r.Flow, 0.2, reservoirs(100).Route(late))
	return r
}

func TestMadeUpFloodsGiveTheirConstantsBack(t *testing.T) {
	totals := []float64{60, 100, 80}
	a, err := Analyse(madeUp(totals...), Options{})
	if err != nil || len(a.Floods) != 3 {
		t.Fatalf("%d floods, %v", len(a.Floods), err)
	}
	expect.Near(t, "Tc", a.RecessionTime, 100, 0.1)
	for i, f := range a.Floods {
		if f.Start != 500*i+20 || f.RainEnd != f.Start+6 || f.Lag != 2 {
			t.Errorf("flood %d lies at %+v with lag %d", i, f.Window, f.Lag)
		}
		expect.Near(t, "rain", f.Rain, totals[i], 1e-9)
		expect.Near(t, "runoff ratio", f.RunoffRatio(), 0.6, 0.005)
		expect.Near(t, "loss", f.Loss(), 0.4*totals[i], 0.5)
		expect.Near(t, "groundwater share", f.Ground.Runoff/f.Rain, 0.2, 0.07)
		expect.Near(t, "time constant of quick flow", -1/math.Log(f.Quick.Recession[0]), 8, 2)
		expect.Near(t, "compressed total", floats.Sum(f.GroundRain), floats.Sum(f.Ground.Input), 0.1)
		expect.Near(t, "contributing area at the heaviest rain", f.ContributingArea[2], 0.4/0.8, 0.1)
		expect.Near(t, "Tategami's index", f.RunoffIndex[len(f.RunoffIndex)-1], 0.45, 0.05)
		expect.Near(t, "storage at the end, which is the loss", f.Storage[len(f.Storage)-1], 0.4*totals[i], 0.5)
	}
}

func TestPartsAddUpWhateverTheRecord(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := madeUp(rapid.SliceOfN(rapid.Float64Range(0, 200), 1, 3).Draw(t, "storms")...)
		step := rapid.IntRange(0, len(r.Flow)-1)
		for range rapid.IntRange(0, 12).Draw(t, "faults") {
			at := step.Draw(t, "at")
			fault := rapid.SampledFrom([]float64{0, 0.3, 5, 30, math.NaN()}).Draw(t, "value")
			spoilt := rapid.SampledFrom([][]float64{r.Rain, r.Flow}).Draw(t, "series")
			for i := range min(rapid.IntRange(1, 40).Draw(t, "length"), len(spoilt)-at) {
				spoilt[at+i] = fault
			}
		}
		r.Step = rapid.SampledFrom([]time.Duration{10 * time.Minute, time.Hour, 24 * time.Hour}).Draw(t, "step")
		a, _ := Analyse(r, Options{}) // a refusal leaves no floods
		end := 0
		for _, f := range a.Floods {
			if f.Start < end || f.Start >= f.RainEnd || f.RainEnd > f.End || f.Peak >= f.End {
				t.Fatalf("window %+v after one that ends at %d", f.Window, end)
			}
			end = f.End
			for i, q := range r.Flow[f.Start:f.End] {
				parts := []float64{f.Earlier[i], f.Ground.Flow[i], f.Quick.Flow[i]}
				if !(math.Abs(floats.Sum(parts)-q) < 1e-12 && slices.Min(parts) >= 0 && f.Quick.Input[i] >= 0 && f.GroundRain[i] >= 0) {
					t.Fatalf("step %d: %v of %g", f.Start+i, parts, q)
				}
			}
		}
	})
}

func TestUnfitRecordsAreRefused(t *testing.T) {
	flat, dry, cut, daily, level := madeUp(60), madeUp(60), madeUp(60), madeUp(60, 80), madeUp(60)
	flat.Flow = slices.Repeat([]float64{0.2}, len(flat.Flow))
	clear(dry.Rain)
	cut.Rain, cut.Flow = cut.Rain[:29], cut.Flow[:29]
	days := func(hourly []float64) (means []float64) {
		for day := range slices.Chunk(hourly, 24) {
			means = append(means, floats.Sum(day)/24)
		}
		return means
	}
	daily = Record{Step: 24 * time.Hour, Rain: days(daily.Rain), Flow: days(daily.Flow)}
	for i := 35; i < len(level.Flow); i++ {
		level.Flow[i] = level.Flow[34]
	}
	for i, c := range []struct {
		record Record
		want   error
	}{{flat, ErrNoFlood}, {dry, ErrNoFlood}, {Record{Step: time.Hour}, ErrNoFlood}, {cut, ErrNoRecession}, {level, ErrNoRecession}, {daily, ErrLongStep}} {
		if _, err := Analyse(c.record, Options{}); !errors.Is(err, c.want) {
			t.Errorf("case %d: got %v, want %v", i, err, c.want)
		}
	}
}

func TestInterflowIsTheMiddlePiece(t *testing.T) {
	r := Record{Step: time.Hour}
	for hour := range 200 {
		h := float64(hour)
		r.Flow = append(r.Flow, math.Exp(-0.2*min(h, 10)-0.05*min(max(h-10, 0), 60)-0.005*max(h-70, 0)))
	}
	got := r.interflow(Window{End: 140})
	expect.Near(t, "λ", got.Rate, 0.05, 1e-9)
	expect.Near(t, "t1", got.From, 10, 1)
	expect.Near(t, "t2", got.To, 70, 1)
	if straight := r.interflow(Window{Peak: 80, End: 200}); straight != (Interflow{}) {
		t.Errorf("a straight recession has the interflow %+v", straight)
	}
}

func TestCompressionKeepsShapeAndTotal(t *testing.T) {
	got, stretch := compress([]float64{1, 1, 1, 2, 2, 2, 0, 0}, 2, 3)
	if !floats.EqualApprox(got, []float64{3, 6, 0}, 1e-12) || stretch != 3 {
		t.Errorf("got %v and a stretch of %g", got, stretch)
	}
}

func TestKnownLawsComeBack(t *testing.T) {
	if got := fitSeparation([]float64{1, 2, 4, 8, 12}, []float64{0.25, 0.5, 1, 1, 1}); got != (Separation{Share: 0.25, Ceiling: 1}) {
		t.Errorf("separation law %+v", got)
	}
	var floods []Flood
	for i, flow := range []float64{0.02, 0.1, 0.3} {
		intensity := 4 + float64(i)
		floods = append(floods, Flood{
			InitialFlow: flow, MeanIntensity: intensity, Rain: 100,
			Quick:      Part{Runoff: 100 * (1 - 3/intensity*math.Exp(-5*flow))},
			Separation: Separation{Ceiling: 0.5 + 2*flow},
		})
	}
	ratio, _ := FitRatioLaw(floods)
	expect.Near(t, "A", ratio.A, 3, 1e-9)
	expect.Near(t, "B", ratio.B, 5, 1e-9)
	ceiling, _ := FitCeilingLaw(floods)
	expect.Near(t, "ceiling at 1 mm/h", ceiling.Ceiling(1), 2.5, 1e-9)
	if _, ok := FitRatioLaw(floods[:2]); ok {
		t.Error("two floods made a law")
	}
}
