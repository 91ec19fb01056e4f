package raster

import (
	"errors"

	"github.com/yukishiro-hydro/yukishiro/grid"
)

// LayerOptions settle how a raster is brought onto the model's grid.
type LayerOptions struct {
	// Nearest takes the value at each cell's centre, as classes and dates need.
	// Otherwise values are interpolated, or averaged if the raster is finer.
	Nearest bool
	// Fallback is the CRS of a file that states none; by default the grid's.
	Fallback CRS
}

// Layer is the first band of any raster, seen on the model's grid.
type Layer struct {
	Files []string // every file behind it

	view *view
}

// OpenLayer opens a raster in any CRS and resolution. One that shares the cells
// of the grid is read as it is.
func OpenLayer(path string, g grid.Geometry, crs CRS, options LayerOptions) (*Layer, error) {
	if options.Fallback.IsZero() {
		options.Fallback = crs
	}
	s, err := openSource(path, options.Fallback)
	if err != nil {
		return nil, err
	}
	v, err := newView(s, g, crs, g.Whole(), options.Nearest)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return &Layer{Files: s.files, view: v}, nil
}

// Read fills values for a window, with NaN where the raster has none and outside
// the grid. It is safe for concurrent use.
func (l *Layer) Read(w grid.Window, values []float32) error { return l.view.read(w, values) }

// Close releases the file.
func (l *Layer) Close() error { return l.view.close() }
