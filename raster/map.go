package raster

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/raster/internal/gdal"
)

const (
	mapNodata = -9999
	stripRows = 256 // and the side of a tile in the file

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
// A large map needs room for an uncompressed copy beside path. On failure path
// may hold part of a file, so write to a passing name and rename it. Several maps
// may be written at once.
func WriteMap(path string, m Map, read func(w grid.Window, values []float32) error) (Statistics, error) {
	g := m.Geometry
	if g.Cols <= 0 || g.Rows <= 0 {
		return Statistics{}, fmt.Errorf("writing %s: the map has no cells", path)
	}
	draft, discard, err := newDraft(path, g)
	if err != nil {
		return Statistics{}, writeFailed(path, err)
	}
	defer discard()

	var sums moments
	levels := newPyramid(draft.Band(), g.Cols, g.Rows, m.Categorical)
	for row := 0; row < g.Rows; row += stripRows {
		w := grid.Window{Row: row, Cols: g.Cols, Rows: min(stripRows, g.Rows-row)}
		values := levels.next(w.Rows)
		if err := read(w, values); err != nil {
			return Statistics{}, err
		}
		sums.addAndMarkVoids(values)
		if err := levels.flush(); err != nil {
			return Statistics{}, writeFailed(path, err)
		}
	}
	statistics := sums.statistics()
	if err := draft.SetHeader(m.header(statistics)); err != nil {
		return Statistics{}, writeFailed(path, err)
	}
	return statistics, writeFailed(path, draft.Copy("COG", path, cogOptions(g)...))
}

func writeFailed(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("writing %s: %w", path, err)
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

func cogOptions(g grid.Geometry) []string {
	options := []string{fmt.Sprint("BLOCKSIZE=", stripRows), "OVERVIEWS=FORCE_USE_EXISTING", "COMPRESS=DEFLATE", "LEVEL=1"}
	// Overviews add a third, and the values may not compress at all.
	if paddedCells := (g.Cols + stripRows) * (g.Rows + stripRows); 4*paddedCells*3/2 >= 1<<32 {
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
