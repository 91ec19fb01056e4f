package timeline

import "time"

// Stamp prints a time for a reader, with the hour unless that is midnight and steps are days.
func (t Timeline) Stamp(at time.Time) string {
	if t.Step == 24*time.Hour && isMidnight(at) {
		return at.Format(dayLayout)
	}
	return at.Format(dayLayout + " 15:04")
}

// Span prints the interval up to a boundary: as its first and last day if it is whole days.
func (t Timeline) Span(from time.Time, boundary int) string {
	end := t.Time(boundary)
	if !isMidnight(from) || !isMidnight(end) || !end.After(from) {
		return t.Stamp(from) + " to " + t.Stamp(end)
	}
	first, last := from.Format(dayLayout), end.Add(-time.Second).Format(dayLayout)
	if first == last {
		return first
	}
	return first + " to " + last
}

const dayLayout = "2 Jan 2006"

func isMidnight(at time.Time) bool { return at.Hour() == 0 && at.Minute() == 0 }
