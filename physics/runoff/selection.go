package runoff

import (
	"slices"
	"time"
)

// Selection chooses the steps of a fit or a score. Its zero value chooses all.
type Selection struct {
	From, Until time.Time    // zero for an open end; Until itself is outside
	Months      []time.Month // empty for the whole year
}

// Steps marks, among count steps from start, those whose middle is chosen. The zone of start sets the calendar.
func (s Selection) Steps(start time.Time, step time.Duration, count int) []bool {
	use := make([]bool, count)
	for t := range use {
		middle := start.Add(time.Duration(t)*step + step/2)
		use[t] = (s.From.IsZero() || !middle.Before(s.From)) && (s.Until.IsZero() || middle.Before(s.Until)) &&
			(len(s.Months) == 0 || slices.Contains(s.Months, middle.Month()))
	}
	return use
}
