package score

import (
	"math"
	"time"
)

// Climatology is the baseline that a model has to beat in a seasonal river: at
// each step, the mean of the observations on the same day of the year. The first
// step begins at start, whose zone sets the calendar. Pass the fitting period's
// observations alone (see [Only]) and score the result on another period.
// 29 February counts as the 28th; a day that was never observed is NaN.
func Climatology(observed []float64, start time.Time, step time.Duration) []float64 {
	var sums, counts [13][32]float64
	date := func(i int) (time.Month, int) {
		_, month, day := start.Add(time.Duration(i)*step + step/2).Date()
		if month == time.February {
			day = min(day, 28)
		}
		return month, day
	}
	for i, v := range observed {
		if !math.IsNaN(v) {
			month, day := date(i)
			sums[month][day] += v
			counts[month][day]++
		}
	}
	baseline := make([]float64, len(observed))
	for i := range baseline {
		month, day := date(i)
		baseline[i] = ratio(sums[month][day], counts[month][day])
	}
	return baseline
}
