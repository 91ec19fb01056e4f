package raster

import (
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb/planar"

	"github.com/yukishiro-hydro/yukishiro/testdata/expect"
	"github.com/yukishiro-hydro/yukishiro/testdata/realdata"
)

// The means and the counts of cells with a height are NumPy's, from the raw files.
func TestRealDEMs(t *testing.T) {
	for name, c := range map[string]struct {
		options DEMOptions
		crs     string
		mean    float64
		cells   int // where the file keeps its grid
	}{
		"N42E001.hgt.zip":            {DEMOptions{Resolution: 150}, "EPSG:32631", 1372.5, 0},
		"feet_meras_100m.tif":        {DEMOptions{HeightUnit: "ft"}, "EPSG:5070", 126.807 * 0.3048, 132262},
		"south_nz_1km.tif":           {DEMOptions{}, "", 489.746, 268111},
		"srtm30_central_japan.tif":   {DEMOptions{}, "EPSG:32654", 605.5, 0},
		"srtm_davos_utm32.tif":       {DEMOptions{}, utm32, 2128.094, 373500},
		"srtm_oetztal_4326.tif":      {DEMOptions{}, utm32, 2504.7, 0},
		"srtmgl3_colorado_noprj.asc": {DEMOptions{CRS: "EPSG:4326"}, "EPSG:32613", 2727.4, 0},
		"webmercator_sf.tif":         {DEMOptions{}, "EPSG:32610", 31.276, 0},
	} {
		t.Run(name, func(t *testing.T) {
			dem := openDEM(t, realdata.Path(t, "dem", name), c.options)
			expect.Mentions(t, dem.CRS.String(), c.crs)
			mean, cells := meanOf(readAll(t, dem.Read, dem.Geometry.Whole()))
			if c.cells == 0 {
				expect.Near(t, "mean height", mean, c.mean, c.mean/200)
				return
			}
			expect.Near(t, "mean height", mean, c.mean, 1e-3)
			expect.Near(t, "cells", float64(cells), float64(c.cells), 0)
		})
	}
	_, err := OpenDEM(realdata.Path(t, "dem", "tollgate_wrong_crs.tif"), DEMOptions{})
	refused(t, err, "EPSG:4326", "not degrees")
	_, err = OpenDEM(realdata.Path(t, "era5", "new_hourly_instant.nc"), DEMOptions{})
	refused(t, err, "several rasters", "d2m")
	_, err = OpenDEM(realdata.Path(t, "dem", "srtmgl3_colorado_noprj.asc"), DEMOptions{})
	refused(t, err, `grid.crs = "EPSG:4326"`)
}

func TestRofentalMaskFitsBothDEMs(t *testing.T) {
	var means []float64
	for _, path := range []string{realdata.Path(t, "rofental", "dem_rofental_50.asc"), realdata.Path(t, "dem", "srtm_oetztal_4326.tif")} {
		dem := openDEM(t, path, DEMOptions{CRS: utm32})
		area, err := OpenArea(realdata.Path(t, "rofental", "roi_rofental_50.asc"), dem, parseCRS(t, utm32))
		expect.NoError(t, err)
		w := area.Window()
		heights, inside := readAll(t, dem.Read, w), make([]bool, w.Cells())
		expect.NoError(t, area.Read(w, inside))
		expect.NoError(t, area.Close())
		for i := range heights {
			if !inside[i] {
				heights[i] = nan
			}
		}
		mean, cells := meanOf(heights)
		expect.Near(t, "area in cells of 50 m", float64(cells)*dem.Geometry.CellWidth*dem.Geometry.CellHeight/2500, 39438, float64(100*len(means)))
		means = append(means, mean)
	}
	expect.Near(t, "mean height by SRTM", means[1], means[0], 15)
}

func TestRealOutlines(t *testing.T) {
	for name, c := range map[string]struct {
		crs    string
		affine affine
		area   float64 // km², as the file's own table gives it
	}{
		"outlines/rme_basin_outline.shp":  {"EPSG:32611", affine{519000, 5, 0, 4769000, 0, -5}, 0.3762},
		"outlines/snowline_basin.geojson": {utm32, affine{320000, 50, 0, 5070000, 0, -50}, 116.3},
		"sitter-appenzell/outline.shp":    {utm32, affine{520000, 25, 0, 5240000, 0, -25}, 74.4},
		"rhone-gletsch/outline.shp":       {"EPSG:2056", affine{2669000, 25, 0, 1169000, 0, -25}, 39.4},
	} {
		t.Run(name, func(t *testing.T) {
			dem := openDEM(t, made{crs: c.crs, affine: c.affine, cols: 9, rows: 9, value: level(1)}.write(t), DEMOptions{})
			area := openArea(t, realdata.Path(t, name), dem)
			expect.Near(t, "area", float64(cellsInside(t, area, area.Window()))*c.affine[1]*c.affine[1]/1e6, c.area, c.area/200)
			features, err := area.Features("")
			expect.NoError(t, err)
			expect.Near(t, "area of the shape", math.Abs(planar.Area(features[0].Shape))/1e6, c.area, c.area/200)
			if c.crs == "EPSG:32611" { // NAD27 lies about 80 m west and 200 m north here
				expect.Near(t, "west edge", features[0].Shape.Bound().Left(), 519675-80, 10)
				expect.Near(t, "north edge", features[0].Shape.Bound().Top(), 4768505+200, 10)
				expect.Mentions(t, fmt.Sprint(area.Files), ".prj")
			}
		})
	}
}

func BenchmarkOpenRofental(b *testing.B) {
	for b.Loop() {
		dem, err := OpenDEM(realdata.Path(b, "rofental", "dem_rofental_50.asc"), DEMOptions{CRS: utm32})
		expect.NoError(b, err)
		readAll(b, dem.Read, dem.Geometry.Whole())
		expect.NoError(b, dem.Close())
	}
}
