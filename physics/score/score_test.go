package score_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/physics/score"
)

var nan = math.NaN()

func check(t *testing.T, name string, got, want float64) {
	t.Helper()
	if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func TestScoresByHand(t *testing.T) {
	// The pairs are (2, 1), (2, 2), (4, 3) and (4, 4): means 3 and 2.5, squares
	// about them 4 and 5, cross products 4, squared error 2.
	simulated, observed := []float64{2, 2, nan, 4, 9, 4, 7}, []float64{1, 2, 8, 3, nan, 4}
	r := 4 / math.Sqrt(20)
	check(t, "count", float64(score.Count(simulated, observed)), 4)
	check(t, "NSE", score.NSE(simulated, observed), 0.6)
	check(t, "correlation", score.Correlation(simulated, observed), r)
	check(t, "bias", score.Bias(simulated, observed), 0.2)
	check(t, "RMSE", score.RMSE(simulated, observed), math.Sqrt(0.5))
	check(t, "KGE", score.KGE(simulated, observed), 1-math.Sqrt((r-1)*(r-1)+math.Pow(math.Sqrt(0.8)-1, 2)+0.04))
}

func TestLogScoresOfADryRiver(t *testing.T) {
	// With the offset of 1, the observed logarithms are 0 and ln 201, the simulated ones ln 2 and ln 201.
	simulated, observed := []float64{1, 200}, []float64{0, 200}
	check(t, "log-NSE", score.LogNSE(simulated, observed), 1-2*math.Pow(math.Ln2/math.Log(201), 2))
	check(t, "correlation", score.LogCorrelation(simulated, observed), 1)
}

func TestUndefinedScoresAreNaN(t *testing.T) {
	rising, constant := []float64{1, 2, 3}, []float64{0.1, 0.1, 0.1}
	check(t, "NSE against a constant", score.NSE(rising, constant), nan)
	check(t, "KGE against a constant", score.KGE(rising, constant), nan)
	check(t, "correlation of a constant", score.Correlation(constant, rising), nan)
	check(t, "bias against nothing", score.Bias(rising, []float64{0, 0, 0}), nan)
	check(t, "RMSE without pairs", score.RMSE(rising, nil), nan)
	check(t, "log-NSE without pairs", score.LogNSE(nil, rising), nan)
}

func TestScoresIgnoreTheUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		flows := rapid.SliceOfN(rapid.Float64Range(0, 50), 20, 20)
		simulated, observed := append(flows.Draw(t, "simulated"), 2, 40), append(flows.Draw(t, "observed"), 1, 60)
		factor := rapid.Float64Range(0.01, 100).Draw(t, "factor")
		scaled := func(values []float64) []float64 {
			values = slices.Clone(values)
			for i := range values {
				values[i] *= factor
			}
			return values
		}
		for i, f := range []func(s, o []float64) float64{score.NSE, score.KGE, score.LogNSE, score.Bias} {
			if a, b := f(simulated, observed), f(scaled(simulated), scaled(observed)); !(math.Abs(a-b) < 1e-8) {
				t.Fatalf("score %d went from %v to %v", i, a, b)
			}
		}
	})
}

func TestOnlyScoresTheChosenSteps(t *testing.T) {
	check(t, "RMSE", score.RMSE([]float64{1, 9, 9}, score.Only([]float64{4, 0, 0}, []bool{true, false})), 3)
}

func TestContingencyByHand(t *testing.T) {
	var c score.Contingency
	c.Add(true, true, 40)
	c.Add(true, false, 10)
	c.Add(false, true, 20)
	c.Add(false, false, 30)
	// Chance gets 0.5·0.6 + 0.5·0.4 = 0.5 right, so the skill is (0.7 − 0.5)/(1 − 0.5).
	check(t, "accuracy", c.Accuracy(), 0.7)
	check(t, "Heidke", c.Heidke(), 0.4)
	check(t, "Heidke with snow everywhere", score.Contingency{Hits: 5}.Heidke(), nan)
}

func TestClimatologyFollowsTheCalendar(t *testing.T) {
	const day = 24 * time.Hour
	start := time.Date(2003, 1, 1, 0, 0, 0, 0, time.UTC)
	at := func(year int, month time.Month, date int) int {
		return int(time.Date(year, month, date, 0, 0, 0, 0, time.UTC).Sub(start) / day)
	}
	observed := slices.Repeat([]float64{nan}, at(2006, 1, 1))
	observed[at(2003, 3, 1)], observed[at(2004, 3, 1)] = 2, 4
	observed[at(2003, 2, 28)], observed[at(2004, 2, 29)] = 10, 20
	baseline := score.Climatology(observed, start, day)
	check(t, "1 March", baseline[at(2005, 3, 1)], 3)
	check(t, "28 February", baseline[at(2005, 2, 28)], 15)
	check(t, "a day never observed", baseline[at(2005, 3, 2)], nan)
}
