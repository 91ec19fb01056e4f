package format

import (
	"slices"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/header"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/table"
)

// sections returns the rows with a cell of the given name, and then the table's end.
func sections(t *table.Table, name string) []int {
	column := -1
	first := findRow(t, func(row int) bool {
		column = slices.IndexFunc(t.Row(row), func(cell string) bool {
			return len(cell) == len(name) && !startsWithDigit(cell) && header.Same(cell, name)
		})
		return column >= 0 && !t.IsComment(row)
	})
	if first < 0 {
		return nil
	}
	var rows []int
	for row := first; row < t.Len(); row++ {
		if t.Cell(row, column) == t.Cell(first, column) {
			rows = append(rows, row)
		}
	}
	return append(rows, t.Len())
}

// readUSGS reads the RDB files of the US Geological Survey. Each site has a
// header of its own, followed by a row of column widths.
func readUSGS(t *table.Table, request Request) ([]*Record, error) {
	starts := sections(t, "agency_cd")
	if len(starts) > MaxStations {
		return nil, tooManyStations()
	}
	var records []*Record
	for i := 1; i < len(starts); i++ {
		if firstData(t, starts[i-1], starts[i]) < 0 {
			continue // a site with nothing in the period
		}
		r, err := readSection(t, starts[i-1], starts[i], request)
		if err != nil {
			return nil, err
		}
		r.American, r.TimesMark = true, "end"
		// Ice, equipment fault, out of season, discontinued, backwater, rating, maintenance, flood...
		r.Missing = []string{"Ice", "Eqp", "Ssn", "Dis", "Bkw", "Rat", "Mnt", "Fld", "Dry", "Pr", "Tst"}
		for i := range r.Columns {
			if meaning, ok := usgsParameter(r.Columns[i].Header); ok {
				r.Columns[i].Meaning = meaning
			}
		}
		sites, err := splitByRows(r)
		if err != nil {
			return nil, err
		}
		for _, site := range sites {
			site.Name = usgsName(t, site.ID)
		}
		records = append(records, sites...)
	}
	return records, nil
}

// usgsParameter reads a header of series, parameter and, for daily values, statistic.
func usgsParameter(name string) (header.Meaning, bool) {
	codes := strings.FieldsFunc(name, func(r rune) bool { return r == '_' || r == ' ' })
	if len(codes) < 2 {
		return header.Meaning{}, false
	}
	meaning, ok := map[string]header.Meaning{
		"00060": {Variable: "discharge", Unit: "ft3/s"},
		"30208": {Variable: "discharge", Unit: "m3/s", Rank: header.Loose},
		"00045": {Variable: "precipitation", Unit: "in"},
		"00020": {Variable: "temperature", Unit: "C"},
		"00021": {Variable: "temperature", Unit: "F", Rank: header.Loose},
	}[codes[1]]
	switch statistic := strings.Join(codes[2:], ""); {
	case statistic == "00001" && meaning.Variable == "temperature":
		meaning.Variable = "temperature_max"
	case statistic == "00002" && meaning.Variable == "temperature":
		meaning.Variable = "temperature_min"
	case statistic != "" && statistic != "00003" && statistic != "00006": // neither mean nor sum
		meaning.Variable = ""
	}
	return meaning, ok
}

// usgsName finds a site's name in the comments.
func usgsName(t *table.Table, id string) string {
	for row := 0; row < min(t.Len(), preambleRows) && t.IsComment(row); row++ {
		if _, name, ok := strings.Cut(strings.Join(t.Row(row), ", "), "USGS "+id+" "); ok {
			return name
		}
	}
	return id
}
