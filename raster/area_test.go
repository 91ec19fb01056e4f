package raster

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/grid/basin"
	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
)

// ring is a box in cells of the alpine grid, as GeoJSON.
func ring(col, row, cols, rows float64) string {
	a, b := alpine.at(col, row), alpine.at(col+cols, row+rows)
	return fmt.Sprintf("[[%[1]f,%[2]f],[%[3]f,%[2]f],[%[3]f,%[4]f],[%[1]f,%[4]f],[%[1]f,%[2]f]]", a.X(), a.Y(), b.X(), b.Y())
}

func feature(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, kind, coordinates)
}

// geoJSON states no CRS.
func geoJSON(t *testing.T, features ...string) string {
	return writeFile(t, t.TempDir(), "outline.geojson", `{"type":"FeatureCollection","features":[`+strings.Join(features, ",")+`]}`)
}

func flatDEM(t *testing.T) *DEM {
	return openDEM(t, made{crs: utm32, cols: 20, rows: 20, value: level(100)}.write(t), DEMOptions{})
}

func openArea(t *testing.T, path string, dem *DEM) *Area {
	t.Helper()
	area, err := OpenArea(path, dem, CRS{})
	expect.NoError(t, err)
	t.Cleanup(func() { expect.NoError(t, area.Close()) })
	return area
}

func cellsInside(t *testing.T, area *Area, w grid.Window) int {
	t.Helper()
	inside := slices.Repeat([]bool{true}, w.Cells())
	expect.NoError(t, area.Read(w, inside))
	return len(slices.DeleteFunc(inside, func(in bool) bool { return !in }))
}

func TestOutlineIsTheSameInEveryFormatAndCRS(t *testing.T) {
	// 100 cells less a hole of 4, and a part of 20 of which 12 lie west of the DEM.
	plain := geoJSON(t, feature(`"name":"Ache"`, "MultiPolygon", "[["+ring(5, 5, 10, 10)+","+ring(7, 7, 2, 2)+"],["+ring(-3, 0, 5, 4)+"]]"))
	dem, dir, paths := flatDEM(t), t.TempDir(), []string{plain}
	for name, crs := range map[string]string{"a.shp": "EPSG:31254", "b.gpkg": "EPSG:3035", "c.geojson": "EPSG:4326", "d.kml": "EPSG:4326", "e.shp.zip": "EPSG:3857"} {
		paths = append(paths, filepath.Join(dir, name))
		tool(t, "ogr2ogr", "-s_srs", utm32, "-t_srs", crs, "-dim", "XYZ", filepath.Join(dir, name), plain)
	}
	for _, path := range paths {
		area := openArea(t, path, dem)
		all, onDEM := cellsInside(t, area, area.Window().Grow(2)), cellsInside(t, area, dem.Geometry.Whole())
		features, err := area.Features("")
		expect.NoError(t, err)
		if area.Window() != (grid.Window{Col: -3, Cols: 18, Rows: 15}) || all != 116 || onDEM != 104 || features[0].Name != "Ache" {
			t.Errorf("%s: %s has %d cells in %v, %d on the DEM", path, features[0].Name, all, area.Window(), onDEM)
		}
	}
	expect.Mentions(t, fmt.Sprint(openArea(t, plain, dem).Notes), "states no CRS", utm32)
	expect.Mentions(t, fmt.Sprint(openArea(t, filepath.Join(dir, "a.shp"), dem).Files), "a.shp", "a.dbf", "a.prj")
}

func TestLongEdgesFollowTheirOwnCRS(t *testing.T) {
	// The DEM reaches from 46.9517°N to 46.9535°N. A straight line between the
	// ends of this parallel would pass 1.9 km north of it.
	path := geoJSON(t, feature("", "Polygon", "[[[7,46.95],[11,46.95],[11,48],[7,48],[7,46.95]]]"))
	dem := flatDEM(t)
	if got := cellsInside(t, openArea(t, path, dem), dem.Geometry.Whole()); got != 400 {
		t.Errorf("%d cells are inside, want all 400", got)
	}
}

func TestMaskOnAnyGrid(t *testing.T) {
	dem := flatDEM(t)
	for name, size := range map[string]int{"same": 10, "finer": 2, "coarser": 20} {
		// Inside from 40 m west of the DEM to 60 m into it, and from 20 m to 80 m down.
		mask := made{affine: affine{499900, float64(size), 0, 5200000, 0, -float64(size)}, cols: 400 / size, rows: 400 / size, value: func(col, row int) float64 {
			if col*size >= 60 && col*size < 160 && row*size >= 20 && row*size < 80 {
				return 2148
			}
			return float64(row%2) * -9999
		}}
		area := openArea(t, mask.write(t), dem)
		features, _ := area.Features("")
		if got := cellsInside(t, area, dem.Geometry.Whole().Grow(20)); got != 60 || area.Window() != (grid.Window{Col: -4, Row: 2, Cols: 10, Rows: 6}) || features != nil {
			t.Errorf("%s: %d cells in %v", name, got, area.Window())
		}
	}
	empty := openArea(t, made{cols: 3, rows: 3, value: level(0)}.write(t), dem)
	if empty.Window().Cells() != 0 || cellsInside(t, empty, dem.Geometry.Whole()) != 0 {
		t.Error("an empty mask has cells")
	}
}

func TestFeaturesGetDistinctNames(t *testing.T) {
	square := "[" + ring(0, 0, 2, 2) + "]"
	area := openArea(t, geoJSON(t,
		feature(`"area":1.5,"river":"Inn","gauge_id":7`, "Polygon", square),
		feature(`"area":2.5,"river":"Inn","gauge_id":8`, "Polygon", square),
		feature(`"area":3.5,"gauge_id":9`, "Polygon", square),
		feature("", "Point", "[500000,5200000]")), flatDEM(t))
	for field, want := range map[string]string{"": "7,8,9,", "RIVER": "Inn,Inn (2),3,"} {
		features, err := area.Features(field)
		expect.NoError(t, err)
		got := ""
		for _, f := range features {
			got += f.Name + ","
		}
		if got != want {
			t.Errorf("field %q gives %s, want %s", field, got, want)
		}
	}
	_, err := area.Features("stream")
	refused(t, err, "stream", "area, river, gauge_id")
	expect.Mentions(t, fmt.Sprint(area.Notes), "points or lines")
}

func TestUnfitOutlinesAreRefused(t *testing.T) {
	square, twoLayers := geoJSON(t, feature("", "Polygon", "["+ring(0, 0, 2, 2)+"]")), filepath.Join(t.TempDir(), "two.gpkg")
	tool(t, "ogr2ogr", "-a_srs", utm32, "-nln", "basins", twoLayers, square)
	tool(t, "ogr2ogr", "-a_srs", utm32, "-nln", "lakes", "-update", twoLayers, square)
	dem := flatDEM(t)
	for path, words := range map[string]string{
		twoLayers:  "basins, lakes",
		geoJSON(t): "no polygons",
		geoJSON(t, feature("", "LineString", "[[9,47],[9.1,47]]")):                "no polygons",
		geoJSON(t, feature("", "Polygon", "[[[99,0],[99.1,0],[99,0.1],[99,0]]]")): "far from the DEM",
	} {
		_, err := OpenArea(path, dem, CRS{})
		refused(t, err, path, words)
	}
}

func TestWritePolygons(t *testing.T) {
	dem := flatDEM(t)
	features, err := openArea(t, geoJSON(t, feature(`"name":"雪代 'a'"`, "Polygon", "["+ring(0, 0, 4, 3)+"]")), dem).Features("")
	expect.NoError(t, err)
	features = append(features, basin.Feature{Name: "b", Shape: features[0].Shape})
	passing := filepath.Join(t.TempDir(), "basins.part")
	expect.NoError(t, WritePolygons(passing, "basins", dem.CRS, features, []Column{{"melt_mm", []float64{12.5, float64(nan)}}}))
	expect.Mentions(t, tool(t, "ogrinfo", "-al", passing), "GPKG", `ID["EPSG",32632]]`, "name (String) = 雪代 'a'", "melt_mm (Real) = 12.5", "melt_mm (Real) = (null)", "500040 5199970")
}
