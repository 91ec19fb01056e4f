package gdal

/*
#include <cpl_conv.h>
#include <ogr_srs_api.h>
*/
import "C"

import (
	"math"
	"runtime"
	"sync"
	"unsafe"
)

// Reference is a horizontal coordinate reference system with x to the east and
// y to the north. It is safe for concurrent use.
type Reference struct {
	WKT, Name  string
	Code       string // such as "EPSG:32632"; empty if it has none
	Geographic bool
	Projected  bool
	UTM        bool
	Unit       float64    // metres, or degrees if Geographic, in a unit of x and y
	HeightUnit float64    // metres in a unit of the vertical system it came with; 0 without one
	Use        [4]float64 // west, south, east and north of its area of use; the world if unknown

	handle C.OGRSpatialReferenceH
}

// references guards every Reference's handle, which GDAL changes even on reading.
var references sync.Mutex

// ParseReference reads an authority's code, WKT or a PROJ string.
func ParseReference(text string) (*Reference, error) {
	handle, err := obtain(func(mem *arena) C.OGRSpatialReferenceH {
		handle := C.OSRNewSpatialReference(nil)
		if C.OSRSetFromUserInput(handle, mem.string(text)) != C.OGRERR_NONE {
			C.OSRRelease(handle)
			return nil
		}
		return handle
	})
	if err != nil {
		return nil, err
	}
	defer C.OSRRelease(handle)
	return copyReference(handle), nil
}

// copyReference returns nil for a null handle.
func copyReference(original C.OGRSpatialReferenceH) *Reference {
	if original == nil {
		return nil
	}
	var mem arena
	defer mem.free()
	h := C.OSRClone(original)
	r := &Reference{handle: h, Use: [4]float64{-180, -90, 180, 90}}
	runtime.AddCleanup(r, func(h C.OGRSpatialReferenceH) { C.OSRRelease(h) }, h)
	if C.OSRIsCompound(h) != 0 {
		r.HeightUnit = float64(C.OSRGetTargetLinearUnits(h, mem.string("VERT_CS"), nil))
	}
	if C.OSRGetAxesCount(h) > 2 {
		C.OSRDemoteTo2D(h, nil)
	}
	C.OSRSetAxisMappingStrategy(h, C.OAMS_TRADITIONAL_GIS_ORDER)

	var wkt *C.char
	C.OSRExportToWktEx(h, &wkt, mem.list([]string{"FORMAT=WKT2_2019"})) //nolint:gocritic // of cgo's own code
	r.WKT, r.Name = C.GoString(wkt), C.GoString(C.OSRGetName(h))
	C.VSIFree(unsafe.Pointer(wkt))
	if authority := C.OSRGetAuthorityName(h, nil); authority != nil {
		r.Code = C.GoString(authority) + ":" + C.GoString(C.OSRGetAuthorityCode(h, nil))
	}
	r.Geographic, r.Projected = C.OSRIsGeographic(h) != 0, C.OSRIsProjected(h) != 0
	if r.Geographic {
		r.Unit = float64(C.OSRGetAngularUnits(h, nil)) * 180 / math.Pi
	} else {
		r.Unit, r.UTM = float64(C.OSRGetLinearUnits(h, nil)), C.OSRGetUTMZone(h, nil) != 0
	}
	var west, south, east, north C.double
	if C.OSRGetAreaOfUse(h, &west, &south, &east, &north, nil) != 0 && west >= -180 {
		r.Use = [4]float64{float64(west), float64(south), float64(east), float64(north)}
	}
	return r
}

// use lends the handle to work.
func (r *Reference) use(work func(C.OGRSpatialReferenceH)) {
	references.Lock()
	defer references.Unlock()
	work(r.handle)
	runtime.KeepAlive(r)
}

// Same reports whether coordinates mean the same in both systems.
func (r *Reference) Same(other *Reference) (same bool) {
	if r.WKT == other.WKT {
		return true
	}
	r.use(func(h C.OGRSpatialReferenceH) { same = C.OSRIsSame(h, other.handle) != 0 })
	runtime.KeepAlive(other)
	return same
}

// Transform converts coordinates between two systems. It is safe for concurrent use.
type Transform struct {
	mutex  sync.Mutex
	handle C.OGRCoordinateTransformationH
}

// To finds the way to another system, with the shift of datum.
func (r *Reference) To(target *Reference) (*Transform, error) {
	handle, err := obtain(func(*arena) (handle C.OGRCoordinateTransformationH) {
		r.use(func(h C.OGRSpatialReferenceH) { handle = C.OCTNewCoordinateTransformation(h, target.handle) })
		return handle
	})
	runtime.KeepAlive(target)
	if err != nil {
		return nil, err
	}
	t := &Transform{handle: handle}
	runtime.AddCleanup(t, func(h C.OGRCoordinateTransformationH) { C.OCTDestroyCoordinateTransformation(h) }, handle)
	return t, nil
}

// Apply converts points in place. Those that have no image become NaN, and ok
// is then false.
func (t *Transform) Apply(x, y []float64) (ok bool) {
	if len(x) == 0 {
		return true
	}
	y = y[:len(x)]
	done := make([]C.int, len(x))
	t.mutex.Lock()
	defer t.mutex.Unlock()
	C.OCTTransformEx(t.handle, C.int(len(x)), (*C.double)(&x[0]), (*C.double)(&y[0]), nil, &done[0])
	ok = true
	for i := range x {
		if sum := x[i] + y[i]; done[i] == 0 || math.IsNaN(sum) || math.IsInf(sum, 0) {
			x[i], y[i], ok = math.NaN(), math.NaN(), false
		}
	}
	return ok
}
