package study

import (
	"io"
	"math"
	"strconv"
	"strings"
)

// Table is a CSV file whose rows hold labels, then numbers.
type Table struct {
	name string
	text []byte
}

// NewTable starts a table. The header's names are parted by commas.
func NewTable(name, header string) *Table { return &Table{name, []byte(header + "\n")} }

// Add appends a row. Labels are our own words and stamps, which need no quoting.
// A value that is not finite leaves its cell empty.
func (t *Table) Add(labels []string, values ...float64) {
	t.text = append(t.text, strings.Join(labels, ",")...)
	for i, value := range values {
		if i+len(labels) > 0 {
			t.text = append(t.text, ',')
		}
		if known(value) && !math.IsInf(value, 0) {
			t.text = strconv.AppendFloat(t.text, value, 'g', 9, 64)
		}
	}
	t.text = append(t.text, '\n')
}

// WriteCSV prints the table.
func (t *Table) WriteCSV(w io.Writer) error {
	_, err := w.Write(t.text)
	return err
}
