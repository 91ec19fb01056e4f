package draft

import (
	"cmp"
	"fmt"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// composeCalibration keeps the last third of a long record of discharge out of
// the fit, so that the first run is scored on days that it has not seen.
func (d *drafter) composeCalibration() {
	p := &d.page
	fit, validate := "[2001-10-01, 2010-09-30]", ""
	if first, second, ok := split(d.gaugedDays(), d.period.start); ok {
		fit, validate = first.days(), second.days()
		d.note(fmt.Sprintf("The discharge is fitted on %s, and its last third, %s, is kept for validation ([calibration]).", fit, validate))
	}
	p.WriteString("\n[calibration]\n")
	// Left unset, the fit has these same days, and gives way if the user moves the validation or the run.
	p.offer("fit", "", fit, "without it, all but the validation and a year's warm-up")
	p.offer("validate", validate, "[2010-10-01, 2020-09-30]", "days that are only scored")
}

// gaugedDays lists in order the midnights that begin the run's days with discharge.
func (d *drafter) gaugedDays() (days []time.Time) {
	record, err := series.Read(d.Discharge, series.Options{
		Want: []series.Variable{series.Discharge, series.DischargeDepth}, DateOrder: d.Table.DateOrder, Zone: d.Table.Zone,
	})
	if err != nil {
		return nil // trying out the draft reports it
	}
	values := record.Values[series.Discharge]
	if values == nil {
		values = record.Values[series.DischargeDepth]
	}
	for i, value := range values {
		at := record.Time(i).Add(record.Step / 2)
		if !known(value) || at.Before(d.period.start) || at.After(d.period.end) {
			continue
		}
		if day := dateOf(at.In(cmp.Or(record.Zone, time.UTC))); days == nil || day.After(days[len(days)-1]) {
			days = append(days, day)
		}
	}
	return days
}

// dateOf is the date on a time's own clock, as a midnight in UTC.
func dateOf(at time.Time) time.Time {
	year, month, day := at.Date()
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// split gives validation the last third of three years or more, in whole years
// so that each season counts alike. The fit leaves out the run's first year, in
// which the snow and the river forget how they started.
func split(days []time.Time, runStart time.Time) (fit, validate span, ok bool) {
	const year, spare = 365, 30 // days; a record may lack a few
	if len(days) < 3*year-spare {
		return fit, validate, false
	}
	fit.start, validate.end = days[0], days[len(days)-1].Add(config.Day)
	if warm := dateOf(runStart).AddDate(1, 0, 0); warm.After(fit.start) {
		fit.start = warm
	}
	third := validate.end.Sub(days[len(days)*2/3])
	validate.start = validate.end.AddDate(-int((third+year*config.Day/2)/(year*config.Day)), 0, 0)
	fit.end = validate.start
	return fit, validate, fit.length() > (year-2*spare)*config.Day
}

// days spells a span as its first and last day.
func (s span) days() string {
	return "[" + s.start.Format(time.DateOnly) + ", " + s.end.Add(-config.Day).Format(time.DateOnly) + "]"
}
