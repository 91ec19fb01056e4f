package draft

import (
	"testing"
	"time"
)

func TestSplitKeepsTheLastThird(t *testing.T) {
	start := time.Date(2010, time.October, 1, 0, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		name       string
		from, days int // of the gauge, counted from the run's start
		want       string
	}{
		{"two years", 0, 731, ""},
		{"three years", 0, 1096, "[2011-10-01, 2012-09-30] [2012-10-01, 2013-09-30]"},
		{"ten years", 0, 3653, "[2011-10-01, 2017-09-30] [2017-10-01, 2020-09-30]"},
		{"a late gauge", 731, 1095, "[2012-10-01, 2014-09-30] [2014-10-01, 2015-09-30]"},
	} {
		var days []time.Time
		for i := range c.days {
			days = append(days, start.AddDate(0, 0, c.from+i))
		}
		got := ""
		if fit, validate, ok := split(days, start); ok {
			got = fit.days() + " " + validate.days()
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
