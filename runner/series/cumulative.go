package series

import (
	"math"
	"strings"
)

// cutCumulative splits "cumulative mm" into its unit and its mark.
func cutCumulative(given string) (name string, found bool) {
	name, found = strings.CutPrefix(strings.TrimSpace(given), cumulative)
	return strings.TrimSpace(name), found
}

// increments turns a gauge's running total, in mm, into amounts. Gauges drift
// up and down with temperature, so only a rise above the highest reading so far
// counts. A fall by half, or by more than drift explains, is the gauge being
// reset or emptied, and the amount of that step is unknown.
func increments(totals []float64, readAtEnd bool) []float64 {
	const greatestDrift = 50 // mm
	amounts := missingValues(len(totals))
	highest := totals[0]
	for i := 1; i < len(totals); i++ {
		step := i - 1
		if readAtEnd {
			step = i
		}
		switch total := totals[i]; {
		case !isValue(total):
		case !isValue(highest), total < highest-greatestDrift, total < highest/2 && highest > greatestDrift/10:
			highest = total
		default:
			if isValue(totals[i-1]) {
				amounts[step] = max(0, total-highest)
			}
			highest = max(highest, total)
		}
	}
	return amounts
}

// looksCumulative recognises a long record that rises or stands still.
func looksCumulative(values []float64) bool {
	var rises, falls, level int
	previous := math.NaN()
	for _, value := range values {
		switch {
		case !isValue(value):
			continue
		case value > previous:
			rises++
		case value < previous:
			falls++
		case value > 0:
			level++
		}
		previous = value
	}
	return rises >= 10 && rises > 10*falls && level > rises/2
}
