package runner_test

import (
	"math"
	"testing"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/madeup"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// radiationOn is the mean radiation of a clear day.
func radiationOn(t *testing.T, dem madeup.Raster, day time.Time, lat float64) madeup.Map {
	weather := madeup.Steady(time.Hour, 1, -5, 0).With(madeup.Radiation, sunny(time.Hour, lon, lat))
	weather.Start = day
	return quickRun(madeup.New(t, dem, weather), "output.maps=radiation").Last("radiation")
}

func middleOf(m madeup.Map) float64 { return m.At(m.Cols/2, m.Rows/2) }

// plane rises by a share of the distance to the east, and one to the north.
func plane(east, north float64) madeup.Raster {
	return madeup.Raster{Cols: 21, Rows: 21, Value: func(col, row int) float64 {
		return 2000 + madeup.CellSize*(east*float64(col-10)+north*float64(10-row))
	}}
}

func TestSlopesThatFaceTheEquatorGetMost(t *testing.T) {
	on := func(dem madeup.Raster) float64 { return middleOf(radiationOn(t, dem, madeup.March, lat)) }
	flat, south, north := on(plane(0, 0)), on(plane(0, 0.5)), on(plane(0, -0.5))
	if south < 1.3*flat || north > 0.6*flat {
		t.Errorf("flat ground gets %v, a south slope %v and a north slope %v", flat, south, north)
	}
	expect.Near(t, "an east slope against a west slope", on(plane(-0.5, 0))/on(plane(0.5, 0)), 1, 0.02)

	andes := plane(0, -0.5)
	andes.CRS, andes.Transform = "EPSG:32732", [6]float64{madeup.West, 100, 0, 1e7 - madeup.North, 0, -100}
	if sunlit := middleOf(radiationOn(t, andes, madeup.March.AddDate(0, 6, 0), -lat)); sunlit < 1.3*flat {
		t.Errorf("a north slope of the southern hemisphere gets %v", sunlit)
	}
}

func TestPlaneStoredAnyWayGetsTheSameSun(t *testing.T) {
	upright := plane(0, 0.1)
	turned := plane(0.1, 0) // its rows run to the north
	turned.Transform = [6]float64{madeup.West, 0, 100, madeup.North - 2100, 100, 0}
	// A degree of latitude is 111.17 km here.
	inDegrees := madeup.Raster{Cols: 21, Rows: 21, CRS: "EPSG:4326", Transform: [6]float64{9, 0.001, 0, 46.954, 0, -0.001},
		Value: func(_, row int) float64 { return 2000 + 11.117*float64(10-row) }}
	want := middleOf(radiationOn(t, upright, madeup.March, lat))
	for name, dem := range map[string]madeup.Raster{"south-up": upright.SouthUp(), "rotated": turned, "in degrees": inDegrees} {
		expect.Near(t, name, middleOf(radiationOn(t, dem, madeup.March, lat)), want, 1e-3*want)
	}
}

func TestVoidsAreNotTerrain(t *testing.T) {
	want := middleOf(radiationOn(t, madeup.Flat(5, 5, 1000), madeup.March, lat))
	for _, code := range []float64{-9999, -32768, math.NaN(), -3.4e38} {
		dem := madeup.Raster{Cols: 5, Rows: 5, Value: func(col, row int) float64 {
			if col == 2 && row == 2 {
				return code
			}
			return 1000
		}}
		values := radiationOn(t, dem, madeup.March, lat).Valued()
		if len(values) != 24 {
			t.Errorf("a void of %v leaves %d cells", code, len(values))
		}
		for _, got := range values {
			expect.Near(t, "the radiation beside a void", got, want, 1e-3)
		}
	}
}

func TestWallOutsideTheBasinCastsItsShadow(t *testing.T) {
	// At midwinter the sun climbs to 19.6° here. From 7 km, 3000 m stand 23° high, and more than the sun at any hour.
	const rows = 75
	dem := madeup.Raster{Cols: 301, Rows: rows, Value: func(_, row int) float64 { return 1000 + 3000*float64(row/70) }}
	midwinter := time.Date(2020, time.December, 21, 0, 0, 0, 0, time.UTC)
	weather := madeup.Steady(time.Hour, 1, -5, 0).With(madeup.Radiation, sunny(time.Hour, lon+0.2, lat))
	weather.Start = midwinter
	in := madeup.New(t, dem, weather)
	in.WriteRaster("basin.vrt", madeup.Raster{Cols: 1, Rows: 1, Transform: [6]float64{madeup.West + 15000, 100, 0, madeup.North, 0, -100}, Value: madeup.Flat(0, 0, 1).Value})
	settings := []string{"grid.basin=basin.vrt", "output.maps=radiation"}
	open := quickRun(in, with(settings, "grid.horizon_distance=0")...).Last("radiation").Mean()
	shaded := quickRun(in, settings...).Last("radiation").Mean()
	// Only the diffuse part is left, 0.244 at a transmission of 0.7 (Erbs et al.), less what the wall hides of the sky.
	expect.Near(t, "the share that is left", shaded/open, 0.234, 0.01)

	cached := with(settings, "grid.horizon_cache=cache")
	for range 2 {
		expect.Near(t, "the radiation with a cache of horizons", quickRun(in, cached...).Last("radiation").Mean(), shaded, 0)
	}
}
