package raster

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/raster/internal/gdal"
)

const (
	mapNodata = -9999
	stripRows = 256

	// A map is put together in memory up to this many cells, and else on disk.
	mostCellsInMemory = 6 << 20
)

// Map describes a map to be written.
type Map struct {
	Geometry          grid.Geometry
	CRS               CRS
	Description, Unit string
	// Start and End are the interval that a flux is summed over. A state has only
	// End, or both alike. They may be zero.
	Start, End time.Time
	// Categorical is for classes and dates, whose overviews must not be averages.
	Categorical bool
	Metadata    map[string]string
}

// WriteMap writes a Float32 cloud-optimised GeoTIFF that holds its description
// and statistics. It calls read for strips of 256 whole rows, from the north; NaN
// becomes nodata, -9999. The same input gives the same bytes.
//
// A large map needs room for an uncompressed copy beside path. A killed process
// may leave part of a file, so write to a passing name and rename it; errors
// leave it to the caller to name the file. Several maps may be written at once.
func WriteMap(path string, m Map, read func(w grid.Window, values []float32) error) (Statistics, error) {
	if m.Geometry.Cols <= 0 || m.Geometry.Rows <= 0 {
		return Statistics{}, errors.New("the map has no cells")
	}
	var sums moments
	err := writeNew(path, func(name string) error {
		draft, discard, err := newDraft(name, m.Geometry)
		if err != nil {
			return err
		}
		defer discard()
		room, _ := spareStrips.Get().(*[]float32)
		defer spareStrips.Put(room)
		levels := newPyramid(draft.Band(), m.Geometry.Cols, m.Geometry.Rows, m.Categorical, room)
		for w := range strips(m.Geometry) {
			values := levels.next(w.Rows)
			if err := read(w, values); err != nil {
				return err
			}
			sums.addAndMarkVoids(values)
			if err := levels.flush(); err != nil {
				return err
			}
		}
		if err := draft.SetHeader(m.header(sums.statistics())); err != nil {
			return err
		}
		return draft.Copy("COG", name, cogOptions(m.Geometry, sums.changes)...)
	})
	return sums.statistics(), err
}

func strips(g grid.Geometry) iter.Seq[grid.Window] {
	return func(yield func(grid.Window) bool) {
		for row := 0; row < g.Rows && yield(grid.Window{Row: row, Cols: g.Cols, Rows: min(stripRows, g.Rows-row)}); {
			row += stripRows
		}
	}
}

// writeNew leaves a whole file at path, or none. It removes an old file itself:
// GDAL would also remove what it takes for that file's side files.
func writeNew(path string, write func(name string) error) error {
	name, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if err := os.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err = write(name); err != nil {
		_ = os.Remove(name) // it may never have been made
	}
	return err
}

// newDraft makes the raster that the COG is copied from: that driver only copies.
func newDraft(path string, g grid.Geometry) (draft *gdal.Dataset, discard func(), err error) {
	overviews := overviewCount(g.Cols, g.Rows)
	if g.Whole().Cells() <= mostCellsInMemory {
		draft, err = gdal.Create("MEM", "", g.Cols, g.Rows, overviews)
		return draft, func() { _ = draft.Close() }, err
	}
	name := path + ".draft"
	draft, err = gdal.Create("GTiff", name, g.Cols, g.Rows, overviews, "TILED=YES", "BIGTIFF=YES", "SPARSE_OK=YES")
	// By then the map is whole or has failed, whatever becomes of the draft.
	discard = func() { _ = errors.Join(draft.Close(), os.Remove(name)) }
	if err != nil {
		discard()
	}
	return draft, discard, err
}

// cogOptions needs the number of cells that differ from the one before.
func cogOptions(g grid.Geometry, changes int) []string {
	tile := 256
	if overviewCount(g.Cols, g.Rows) == 0 { // one tile that just fits, in TIFF's steps of 16
		tile = max((max(g.Cols, g.Rows)+15)/16*16, 128)
	}
	stored := ((g.Cols + tile - 1) / tile * tile) * ((g.Rows + tile - 1) / tile * tile)
	options := []string{fmt.Sprint("BLOCKSIZE=", tile), "OVERVIEWS=FORCE_USE_EXISTING"}
	// Deflate shrinks runs of nodata or zero to nothing. The last digits of other
	// values are as good as random: it takes three times as long as all the rest
	// of the writing to save a seventh of those.
	if changes > stored/2 {
		options = append(options, "COMPRESS=NONE")
	} else {
		options = append(options, "COMPRESS=DEFLATE", "LEVEL=1")
	}
	// At four bytes a cell and a third more for overviews, with room to spare.
	if 6*stored >= 1<<32 {
		return append(options, "BIGTIFF=YES")
	}
	return append(options, "BIGTIFF=NO")
}

func (m Map) header(statistics Statistics) gdal.Header {
	items := map[string]string{}
	if m.Description != "" {
		items["TIFFTAG_IMAGEDESCRIPTION"] = m.Description
	}
	for key, instant := range map[string]time.Time{"time_start": m.Start, "time_end": m.End} {
		if !instant.IsZero() {
			items[key] = instant.Format(time.RFC3339)
		}
	}
	maps.Copy(items, m.Metadata)
	h := gdal.Header{
		Affine: affineOf(m.Geometry), Reference: m.CRS.reference, Nodata: mapNodata,
		Description: m.Description, Unit: m.Unit, BandMetadata: statistics.metadata(m.Geometry.Whole().Cells()),
	}
	for _, key := range slices.Sorted(maps.Keys(items)) {
		h.Metadata = append(h.Metadata, key+"="+items[key])
	}
	return h
}
