package config

import "time"

// The shortest and the longest step of a run.
const (
	ShortestStep = 10 * time.Minute
	Day          = 24 * time.Hour
)

// Time is the [time] table.
type Time struct {
	Start, End  Instant
	Zone        *time.Location
	Step        time.Duration
	SeasonStart int // a month
}

func (t *Time) keys() []Key {
	return []Key{
		bind("start", &t.Start, instant(), "The start of the run. Left out, it is the start of the weather."),
		bind("end", &t.End, instant(), "The end of the run; a bare date is included. Left out, it is the end of the weather."),
		bind("zone", &t.Zone, zone(), "The zone of stamps without one, and of the output. Left out, it is that of the first weather file, or UTC."),
		bind("step", &t.Step, duration(ShortestStep, Day), "The step of the run, which must divide a day. Left out, it is the weather's shortest."),
		bind("season_start", &t.SeasonStart, whole(1, 12), "The month that starts the water year. Left out, it is October, or April south of the equator."),
	}
}

func (t *Time) check(d *decoder) {
	if t.Step > 0 && Day%t.Step != 0 {
		d.fault("time.step", ShowDuration(t.Step)+" doesn't divide a day", `give a step such as "30min", "1h", "3h" or "1d"`)
	}
}
