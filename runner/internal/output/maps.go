package output

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/yukishiro-hydro/yukishiro/grid"
	"github.com/yukishiro-hydro/yukishiro/raster"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/engine"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/pool"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/variables"
)

const bandsMap = "bands.tif"

// layerNames gives the file of each of the plan's maps. Times are on the run's
// clock; one that comes twice as summer time ends has its offset the second time.
func layerNames(p *engine.Plan) []string {
	names, taken := make([]string, len(p.Layers)), map[string]bool{}
	for i, layer := range p.Layers {
		for _, layout := range []string{"20060102T1504", "20060102T1504-0700"} {
			names[i] = fmt.Sprintf("maps/%[1]s/%[1]s_%s.tif", layer.Name, p.Timeline.Time(layer.Boundary).Format(layout))
			if !taken[names[i]] {
				break
			}
		}
		if layer.Season != 0 {
			names[i] = fmt.Sprintf("seasons/%d/%s.tif", layer.Season, layer.Name)
		}
		taken[names[i]] = true
	}
	return names
}

// Window is the part of the DEM's grid that the maps cover.
func (r *Result) Window() grid.Window {
	if r.Settings.Output.Extent == config.ExtentDEM {
		return r.Domain.Geometry.Whole()
	}
	return r.Domain.Extent
}

func (r *Result) writeMaps(ctx context.Context) error {
	names := layerNames(r.Plan)
	var written atomic.Int64
	return pool.Each(ctx, r.Workers, len(names)+1, func(ctx context.Context, _, i int) error {
		defer func() { r.Progress(float64(written.Add(1)) / float64(len(names)+1)) }()
		if i == len(names) {
			return r.writeMap(ctx, bandsMap, r.describe(variables.BandMap()), r.readBands)
		}
		return r.writeMap(ctx, names[i], r.describeLayer(r.Plan.Layers[i]),
			func(w grid.Window, values []float32) error { return r.ReadLayer(i, w, values) })
	})
}

func (r *Result) describe(v variables.Variable) raster.Map {
	return raster.Map{
		Geometry: r.Domain.Geometry.Crop(r.Window()), CRS: r.Domain.CRS,
		Description: v.Description, Unit: v.Unit, Categorical: v.Categorical(),
		Metadata: map[string]string{"VARIABLE": string(v.Name)},
	}
}

func (r *Result) describeLayer(layer engine.Layer) raster.Map {
	m, t := r.describe(layer.Variable), r.Plan.Timeline
	m.Start, m.End = layer.From, t.Time(layer.Boundary)
	if layer.Kind == variables.State {
		m.Start = m.End
	}
	if layer.Season != 0 {
		m.Metadata["WATER_YEAR"] = strconv.Itoa(layer.Season)
	}
	if layer.Kind == variables.Date {
		m.Metadata["DAY_1"] = t.FirstDay(layer.Boundary - 1).Format(time.DateOnly)
	}
	return m
}

// writeMap takes a reader of windows on the DEM's grid.
func (r *Result) writeMap(ctx context.Context, name string, m raster.Map, read func(grid.Window, []float32) error) error {
	origin := r.Window()
	return r.Folder.Place(name, func(passing string) error {
		_, err := raster.WriteMap(passing, m, func(w grid.Window, values []float32) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.Col, w.Row = w.Col+origin.Col, w.Row+origin.Row
			return read(w, values)
		})
		return err
	})
}

func (r *Result) readBands(w grid.Window, values []float32) error {
	if err := r.Domain.ReadHeights(w, values); err != nil {
		return err
	}
	bands, band := r.Domain.Bands, 0
	for i, height := range values {
		if z := float64(height); !math.IsNaN(z) {
			if z < bands[band].Low || z >= bands[band].High {
				band = bands.Of(height)
			}
			values[i] = float32(band + 1)
		}
	}
	return nil
}
