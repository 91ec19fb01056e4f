package site

import (
	"fmt"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/physics/snow"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
)

// settings gathers lines of a run file.
type settings struct {
	weather []string
	// A run takes one way of melt and one of percolation. The first of each is set,
	// and the others are written as comments.
	melt, percolation [][]string
}

func setting(key string, values ...float64) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = study.Short(value)
	}
	if len(values) == 1 {
		return key + " = " + texts[0]
	}
	return key + " = [" + strings.Join(texts, ", ") + "]"
}

func choice(key, name, source string, lines []string) []string {
	return append([]string{fmt.Sprintf("%s = %q # from %s", key, name, source)}, lines...)
}

func (s *settings) addMelt(method snow.Method, source string, lines ...string) {
	s.melt = append(s.melt, choice("melt", string(method), source, lines))
}

func (s *settings) addPercolation(by snow.Percolation, lines ...string) {
	s.percolation = append(s.percolation, choice("percolation", string(by), "the melt events", lines))
}

func (s *settings) String() string {
	var blocks []string
	if s.weather != nil {
		blocks = append(blocks, "[weather]\n"+strings.Join(s.weather, "\n"))
	}
	header := "[snow]\n"
	for _, choices := range [][][]string{s.melt, s.percolation} {
		for i, lines := range choices {
			if i == 0 {
				blocks, header = append(blocks, header+strings.Join(lines, "\n")), ""
			} else {
				blocks = append(blocks, "# "+strings.Join(lines, "\n# "))
			}
		}
	}
	if blocks == nil {
		return ""
	}
	return "# Fitted by yukishiro site. Copy the keys into a run file.\n# A block of comments is an alternative to the block that is set above it.\n\n" +
		strings.Join(blocks, "\n\n") + "\n"
}
