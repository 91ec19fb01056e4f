package site

import (
	"cmp"
	"errors"

	"github.com/yukishiro-hydro/yukishiro/physics/energy"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// pillowOutflow is Matsumoto's section 3.3.
func (s *station) pillowOutflow(found study.Found) error {
	if err := cmp.Or(s.need(hourly, series.SWE, series.Precipitation, series.Temperature), s.noSeason); err != nil {
		return err
	}
	outflow := s.inSeason(func(int) float64 { return 0 })
	for _, season := range s.seasons {
		copy(season.of(outflow), energy.PillowOutflow(season.of(s.column(series.SWE)), season.of(s.snowfall), season.of(s.rain)))
	}
	sum, count := total(outflow)
	if count < s.steps(day) {
		return errors.New("the SWE is not read step by step in the melt season")
	}
	s.pillow = outflow
	table := s.Table("pillow.csv", "time_start,time_end,swe_mm,snowfall_mm,rain_mm,outflow_mm")
	for i := range s.melting() {
		table.Add(s.stamps(i), s.column(series.SWE)[i], s.snowfall[i], s.rain[i], outflow[i])
	}
	found("outflow", sum, "mm")
	return nil
}
