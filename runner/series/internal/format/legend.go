package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/header"
)

var (
	clauseEnd = regexp.MustCompile(`[,;] `)
	// A unit ends its clause, in brackets or after "in", "=" or ":".
	closingUnit = regexp.MustCompile(`^(.+?)\s*(?:[(\[](?:in )?([^()\[\]]+)[)\]]|(?: in |[=:] *)([^=:()\[\]]+?))[ .]*$`)
)

// refineByLegend gives a column without a unit the one that the text above the
// header states for it, as in "RR: precipitation in 0.1 mm".
func refineByLegend(r *Record) {
	t := r.Table
	for row := max(0, r.headerRow-preambleText); row < r.headerRow; row++ {
		line := strings.Join(t.Row(row), string(t.Separator)+" ")
		if t.Separator == 0 || t.Separator == '\t' || t.Separator == ' ' {
			line = strings.Join(t.Row(row), " ")
		}
		if len(line) > 1000 {
			continue
		}
		for _, clause := range clauseEnd.Split(line, -1) {
			r.applyClause(clause)
		}
	}
}

func (r *Record) applyClause(clause string) {
	words := strings.FieldsFunc(clause, func(c rune) bool { return strings.ContainsRune(" #:=([", c) })
	// The subject comes first, perhaps after a label such as "Units:".
	words = words[:min(len(words), 3)]
	var stated []string
	for rest := clause; ; {
		match := closingUnit.FindStringSubmatch(rest)
		if match == nil {
			break
		}
		rest = match[2] + match[3]
		stated = append(stated, rest)
	}
	for i := range r.Columns {
		c := &r.Columns[i]
		isSubject := func(word string) bool {
			meaning := header.Read(word, "")
			return word == c.Header || meaning.Variable == c.Variable && meaning.Rank == header.Plain
		}
		if stated == nil || c.Variable == "" || c.Unit != "" || !slices.ContainsFunc(words, isSubject) {
			continue
		}
		if name := stated[len(stated)-1]; header.Fits(c.Header, name) {
			c.Meaning, c.Note = header.Read(c.Header, name), "the text above the table gives its unit as "+name
		}
	}
}
