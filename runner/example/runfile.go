package example

import (
	_ "embed"
	"fmt"
	"strings"
)

//go:embed run.toml
var runTemplate string

// runFile fills in the places that depend on the terrain.
func (b basin) runFile() ([]byte, error) {
	return []byte(strings.NewReplacer(
		"{made up}", madeUp,
		"{valley station}", b.valley.station(),
		"{ridge station}", b.ridge.station(),
		"{valley}", b.valley.position(),
		"{slope}", b.slope.position(),
		"{lapse rate}", fmt.Sprint(lapseRate),
		"{gradient}", fmt.Sprint(precipitationGradient),
	).Replace(runTemplate)), nil
}

func (p place) position() string { return fmt.Sprintf("x = %.0f\ny = %.0f", p.X, p.Y) }

func (p place) station() string {
	return fmt.Sprintf("%s\nelevation = %.0f", p.position(), p.Elevation)
}
