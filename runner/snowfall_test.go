package runner_test

import (
	"strings"
	"testing"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/madeup"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// leanBasin has a gauge that saw 0.4 of the run file's snowfall, and errs by a share up and down in turn.
func leanBasin(t *testing.T, noise float64) madeup.Folder {
	in, weather := seasonalBasin(t, 4, "[snow]\nmelt = 'degree-day'\n"+twoPeriods)
	flow := run(in, "output.dir=truth", "weather.snow_factor=0.4", "kernel={step_hours=24, base_flow=0.3, linear=[0.2, 0.2, 0.1]}").Basin["discharge_m3s"]
	for i := range flow {
		flow[i] *= 1 + noise*float64(2*(i%2)-1)
	}
	writeObserved(in, "gauge.csv", weather, gaugeColumn, flow)
	in.Write("run.toml", in.Read("run.toml")+"[observed]\ndischarge = 'gauge.csv'\n[discharge]\nfit = 'plain'\n")
	return in
}

func TestOnlyAClearRecordTakesSnowfallFarFromItsStart(t *testing.T) {
	search := []string{"calibration.parameters=snow_factor", "calibration.ranges.snow_factor=[0.2, 2]"}
	sharp := calibrated(leanBasin(t, 0), search...)
	expect.Near(t, "the snow factor by an exact record", sharp.fitted("weather.snow_factor"), 0.4, 0.03)
	expect.Mentions(t, sharp.log, "% of the snowfall that the run file's values give")

	vague := calibrated(leanBasin(t, 0.9), search...)
	if factor := vague.fitted("weather.snow_factor"); factor < 0.75 || strings.Contains(vague.log, "of the snowfall") {
		t.Errorf("a noisy record takes the snow factor to %g:\n%s", factor, vague.log)
	}
}
