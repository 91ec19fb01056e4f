package runner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/reanalysis"
	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// GridPoint picks one point of gridded weather, and says how to read it. The
// other fields are the keys of [[gridded]] in a run file.
type GridPoint struct {
	// Near is a longitude and a latitude; nil stands for the middle of the grid.
	Near *orb.Point

	Files                        []string
	Variables, Units             map[series.Variable]string
	Heights, Accumulation, Stamp string
}

// IsGridded reports whether a file is NetCDF, or a zip archive of NetCDF files.
func IsGridded(file string) bool { return reanalysis.IsGridded(file) }

// Read gives the record of the nearest point that has values.
func (g GridPoint) Read() (*series.Series, error) {
	options := reanalysis.Options{
		Files: g.Files, Variables: g.Variables, Units: g.Units, Heights: g.Heights, Accumulation: g.Accumulation, Stamp: g.Stamp,
	}
	var notes []string
	if g.Near == nil {
		points, err := reanalysis.Points(options)
		if err != nil {
			return nil, err
		}
		var middle orb.Point
		for _, p := range points {
			middle[0] += math.Remainder(p.Lon-points[0].Lon, 360) / float64(len(points))
			middle[1] += p.Lat / float64(len(points))
		}
		g.Near = &orb.Point{math.Remainder(points[0].Lon+middle[0], 360), middle[1]}
		if len(points) > 1 {
			notes = append(notes, fmt.Sprintf("this is the middle one of %d grid points; --lon and --lat pick another", len(points)))
		}
	}
	options.Box = &orb.Bound{Min: *g.Near, Max: *g.Near}
	around, err := reanalysis.Read(options)
	if err != nil {
		return nil, err
	}
	distance := func(s *series.Series) float64 {
		return math.Hypot(math.Remainder(s.Lon-g.Near.Lon(), 360)*math.Cos(s.Lat*math.Pi/180), s.Lat-g.Near.Lat())
	}
	nearest := slices.MinFunc(around, func(a, b *series.Series) int { return cmp.Compare(distance(a), distance(b)) })
	nearest.Notes = append(notes, nearest.Notes...)
	return nearest, nil
}
