package config

import "time"

// Calibration is the [calibration] table.
type Calibration struct {
	Fit, Validate []Instant // each a start and an end, or nil
}

func defaultCalibration() Calibration { return Calibration{} }

func (c *Calibration) keys() []Key {
	return []Key{
		bind("fit", &c.Fit, list(instant(), 2), "The first and last day of the fitting period."),
		bind("validate", &c.Validate, list(instant(), 2), "The first and last day of the validation period, which nothing is fitted on."),
	}
}

func (c *Calibration) check(d *decoder) {
	for key, period := range map[string][]Instant{"calibration.fit": c.Fit, "calibration.validate": c.Validate} {
		if period != nil && !period[0].In(time.UTC).Before(period[1].EndIn(time.UTC)) {
			d.fault(key, "the period ends before it starts", "give the first day, then the last")
		}
	}
	if c.Fit != nil && c.Validate != nil &&
		c.Fit[0].In(time.UTC).Before(c.Validate[1].EndIn(time.UTC)) && c.Validate[0].In(time.UTC).Before(c.Fit[1].EndIn(time.UTC)) {
		d.fault("calibration.validate", "the period overlaps calibration.fit, so its scores would not be independent", "make the two periods lie apart")
	}
}
