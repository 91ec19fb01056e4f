package gdal

/*
#include <gdal.h>
*/
import "C"

import "unsafe"

// writeAlone keeps GDAL from writing side files, and from listing a folder of
// thousands of maps in search of them.
func (a *arena) writeAlone() {
	a.configure("GDAL_PAM_ENABLED", "NO")
	a.configure("GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR")
}

// Create makes a raster of one Float32 band, with empty overviews that each halve
// the one before.
func Create(driver, name string, cols, rows, overviews int, options ...string) (*Dataset, error) {
	d, err := dataset(func(mem *arena) C.GDALDatasetH {
		mem.writeAlone()
		mem.configure("GTIFF_DIRECT_IO", "YES")
		format := C.GDALGetDriverByName(mem.string(driver))
		return C.GDALCreate(format, mem.string(name), C.int(cols), C.int(rows), 1, C.GDT_Float32, mem.list(options))
	})
	if err != nil || overviews == 0 {
		return d, err
	}
	factors := make([]C.int, overviews)
	for i := range factors {
		factors[i] = 2 << i
	}
	err = try(func(mem *arena) bool {
		mem.writeAlone()
		return C.GDALBuildOverviews(d.handle, mem.string("NONE"), C.int(overviews), &factors[0], 0, nil, nil, nil) == C.CE_None
	})
	if err != nil {
		_ = d.Close() // the first error is the cause
		return nil, err
	}
	return d, nil
}

// Overview counts from 0, the largest.
func (b Band) Overview(level int) Band { return Band{C.GDALGetOverview(b.handle, C.int(level))} }

// WriteRows stores whole rows, and leaves none of them in the block cache.
func (b Band) WriteRows(row int, values []float32) error {
	cols := int(C.GDALGetRasterBandXSize(b.handle))
	if err := b.transfer(C.GF_Write, 0, row, cols, len(values)/cols, unsafe.Pointer(&values[0]), C.GDT_Float32); err != nil {
		return err
	}
	return try(func(*arena) bool { return C.GDALFlushRasterCache(b.handle) == C.CE_None })
}

// Header is what a raster says of its values.
type Header struct {
	Affine                 [6]float64
	Reference              *Reference // may be nil
	Nodata                 float64
	Description, Unit      string
	Metadata, BandMetadata []string // KEY=value
}

// SetHeader describes the raster and its first band.
func (d *Dataset) SetHeader(h Header) error {
	affine := h.Affine
	return try(func(mem *arena) bool {
		band := d.Band().handle
		C.GDALSetDescription(C.GDALMajorObjectH(band), mem.string(h.Description))
		status := C.GDALSetGeoTransform(d.handle, (*C.double)(&affine[0])) |
			C.GDALSetRasterNoDataValue(band, C.double(h.Nodata)) |
			C.GDALSetRasterUnitType(band, mem.string(h.Unit)) |
			C.GDALSetMetadata(C.GDALMajorObjectH(d.handle), mem.list(h.Metadata), nil) |
			C.GDALSetMetadata(C.GDALMajorObjectH(band), mem.list(h.BandMetadata), nil)
		if h.Reference != nil {
			h.Reference.use(func(reference C.OGRSpatialReferenceH) { status |= C.GDALSetSpatialRef(d.handle, reference) })
		}
		return status == C.CE_None
	})
}

// Copy writes the raster to a file and closes that.
func (d *Dataset) Copy(driver, name string, options ...string) error {
	return try(func(mem *arena) bool {
		mem.writeAlone()
		mem.configure("GDAL_VALIDATE_CREATION_OPTIONS", "NO") // which parses the driver's XML each time
		format := C.GDALGetDriverByName(mem.string(driver))
		written := C.GDALCreateCopy(format, mem.string(name), d.handle, 0, mem.list(options), nil, nil)
		if written == nil {
			return false
		}
		C.GDALClose(written)
		return true
	})
}
