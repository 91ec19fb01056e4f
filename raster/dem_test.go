package raster

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// slopeAtCentre gives the slope, and the direction faced from grid north, in degrees.
func slopeAtCentre(t *testing.T, dem *DEM) (slope, aspect float64) {
	g := dem.Geometry
	z := readAll(t, dem.Read, grid.Window{Col: g.Cols / 2, Row: g.Rows / 2, Cols: 1, Rows: 1}.Grow(1))
	east, north := float64(z[5]-z[3])/(2*g.CellWidth), float64(z[1]-z[7])/(2*g.CellHeight)
	return math.Atan(math.Hypot(east, north)) * 180 / math.Pi, math.Mod(math.Atan2(-east, -north)*180/math.Pi+360, 360)
}

func TestPlaneStoredAnyWayIsTheSamePlane(t *testing.T) {
	sin, cos := math.Sincos(math.Pi / 6)
	for name, c := range map[string]struct {
		affine   affine
		keepsAll bool
	}{
		"north-up":     {alpine, true},
		"south-up":     {affine{500000, 10, 0, 5199600, 0, 10}, true},
		"east to west": {affine{500400, -10, 0, 5200000, 0, -10}, true},
		"oblong":       {affine{500000, 25, 0, 5200000, 0, -10}, true},
		"rotated":      {affine{500000, 10 * cos, 10 * sin, 5200000, 10 * sin, -10 * cos}, false},
		"transposed":   {affine{500000, 0, 10, 5200000, -10, 0}, false},
	} {
		t.Run(name, func(t *testing.T) {
			plane := func(y float64) float64 { return 1000 + (y-5200000)/10 }
			dem := openDEM(t, made{crs: utm32, affine: c.affine, cols: 40, rows: 40, value: func(col, row int) float64 {
				return plane(c.affine.at(float64(col)+0.5, float64(row)+0.5).Y())
			}}.write(t), DEMOptions{})
			slope, aspect := slopeAtCentre(t, dem)
			expect.Near(t, "slope", slope, 5.7106, 1e-3)
			expect.Near(t, "aspect", aspect, 180, 1e-2)
			g := dem.Geometry
			heights := readAll(t, dem.Read, g.Whole())
			_, y := g.Centre(0, g.Rows/2)
			expect.Near(t, "height", float64(heights[g.Rows/2*g.Cols+g.Cols/2]), plane(y), 1e-3)
			_, cells := meanOf(heights)
			expect.Near(t, "cells", float64(cells), 1600, 8)
			for i, height := range heights {
				if _, y := g.Centre(0, i/g.Cols); c.keepsAll && (float64(height) != plane(y) || len(heights) != 1600) {
					t.Fatalf("cell %d is %v, want exactly %v", i, height, plane(y))
				}
			}
		})
	}
}

func TestSlopeAndAreaAreTrueInAnyUnit(t *testing.T) {
	// At 60°, 0.001° is 55.80 m of longitude and 111.41 m of latitude on WGS 84.
	const mercatorDegree, foot = 111319.49, 0.3048006
	for name, c := range map[string]struct {
		made
		options DEMOptions
		rise    float64 // per cell eastward
		crs     string
	}{
		"degrees":      {made{crs: "EPSG:4326", affine: affine{8.97, 0.001, 0, 60.03, 0, -0.001}}, DEMOptions{}, 10, utm32},
		"0 to 360":     {made{crs: "EPSG:4326", affine: affine{212.97, 0.001, 0, 60.03, 0, -0.001}}, DEMOptions{}, 10, "EPSG:32606"},
		"across 180":   {made{crs: "EPSG:4326", affine: affine{179.96, 0.001, 0, 60.03, 0, -0.001}}, DEMOptions{}, 10, "EPSG:32660"},
		"southern":     {made{crs: "EPSG:4326", affine: affine{-45.03, 0.001, 0, -59.97, 0, -0.001}}, DEMOptions{}, 10, "EPSG:32723"},
		"no CRS":       {made{affine: affine{8.97, 0.001, 0, 60.03, 0, -0.001}}, DEMOptions{CRS: "4326"}, 10, utm32},
		"target":       {made{crs: "EPSG:4326", affine: affine{8.97, 0.001, 0, 60.03, 0, -0.001}}, DEMOptions{TargetCRS: "EPSG:3035", Resolution: 50}, 10, "EPSG:3035"},
		"Web Mercator": {made{crs: "EPSG:3857", affine: affine{8.97 * mercatorDegree, 111.31949, 0, 8406417, 0, -222.639}}, DEMOptions{}, 10, utm32},
		"feet, given":  {made{crs: "EPSG:2232", affine: affine{3e6, 55.8 / foot, 0, 1.6e6, 0, -111.41 / foot}}, DEMOptions{HeightUnit: "us-ft"}, 10 / foot, "EPSG:32613"},
		"feet, stated": {made{crs: "EPSG:2232+6360", affine: affine{3e6, 55.8 / foot, 0, 1.6e6, 0, -111.41 / foot}}, DEMOptions{}, 10 / foot, "EPSG:32613"},
		"band in feet": {made{crs: utm32, affine: affine{5e5, 55.8, 0, 52e5, 0, -111.41}, band: "<UnitType>ft</UnitType>"}, DEMOptions{}, 10 / 0.3048, utm32},
		"packed":       {made{crs: utm32, affine: affine{5e5, 55.8, 0, 52e5, 0, -111.41}, band: "<Scale>0.1</Scale><Offset>50</Offset>"}, DEMOptions{}, 100, utm32},
	} {
		t.Run(name, func(t *testing.T) {
			c.cols, c.rows, c.value = 60, 60, func(col, _ int) float64 { return float64(col) * c.rise }
			dem := openDEM(t, c.write(t), c.options)
			if dem.CRS.String() != c.crs {
				t.Errorf("the grid is in %s, want %s", dem.CRS, c.crs)
			}
			slope, aspect := slopeAtCentre(t, dem)
			expect.Near(t, "slope", slope, 10.16, 0.03)
			expect.Near(t, "aspect", aspect, 270, 3)
			g := dem.Geometry
			_, cells := meanOf(readAll(t, dem.Read, g.Whole()))
			expect.Near(t, "share of the true area", float64(cells)*g.CellWidth*g.CellHeight/(3600*55.8*111.41), 1, 0.02)
			if dem.FileCRS.String() != c.crs {
				expect.Mentions(t, strings.Join(dem.Notes, "\n"), c.crs, fmt.Sprintf("cells of %g m", g.CellWidth))
			}
		})
	}
}

func TestWideAndPolarDEMsGetAnEqualAreaGrid(t *testing.T) {
	for _, a := range []affine{{0, 1, 0, 55, 0, -0.5}, {0, 1, 0, -84, 0, -0.1}} {
		dem := openDEM(t, made{crs: "EPSG:4326", affine: a, cols: 30, rows: 30, value: level(7)}.write(t), DEMOptions{Resolution: 2000})
		expect.Mentions(t, dem.CRS.String(), "equal-area")
		_, cells := meanOf(readAll(t, dem.Read, dem.Geometry.Whole()))
		zone := math.Sin(a[3]*math.Pi/180) - math.Sin((a[3]+30*a[5])*math.Pi/180)
		expect.Near(t, "share of the area on a sphere", float64(cells)*4/(6371*6371*math.Pi/6*zone), 1, 0.015)
	}
}

func TestCoarserCellsAreMeans(t *testing.T) {
	path := made{crs: utm32, cols: 8, rows: 4, value: func(col, row int) float64 { return float64(col*col + 100*row) }}.write(t)
	dem := openDEM(t, path, DEMOptions{Resolution: 40})
	if got, want := readAll(t, dem.Read, dem.Geometry.Whole()), []float32{153.5, 181.5}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	path = made{crs: utm32, cols: 40, rows: 20, value: func(col, _ int) float64 { return float64(col) }}.write(t)
	dem = openDEM(t, path, DEMOptions{Resolution: 200})
	if got, want := readAll(t, dem.Read, dem.Geometry.Whole()), []float32{9.5, 29.5}; !slices.Equal(got, want) {
		t.Errorf("far coarser: got %v, want %v", got, want)
	}
}

func TestHeightsDoNotDependOnTheWindow(t *testing.T) {
	rough := func(col, row int) float64 { return float64((col*7919 + row*104729) % 997) }
	path := made{crs: "EPSG:4326", affine: affine{11.5, 0.001, 0, 47, 0, -0.001}, cols: 400, rows: 300, value: rough}.write(t)
	for _, resolution := range []float64{0, 300, 1000} {
		first, second := openDEM(t, path, DEMOptions{Resolution: resolution}), openDEM(t, path, DEMOptions{Resolution: resolution})
		whole := first.Geometry.Whole().Grow(5)
		want := readAll(t, first.Read, whole)
		var readers sync.WaitGroup
		for i := range 8 {
			readers.Go(func() {
				w := whole.Intersect(grid.Window{Col: whole.Cols*i/8 - 5, Row: whole.Rows*(7-i)/8 - 5, Cols: 61, Rows: 47})
				got := make([]float32, w.Cells())
				if err := second.Read(w, got); err != nil {
					t.Error(err)
				}
				for j, height := range got {
					if other := want[whole.Index(w.Col+j%w.Cols, w.Row+j/w.Cols)]; fmt.Sprint(height) != fmt.Sprint(other) {
						t.Errorf("%v, cell %d: %v, but %v in the whole grid", w, j, height, other)
						return
					}
				}
			})
		}
		readers.Wait()
	}
}

func TestVoidsAreNeverTerrain(t *testing.T) {
	declared := func(code string) string { return "<NoDataValue>" + code + "</NoDataValue>" }
	zero, lowest := 0.0, -3.4e38
	for name, c := range map[string]struct {
		code   float64
		band   string
		given  *float64
		masked bool
		note   string
	}{
		"-9999":              {code: -9999, band: declared("-9999")},
		"-32768":             {code: -32768, band: declared("-32768")},
		"NaN":                {code: math.NaN(), band: declared("nan")},
		"-3.4e38":            {code: -math.MaxFloat32, band: declared("-3.4028234663852886e+38")},
		"mask band":          {code: 0, masked: true},
		"undeclared NaN":     {code: math.NaN()},
		"undeclared -9999":   {code: -9999, note: "-9999 are taken as voids"},
		"undeclared -32768":  {code: -32768, note: "-32768 are taken as voids"},
		"undeclared -3.4e38": {code: -math.MaxFloat32, note: "taken as voids"},
		"undeclared -Inf":    {code: math.Inf(-1), note: "taken as voids"},
		"another declared":   {code: -9999, band: declared("-32768"), note: "taken as voids"},
		"given":              {code: 0, given: &zero},
		"given roughly":      {code: -math.MaxFloat32, given: &lowest},
	} {
		t.Run(name, func(t *testing.T) {
			path := made{crs: utm32, cols: 5, rows: 5, band: c.band, value: func(col, row int) float64 {
				if col == 2 && row == 2 {
					return c.code
				}
				return 200
			}}.write(t)
			if c.masked {
				tool(t, "gdal_translate", "-mask", "1", path, path+".tif")
				path += ".tif"
			}
			for resolution, want := range map[float64]int{0: 24, 5: 96} {
				dem := openDEM(t, path, DEMOptions{Nodata: c.given, Resolution: resolution})
				if mean, cells := meanOf(readAll(t, dem.Read, dem.Geometry.Whole().Grow(2))); mean != 200 || cells != want {
					t.Errorf("resolution %v: %d cells at %v m, want %d at 200", resolution, cells, mean, want)
				}
				expect.Mentions(t, strings.Join(dem.Notes, "\n"), c.note)
			}
		})
	}
}

func TestDeclaredAndUndeclaredVoidsTogether(t *testing.T) {
	path := made{crs: utm32, cols: 3, rows: 1, band: "<NoDataValue>0</NoDataValue>", value: func(col, _ int) float64 { return []float64{0, -9999, 5}[col] }}.write(t)
	dem := openDEM(t, path, DEMOptions{})
	if mean, cells := meanOf(readAll(t, dem.Read, dem.Geometry.Whole())); mean != 5 || cells != 1 {
		t.Errorf("%d cells at %v m, want one at 5", cells, mean)
	}
}

func TestStrayVoidInALargeDEMIsCaught(t *testing.T) {
	const side = 2100 // more cells than are looked at on opening
	path := made{crs: utm32, cols: side, rows: side, value: func(col, row int) float64 {
		if col == 9 && row == 130 {
			return -9999
		}
		return 100
	}}.write(t)
	dem := openDEM(t, path, DEMOptions{})
	refused(t, dem.Read(grid.Window{Cols: 10, Rows: 140}, make([]float32, 1400)), "grid.nodata = -9999")
}

func TestUnfitDEMsAreRefused(t *testing.T) {
	degrees := affine{10, 0.001, 0, 47, 0, -0.001}
	for name, c := range map[string]struct {
		made
		options DEMOptions
		words   []string
	}{
		"no CRS":            {made{}, DEMOptions{}, []string{"made.vrt", "states no CRS", "grid.crs"}},
		"local CRS":         {made{crs: `LOCAL_CS["site"]`}, DEMOptions{}, []string{"states no CRS"}},
		"unknown CRS":       {made{}, DEMOptions{CRS: "EPSG:99999"}, []string{"grid.crs", "EPSG:99999"}},
		"metres as degrees": {made{crs: "EPSG:4326"}, DEMOptions{}, []string{"are not degrees", "-a_srs"}},
		"degrees as metres": {made{affine: degrees}, DEMOptions{CRS: utm32}, []string{"look like degrees"}},
		"another country":   {made{}, DEMOptions{CRS: "EPSG:2056"}, []string{"far from where"}},
		"target in degrees": {made{crs: utm32}, DEMOptions{TargetCRS: "EPSG:4326"}, []string{"grid.target_crs", "not in metres"}},
		"target distorts":   {made{crs: utm32}, DEMOptions{TargetCRS: "EPSG:3857"}, []string{"grid.target_crs", "distorts"}},
		"target elsewhere":  {made{crs: utm32}, DEMOptions{TargetCRS: "EPSG:32654"}, []string{"grid.target_crs", "not made for"}},
		"cells in degrees":  {made{crs: "EPSG:4326", affine: degrees}, DEMOptions{Resolution: 0.0003}, []string{"grid.resolution"}},
		"negative cells":    {made{crs: utm32}, DEMOptions{Resolution: -1}, []string{"grid.resolution"}},
		"one vast cell":     {made{crs: utm32}, DEMOptions{Resolution: 1e6}, []string{"grid.resolution"}},
		"feet unstated":     {made{crs: "EPSG:2232", affine: affine{3e6, 30, 0, 1.6e6, 0, -30}}, DEMOptions{}, []string{"grid.height_unit"}},
		"too high":          {made{crs: utm32, value: level(14000)}, DEMOptions{}, []string{"14000 m", `"ft"`}},
		"unknown unit":      {made{crs: utm32}, DEMOptions{HeightUnit: "ell"}, []string{"grid.height_unit", "ell"}},
		"not heights":       {made{crs: utm32, band: "<UnitType>K</UnitType>"}, DEMOptions{}, []string{"not a unit of height"}},
		"all void":          {made{crs: utm32, value: level(-9999)}, DEMOptions{}, []string{"every cell is void"}},
	} {
		t.Run(name, func(t *testing.T) {
			if c.cols, c.rows = 4, 4; c.value == nil {
				c.value = level(100)
			}
			_, err := OpenDEM(c.write(t), c.options)
			refused(t, err, c.words...)
		})
	}
}

func TestLayerTakesAnyGrid(t *testing.T) {
	g, crs := grid.Geometry{West: 500000, North: 5200000, CellWidth: 30, CellHeight: 30, Cols: 2, Rows: 1}, parseCRS(t, utm32)
	fine := made{cols: 3, rows: 3, value: func(col, row int) float64 { return []float64{0, 90, 0}[col] * float64(row%2) }}.write(t)
	shifted := made{crs: utm32, affine: affine{499970, 30, 0, 5200030, 0, -30}, cols: 2, rows: 3, value: func(col, row int) float64 { return float64(10*row + col) }}.write(t)
	for _, c := range []struct {
		path    string
		nearest bool
		want    string
	}{{fine, false, "[10 NaN]"}, {fine, true, "[90 NaN]"}, {shifted, false, "[11 NaN]"}} {
		layer, err := OpenLayer(c.path, g, crs, LayerOptions{Nearest: c.nearest})
		expect.NoError(t, err)
		if got := fmt.Sprint(readAll(t, layer.Read, g.Whole())); got != c.want || filepath.Base(layer.Files[1]) != "made.raw" {
			t.Errorf("nearest %v: got %s from %v, want %s", c.nearest, got, layer.Files, c.want)
		}
		expect.NoError(t, layer.Close())
	}
}

func TestCRSConvertsBothWays(t *testing.T) {
	// The origin of the Swiss grid, in Bern, as swisstopo gives it on WGS 84.
	crs := parseCRS(t, "epsg:2056")
	x, y := []float64{2600000}, []float64{1200000}
	expect.NoError(t, crs.ToLonLat(x, y))
	expect.Near(t, "longitude", x[0], 7.43863, 1e-4)
	expect.Near(t, "latitude", y[0], 46.95108, 1e-4)
	expect.NoError(t, parseCRS(t, crs.WKT()).FromLonLat(x, y))
	expect.Near(t, "x", x[0], 2600000, 0.01)
	if crs.FromLonLat([]float64{7}, []float64{95}) == nil || (CRS{}).ToLonLat(x, y) == nil {
		t.Error("an impossible conversion gave no error")
	}
}
