package site

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/yukishiro-hydro/yukishiro/physics/energy"
	"github.com/yukishiro-hydro/yukishiro/physics/solar"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// The records in this file are made up.

type columns = map[series.Variable][]float64

func record(month time.Month, step time.Duration, values columns) *series.Series {
	nan := math.NaN()
	return &series.Series{Start: time.Date(2021, month, 1, 0, 0, 0, 0, time.UTC), Step: step, Values: values, Lon: nan, Lat: nan, Elevation: nan}
}

func calibrate(t *testing.T, o Options, records ...*series.Series) *Findings {
	t.Helper()
	f, err := Calibrate(records, o)
	if err != nil {
		t.Fatal(err)
	}
	// A run takes the settings as they are, and each alternative too.
	asRunFile(t, f.Settings)
	for _, block := range strings.Split(f.Settings, "\n\n")[1:] {
		if strings.HasPrefix(block, "# ") {
			asRunFile(t, "[snow]"+strings.ReplaceAll("\n"+block, "\n# ", "\n"))
		}
	}
	return f
}

func asRunFile(t *testing.T, settings string) *config.Settings {
	t.Helper()
	s, err := config.Parse("run.toml", []byte(settings+"\n[grid]\ndem = 'dem.tif'\n[[station]]\nfile = 'weather.csv'\nelevation = 0\n"), nil)
	if err != nil {
		t.Fatalf("%v in\n%s", err, settings)
	}
	return s
}

// expect checks coefficients of one method, to a share of their values.
func expect(t *testing.T, f *Findings, method string, tolerance float64, want map[string]float64) {
	t.Helper()
	for name, value := range want {
		if got := f.Value(method, name); !(math.Abs(got-value) <= tolerance*math.Abs(value)) {
			t.Errorf("%s %s: got %.5g, want %g; skipped: %q", method, name, got, value, f.Skipped)
		}
	}
}

const springHours = 40 * 24

// spring is forty days of hourly weather, warm enough that the snow never freezes.
func spring() columns {
	wave := func(i int, period float64) float64 { return math.Sin(2 * math.Pi * float64(i) / period) }
	constant := func(value float64) []float64 { return slices.Repeat([]float64{value}, springHours) }
	return columns{
		series.Temperature:   fill(springHours, func(i int) float64 { return 5 + 1.5*wave(i-8, 24) + wave(i, 130) }),
		series.Radiation:     fill(springHours, func(i int) float64 { return max(0, wave(i-6, 24)) * (500 + 150*wave(i, 170)) }),
		series.Precipitation: constant(0), series.Longwave: constant(315.66), series.Humidity: constant(70),
		series.Wind: constant(1), series.Pressure: constant(900),
	}
}

// melted is a pack of 1500 mm that loses some mm in each step.
func melted(n int, melt func(i int) float64) []float64 {
	swe := 1500.0
	return fill(n, func(i int) float64 { swe -= melt(i); return swe })
}

func TestRoughnessComesBack(t *testing.T) {
	c := spring()
	c[series.Reflected] = fill(springHours, func(i int) float64 { return 0.7 * c[series.Radiation][i] })
	c[series.LongwaveOut] = slices.Repeat([]float64{315.66}, springHours)
	c[series.SWE] = melted(springHours, func(i int) float64 {
		w := energy.Weather{NetRadiation: 0.3 * c[series.Radiation][i], Temperature: c[series.Temperature][i], Humidity: 70, Pressure: 900, Wind: 1, WindHeight: 10}
		return w.Balance(0.002).Total() * 3600 / 3.34e5
	})
	f := calibrate(t, Options{WindHeight: 10}, record(time.March, time.Hour, c))
	expect(t, f, "heat_balance", 1e-3, map[string]float64{"roughness": 0.002, "melt": 1500 - c[series.SWE][springHours-1]})
	expect(t, f, "pillow", 1e-9, map[string]float64{"outflow": c[series.SWE][0] - c[series.SWE][springHours-1]})
	expect(t, f, "melt_regression", 1e-3, map[string]float64{"radiation_factor": 0.3, "with_albedo_absorbed_factor": 1, "r2": 1})
	if notes := strings.Join(f.Notes, "\n"); strings.Contains(notes, "estimated") {
		t.Errorf("all radiation is measured, yet: %s", notes)
	}
}

func TestMeltRegressionComesBack(t *testing.T) {
	// In still air the heat is the net radiation, which is here made to be Matsumoto's eq. 11.
	c := spring()
	clear(c[series.Wind])
	c[series.Longwave] = fill(springHours, func(i int) float64 { return 315.658 + (11.87*c[series.Temperature][i]-34.15)/0.98 })
	f := calibrate(t, Options{Albedo: 1 - 0.4303, From: time.Date(2021, 3, 5, 0, 0, 0, 0, time.UTC)}, record(time.March, time.Hour, c))
	expect(t, f, "melt_regression", 1e-4, map[string]float64{"radiation_factor": 0.4303, "temperature_factor": 11.87, "constant": -34.15})
	expect(t, f, "heat_balance", 1e-9, map[string]float64{"radiation_share": 100, "roughness": 0.0004})
	for _, said := range []string{"albedo of 0.5697", "melting surface", "the paper's 0.0004"} {
		if !strings.Contains(strings.Join(f.Notes, "\n"), said) {
			t.Errorf("no note says %q: %q", said, f.Notes)
		}
	}
}

func TestSunshineCoefficientsComeBack(t *testing.T) {
	lon, lat := 139.1, 37.3
	r := record(time.March, time.Hour, spring())
	r.Values[series.Sunshine] = fill(springHours, func(i int) float64 { return float64(i%11) / 10 })
	r.Values[series.Radiation] = fill(springHours, func(i int) float64 {
		s, ratio := r.Values[series.Sunshine][i], 0.1684
		if s > 0 {
			ratio = 0.3613 + 0.2082*s + 0.1006*s*s
		}
		return ratio * solar.Extraterrestrial(r.Time(i), time.Hour, lon, lat)
	})
	f := calibrate(t, Options{Lon: &lon, Lat: &lat}, r)
	expect(t, f, "sunshine", 1e-6, map[string]float64{"a1": 0.3613, "a2": 0.2082, "a3": 0.1006, "a4": 0.1684})

	west := -lon
	if _, err := Calibrate([]*series.Series{r}, Options{Lon: &west, Lat: &lat}); err == nil || !strings.Contains(err.Error(), "does not follow the sun") {
		t.Errorf("with the longitude's sign wrong: %v", err)
	}
}

func TestDelayComesBack(t *testing.T) {
	depth := fill(springHours, func(i int) float64 { return 80 - 1.5*float64(i/24) })
	for name, c := range map[string]struct {
		delay func(i int, warmth float64) float64
		want  map[string]float64
	}{
		"depth":  {func(i int, _ float64) float64 { return 0.0773 * depth[i] }, map[string]float64{"delay_per_depth": 0.0773}},
		"warmth": {func(_ int, warmth float64) float64 { return 7 - 0.02*warmth }, map[string]float64{"delay_cold": 7, "delay_per_warmth": 0.02}},
	} {
		weather, rate, warmth := spring(), 0.0, 0.0
		weather[series.SnowDepth] = depth
		delete(weather, series.Longwave)
		// Eq. 15 on the melt of eq. 11, into a lysimeter that catches half as much again.
		weather[series.Outflow] = fill(springHours, func(i int) float64 {
			melt := (0.4303*weather[series.Radiation][i] + 11.87*weather[series.Temperature][i] - 34.15) * 3600 / 3.34e5
			k, before := c.delay(i, warmth), rate
			rate = melt + (rate-melt)*math.Exp(-1/k)
			warmth += weather[series.Temperature][i] / 24
			return 1.5 * (melt - k*(rate-before))
		})
		f := calibrate(t, Options{}, record(time.March, time.Hour, weather))
		expect(t, f, "percolation", 0.05, c.want)
		expect(t, f, "percolation", 0.005, map[string]float64{"outflow_r_by_" + name: 1})
	}
}

// year is a year of daily weather from October, with a hard winter.
func year() columns {
	return columns{
		series.Temperature: fill(365, func(i int) float64 {
			return 4 - 10*math.Cos(2*math.Pi*float64(i-110)/365) + 3*math.Sin(float64(i))
		}),
		series.Precipitation: fill(365, func(i int) float64 { return float64(i%3) * 3 }),
	}
}

func TestShiraishisCoefficientsComeBack(t *testing.T) {
	for _, c := range []struct {
		m1, m2 float64
		want   map[string]float64
	}{
		{m1: 1.8, want: map[string]float64{"n": 1.3, "m1": 1.8}},
		{m2: 0.04, want: map[string]float64{"n_with_m2": 1.3, "m2": 0.04}},
	} {
		weather, depth := year(), 0.0
		weather[series.SnowDepth] = fill(365, func(i int) float64 {
			if temperature := weather[series.Temperature][i]; temperature < 0 {
				depth += 1.3 * weather[series.Precipitation][i]
			} else {
				depth = max(0, depth-c.m1*temperature-c.m2*temperature*depth)
			}
			return depth
		})
		weather[series.Temperature][150], weather[series.Temperature][151] = math.NaN(), math.NaN()
		expect(t, calibrate(t, Options{}, record(time.October, day, weather)), "snow_depth", 1e-3, c.want)
	}
}

func TestTenDayFactorsComeBackFromSurveys(t *testing.T) {
	// The days have a mean of 5 °C, and the factor is 3, 4 and 6 in April's three periods.
	const days = 30
	weather := record(time.April, day, columns{series.Temperature: slices.Repeat([]float64{5}, days)})
	swe := melted(days, func(i int) float64 { return 5 * []float64{3, 4, 6}[i/10] })
	for i := range swe {
		if i > 0 && i%10 != 9 {
			swe[i] = math.NaN()
		}
	}
	f := calibrate(t, Options{}, weather, record(time.April, day, columns{series.SWE: swe}))
	settings := asRunFile(t, f.Settings).Snow
	if got := settings.DegreeDayFactor; len(got) != 36 || !slices.Equal(got[8:13], []float64{3, 3, 4, 6, 6}) {
		t.Errorf("settings:\n%s", f.Settings)
	}
}

func TestSnowfallFactorComesBack(t *testing.T) {
	// The basin gets three times the gauge's snow, and half of its water runs off.
	c, swe := year(), 0.0
	c[series.Discharge] = fill(365, func(i int) float64 {
		temperature, precipitation := c[series.Temperature][i], c[series.Precipitation][i]
		snow := precipitation * min(1, max(0, 1-temperature/2))
		melt := min(swe+3*snow, 4*max(0, temperature))
		swe += 3*snow - melt
		return 0.5 * (precipitation - snow + melt) // 1 mm a day from 86.4 km² is 1 m³/s
	})
	f := calibrate(t, Options{Area: 86.4}, record(time.October, day, c))
	expect(t, f, "double_mass", 0.03, map[string]float64{"snow_factor": 3, "runoff_ratio": 0.5})
}

func TestUnfitRecordsSayWhy(t *testing.T) {
	steady := spring()
	steady[series.Outflow] = slices.Repeat([]float64{0.5}, springHours)
	daily := spring()
	daily[series.Outflow] = steady[series.Outflow]
	march := time.Date(2021, 3, 1, 0, 0, 0, 0, time.UTC)
	for want, c := range map[string]struct {
		record  *series.Series
		options Options
	}{
		"no air temperature":                           {record: record(3, day, columns{series.SWE: {1, 2, 3}})},
		"heat_balance: the step of temperature is too": {record: record(3, day, daily)},
		"give it with --from and --to":                 {record: record(3, time.Hour, spring())},
		"lie outside the record":                       {record(3, time.Hour, spring()), Options{From: march.AddDate(1, 0, 0)}},
		"--albedo: 60 is out of range":                 {record(3, time.Hour, spring()), Options{Albedo: 60}},
		"percolation: no clear events":                 {record(3, time.Hour, steady), Options{From: march}},
	} {
		f, err := Calibrate([]*series.Series{c.record}, c.options)
		if fault.Is(err) {
			f = &Findings{Skipped: []string{err.Error()}}
		}
		if said := strings.Join(f.Skipped, "\n"); !strings.Contains(said, want) {
			t.Errorf("want %q, got %s", want, said)
		}
	}
}

func TestSpoiltRecordsGiveNumbersOrReasons(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	rapid.Check(t, func(t *rapid.T) {
		c := spring()
		c[series.SWE] = melted(springHours, func(int) float64 { return 1.5 })
		c[series.SnowDepth] = fill(springHours, func(i int) float64 { return c[series.SWE][i] / 4 })
		c[series.Outflow] = fill(springHours, func(i int) float64 { return c[series.Radiation][max(0, i-3)] / 200 })
		c[series.DischargeDepth] = slices.Clone(c[series.Outflow])
		variables := slices.Sorted(maps.Keys(c))
		for range rapid.IntRange(0, 5).Draw(t, "faults") {
			values := c[rapid.SampledFrom(variables).Draw(t, "column")]
			from := rapid.IntRange(0, springHours).Draw(t, "from")
			value := rapid.SampledFrom([]float64{math.NaN(), 0, 300}).Draw(t, "value")
			for i := from; i < springHours; i += 1 + from%3 {
				values[i] = value
			}
		}
		step := rapid.SampledFrom([]time.Duration{10 * time.Minute, time.Hour, 3 * time.Hour, day}).Draw(t, "step")
		f, err := Calibrate([]*series.Series{record(time.March, step, c)}, Options{})
		if err != nil && !fault.Is(err) {
			t.Fatal(err)
		}
		if err == nil && (strings.Contains(f.Settings, "NaN") || strings.Contains(f.Settings+f.Summary(), "Inf")) {
			t.Fatal(f.Summary(), f.Settings)
		}
	})
}
