package forcing

import (
	"cmp"
	"fmt"
	"time"

	"github.com/paulmach/orb"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/reanalysis"
)

// addGridded makes a station of each grid point in and around the basin.
func (l *loader) addGridded(key string, g config.Gridded) error {
	box, err := l.domain.Box()
	if err != nil {
		return err
	}
	options := reanalysis.Options{
		Files: g.Files, Variables: g.Variables, Units: g.Units, Heights: g.Heights, Accumulation: g.Accumulation, Stamp: g.Stamp,
		Box: &orb.Bound{Min: orb.Point{box[0].Lon, box[0].Lat}, Max: orb.Point{box[1].Lon, box[1].Lat}}, Want: wanted(l.settings),
	}
	// The margin covers what widen adds, in any zone.
	given, margin := l.settings.Time, l.settings.Weather.MaxGap+8*config.Day
	if zone := cmp.Or(given.Zone, time.UTC); !given.Start.IsZero() && !given.End.IsZero() {
		options.Start, options.End = given.Start.In(zone).Add(-margin), given.End.EndIn(zone).Add(margin)
	}
	records, err := reanalysis.Read(options)
	if err != nil {
		return err
	}
	for _, record := range records {
		if !known(record.Elevation) {
			return l.settings.Fault(key+".heights", "the files don't state the heights of the grid's points, which their temperatures hold for",
				`download the geopotential too and add it to file, or name it as heights = "geopotential.nc"`)
		}
		name := fmt.Sprintf("grid point %.4g°, %.4g°", record.Lon, record.Lat)
		if err := l.addStation(key, config.Station{Name: name}, record); err != nil {
			return err
		}
	}
	return nil
}
