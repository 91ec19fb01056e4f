package example

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/raster"
)

// writeDEM asks for the heights a window at a time, so any size will do.
func writeDEM(path string, side int, height func(col, row int) float64) error {
	crs, err := raster.ParseCRS(fmt.Sprint("EPSG:", epsg))
	if err != nil {
		return err
	}
	dem := raster.Map{Geometry: placed(side), CRS: crs, Description: "Elevation. " + madeUp, Unit: "m"}
	_, err = raster.WriteMap(path, dem, func(w grid.Window, values []float32) error {
		for row := range w.Rows {
			for col := range w.Cols {
				values[row*w.Cols+col] = float32(height(w.Col+col, w.Row+row))
			}
		}
		return nil
	})
	return err
}

func (s surface) geoTIFF() ([]byte, error) {
	dir, err := os.MkdirTemp("", "yukishiro-example")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // a leftover in the temporary folder does no harm
	path := filepath.Join(dir, "dem.tif")
	if err := writeDEM(path, s.side, s.at); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}
