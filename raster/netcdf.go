package raster

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/yukishiro-hydro/yukishiro/raster/internal/gdal"
)

// NetCDF is an open NetCDF file. It is safe for concurrent use until Close.
type NetCDF struct {
	// Variables are those of the root group that hold numbers, in the file's order.
	Variables []*Variable

	arrays *gdal.Arrays
}

// Variable is an array of numbers in a NetCDF file.
type Variable struct {
	Name       string
	Dimensions []string
	Shape      []int
	Attributes map[string]string // those that are text, such as "units"

	path    string
	arrays  *gdal.Arrays
	numbers map[string][]float64
}

func signature(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close() //nolint:errcheck // it is only read
	start := make([]byte, 4)
	n, _ := io.ReadFull(f, start)
	return start[:n]
}

func isClassic(start []byte) bool {
	return len(start) == 4 && bytes.HasPrefix(start, []byte("CDF")) && start[3] <= 5
}

// IsNetCDF reports whether a file begins as NetCDF does, whatever its name.
func IsNetCDF(path string) bool {
	start := signature(path)
	return isClassic(start) || string(start) == "\x89HDF"
}

// OpenNetCDF opens a file of any NetCDF format.
func OpenNetCDF(path string) (*NetCDF, error) {
	name, err := localName(path)
	if err != nil {
		return nil, err
	}
	start := signature(name)
	switch {
	case string(start) == "GRIB":
		return nil, refuse(path, "it is GRIB, not NetCDF", "download it as NetCDF, or convert it with grib_to_netcdf")
	case !IsNetCDF(name):
		return nil, refuse(path, "it is not NetCDF", "give a NetCDF file; a table of weather belongs under [[station]]")
	}
	arrays, described, err := gdal.OpenArrays(name)
	if err != nil {
		return nil, damaged(path, err)
	}
	file, dataBytes := &NetCDF{arrays: arrays}, 0.0
	for _, a := range described {
		file.Variables = append(file.Variables, &Variable{a.Name, a.Dimensions, a.Shape, a.Text, path, arrays, a.Numbers})
		size := float64(a.ValueBytes)
		for _, length := range a.Shape {
			size *= float64(length)
		}
		dataBytes += size
	}
	// The library reads zeros past the end of a classic file, without a word.
	if info, err := os.Stat(name); err == nil && isClassic(start) && float64(info.Size()) < dataBytes {
		return nil, errors.Join(damaged(path, fmt.Errorf("it has %d bytes of the %.0f that its header lists", info.Size(), dataBytes)), file.Close())
	}
	return file, nil
}

// Variable is nil if the file has none of that name.
func (n *NetCDF) Variable(name string) *Variable {
	if i := slices.IndexFunc(n.Variables, func(v *Variable) bool { return v.Name == name }); i >= 0 {
		return n.Variables[i]
	}
	return nil
}

// Close releases the file.
func (n *NetCDF) Close() error { return n.arrays.Close() }

// CRS is the variable's grid mapping; zero if it has none.
func (v *Variable) CRS() CRS { return newCRS(v.arrays.Reference(v.Name)) }

// Read gives a block of values, last dimension fastest, from a start and a count
// for each dimension. Fill values become NaN, and the others are then unpacked
// by the variable's scale and offset.
func (v *Variable) Read(start, count []int) ([]float64, error) {
	if len(start) != len(v.Shape) || len(count) != len(v.Shape) {
		return nil, fmt.Errorf("%s: %s has %d dimensions", v.path, v.Name, len(v.Shape))
	}
	values, err := v.arrays.Read(v.Name, start, count)
	if err != nil {
		return nil, damaged(v.path, err)
	}
	fills := slices.Concat(v.numbers["_FillValue"], v.numbers["missing_value"])
	for _, fill := range slices.Clone(fills) { // a double may mark the gaps in floats
		fills = append(fills, float64(float32(fill)))
	}
	scale, offset := v.number("scale_factor", 1), v.number("add_offset", 0)
	for i, stored := range values {
		if math.Abs(stored) > 1e30 || slices.Contains(fills, stored) { // the default fill is 9.97e36
			values[i] = math.NaN()
		} else {
			values[i] = float64(stored*scale) + offset
		}
	}
	return values, nil
}

func (v *Variable) number(attribute string, otherwise float64) float64 {
	if numbers := v.numbers[attribute]; len(numbers) > 0 {
		return numbers[0]
	}
	return otherwise
}
