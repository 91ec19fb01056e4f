package format

import (
	"slices"
	"strconv"
	"strings"
)

// refineDaymet brings radiation to a mean over 24 hours. Daymet, and CAMELS after
// it, give the mean over the daylight, beside the day's length in seconds.
func refineDaymet(r *Record) {
	named := func(prefix string) int {
		return slices.IndexFunc(r.Columns, func(c Column) bool { return strings.HasPrefix(strings.ToLower(c.Header), prefix) })
	}
	length, radiation := named("dayl"), named("srad")
	if length < 0 || radiation < 0 || !strings.Contains(r.Columns[length].Header, "(s)") {
		return
	}
	c, seconds := &r.Columns[radiation], r.Columns[length].Index
	index := c.Index
	c.Note = "beside the day's length it is taken as Daymet's mean over the daylight, and spread over 24 hours"
	c.Cell = func(row int) string {
		cell := r.Table.Cell(row, index)
		if mean := number(cell) * number(r.Table.Cell(row, seconds)) / 86400; mean > 0 && number(cell) > 0 {
			return strconv.FormatFloat(mean, 'f', 4, 64)
		}
		return cell
	}
}
