package forcing

import "github.com/yukishiro-hydro/yukishiro/physics/snow"

// source is a network as one block sees it.
type source struct {
	*network
	*weights
	// A station's value at the common height is value·factor − lapse rate·rise.
	factors, rises []float32
	cells          int

	// These hold for as long as the same stations have a value.
	scaledFor int32 // the pattern
	scale     *field
	reporting []member
	far       bool // none of the block's own stations has a value, and all the others count alike

	terms []term
}

// member is a station with a value, and where its weights start.
type member struct{ station, row int }

// departures gives the first station's value at the common height, and how the
// others depart from it. The terms hold until the next call.
func (s *source) departures(step int, values, beams []float32, lapseRate float32) (base term, terms []term) {
	if len(s.stations) == 1 {
		return term{value: values[step], beam: beams[step]}, nil
	}
	if s.scaledFor != s.pattern[step] {
		s.rescale(step)
	}
	values, beams, terms = s.at(values, step), s.at(beams, step), s.terms[:0]
	for i, m := range s.reporting {
		value, beam := float32(values[m.station]*s.factors[m.station])-float32(lapseRate*s.rises[m.station]), beams[m.station]
		switch {
		case i == 0 || s.far:
			base.value, base.beam = base.value+value, base.beam+beam
		case value != base.value || beam != base.beam:
			terms = append(terms, term{m.row, value - base.value, beam - base.beam})
		}
	}
	if count := float32(len(s.reporting)); s.far {
		base.value, base.beam = base.value/count, base.beam/count
	}
	return base, terms
}

func (s *source) rescale(step int) {
	recorded := s.at(s.values, step)
	s.scaledFor, s.reporting, s.terms = s.pattern[step], s.reporting[:0], s.terms[:0]
	for row, k := range s.members {
		if present(recorded[k]) {
			s.reporting, s.terms = append(s.reporting, member{k, row * snow.BlockCells}), append(s.terms, term{row: row * snow.BlockCells})
		}
	}
	if s.far = len(s.terms) == 0; !s.far {
		vectorInvertTotal(s.scale, s.rows, s.terms, s.cells)
		return
	}
	for k, value := range recorded {
		if present(value) {
			s.reporting = append(s.reporting, member{station: k})
		}
	}
}
