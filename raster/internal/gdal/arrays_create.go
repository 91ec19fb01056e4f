package gdal

/*
#include <gdal.h>
*/
import "C"

import (
	"maps"
	"slices"
	"unsafe"
)

// CreateArrays makes a NetCDF-4 file with global attributes.
func CreateArrays(name string, attributes map[string]string) (*Arrays, error) {
	a := &Arrays{}
	err := tryOnArrayThread(func(mem *arena) bool {
		mem.writeAlone()
		format := C.GDALGetDriverByName(mem.string("netCDF"))
		return a.adopt(C.GDALCreateMultiDimensional(format, mem.string(name), nil, mem.list([]string{"CONVENTIONS=CF-1.8"}))) &&
			writeAttributes(mem, attributes, func(key *C.char, text C.GDALExtendedDataTypeH) C.GDALAttributeH {
				return C.GDALGroupCreateAttribute(a.root, key, 0, nil, text, nil)
			})
	})
	if err != nil {
		_ = a.Close() // the first error is the cause
		return nil, err
	}
	return a, nil
}

// writeAttributes leaves out those that are empty.
func writeAttributes(mem *arena, attributes map[string]string, create func(*C.char, C.GDALExtendedDataTypeH) C.GDALAttributeH) bool {
	text := C.GDALExtendedDataTypeCreateString(0)
	defer C.GDALExtendedDataTypeRelease(text)
	for _, key := range slices.Sorted(maps.Keys(attributes)) {
		if attributes[key] == "" {
			continue
		}
		attribute := create(mem.string(key), text)
		written := attribute != nil && C.GDALAttributeWriteString(attribute, mem.string(attributes[key])) != 0
		C.GDALAttributeRelease(attribute)
		if !written {
			return false
		}
	}
	return true
}

// Define adds a variable with its text attributes, and those of its dimensions
// that are new. It is Float32 if ValueBytes is 4, and otherwise Float64.
func (a *Arrays) Define(array Array, options ...string) error {
	return tryOnArrayThread(func(mem *arena) bool {
		var dimensions []C.GDALDimensionH
		for i, name := range array.Dimensions {
			if a.dimensions[name] == nil {
				a.dimensions[name] = C.GDALGroupCreateDimension(a.root, mem.string(name), nil, nil, C.GUInt64(array.Shape[i]), nil)
			}
			dimensions = append(dimensions, a.dimensions[name])
		}
		if slices.Contains(dimensions, nil) {
			return false
		}
		kind := floatType(array.ValueBytes)
		defer C.GDALExtendedDataTypeRelease(kind)
		handle := C.GDALGroupCreateMDArray(a.root, mem.string(array.Name), C.size_t(len(dimensions)), &dimensions[0], kind, mem.list(options))
		if handle == nil {
			return false
		}
		a.arrays[array.Name] = handle
		return writeAttributes(mem, array.Text, func(key *C.char, text C.GDALExtendedDataTypeH) C.GDALAttributeH {
			return C.GDALMDArrayCreateAttribute(handle, key, 0, nil, text, nil)
		})
	})
}

func floatType(bytes int) C.GDALExtendedDataTypeH {
	if bytes == 4 {
		return C.GDALExtendedDataTypeCreate(C.GDT_Float32)
	}
	return C.GDALExtendedDataTypeCreate(C.GDT_Float64)
}

// SetGrid gives a variable its fill value and its grid mapping.
func (a *Arrays) SetGrid(name string, nodata float64, reference *Reference) error {
	return tryOnArrayThread(func(*arena) bool {
		ok := C.GDALMDArraySetNoDataValueAsDouble(a.arrays[name], C.double(nodata)) != 0
		if reference != nil {
			reference.use(func(h C.OGRSpatialReferenceH) { ok = ok && C.GDALMDArraySetSpatialRef(a.arrays[name], h) != 0 })
		}
		return ok
	})
}

// WriteBlock stores a block of a variable.
func WriteBlock[T float32 | float64](a *Arrays, name string, start, count []int, values []T) error {
	first, size, length := block(start, count)
	data, bytes := unsafe.Pointer(&values[:length][0]), int(unsafe.Sizeof(values[0]))
	return tryOnArrayThread(func(*arena) bool {
		kind := floatType(bytes)
		defer C.GDALExtendedDataTypeRelease(kind)
		return C.GDALMDArrayWrite(a.arrays[name], first, size, nil, nil, kind, data, nil, 0) != 0
	})
}
