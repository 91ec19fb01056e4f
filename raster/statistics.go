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
}

// addAndMarkVoids also replaces what is not finite by the file's nodata value.
func (m *moments) addAndMarkVoids(values []float32) {
	const exponent = 0x7f800000
	cells, first, sum, squares, least, greatest := m.cells, m.first, m.sum, m.squares, m.least, m.greatest
	for i, v := range values {
		if math.Float32bits(v)&exponent == exponent || v == mapNodata {
			values[i] = mapNodata
			continue
		}
		if cells == 0 {
			first, least, greatest = float64(v), v, v
		}
		if v < least {
			least = v
		}
		if v > greatest {
			greatest = v
		}
		d := float64(v) - first
		cells, sum, squares = cells+1, sum+d, squares+float64(d*d)
	}
	*m = moments{cells, first, sum, squares, least, greatest}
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
