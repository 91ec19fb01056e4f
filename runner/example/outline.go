package example

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"
)

// outline walks anticlockwise round the region, through the middles of its
// cells' outer sides. Unlike a ring through their corners, this one never
// touches itself where two cells meet diagonally.
func (r region) outline() orb.Ring {
	inside := func(col, row int) bool {
		return min(col, row) >= 0 && max(col, row) < gridSide && r.inside[row*gridSide+col]
	}
	type side struct{ col, row, east, south int } // a cell, and the way out of it
	cell := slices.Index(r.inside, true)
	first := side{cell % gridSide, cell / gridSide, 0, -1}
	var ring orb.Ring
	for s := first; ; {
		x, y := placed(gridSide).Centre(s.col, s.row)
		ring = append(ring, orb.Point{x + float64(s.east)*cellSize/2, y - float64(s.south)*cellSize/2})
		if s == first && len(ring) > 1 {
			return simplify.DouglasPeucker(1).Ring(ring) // drops the points on straight stretches
		}
		aheadEast, aheadSouth := s.south, -s.east
		switch col, row := s.col+aheadEast, s.row+aheadSouth; {
		case inside(col+s.east, row+s.south):
			s = side{col + s.east, row + s.south, -aheadEast, -aheadSouth}
		case inside(col, row):
			s = side{col, row, s.east, s.south}
		default:
			s = side{s.col, s.row, aheadEast, aheadSouth}
		}
	}
}

// geoJSON keeps the coordinates in metres and names their CRS, as GDAL does.
func geoJSON(regions ...region) ([]byte, error) {
	const (
		collection = `{"type": "FeatureCollection", "description": %q,
"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::%d"}},
"features": [
%s
]}
`
		feature = `{"type": "Feature", "properties": {"name": %q}, "geometry": {"type": "Polygon", "coordinates": [%s]}}`
	)
	var features []string
	for _, r := range regions {
		ring, err := json.Marshal(r.outline())
		if err != nil {
			return nil, err
		}
		features = append(features, fmt.Sprintf(feature, r.name, ring))
	}
	return fmt.Appendf(nil, collection, madeUp, epsg, strings.Join(features, ",\n")), nil
}
