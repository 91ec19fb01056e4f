package runner_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/madeup"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

// randomRun is rough terrain with voids and ice, under wild weather with gaps.
func randomRun(t *testing.T, random *rand.Rand) (madeup.Folder, []string) {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	cols, rows, relief, warmth := 1+random.IntN(70), 1+random.IntN(8), between(0, 2000), between(-2, 10)
	dem := madeup.Raster{Cols: cols, Rows: rows, Value: func(int, int) float64 { return 1000 + between(0, relief) }}.
		Without(func(col, row int) bool { return col+row > 0 && random.IntN(10) == 0 })
	var sites []site
	for i := range 1 + random.IntN(3) {
		step := pick(random, everyStep...)
		weather := madeup.Steady(step, 12, 0, 0).
			With(madeup.Temperature, func(time.Time) float64 { return warmth + between(-12, 12) }).
			With(madeup.Precipitation, func(time.Time) float64 { return max(between(-6, 4), 0) * step.Hours() })
		weather.Start = weather.Start.AddDate(0, 6, 24) // into a new month and water year
		if random.IntN(2) == 0 {
			weather = weather.With(madeup.Radiation, sunny(step, lon, lat))
		}
		gap := 1 + random.IntN(weather.Steps-4)
		weather = weather.WithGap(pick(random, madeup.Temperature, madeup.Precipitation), gap, gap+1+i)
		sites = append(sites, site{random.IntN(cols), random.IntN(rows), between(1000, 2000), weather})
	}
	in := withStations(t, dem, sites...)
	in.WriteRaster("ice.vrt", madeup.Raster{Cols: cols, Rows: rows, Value: func(col, row int) float64 { return float64((col + row + 1) % 2) }})
	in.WriteRaster("swe.vrt", madeup.Raster{Cols: cols, Rows: rows, Value: func(int, int) float64 { return max(between(-50, 50), 0) }})
	return in, []string{
		"snow.melt=" + pick(random, methods...), "snow.percolation=" + pick(random, "depth", "warmth", "none"),
		"time.step=" + pick(random, "", "10min", "30min", "1h", "4h", "12h", "1d"), "grid.band_width=" + pick(random, "0", "25", "500"),
		"grid.glaciers=" + pick(random, "", "ice.vrt"), "state.swe=" + pick(random, "", "swe.vrt"),
		"snow.cap=" + pick(random, "60", "4000"), "snow.density=" + pick(random, "0", "400"), "output.every=" + pick(random, "week", "month"),
		fmt.Sprint("weather.snow_factor=", between(0.5, 3)), fmt.Sprint("weather.precipitation_gradient=", between(-0.0004, 0.001)),
		fmt.Sprint("weather.steep_loss=", between(0, 0.9)), fmt.Sprint("weather.ridge_loss=", between(0, 0.9)),
		"output.maps=swe,melt,outflow,snowfall,ice_melt", "output.seasons=melt", "weather.max_gap=3d",
	}
}

func TestWaterIsKeptAndAllResultsAgree(t *testing.T) {
	for seed := range uint64(30) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			in, settings := randomRun(t, rand.New(rand.NewPCG(seed, 0)))
			f := quickRun(in, settings...)
			t.Log(settings)
			table, laid := f.Table("basin.csv"), 0.0
			total := func(header string) float64 { return madeup.Sum(table[header]) }
			if slices.Contains(settings, "state.swe=swe.vrt") {
				laid = quickRun(in, with(settings, "output.dir=start", "output.at=2021-09-25", "output.maps=swe")...).Map("maps/swe/swe_20210925T0000.tif").Mean()
			}
			tolerance := 1e-5 * total("precipitation_mm")
			expect.Near(t, "the water that is left", f.final("swe_mm")+f.final("liquid_mm"),
				laid+total("precipitation_mm")+total("ice_melt_mm")-total("outflow_mm")-total("capped_mm"), tolerance)
			expect.Near(t, "the snow that is left", f.final("swe_mm"), laid+total("snowfall_mm")-total("melt_mm")-total("capped_mm"), tolerance)
			for header, values := range table {
				unfit := func(v float64) bool { return math.IsNaN(v) || v < 0 && header != "temperature_c" }
				if header != "time_start" && header != "time_end" && slices.ContainsFunc(values, unfit) {
					t.Errorf("%s holds %v", header, values[slices.IndexFunc(values, unfit)])
				}
			}

			expect.Near(t, "the last map of SWE", f.Last("swe").Mean(), f.final("swe_mm"), tolerance)
			for _, variable := range []string{"melt", "outflow", "snowfall", "ice_melt"} {
				mapped := 0.0
				for _, name := range f.Maps(variable) {
					mapped += f.Map(name).Mean()
				}
				expect.Near(t, "the maps of "+variable, mapped, total(variable+"_mm"), tolerance)
			}
			expect.Near(t, "the seasons' melt", f.Map("seasons/2021/melt.tif").Mean()+f.Map("seasons/2022/melt.tif").Mean(), total("melt_mm"), tolerance)
			bands, banded := f.Table("bands.csv"), 0.0
			for i, share := range bands["share"] {
				banded += share * bands["melt_mm"][i]
			}
			expect.Near(t, "the bands' melt", banded, total("melt_mm"), tolerance)

			var record struct {
				Balance map[string]float64 `json:"water_balance"`
			}
			expect.NoError(t, json.Unmarshal([]byte(f.Read("run.json")), &record))
			for _, header := range []string{"precipitation_mm", "ice_melt_mm", "outflow_mm", "capped_mm"} {
				expect.Near(t, header+" in run.json", record.Balance[header], total(header), tolerance)
			}
			expect.Near(t, "the residual", record.Balance["residual_mm"], 0, tolerance)
		})
	}
}
