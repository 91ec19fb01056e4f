package events

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/yukishiro-hydro/yukishiro/physics/flood"
	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
	"github.com/yukishiro-hydro/yukishiro/testdata/realdata"
)

// madeUp passes four storms through a loss model and three reservoirs. The rain and
// the discharge, in m³/s from 36 km², are records of their own.
func madeUp(model loss.Model) []*series.Series {
	rain := make([]float64, 1000)
	for i, total := range []float64{90, 160, 120, 75} {
		for hour, share := range []float64{0.05, 0.1, 0.15, 0.3, 0.2, 0.1, 0.05, 0.05} {
			rain[20+240*i+hour] = share * total
		}
	}
	through := func(hours float64, input []float64) []float64 {
		return flood.Autoregression{math.Exp(-1 / hours)}.Route(input)
	}
	inflow := through(2, model.Effective(rain, time.Hour))
	discharge := through(12, inflow)
	floats.Scale(0.7*10, discharge)
	floats.AddScaled(discharge, 0.3*10, through(90, inflow))
	return []*series.Series{
		{Step: time.Hour, Values: map[series.Variable][]float64{series.Precipitation: rain}},
		{Step: time.Hour, Values: map[series.Variable][]float64{series.Discharge: discharge}},
	}
}

func TestAKnownLossModelWinsAndComesBack(t *testing.T) {
	f, err := Analyse(t.Context(), madeUp(loss.Nakayasu{SaturationRain: 130, RecoveryTime: 150}), Options{Area: 36})
	if err != nil {
		t.Fatal(err)
	}
	if got := f.Value("losses", "nakayasu.saturation_rain"); !(math.Abs(got-130) < 6) || !strings.Contains(f.Settings, `model = "nakayasu"`) {
		t.Errorf("want nakayasu with 130 mm, got\n%s%s", f.Summary(), f.Settings)
	}
	if _, err := config.Parse("run.toml", []byte(f.Settings+"[grid]\ndem = 'dem.tif'\n[[station]]\nfile = 'weather.csv'\nelevation = 0\n"), nil); err != nil {
		t.Errorf("a run does not take the settings: %v", err)
	}
}

func TestAnInterruptEndsTheComparison(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Analyse(ctx, madeUp(constantShare(0.5)), Options{Area: 36}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAWrongAreaDrawsANote(t *testing.T) {
	f, err := Analyse(t.Context(), madeUp(constantShare(0.5)), Options{Area: 3.6, SkipLosses: true})
	if err != nil || !strings.Contains(strings.Join(f.Notes, "\n"), "4 of 4 floods yield more than their rain") {
		t.Errorf("got %+v, %v", f, err)
	}
}

// rows reads the numbers of a table by their headers.
func rows(t *testing.T, dir, name string) []map[string]float64 {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	cells, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var all []map[string]float64
	for _, row := range cells[1:] {
		values := map[string]float64{}
		for i, cell := range row {
			values[cells[0][i]], _ = strconv.ParseFloat(cell, 64) // labels count as 0
		}
		all = append(all, values)
	}
	return all
}

// TestValidateCance reruns the figures of docs/events.md and docs/losses.md.
func TestValidateCance(t *testing.T) {
	records, err := Read([]string{realdata.Path(t, "cance", "cance_hourly.csv")}, series.Options{})
	if err != nil {
		t.Fatal(err)
	}
	f, err := Analyse(t.Context(), records, Options{Area: 381.7, SkipLosses: os.Getenv("YUKISHIRO_VALIDATE") == ""})
	if err != nil {
		t.Fatal(err)
	}
	t.Log("\n" + f.Summary())
	dir := t.TempDir()
	if _, err := f.Write(dir); err != nil {
		t.Fatal(err)
	}
	floods := rows(t, dir, "events.csv")
	peaks := []float64{0.96, 2.16, 2.99, 0.91} // mm/h, in the file's own q_mm column
	if len(floods) != len(peaks) {
		t.Fatalf("%d floods, want %d", len(floods), len(peaks))
	}
	for i, row := range floods {
		if math.Abs(row["peak_flow_mmh"]-peaks[i]) > 0.01 || !(math.Abs(row["estimated_rain_mm"]/row["runoff_mm"]-1) <= 0.1) {
			t.Errorf("flood %d: %v", i+1, row)
		}
	}
	for _, row := range rows(t, dir, "components.csv") {
		if ground, quick := row["ground_mm"], row["quick_mm"]; min(ground, quick) < 0 || math.Abs(ground+quick-row["discharge_mm"]) > 1e-7 {
			t.Fatalf("the parts do not make the discharge: %v", row)
		}
	}
}
