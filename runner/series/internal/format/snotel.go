package format

import (
	"slices"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/header"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/table"
)

const startOfDay = " start of day values"

// refineSNOTEL reads the reports of the US Natural Resources Conservation
// Service. With several sites, each header begins with a site's name and number.
// It returns nil for any other table.
func refineSNOTEL(r *Record) []*Record {
	site := r.snotelComments()
	isElement := func(c Column) bool {
		name := strings.ToLower(c.Header)
		return strings.HasSuffix(name, startOfDay) || strings.Contains(name, "precipitation accumulation (")
	}
	if !site && !slices.ContainsFunc(r.Columns, isElement) {
		return nil
	}
	r.TimesMark = "end"
	stations := make([]string, len(r.Columns))
	for i := range r.Columns {
		c := &r.Columns[i]
		element := c.Header
		if name, rest, ok := strings.Cut(element, " ("); ok && startsWithDigit(rest) {
			stations[i] = name
			_, element, _ = strings.Cut(rest, ") ")
		} else if i > 0 {
			stations[i] = stations[i-1]
		}
		element, atStart := strings.CutSuffix(strings.ToLower(element), startOfDay)
		element, c.Cumulative = cutWord(element, " accumulation")
		c.Meaning = header.Read(element, "")
		switch {
		case c.Cumulative:
			c.Rank = header.Loose
		case strings.HasPrefix(element, "air temperature observed"):
			if c.Rank = header.Loose; atStart { // midnight's reading is no daily mean
				c.Variable = ""
			}
		case atStart:
			c.Note = "it is the reading at the start of each day"
		}
	}
	if !slices.ContainsFunc(stations, func(name string) bool { return name != "" }) {
		records, _ := splitByRows(r)
		return records
	}
	elevation := r.Elevation
	r.Elevation = number("")
	records := splitByColumns(r, stations)
	if len(records) == 1 {
		records[0].Elevation = elevation
	}
	return records
}

func cutWord(text, word string) (rest string, found bool) {
	before, after, found := strings.Cut(text, word)
	return before + after, found
}

// snotelComments reads "Wyoming SNOTEL Site - 9260 ft" and the name above it.
func (r *Record) snotelComments() (found bool) {
	t := r.Table
	row := findRow(t, func(row int) bool { return t.IsComment(row) && strings.Contains(t.Cell(row, 0), "SNOTEL Site - ") })
	if row < 1 {
		return false
	}
	_, height, _ := strings.Cut(t.Cell(row, 0), "Site - ")
	if feet, ok := strings.CutSuffix(height, " ft"); ok {
		r.Elevation = number(feet) * 0.3048
	} else if metres, ok := table.Number(strings.TrimSuffix(height, " m")); ok {
		r.Elevation = metres
	}
	name, id, _ := strings.Cut(strings.TrimLeft(t.Cell(row-1, 0), "# "), " (")
	r.Name, r.ID = name, strings.TrimSuffix(id, ")")
	return true
}
