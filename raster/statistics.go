package raster

import (
	"fmt"
	"math"
)

// Statistics describe the cells of a map that have a value. If none has, all
// are zero.
type Statistics struct {
	Min, Max, Mean, StdDev float64
	Cells                  int64
}

// metadata spells the statistics as GDAL does, so that a GIS need not scan the map.
func (s Statistics) metadata(allCells int) []string {
	items := []string{fmt.Sprintf("STATISTICS_VALID_PERCENT=%.4g", 100*float64(s.Cells)/float64(allCells))}
	if s.Cells == 0 {
		return items
	}
	return append(items,
		fmt.Sprint("STATISTICS_MINIMUM=", s.Min), fmt.Sprint("STATISTICS_MAXIMUM=", s.Max),
		fmt.Sprint("STATISTICS_MEAN=", s.Mean), fmt.Sprint("STATISTICS_STDDEV=", s.StdDev))
}

// moments sums values as differences from the first, which keeps the variance
// exact when it is small beside the mean.
type moments struct {
	cells           int64
	first           float64
	sum, squares    float64
	least, greatest float32
	changes         int // values that differ from the one before
}

// addAndMarkVoids also replaces what is not finite by the file's nodata value.
func (m *moments) addAndMarkVoids(values []float32) {
	for len(values) > 0 {
		values = values[markVoids(values):]
		if len(values) > 0 {
			values = values[m.addUntilVoid(values):]
		}
	}
}

func isVoid(v float32) bool {
	const exponent = 0x7f800000
	bits := math.Float32bits(v)
	return bits&exponent == exponent || bits == math.Float32bits(mapNodata)
}

// markVoids marks the voids at the start of values, and counts them.
func markVoids(values []float32) (n int) {
	for ; n < len(values) && isVoid(values[n]); n++ {
		values[n] = mapNodata
	}
	return n
}

// addUntilVoid adds the values before the first void, and counts them.
func (m *moments) addUntilVoid(values []float32) (n int) {
	if m.cells == 0 {
		m.first, m.least, m.greatest = float64(values[0]), values[0], values[0]
	}
	first, sum, squares, changes := m.first, m.sum, m.squares, m.changes
	var previous uint32
	for ; n < len(values) && !isVoid(values[n]); n++ {
		v := values[n]
		if v < m.least {
			m.least = v
		}
		if v > m.greatest {
			m.greatest = v
		}
		if math.Float32bits(v) != previous {
			changes++
		}
		previous = math.Float32bits(v)
		d := float64(v) - first
		sum, squares = sum+d, squares+float64(d*d)
	}
	m.cells, m.sum, m.squares, m.changes = m.cells+int64(n), sum, squares, changes
	return n
}

func (m *moments) statistics() Statistics {
	if m.cells == 0 {
		return Statistics{}
	}
	n := float64(m.cells)
	shift := m.sum / n
	return Statistics{
		Min: float64(m.least), Max: float64(m.greatest), Cells: m.cells,
		Mean: m.first + shift, StdDev: math.Sqrt(max(m.squares/n-float64(shift*shift), 0)),
	}
}
