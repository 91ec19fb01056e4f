package forcing

import (
	"errors"
	"fmt"
	"math"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/domain"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
)

const (
	farAway = 100e3 // m from the basin
	// offTheGround is how far a station's height may differ from the DEM's, in m. A coarse DEM misses summits by less.
	offTheGround = 500
)

// place reports whether the station has a position of its own.
func (l *loader) place(station *Station, given config.Position) (placed bool, err error) {
	switch record := station.record; {
	case !given.IsZero():
		station.Place, err = l.locate(station, given)
	case known(record.Lon) && known(record.Lat):
		station.Place, err = l.domain.AtDegrees(record.Lon, record.Lat)
	case len(l.settings.Stations) == 1 && len(l.settings.Gridded) == 0:
		station.Place = l.Middle
		return false, nil
	default:
		err = errors.New("each of several stations needs a position")
	}
	if err != nil {
		return false, l.settings.Fault(station.key, err.Error(), "give x and y in the DEM's CRS, or lon and lat")
	}
	if distance := l.domain.Distance(station.Place); distance > farAway {
		l.warn(fmt.Sprintf("%s lies %.0f km from the basin, at longitude %.2f° and latitude %.2f°. Check its position.",
			station.Name, distance/1000, station.Lon, station.Lat))
	}
	return true, nil
}

// locate catches x and y that are in metres for a DEM in degrees, and the reverse.
func (l *loader) locate(station *Station, given config.Position) (domain.Place, error) {
	place, err := l.domain.Locate(given)
	if given.X == nil || err == nil && l.domain.Distance(place) <= farAway {
		return place, err
	}
	x, y := *given.X, *given.Y
	if math.Abs(x) <= 360 && math.Abs(y) <= 90 {
		if inDegrees, degreesErr := l.domain.AtDegrees(x, y); degreesErr == nil && l.domain.Distance(inDegrees) <= farAway {
			err = errors.New("x and y look like degrees, and the DEM is not in degrees")
		}
		return place, err
	}
	crs := l.domain.CRS
	if l.settings.Grid.CRS != "" {
		crs = l.domain.Fallback()
	}
	lon, lat := []float64{x}, []float64{y}
	if crs.ToLonLat(lon, lat) == nil {
		if near, nearErr := l.domain.AtDegrees(lon[0], lat[0]); nearErr == nil && l.domain.Distance(near) <= farAway {
			l.note(fmt.Sprintf("The x and y of %s can't be in the CRS of the DEM's file, and are taken in %s.", station.Name, crs))
			return near, nil
		}
	}
	return place, err
}

func (l *loader) setElevation(station *Station, given *float64, placed bool) (err error) {
	ground := math.NaN()
	if station.Elevation = station.record.Elevation; placed && (given != nil || !known(station.Elevation)) {
		if ground, err = l.domain.Height(station.Place); err != nil {
			return fault.Wrap("grid.dem", err)
		}
	}
	switch {
	case given != nil:
		if station.Elevation = *given; math.Abs(*given-ground) > offTheGround {
			l.warn(fmt.Sprintf("%s is given an elevation of %.0f m, and the DEM has %.0f m there. Check that both are in metres.", station.Name, *given, ground))
		}
	case known(ground):
		station.Elevation = ground
		l.note(fmt.Sprintf("%s has no elevation, so it is the DEM's there, %.0f m.", station.Name, ground))
	case !known(station.Elevation):
		return l.settings.Fault(station.key+".elevation", station.file()+" doesn't state the station's height, and the DEM can't give it",
			"add its height in metres, such as elevation = 1250")
	}
	return nil
}
