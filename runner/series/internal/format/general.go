package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/header"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/stamp"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/table"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/unit"
)

// Units and the like may take this many rows between the names and the data.
const headerRows = 5

// readSection reads the table in the rows from one up to another, whatever
// stands above and below it.
func readSection(t *table.Table, from, to int, request Request) (*Record, error) {
	first := firstData(t, from, to)
	if first < 0 {
		return nil, fault.New("", "", "no row has a date and values",
			"give a table with a header, and a column of stamps such as 2020-01-31 13:00 or columns for year, month and day")
	}
	r := newRecord(t)
	names, units := r.findHeader(from, first)
	return r, r.fill(names, units, first, to, request)
}

// fill finds the stamp, columns and rows, given the header.
func (r *Record) fill(names, units []string, first, to int, request Request) (err error) {
	t := r.Table
	width := max(len(names), t.Width(first), t.Width(to-1))
	if len(names) == 0 {
		width = max(width, min(t.Fields(first), table.MaxColumns))
	}
	padded := append(slices.Clone(names), make([]string, width-len(names))...)
	if r.Stamp, r.TimesMark, err = stampColumns(t, padded, first, request.TimeColumns); err != nil {
		return err
	}
	units = append(units, make([]string, width)...)
	inStamp := map[int]bool{}
	for _, c := range r.Stamp {
		inStamp[c] = true
	}
	for c, name := range padded {
		if !inStamp[c] {
			r.Columns = append(r.Columns, Column{Index: c, Header: name, Meaning: header.Read(name, units[c])})
		} else if offset, ok := stamp.ParseOffset(header.StatedZone(name + " " + units[c])); ok {
			r.Zone = stamp.FixedZone(offset)
		}
	}
	if err := r.collectRows(first, to); err != nil {
		return err
	}
	return r.checkWidths(len(names))
}

// firstData finds where the data begin. The last rows show which column holds
// the date, so a date in a title or in export details is not taken for data.
func firstData(t *table.Table, from, to int) int {
	for _, isDate := range []func(row, c int) bool{
		func(row, c int) bool { return stamp.IsDate(t.Cell(row, c)) },
		func(row, c int) bool { return isYear(t.Cell(row, c)) && inRange(t.Cell(row, c+1), 1, 366) },
		func(row, c int) bool { return stamp.CouldBeDate(t.Cell(row, c)) },
		func(row, c int) bool { return isYear(t.Cell(row, c)) },
	} {
		column := dateColumn(t, from, to, isDate)
		for row := from; column >= 0 && row < to; row++ {
			if !t.IsComment(row) && isDate(row, column) && looksLikeData(t, row, to) {
				return withDamaged(t, from, row, column)
			}
		}
	}
	return -1
}

// dateColumn is the first column with dates in most of the last rows.
func dateColumn(t *table.Table, from, to int, isDate func(row, c int) bool) int {
	var rows []int
	width := 0
	for row := to - 1; row >= from && len(rows) < 50; row-- {
		if !t.IsComment(row) && t.Fields(row) > 1 && slices.ContainsFunc(t.Row(row), startsWithDigit) {
			rows, width = append(rows, row), max(width, t.Width(row))
		}
	}
	best, most := -1, len(rows)/3
	for c := range width {
		count := 0
		for _, row := range rows {
			if isDate(row, c) {
				count++
			}
		}
		if count > most {
			best, most = c, count*3/2
		}
	}
	return best
}

// looksLikeData tells a row from a title such as "2020-01-31,Monthly report",
// which has a header after it, and from a detail such as "Start,2020-01-01".
func looksLikeData(t *table.Table, row, to int) bool {
	if t.Fields(row) < 2 && t.Separator != 0 {
		return false
	}
	for next := row + 1; next < min(to, row+headerRows); next++ {
		if cells := t.Row(next); !slices.ContainsFunc(cells, startsWithDigit) && known(cells) > 1 {
			return slices.ContainsFunc(t.Row(row)[1:], isNumber)
		}
	}
	return true
}

// withDamaged moves the start up over rows of numbers whose date is mistyped,
// so that they are refused and not skipped.
func withDamaged(t *table.Table, from, first, column int) int {
	for first > from && !t.IsComment(first-1) && t.Fields(first-1) == t.Fields(first) &&
		startsWithDigit(t.Cell(first-1, column)) && slices.ContainsFunc(t.Row(first-1), isNumber) {
		first--
	}
	return first
}

func startsWithDigit(cell string) bool { return cell != "" && cell[0] >= '0' && cell[0] <= '9' }

func isNumber(cell string) bool { _, ok := table.Number(cell); return ok }

func isYear(cell string) bool { return inRange(cell, 1800, 2200) }

func inRange(cell string, least, greatest float64) bool {
	value := number(cell)
	return value >= least && value <= greatest && value == float64(int(value))
}

// known counts the names that mean something.
func known(names []string) (count int) {
	for _, name := range names[:min(len(names), 200)] {
		if header.StampPart(name) != header.NoPart || header.Read(name, "").Variable != "" {
			count++
		}
	}
	return count
}

// findHeader takes the row with the most known names among those just above
// the data, and the first row of units below it.
func (r *Record) findHeader(from, first int) (names, units []string) {
	t := r.Table
	best := -1
	for row := first - 1; row >= max(from, first-headerRows); row-- {
		cells := r.headerCells(row, first)
		score := 2 * known(cells)
		if !isUnitsRow(cells) {
			score++
		}
		isProse := t.IsComment(row) && (score < 4 || t.Separator == table.Blanks && len(cells) != t.Fields(first))
		if score > best && len(cells) > 1 && 2*t.Fields(row) > t.Width(first) && !isProse {
			r.headerRow, names, best = row, cells, score
		}
	}
	for row := r.headerRow + 1; names != nil && row < first; row++ {
		if cells := r.headerCells(row, first); isUnitsRow(cells) {
			for c, cell := range cells {
				if cells[c] = strings.Trim(cell, "()[]"); table.IsMissing(cells[c]) && !strings.EqualFold(cells[c], "m") {
					cells[c] = ""
				}
			}
			return names, cells
		}
	}
	return names, nil
}

func isUnitsRow(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		return unit.Known(cell) && header.StampPart(cell) == header.NoPart || cell == "mm"
	})
}

// headerCells lines a row up with the data. Where blanks separate, a unit in
// brackets belongs to the name before it, and one name may head a date and a time.
func (r *Record) headerCells(row, first int) []string {
	t := r.Table
	cells := t.Row(row)
	cells[0] = strings.TrimSpace(strings.TrimLeft(cells[0], "#"))
	if t.Separator != table.Blanks {
		return cells
	}
	var names []string
	open := false
	for _, cell := range cells {
		if last := len(names) - 1; last >= 0 && (open || strings.IndexAny(cell, "([") == 0 && strings.IndexAny(names[last], "([") != 0) {
			names[last] += " " + cell
		} else if cell != "" {
			names = append(names, cell)
		}
		open = (open || strings.ContainsAny(cell, "([")) && !strings.ContainsAny(cell, ")]")
	}
	for c := 1; len(names) == t.Width(first)-1 && c <= len(names); c++ {
		if strings.Contains(t.Cell(first, c), ":") && stamp.IsDate(t.Cell(first, c-1)) {
			names = slices.Insert(names, c, "time")
		}
	}
	return names
}

// collectRows leaves out comments, repeats of the header, and what follows the data.
func (r *Record) collectRows(first, to int) error {
	t := r.Table
	column, ok := r.Stamp[header.Date]
	if !ok {
		column = r.Stamp[header.Year]
	}
	last, footers := to-1, 0
	for ; last > first; last-- {
		cell := t.Cell(last, column)
		if t.IsComment(last) {
			continue
		}
		if stamp.CouldBeDate(cell) || startsWithDigit(cell) && t.Width(last) > 1 {
			break
		}
		footers++
	}
	if footers > 0 {
		r.note(fmt.Sprintf("the rows after %s have no date and are left out", t.Place(last)))
	}
	r.Rows = make([]int, 0, last-first+1)
	for row := first; row <= last; row++ {
		if t.IsComment(row) {
			continue
		}
		if cell := t.Cell(row, column); !startsWithDigit(cell) && row > first && r.repeatsHeader(row, first) {
			continue
		}
		r.Rows = append(r.Rows, row)
	}
	if len(r.Rows) == 0 {
		return fault.New("", "", "no row has a date and values", "export the table again")
	}
	return nil
}

// repeatsHeader recognises the top of a second file that was joined to the first.
func (r *Record) repeatsHeader(row, first int) bool {
	cells := r.Table.Row(row)
	for above := max(0, first-headerRows); above < first; above++ {
		if slices.Equal(cells, r.Table.Row(above)) {
			return true
		}
	}
	return false
}

// checkWidths refuses rows whose cells may have slipped from under their names.
func (r *Record) checkWidths(names int) error {
	t := r.Table
	if t.Separator == 0 {
		return nil
	}
	least, most, model := names, names, "the header"
	if names == 0 {
		least, most, model = t.Width(r.Rows[0]), t.Fields(r.Rows[0]), t.Place(r.Rows[0])
	} else if r.headerRow >= 0 && t.Separator != table.Blanks {
		most = t.Fields(r.headerRow)
	}
	var short []int
	for i, row := range r.Rows {
		isShort := t.Fields(row) < least || t.Separator == table.Blanks && t.Width(row) < least
		if t.Width(row) > most || isShort && t.Separator == table.Blanks && i < len(r.Rows)-1 {
			return fault.New("", t.Place(row), fmt.Sprintf("%d cells, where %s has %d", t.Width(row), model, least),
				"give every row one cell for each column; put quotes round a name or a number that holds the separator")
		}
		if isShort {
			short = append(short, row)
		}
	}
	if len(short) > 0 {
		r.note(fmt.Sprintf("rows with fewer cells than %s are taken to lack the last ones: %d, from %s", model, len(short), t.Place(short[0])))
	}
	return nil
}
