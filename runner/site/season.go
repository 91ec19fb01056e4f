package site

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/study"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// span is the steps from one up to, and without, another.
type span struct{ from, to int }

func (p span) of(values []float64) []float64 { return values[p.from:p.to] }

const (
	longestSurveyGap = 45 * day
	shortestWinter   = 14 * day
	// thinCover, in cm of depth or half the mm of SWE, lets the ground show through.
	thinCover = 10
)

// bridged joins a variable's readings by straight lines.
func (s *station) bridged(variable series.Variable) []float64 {
	values := slices.Clone(s.column(variable))
	study.Bridge(values, s.steps(longestSurveyGap), false)
	return values
}

// winters finds the stretches of lasting cover.
func (s *station) winters(cover []float64) []span {
	var found []span
	for from := 0; from < len(cover); from++ {
		to := from
		for to < len(cover) && cover[to] >= thinCover {
			to++
		}
		if to-from >= s.steps(shortestWinter) {
			found = append(found, span{from, to})
		}
		from = to
	}
	return found
}

// findSeasons takes each winter from its last peak until the cover is thin.
func (s *station) findSeasons() {
	if o := s.options; !o.From.IsZero() || !o.Until.IsZero() {
		index := func(t time.Time) int { return min(max(0, s.steps(t.Sub(s.record.Start))), s.record.Len()) }
		given := span{index(o.From), index(cmp.Or(o.Until, s.record.Time(s.record.Len())))}
		if s.seasons = []span{given}; given.to <= given.from {
			s.seasons, s.noSeason = nil, errors.New("the days from --from to --to lie outside the record")
		}
		return
	}
	cover := s.depth
	if s.swe != nil {
		cover = s.series(func(i int) float64 { return s.swe[i] / 2 })
	}
	for _, winter := range s.winters(cover) {
		peak, last := slices.Max(winter.of(cover)), winter.to-1
		for cover[last] < peak {
			last--
		}
		// The ground may show under the depth sensor and the radiometer before it does on the pillow.
		end := last
		for end < winter.to && (s.depth == nil || !(s.depth[end] < thinCover)) {
			end++
		}
		if cover[winter.to-1] < 0.8*peak && end-last >= s.steps(5*day) {
			s.seasons = append(s.seasons, span{last, end})
		}
	}
	switch n := len(s.seasons); {
	case cover == nil:
		s.noSeason = errors.New("no column of swe or snow_depth shows the melt season; give it with --from and --to")
	case n == 0:
		s.noSeason = errors.New("no clear melt season: no snow lies for 14 days and then melts for 5; give one with --from and --to")
	case n == 1:
		s.Notef("the melt season is taken as %s to %s, from the peak of the snow until it is thin", s.record.Date(s.seasons[0].from), s.record.Date(s.seasons[0].to-1))
	default:
		s.Notef("%d melt seasons are taken, each from the peak of the snow until it is thin; the figure shows the longest", n)
	}
}

// melting yields the steps of the melt seasons.
func (s *station) melting() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, season := range s.seasons {
			for i := season.from; i < season.to; i++ {
				if !yield(i) {
					return
				}
			}
		}
	}
}

// inSeason is a series that is NaN outside the melt seasons.
func (s *station) inSeason(value func(i int) float64) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, s.record.Len())
	for i := range s.melting() {
		values[i] = value(i)
	}
	return values
}

// shown is the season that the figure shows: the longest in which a series has values.
func (s *station) shown(values []float64) span {
	return slices.MaxFunc(s.seasons, func(a, b span) int {
		_, inA := total(a.of(values))
		_, inB := total(b.of(values))
		return inA - inB
	})
}

// total sums and counts the values that are not NaN.
func total(values []float64) (sum float64, count int) {
	for _, value := range values {
		if known(value) {
			sum, count = sum+value, count+1
		}
	}
	return sum, count
}

// survey is the time from one reading of SWE to the next. A reading stands at
// the end of its step.
type survey struct {
	span
	melt float64 // mm: the fall in SWE plus the snowfall
}

// surveys lists those of the melt seasons that end with snow on the ground; in
// the others it is not known when the melt stopped.
func (s *station) surveys() []survey {
	var found []survey
	readings := s.column(series.SWE)
	for _, season := range s.seasons {
		last := -1
		for i := season.from; i < season.to; i++ {
			if !known(readings[i]) {
				continue
			}
			if last >= 0 && readings[i] > 0 {
				between, snowfall := span{last + 1, i + 1}, 0.0
				if s.snowfall != nil {
					snowfall, _ = total(between.of(s.snowfall))
				}
				found = append(found, survey{between, readings[last] - readings[i] + snowfall})
			}
			last = i
		}
	}
	if s.snowfall == nil {
		s.Notef("without precipitation, no snow is taken to fall in the melt season")
	}
	return found
}
