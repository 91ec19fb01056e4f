package format

import (
	"strings"

	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/header"
)

// refineGRDC reads a station file of the Global Runoff Data Centre. Its values
// are always m³/s, and a day's time is "--:--".
func refineGRDC(r *Record) {
	value := r.column("value", "original")
	if value == nil || r.detail("GRDC-No.") == "" {
		return
	}
	value.Meaning = header.Meaning{Variable: "discharge", Unit: "m3/s"}
	r.Name, r.ID = r.detail("Station"), r.detail("GRDC-No.")
	if c, ok := r.Stamp[header.Time]; ok && !startsWithDigit(r.Table.Cell(r.Rows[0], c)) {
		delete(r.Stamp, header.Time)
	}
}

// detail finds a comment such as "# Station: Basel" above the header.
func (r *Record) detail(key string) string {
	for row := range r.headerRow {
		if value, ok := strings.CutPrefix(strings.TrimLeft(r.Table.Cell(row, 0), "# "), key+":"); ok {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
