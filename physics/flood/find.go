package flood

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

const (
	stormBreak   = 12 * time.Hour      // without rain, after which a storm is over
	longestFall  = 30 * 24 * time.Hour // that a flood is followed after its rain
	leastFall    = 4                   // steps of record after a peak
	wetShare     = 0.05                // of a storm's heaviest step, below which a step is dry
	furtherShare = 0.05                // of a storm's total; that much more rain ends its flood
)

// crest is a peak of the flow and the lowest step since the peak before it.
type crest struct{ trough, peak int }

func (r Record) missing(i int) bool { return math.IsNaN(r.Flow[i] + r.Rain[i]) }

func (r Record) steps(d time.Duration) int { return max(1, int(d/r.Step)) }

// unbroken is the first missing step from one on, or the limit.
func (r Record) unbroken(from, limit int) int {
	for from < min(limit, len(r.Flow)) && !r.missing(from) {
		from++
	}
	return from
}

func (r Record) cutOff(peak int) bool { return r.unbroken(peak, peak+leastFall+1) <= peak+leastFall }

func (r Record) defaultRise() float64 {
	flow := slices.DeleteFunc(slices.Clone(r.Flow), math.IsNaN)
	if len(flow) == 0 {
		return 0
	}
	return min(3*floats.Sum(flow)/float64(len(flow)), (slices.Max(flow)-slices.Min(flow))/5)
}

// crests finds the peaks that stand minRise, and half as much again, above the
// trough before them. Two peaks are one flood unless the flow between them falls
// half way back from the first.
func (r Record) crests(minRise float64) []crest {
	var found []crest
	q := r.Flow
	for from := 0; from < len(q); from++ {
		end := r.unbroken(from, len(q))
		trough, peak := from, -1
		for i := from; i < end; i++ {
			switch {
			case peak < 0 && q[i] <= q[trough]:
				trough = i
			case peak < 0:
				if q[i]-q[trough] >= max(minRise, q[trough]/2) {
					peak = i
				}
			case q[i] > q[peak]:
				peak = i
			case q[i] < (q[peak]+q[trough])/2:
				found = append(found, crest{trough, peak})
				trough, peak = i, -1
			}
		}
		if peak >= 0 {
			found = append(found, crest{trough, peak})
		}
		from = end
	}
	return r.joinShoulders(found)
}

// joinShoulders makes one flood of two peaks when the flow between them stays
// above half of the lower one, and no break in the rain parts them.
func (r Record) joinShoulders(crests []crest) []crest {
	var joined []crest
	for _, c := range crests {
		if n := len(joined); n > 0 {
			last := &joined[n-1]
			shallow := r.Flow[c.trough] > min(r.Flow[last.peak], r.Flow[c.peak])/2
			if r.unbroken(last.peak, c.peak) == c.peak && (c.peak-last.peak <= r.steps(stormBreak) || shallow && r.stormStart(c, last.trough) <= last.peak) {
				if r.Flow[c.peak] > r.Flow[last.peak] {
					last.peak = c.peak
				}
				continue
			}
		}
		joined = append(joined, c)
	}
	return joined
}

// halfFall is the median number of steps in which a flood falls half way back.
// One that is never seen to do so counts as slow.
func (r Record) halfFall(crests []crest) int {
	steps := make([]int, len(crests))
	for i, c := range crests {
		half := (r.Flow[c.peak] + r.Flow[c.trough]) / 2
		if steps[i] = slices.IndexFunc(r.Flow[c.peak:], func(q float64) bool { return q < half }); steps[i] < 0 {
			steps[i] = math.MaxInt
		}
	}
	slices.Sort(steps)
	return steps[len(steps)/2]
}

// foot is the last step before a crest's rise.
func (r Record) foot(c crest) int {
	level := r.Flow[c.trough] + 0.1*(r.Flow[c.peak]-r.Flow[c.trough])
	foot := c.peak
	for foot > c.trough && r.Flow[foot] > level {
		foot--
	}
	return foot
}

// wetRate is the least rain that counts as part of a crest's storm.
func (r Record) wetRate(c crest) float64 { return wetShare * slices.Max(r.Rain[c.trough:c.peak+1]) }

// stormStart is the first step, after the earliest, of the storm that caused a
// crest; or the step after the peak if there was none.
func (r Record) stormStart(c crest, earliest int) int {
	start, foot, wet := c.peak+1, r.foot(c), r.wetRate(c)
	for i := c.peak; i > earliest && !r.missing(i-1); i-- {
		if min(start, foot)-i > r.steps(stormBreak) && (start <= c.peak || i < c.trough) {
			break
		}
		if r.Rain[i] > wet {
			start = i
		}
	}
	return start
}

// windows gives each crest its storm and its recession.
func (r Record) windows(crests []crest) (windows []Window, dropped []int) {
	limit := len(r.Flow)
	for i, c := range slices.Backward(crests) {
		earliest := 0
		if i > 0 {
			// The flood before keeps its fall.
			earliest = max(crests[i-1].peak+leastFall, c.trough-r.steps(stormBreak))
		}
		w := Window{Start: r.stormStart(c, earliest), Peak: c.peak}
		if w.Start > w.Peak || r.cutOff(w.Peak) {
			dropped, limit = append(dropped, c.peak), min(limit, max(earliest, r.foot(c))+1)
			continue
		}
		windows, limit = append(windows, r.ended(w, r.wetRate(c), limit)), w.Start
	}
	slices.Reverse(windows)
	slices.Reverse(dropped)
	return windows, dropped
}

// ended sets the ends of a window's rain and of its flood, at the latest to limit.
func (r Record) ended(w Window, wet float64, limit int) Window {
	limit = r.unbroken(w.Peak, limit)
	for i := w.Start; i < limit && (i <= w.Peak || i-w.RainEnd < r.steps(stormBreak)); i++ {
		if r.Rain[i] > wet {
			w.RainEnd = i + 1
		}
	}
	limit = min(limit, w.fall()+max(leastFall+1, r.steps(longestFall)))
	allowed := furtherShare * floats.Sum(r.Rain[w.Start:w.RainEnd]) * r.Step.Hours()
	earliest := min(limit, max(w.RainEnd, w.Peak+leastFall+1))
	recent := 0.0 // rain, fading with a day's time constant
	for w.End = earliest; w.End < limit; w.End++ {
		if recent = recent*math.Exp(-r.Step.Hours()/24) + r.Rain[w.End]*r.Step.Hours(); recent > allowed {
			// The river may have begun to answer that rain.
			from := max(earliest, w.End-r.steps(stormBreak)) - 1
			w.End = from + floats.MinIdx(r.Flow[from:w.End]) + 1
			break
		}
	}
	return w
}
