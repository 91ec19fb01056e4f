package flood

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// leastRecession is the fewest steps that make a recession.
const leastRecession = 9

// fall is the step from which a flood recedes without rain.
func (w Window) fall() int { return max(w.Peak, w.RainEnd) }

// logRecession gives the logarithm of a flood's recession, and its hours since
// the peak, for as long as the river runs.
func (r Record) logRecession(w Window) (hours, logFlow []float64) {
	for i := w.fall(); i < w.End && r.Flow[i] > 0; i++ {
		hours, logFlow = append(hours, float64(i-w.Peak)*r.Step.Hours()), append(logFlow, math.Log(r.Flow[i]))
	}
	return hours, logFlow
}

// recessionTime is Tc in hours, from the slope of the last third of each
// recession; or 0 if none falls steadily. It is the median, with each weighed by
// its length, since only the long ones get down to groundwater flow.
func (r Record) recessionTime(windows []Window) float64 {
	type late struct{ time, length float64 }
	var found []late
	total := 0.0
	for _, w := range windows {
		hours, logFlow := r.logRecession(w)
		n := len(hours)
		if n < leastRecession || stat.Correlation(hours[2*n/3:], logFlow[2*n/3:], nil) > -0.7 {
			continue
		}
		if _, slope := stat.LinearRegression(hours[2*n/3:], logFlow[2*n/3:], nil, false); slope < -1e-6 {
			found, total = append(found, late{-1 / slope, float64(n)}), total+float64(n)
		}
	}
	slices.SortFunc(found, func(a, b late) int { return cmp.Compare(a.time, b.time) })
	half := total / 2
	for _, l := range found {
		if half -= l.length; half <= 0 {
			return l.time
		}
	}
	return 0
}

// Interflow is the middle of the three straight pieces that a recession makes on
// logarithmic paper: surface flow, interflow, groundwater flow. It gives the
// constants of replaced effective rainfall (Ishihara and Tanaka, eq. 8 and 9).
// It is zero for a recession without two clear bends.
type Interflow struct {
	Rate     float64 // λ, 1/h
	From, To float64 // t1 and t2, hours after the peak
}

// interflow tries pairs of bends for the least squared error. At each bend the
// slope must ease by a quarter or more.
func (r Record) interflow(w Window) Interflow {
	const shortest, trials, easing = 4, 150, 0.75
	hours, logFlow := r.logRecession(w)
	n := len(hours)
	sums := make([]lineSums, n+1)
	for i := range n {
		sums[i+1] = sums[i].with(hours[i], logFlow[i])
	}
	var best Interflow
	least, stride := math.Inf(1), 1+n/trials
	for first := shortest; first < n; first += stride {
		surface, surfaceError := sums[first].since(sums[0])
		for second := first + shortest; second <= n-shortest; second += stride {
			middle, middleError := sums[second].since(sums[first])
			late, lateError := sums[n].since(sums[second])
			if sum := surfaceError + middleError + lateError; sum < least {
				least, best = sum, Interflow{}
				if late < 0 && late > easing*middle && middle > easing*surface {
					best = Interflow{Rate: -middle, From: hours[first], To: hours[second]}
				}
			}
		}
	}
	return best
}

// lineSums are running sums, from which a line through any stretch of the points follows at once.
type lineSums struct{ n, x, y, xx, xy, yy float64 }

func (s lineSums) with(x, y float64) lineSums {
	return lineSums{s.n + 1, s.x + x, s.y + y, s.xx + x*x, s.xy + x*y, s.yy + y*y}
}

// since fits a line to the points added after earlier.
func (s lineSums) since(earlier lineSums) (slope, squaredError float64) {
	n, x, y := s.n-earlier.n, s.x-earlier.x, s.y-earlier.y
	xx, xy, yy := s.xx-earlier.xx-x*x/n, s.xy-earlier.xy-x*y/n, s.yy-earlier.yy-y*y/n
	return xy / xx, yy - xy*xy/xx
}
