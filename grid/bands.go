package grid

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Band is the cells with heights from Low up to, but not including, High.
type Band struct {
	Low, High float64
	Mean      float64 // of its cells, so that the bands keep the basin's mean height
	Cells     int64
}

// Bands are the elevation bands that hold any cell, from the lowest up.
type Bands []Band

// Of is the index of the band of a height that was counted.
func (b Bands) Of(height float32) int {
	i, _ := slices.BinarySearchFunc(b, float64(height), func(band Band, height float64) int {
		if height >= band.High {
			return -1
		}
		return 1
	})
	return min(i, len(b)-1)
}

// BandCounter sorts heights into bands of one width.
type BandCounter struct {
	width float64
	bands map[float64]*Band // by Low; Mean holds the sum
	last  *Band
}

// NewBandCounter starts a count with a width in metres.
func NewBandCounter(width float64) *BandCounter {
	return &BandCounter{width: width, bands: map[float64]*Band{}, last: &Band{}}
}

// Add counts a cell.
func (c *BandCounter) Add(height float32) {
	z := float64(height)
	if z < c.last.Low || z >= c.last.High {
		index := math.Floor(z / c.width)
		low := index * c.width
		if c.bands[low] == nil {
			c.bands[low] = &Band{Low: low, High: (index + 1) * c.width}
		}
		c.last = c.bands[low]
	}
	c.last.Cells++
	c.last.Mean += z
}

// Bands gives the bands counted so far.
func (c *BandCounter) Bands() Bands {
	var bands Bands
	for band := range maps.Values(c.bands) {
		bands = append(bands, Band{band.Low, band.High, band.Mean / float64(band.Cells), band.Cells})
	}
	slices.SortFunc(bands, func(a, b Band) int { return cmp.Compare(a.Low, b.Low) })
	return bands
}
