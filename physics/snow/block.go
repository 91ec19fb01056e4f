// Package snow is the snowpack: accumulation, melt and percolation.
//
// A [Block] holds a few hundred cells, so that they stay in the processor's
// cache. The caller writes a step's weather into it and calls [Block.Step].
// Water is in mm, temperature in °C and radiation in W/m².
package snow

// BlockCells is the most cells that a [Block] holds. It is no power of two, so
// that a block's fields don't compete for the same cache lines.
const BlockCells = 31 * lanes

// CoverThreshold is the SWE above which a cell counts as covered, in mm.
const CoverThreshold = 1

// Field holds a value for each cell of a block.
type Field = [BlockCells]float32

// Block is a group of cells that go through time together. Cells don't affect each other.
type Block struct {
	// The cells, set once by the caller.
	Weight                 Field // in the block's [Sums]; 1 for a cell of a grid
	RainFactor, SnowFactor Field // multiply the two phases of Precipitation
	Ice                    Field // the share that is glacier

	// The weather, set by the caller before each step.
	Temperature   Field
	Precipitation Field // mm over the step; read only if [Moment.Wet]
	Radiation     Field // on the sloping surface
	Clearness     Field // of the sky, 0 to 1

	// SWE is the frozen water. Set it through [Block.Lay] or [Block.State].
	SWE Field
	// LastOutflow left the pack, or fell on bare ground, in the last step.
	LastOutflow Field
	// Totals, which the caller reads and clears.
	Snowfall, Melt, IceMelt, Outflow Field
	// Records since [Block.StartSeason].
	PeakSWE  Field
	MeltOut  Field // the first day after the peak that ended bare; 0 for none
	SnowDays Field

	carry  Field // snowfall too small to change SWE so far
	albedo Field
	cold   Field // the heat that would bring the pack to 0 °C, in mm of melt
	bulk   Field // cm of snow per mm of water: Shiraishi's N
	liquid Field // on its way through the pack

	warmth, dayMean, coldDays Field // for percolation by warmth
	formerPeak                Field // PeakSWE at the end of the day before

	rain, rainHeat, melt, baseMelt, delay, gone Field // within a step

	rates   rates
	model   *Model
	cells   int // rounded up to whole lanes
	present struct{ snow, bareIce, liquid, rain, melt, outflow bool }
	// lying has the sums of the snow, which hold until it next changes.
	lying struct {
		known      bool
		swe, cover float32
	}
}

// Sums are a block's values for one step, each cell's multiplied by its weight.
type Sums struct {
	Rain, Snowfall, Melt, IceMelt, Outflow float32
	Capped                                 float32 // snow removed by [Parameters.Cap]
	SWE, Liquid, Cover                     float32 // at the end of the step
}

// Moment is what holds for all cells in a step.
type Moment struct {
	Wet bool // whether any cell has precipitation
	// Swing is added to the temperature for melt, but not for the phase of
	// precipitation. It gives a daily mean its course through the day.
	Swing float32
	// TenDays counts the year's ten-day periods, three to a month, from 0.
	TenDays int
}

// NewBlock returns a block of bare cells, at most [BlockCells], whose weights and factors are 1.
func (m *Model) NewBlock(cells int) *Block {
	b := &Block{rates: m.rates, model: m, cells: (cells + lanes - 1) / lanes * lanes}
	for i := range cells {
		b.Weight[i], b.RainFactor[i], b.SnowFactor[i] = 1, 1, 1
	}
	for i := range b.cells {
		b.albedo[i], b.bulk[i] = m.rates.freshAlbedo, m.rates.freshBulk
	}
	return b
}

// Step takes the block through one step, in physical order. A process is left
// out where it would change nothing, which spares most of the work on dry days,
// in frost and on bare ground.
func (b *Block) Step(now Moment) (s Sums) {
	r, n, present := &b.rates, b.cells, &b.present
	r.swing = now.Swing
	r.perDegree, r.icePerDegree = b.model.perDegree[now.TenDays], b.model.icePerDegree[now.TenDays]

	if now.Wet {
		s.Rain, s.Snowfall, s.Capped = vectorAccumulate(b, r, n)
	} else if present.rain {
		clear(b.rain[:n])
		clear(b.rainHeat[:n])
	}
	if b.model.byWarmth {
		vectorGatherWarmth(b, r, n)
	}
	if present.snow || s.Snowfall > 0 {
		vectorFindHeat(b, r, n)
		melting := vectorWarm(b, r, n) > 0
		vectorSettle(b, r, n)
		if melting || now.Wet || r.baseMelt > 0 || !b.lying.known {
			var bareIce float32
			s.Melt, b.lying.swe, b.lying.cover, bareIce = vectorMelt(b, r, n)
			b.lying.known, present.bareIce = true, bareIce > 0
		}
		s.SWE, s.Cover = b.lying.swe, b.lying.cover
	} else if present.melt {
		clear(b.melt[:n])
		clear(b.baseMelt[:n])
	}
	if present.bareIce {
		s.IceMelt = vectorMeltIce(b, r, n)
	}
	if present.liquid || s.Rain+s.Melt+s.IceMelt > 0 {
		vectorFindDelay(b, r, n)
		vectorFindDrained(b, n)
		s.Outflow, s.Liquid = vectorPercolate(b, n)
	} else if present.outflow {
		clear(b.LastOutflow[:n])
	}
	present.snow, present.liquid, present.outflow = s.SWE > 0, s.Liquid > 0, s.Outflow > 0
	present.rain, present.melt = s.Rain > 0, s.Melt+s.IceMelt > 0
	return s
}

// Bare reports whether the block has neither snow nor ice, so that a dry step
// reads neither its Radiation nor its Clearness.
func (b *Block) Bare() bool { return !b.present.snow && !b.present.bareIce }

// CloseDay ends a day, numbered from 1 within its season.
func (b *Block) CloseDay(day int) { vectorCloseDay(b, float32(day), b.cells) }

// StartSeason clears the season's records.
func (b *Block) StartSeason() {
	b.PeakSWE, b.formerPeak, b.MeltOut, b.SnowDays = Field{}, Field{}, Field{}, Field{}
	b.lying.known = false
}

// Depth is the depth of a cell's snow, in cm.
func (b *Block) Depth(cell int) float32 { return b.bulk[cell] * b.SWE[cell] }

// Liquid is the water on its way through a cell's snow, in mm.
func (b *Block) Liquid(cell int) float32 { return b.liquid[cell] }

// Albedo is that of a cell's snow; a bare cell has that of the snow to come.
func (b *Block) Albedo(cell int) float32 {
	if b.SWE[cell] == 0 {
		return b.rates.freshAlbedo
	}
	return b.albedo[cell]
}

// Lay puts settled snow, half way from fresh to old, on a cell.
func (b *Block) Lay(cell int, swe float32) {
	if swe > 0 {
		b.SWE[cell], b.bulk[cell] = swe, b.rates.dryBulk
		b.albedo[cell] = (b.rates.freshAlbedo + b.rates.oldAlbedo) / 2
		b.present.snow, b.lying.known = true, false
	}
}

// State lists by name all that a block carries from one step to the next. After
// writing to these fields, call [Block.Ready].
func (b *Block) State() map[string]*Field {
	return map[string]*Field{
		"swe": &b.SWE, "carry": &b.carry, "albedo": &b.albedo, "cold": &b.cold, "bulk": &b.bulk, "liquid": &b.liquid,
		"warmth": &b.warmth, "day_mean": &b.dayMean, "cold_days": &b.coldDays,
		"snowfall": &b.Snowfall, "melt": &b.Melt, "ice_melt": &b.IceMelt, "outflow": &b.Outflow,
		"peak_swe": &b.PeakSWE, "former_peak": &b.formerPeak, "melt_out": &b.MeltOut, "snow_days": &b.SnowDays,
	}
}

// Ready looks at what the cells hold. Call it after setting Ice or the fields of [Block.State].
func (b *Block) Ready() {
	b.present.snow, b.present.liquid, b.present.bareIce = b.SWE != Field{}, b.liquid != Field{}, b.Ice != Field{}
	b.lying.known = false
}
