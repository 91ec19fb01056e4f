package madeup

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
)

// Raster is a made-up DEM, mask or map.
type Raster struct {
	Cols, Rows int
	Value      func(col, row int) float64 // NaN is a void
	// CRS and Transform, which is GDAL's, default to cells of [CellSize] from [West] and [North] in UTM zone 32N.
	CRS       string
	Transform [6]float64
}

// The default grid, in metres. Its corner is at 9°E and 46.95°N, where grid north is true north.
const (
	West     = 500000
	North    = 5200000
	CellSize = 100
)

// Flat is level ground.
func Flat(cols, rows int, height float64) Raster {
	return Raster{Cols: cols, Rows: rows, Value: func(int, int) float64 { return height }}
}

// Hills are ridges and valleys between 1,000 and 2,000 m, steep enough to cast shadows.
func Hills(cols, rows int) Raster {
	return Raster{Cols: cols, Rows: rows, Value: func(col, row int) float64 {
		x, y := float64(col), float64(row)
		return 1500 + 300*math.Sin(x/5+0.3)*math.Cos(y/7) + 200*math.Sin((x+2*y)/11)
	}}
}

// Without is the raster with voids.
func (r Raster) Without(void func(col, row int) bool) Raster {
	value := r.Value
	r.Value = func(col, row int) float64 {
		if void(col, row) {
			return math.NaN()
		}
		return value(col, row)
	}
	return r
}

// SouthUp is the same ground, on the default grid, stored from south to north.
func (r Raster) SouthUp() Raster {
	value := r.Value
	r.Value = func(col, row int) float64 { return value(col, r.Rows-1-row) }
	r.Transform = [6]float64{West, CellSize, 0, North - CellSize*float64(r.Rows), 0, CellSize}
	return r
}

// Grid is a DEM with the number of its cells that have a height.
type Grid struct {
	Raster
	Cells int
}

// AwkwardGrids are the shapes that every part of the model must get through.
func AwkwardGrids() map[string]Grid {
	return map[string]Grid{
		"a single cell":        {Hills(1, 1), 1},
		"a single row":         {Hills(70, 1), 70},
		"a single column":      {Hills(1, 70), 70},
		"all nodata":           {Hills(5, 5).Without(func(int, int) bool { return true }), 0},
		"south-up":             {Hills(9, 7).SouthUp(), 63},
		"ragged edge tiles":    {Hills(65, 65), 65 * 65},
		"a void in the middle": {Hills(5, 5).Without(func(col, row int) bool { return col == 2 && row == 2 }), 24},
		"a tile of voids":      {Hills(130, 3).Without(func(col, _ int) bool { return col/64 == 1 }), 66 * 3},
		"lone cells":           {Hills(9, 9).Without(func(col, row int) bool { return col%2+row%2 > 0 }), 25},
	}
}

// WriteRaster writes a VRT file, and its values beside it with ".raw" added to the name.
func (f Folder) WriteRaster(name string, r Raster) {
	f.TB.Helper()
	var raw []byte
	for i := range r.Cols * r.Rows {
		raw = binary.LittleEndian.AppendUint32(raw, math.Float32bits(float32(r.Value(i%r.Cols, i/r.Cols))))
	}
	f.Write(name+".raw", string(raw))
	a := cmp.Or(r.Transform, [6]float64{West, CellSize, 0, North, 0, -CellSize})
	f.Write(name, fmt.Sprintf(`<VRTDataset rasterXSize="%d" rasterYSize="%d">
  <SRS>%s</SRS>
  <GeoTransform>%v,%v,%v,%v,%v,%v</GeoTransform>
  <VRTRasterBand dataType="Float32" band="1" subClass="VRTRawRasterBand">
    <UnitType>m</UnitType>
    <SourceFilename relativeToVRT="1">%s.raw</SourceFilename>
    <ByteOrder>LSB</ByteOrder>
  </VRTRasterBand>
</VRTDataset>
`, r.Cols, r.Rows, cmp.Or(r.CRS, "EPSG:32632"), a[0], a[1], a[2], a[3], a[4], a[5], name))
}
