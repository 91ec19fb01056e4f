package forcing

import (
	"math"
	"slices"

	"github.com/yukishiro-hydro/yukishiro/grid/terrain"
	"github.com/yukishiro-hydro/yukishiro/physics/snow"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
	"github.com/yukishiro-hydro/yukishiro/runner/internal/domain"
)

// Feed writes the weather into one block of cells, step by step.
type Feed struct {
	*ground
	// AllRadiation asks for radiation also where no snow or ice would feel it.
	AllRadiation bool

	forcing                               *Forcing
	block                                 *snow.Block
	sky                                   Sky
	cells                                 int // rounded up to whole vectors
	lapseRates                            [12]float32
	temperature, precipitation, radiation source
	terms                                 []term
	dark                                  bool // the block's radiation is zero
}

// ground is a feed's fields. Without pointers, they start on a cache line and cost the collector nothing.
type ground struct {
	rise    field // above the height that temperatures are reduced to
	reduced field // the temperature at that height, less the base
	direct  field
	slopes
	horizons [terrain.Sectors]field
	scales   [3]field
}

// source is a network as one block sees it.
type source struct {
	*network
	*weights
	// A station's value at the common height is value·factor − lapse rate·rise.
	factors, rises []float32
	scale          *field
	scaledFor      int32 // the pattern
}

// leastFactor keeps a steep gradient from drying a station out altogether.
const leastFactor = 0.1

// NewFeed ties a block to its cells, and sets their weights, ice and precipitation factors.
func (f *Forcing) NewFeed(block *snow.Block, cells []*domain.Cell, w *config.Weather, sky Sky) *Feed {
	d := &Feed{ground: new(ground), forcing: f, block: block, sky: sky, cells: (len(cells) + lanes - 1) / lanes * lanes, dark: true}
	for month := range d.lapseRates {
		d.lapseRates[month] = float32(w.LapseRate[month%len(w.LapseRate)])
	}
	d.connect(cells)
	wetter := func(height float64) float64 { return 1 + w.PrecipitationGradient*(height-f.precipitation.height) }
	for k, station := range f.precipitation.stations {
		d.precipitation.factors[k] = float32(1 / max(wetter(station.Elevation), leastFactor))
	}
	for k, station := range f.temperature.stations {
		d.temperature.rises[k] = float32(station.Elevation - f.temperature.height)
	}
	for i, c := range cells {
		factor := max(wetter(float64(c.Height)), 0)
		block.Weight[i], block.Ice[i] = c.Weight, c.Ice
		block.RainFactor[i] = float32(factor * w.RainFactor)
		block.SnowFactor[i] = float32(factor * w.SnowFactor * f.domain.Drift(c, w.SteepLoss, w.RidgeLoss))
		d.rise[i] = float32(float64(c.Height) - f.temperature.height)
		d.east[i], d.north[i], d.up[i], d.skyView[i] = c.East, c.North, c.Up, c.SkyView
		for sector, sine := range c.Horizon {
			d.horizons[sector][i] = sine
		}
	}
	return d
}

// connect sets the sources. Networks of the same stations share their weights.
func (d *Feed) connect(cells []*domain.Cell) {
	f, sources := d.forcing, []*source{&d.temperature, &d.precipitation, &d.radiation}
	for i, n := range []*network{&f.temperature, &f.precipitation, &f.radiation} {
		*sources[i] = source{
			network: n, scale: &d.scales[i], scaledFor: -1,
			factors: slices.Repeat([]float32{1}, len(n.stations)), rises: make([]float32, len(n.stations)),
		}
		if same := slices.IndexFunc(sources[:i], func(s *source) bool { return slices.Equal(s.stations, n.stations) }); same >= 0 {
			sources[i].weights = sources[same].weights
		} else {
			sources[i].weights = n.weigh(cells, f.domain.Geometry.CellWidth)
		}
	}
}

// Set writes one of the snow model's steps, and returns the weighted sum of the cells' temperatures.
func (d *Feed) Set(step int) (now snow.Moment, temperature float32) {
	b, date := d.block, d.forcing.calendar[step]
	now.Swing, now.TenDays = date.swing, int(date.tenDays)

	rate := d.lapseRates[date.month]
	base := d.departures(&d.temperature, d.temperature.values, step, rate)
	if len(d.temperature.stations) > 1 {
		vectorBlend(&d.reduced, d.temperature.scale, d.temperature.rows, d.terms, 0, -math.MaxFloat32, d.cells)
	}
	temperature = vectorLapse(&b.Temperature, &d.reduced, &d.rise, &b.Weight, base, rate, d.cells)

	if base = d.departures(&d.precipitation, d.precipitation.values, step, 0); base > 0 || len(d.terms) > 0 {
		now.Wet = true
		d.spread(&b.Precipitation, &d.precipitation, base)
	}
	if d.sky != nil && (now.Wet || !b.Bare() || d.AllRadiation) {
		d.setRadiation(step)
	}
	return now, temperature
}

func (d *Feed) setRadiation(step int) {
	b, s := d.block, &d.radiation
	d.spread(&b.Clearness, s, d.departures(s, d.forcing.clearness, step, 0))
	base := d.departures(s, s.values, step, 0)
	dark := base == 0 && len(d.terms) == 0
	if !dark || !d.dark {
		d.spread(&b.Radiation, s, base)
	}
	if d.dark = dark; !dark {
		d.spread(&d.direct, s, d.departures(s, d.forcing.beam, step, 0))
		sun := &d.sky[step]
		vectorIlluminate(&b.Radiation, &d.direct, &d.horizons[sun.sector], &d.horizons[(sun.sector+1)%terrain.Sectors], &d.slopes, sun, d.cells)
	}
}

// spread follows departures, for a variable that can't be negative.
func (d *Feed) spread(out *field, s *source, base float32) {
	if len(d.terms) == 0 {
		vectorFill(out, base, d.cells)
	} else {
		vectorBlend(out, s.scale, s.rows, d.terms, base, 0, d.cells)
	}
}

// departures returns the first station's value at the common height, and sets
// the terms to the departures of the others that have one.
func (d *Feed) departures(s *source, values []float32, step int, lapseRate float32) (base float32) {
	if len(s.stations) == 1 {
		d.terms = d.terms[:0]
		return values[step]
	}
	recorded, values := s.at(s.values, step), s.at(values, step)
	if s.scaledFor != s.pattern[step] {
		d.rescale(s, recorded)
		s.scaledFor = s.pattern[step]
	}
	reduced := func(k int) float32 { return float32(values[k]*s.factors[k]) - float32(lapseRate*s.rises[k]) }
	found := false
	d.terms = d.terms[:0]
	for row, k := range s.members {
		if !present(recorded[k]) {
			continue
		}
		if value := reduced(k); !found {
			base, found = value, true
		} else if value != base {
			d.terms = append(d.terms, term{row * snow.BlockCells, value - base})
		}
	}
	if !found { // only far stations have a value, and they count alike
		count := float32(0)
		for k := range recorded {
			if present(recorded[k]) {
				base, count = base+reduced(k), count+1
			}
		}
		base /= count
	}
	return base
}

func (d *Feed) rescale(s *source, recorded []float32) {
	d.terms = d.terms[:0]
	for row, k := range s.members {
		if present(recorded[k]) {
			d.terms = append(d.terms, term{row: row * snow.BlockCells})
		}
	}
	if len(d.terms) > 0 {
		vectorInvertTotal(s.scale, s.rows, d.terms, d.cells)
	}
}
