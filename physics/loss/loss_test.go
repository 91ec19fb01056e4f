package loss_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// The values are those of the paper's hourly shortcut, worked by hand.
func ExampleNew() {
	model, err := loss.New("replaced-shortcut", map[string]float64{"initial_loss": 0})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.4f\n", model.Effective([]float64{20, 20, 0}, time.Hour))
	// Output: [3.5136 6.4014 1.3940]
}

func steady(depth float64, steps int) []float64 { return slices.Repeat([]float64{depth}, steps) }

func TestNakayasuCumulativeLoss(t *testing.T) {
	for rain, want := range map[float64]float64{25: 23.875, 50: 43.636, 100: 64, 250: 64} {
		effective := loss.DefaultNakayasu().Effective(steady(rain/5, 5), time.Hour)
		expect.Near(t, fmt.Sprint("the loss from ", rain, " mm"), rain-floats.Sum(effective), want, 5e-4)
	}
}

func TestHortonFollowsItsCurve(t *testing.T) {
	// Three hours meet the initial loss; in ten more the loss is 0.27·10 + 6·(1 − e^−1.5)/0.15.
	effective := loss.DefaultHorton().Effective(steady(10, 13), time.Hour)
	expect.Near(t, "the first three hours", floats.Sum(effective[:3]), 0, 0)
	expect.Near(t, "the total", floats.Sum(effective), 100-2.7-31.07479, 1e-5)

	// 3.27 mm/h passes the curve after ln 2/0.15 = 4.621 h; 3·5.379 − 3·(1 − e^−0.80685)/0.15 follow.
	light := loss.DefaultHorton()
	light.InitialLoss = 0
	expect.Near(t, "light rain", floats.Sum(light.Effective(steady(3.27, 10), time.Hour)), 5.06226, 1e-4)
}

func TestReplacedKeepsThePulseTotal(t *testing.T) {
	for rain, want := range map[float64]float64{50: 38.264, 100: 85.771} {
		m := loss.DefaultReplaced()
		m.InitialLoss = 0
		effective := m.Effective(append([]float64{rain}, steady(0, 70)...), time.Hour)
		expect.Near(t, "the effective total", floats.Sum(effective), want, 5e-4)
	}
}

func TestConstantsFromARecession(t *testing.T) {
	m := loss.Replaced{FinalRate: 0.27}.WithRecession(0.05, 62.902)
	expect.Near(t, "γD", m.TopsoilStorage, 120, 5e-3)
	expect.Near(t, "ra", m.InterflowRate, 6, 5e-4)
}

func TestContributingAreaGrowsWithStorage(t *testing.T) {
	m := loss.ContributingArea{GroundShare: 0.5, GroundCeiling: 1, MaxStorage: 100, MaxArea: 0.9, RecoveryTime: 120}
	effective := m.Effective(steady(11, 300), time.Hour)
	// Of 100 mm beyond the groundwater's 10, storage takes 100·(1 − 1/e).
	expect.Near(t, "the first ten hours", floats.Sum(effective[:10]), 10+0.9*100/math.E, 1e-9)
	expect.Near(t, "the last hour", effective[299], 1+0.9*10, 1e-9)
}

func TestRecoveryBetweenStorms(t *testing.T) {
	storm := append(steady(8, 10), steady(0, 100)...)
	for _, name := range loss.Names() {
		model, _ := loss.New(name, nil)
		second := func(dryHours int) float64 {
			effective := model.Effective(slices.Concat(storm, steady(0, dryHours), storm), time.Hour)
			return floats.Sum(effective[len(storm)+dryHours:])
		}
		first := floats.Sum(model.Effective(storm, time.Hour))
		expect.Near(t, name+" after a dry season", second(3000), first, 1e-6)
		if second(0) < first+5 {
			t.Errorf("%s: a storm on a wet basin gives %.1f mm, on a dry one %.1f", name, second(0), first)
		}
	}
	// 120 dry hours leave 100/e of 100 mm, whose cumulative loss is 33.833 mm.
	effective := loss.DefaultNakayasu().Effective(slices.Concat([]float64{100}, steady(0, 120), []float64{100}), time.Hour)
	expect.Near(t, "Nakayasu's second storm", effective[121], 100-(64-33.833), 1e-3)
}

func TestTheStepDoesNotMatter(t *testing.T) {
	daily := []float64{24, 60, 0, 0, 120, 12, 0, 0, 0, 0}
	for _, name := range loss.Names() {
		model, _ := loss.New(name, nil)
		want := floats.Sum(model.Effective(daily, 24*time.Hour))
		for _, perDay := range []int{8, 24, 144} {
			var input []float64
			for _, depth := range daily {
				input = append(input, steady(depth/float64(perDay), perDay)...)
			}
			tolerance := 1e-9
			if name == "replaced-shortcut" {
				tolerance = 0.5
			}
			got := floats.Sum(model.Effective(input, 24*time.Hour/time.Duration(perDay)))
			expect.Near(t, fmt.Sprint(name, " at ", perDay, " steps a day"), got, want, tolerance)
		}
	}
}

func drawModel(t *rapid.T) loss.Model {
	name := rapid.SampledFrom(loss.Names()).Draw(t, "model")
	defaults, _ := loss.New(name, nil)
	values := map[string]float64{}
	for _, c := range loss.Constants(defaults) {
		values[c.Key] = rapid.Float64Range(c.Min, c.Max).Draw(t, c.Key)
	}
	if name == "horton" {
		values["initial_rate"] = max(values["initial_rate"], values["final_rate"])
	}
	model, err := loss.New(name, values)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

var steps = rapid.SampledFrom([]time.Duration{10 * time.Minute, time.Hour, 3 * time.Hour, 24 * time.Hour})

func TestNoModelMakesWaterOrLooksAhead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model, step := drawModel(t), steps.Draw(t, "step")
		input := rapid.SliceOf(rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(0, 300))).Draw(t, "input")
		effective := model.Effective(input, step)
		heldOrLost := 0.0
		for i, depth := range effective {
			heldOrLost += input[i] - depth
			if !(depth >= 0 && heldOrLost > -1e-9) {
				t.Fatalf("step %d gives %v mm, leaving %v", i, depth, heldOrLost)
			}
		}
		half := len(input) / 2
		if !slices.Equal(model.Effective(input[:half], step), effective[:half]) {
			t.Fatal("later input changed earlier results")
		}
	})
}

// While the topsoil is wet it loses ic, and what it holds at the end drains away
// with the base length of a design storm.
func TestReplacedBalanceCloses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := loss.DefaultReplaced()
		m.InitialLoss, m.Shortcut = 0, rapid.Bool().Draw(t, "shortcut")
		step := steps.Draw(t, "step")
		input := rapid.SliceOfN(rapid.Float64Range(7, 100), 1, 50).Draw(t, "input")
		wetHours := float64(len(input)) * step.Hours()
		// A last stretch at a steady 10 mm/h leaves S at (10 − ic)/(10 + ra).
		settling := int(480 * time.Hour / step)
		input = append(input, steady(10*step.Hours(), settling)...)
		held := 120 * (10 - 0.27) / (10 + 6)
		missing := floats.Sum(input) - floats.Sum(m.Effective(input, step)) - 0.27*(wetHours+480) - held
		if math.Abs(missing) > 1e-6 {
			t.Fatalf("%v mm are missing", missing)
		}
	})
}

func TestNewRefusesWhatItCannotUse(t *testing.T) {
	for _, c := range []struct {
		name, key string
		value     float64
		want      string
	}{
		{"scs", "decay", 1, "choose from nakayasu"},
		{"nakayasu", "decay", 1, "it takes saturation_rain, recovery_time"},
		{"replaced", "initial_loss", -1, "from 0 to 500 mm"},
		{"contributing-area", "max_area", math.NaN(), "from 0 to 1"},
		{"horton", "final_rate", 10, "at least final_rate"},
	} {
		if _, err := loss.New(c.name, map[string]float64{c.key: c.value}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s with %s = %v: got %v, want %q", c.name, c.key, c.value, err, c.want)
		}
	}
}
