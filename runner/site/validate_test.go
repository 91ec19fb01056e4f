package site

import (
	"path/filepath"
	"testing"
	"time"

	"github.com/yukishiro-hydro/yukishiro/physics/score"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
	"github.com/yukishiro-hydro/yukishiro/testdata/realdata"
)

// TestValidateColDePorte reruns the figures of docs/site.md.
func TestValidateColDePorte(t *testing.T) {
	var paths []string
	for _, name := range []string{"weather.csv", "snow_daily.csv", "lysimeters_hourly.csv"} {
		paths = append(paths, realdata.Path(t, "col-de-porte", name))
	}
	records, err := Read(paths, series.Options{Columns: map[series.Variable]string{series.Outflow: "runoff_1m2_kg_m2_h"}})
	if err != nil {
		t.Fatal(err)
	}
	f := calibrate(t, Options{WindHeight: 10}, records...)
	t.Log("\n" + f.Summary())
	if r2 := f.Value("melt_regression", "r2"); !(r2 >= 0.85) {
		t.Errorf("the melt regression has r² = %.3f, want 0.85 or more", r2)
	}

	dir := t.TempDir()
	from, until := time.Date(2006, 3, 20, 0, 0, 0, 0, time.UTC), time.Date(2006, 4, 21, 0, 0, 0, 0, time.UTC)
	f = calibrate(t, Options{WindHeight: 10, From: from, Until: until}, records...)
	if _, err := f.Write(dir); err != nil {
		t.Fatal(err)
	}
	routed, err := series.Read([]string{filepath.Join(dir, "outflow.csv")}, series.Options{Columns: map[series.Variable]string{series.Outflow: "by_depth_mm"}, Want: []series.Variable{series.Outflow}})
	if err != nil {
		t.Fatal(err)
	}
	lysimeter := records[2].Resample(from, time.Hour, 32*24).Values[series.Outflow]
	r := score.Correlation(routed.Resample(from, time.Hour, 32*24).Values[series.Outflow], lysimeter)
	t.Logf("20 March to 20 April: r² = %.3f; k = %.4f h per cm from %g events; outflow against the 1 m² lysimeter, r = %.3f",
		f.Value("melt_regression", "r2"), f.Value("percolation", "delay_per_depth"), f.Value("percolation", "events"), r)
	if !(r >= 0.6) {
		t.Error("want r = 0.6 or more")
	}
}
