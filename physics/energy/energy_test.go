package energy

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

func TestWorkedValues(t *testing.T) {
	// At 5 °C and 1000 hPa the air weighs 1.25246 kg/m³ and holds up to 8.7174 hPa
	// of vapour. With 3 m/s it exchanges 2.2056e-3 · 1.25246 · 3 = 8.2873e-3 kg/m²/s.
	saturated := Weather{NetRadiation: 100, Temperature: 5, Humidity: 100, Pressure: 1000, Wind: 3, WindHeight: 2, Rain: 3.6}
	b := saturated.Balance(DefaultRoughness)
	mast := saturated
	mast.WindHeight = 10
	for _, c := range []struct {
		name                 string
		got, want, tolerance float64
	}{
		{"bulk coefficient", BulkCoefficient(0.0004), 2.206e-3, 5e-7},
		{"sensible heat", b.Sensible, 8.2873e-3 * 1005 * 5, 0.01},
		{"latent heat", b.Latent, 8.2873e-3 * 2.5e6 * 0.622e-3 * (8.7174 - 6.112), 0.01},
		{"heat of rain", b.Rain, 4186 * 5 * 1e-3, 1e-6},
		{"total", b.Total(), 100 + 41.644 + 33.575 + 20.93, 0.02},
		{"wind from a 10 m mast", mast.Balance(0.0004).Sensible / b.Sensible, 8.5172 / 10.1266, 1e-4},
		{"wet bulb at 20 °C and 50%, from psychrometric tables", wetBulb(20, 11.69, 1013), 13.8, 0.1},
		{"melt by 283.38 W/m²", new(Crust).Melt(283.38, 1), 3.0544, 1e-4},
		{"melting snow under a sky at 0 °C", MeltingLongwave(315.66), 315.66, 0.01},
		{"snow under a sky of its own temperature", SurfaceTemperature(271.91, 271.91), -10, 0.01},
		{"snow is never above 0 °C", SurfaceTemperature(300, 330), 0, 0},
		{"pressure at 1000 m", StandardPressure(1000), 898.75, 0.05},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s: got %g, want %g", c.name, c.got, c.want)
		}
	}
}

func TestTheCrustMeltsFirst(t *testing.T) {
	crust := Crust{Limit: 2}
	var got []float64
	for _, mm := range []float64{-1.5, -1.5, math.NaN(), 1, 3, 1} {
		got = append(got, math.Round(crust.Melt(mm*3.34e5/3600, 1)*1e9)/1e9)
	}
	if want := []float64{0, 0, math.NaN(), 0, 2, 1}; !floats.Same(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPillowCorrectionRepeats(t *testing.T) {
	// The falls are 5, −3, 0.5 and 3 + 1 of snowfall. One pass leaves 4, 0, −0.5, 3.
	got := PillowOutflow([]float64{100, 95, 98, 97.5, 94.5}, []float64{0, 0, 0, 0, 1}, []float64{0, 0, 2, 0, 0})
	if want := []float64{math.NaN(), 3.75, 2, 0, 2.75}; !floats.Same(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPillowKeepsTheTotal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 60).Draw(t, "steps")
		draw := func(most float64) []float64 {
			return rapid.SliceOfN(rapid.Float64Range(0, most), n, n).Draw(t, "mm")
		}
		swe, snowfall, rain := draw(500), draw(3), draw(3)
		outflow := PillowOutflow(swe, snowfall, rain)[1:]
		want := max(0, swe[0]-swe[n-1]+floats.Sum(snowfall[1:])) + floats.Sum(rain[1:])
		if got := floats.Sum(outflow); math.Abs(got-want) > 1e-8 || slices.Min(outflow) < 0 {
			t.Fatalf("outflow %v adds up to %g, want %g and none negative", outflow, got, want)
		}
	})
}
