// Package variables is the one table of what a run can map and tabulate. Run
// files, the maps' metadata and styles, and the reference page all draw on it.
package variables

import (
	"slices"
	"strings"
)

// Name is a variable's name in a run file and in the names of its files.
type Name string

// The variables of periodic maps.
const (
	SWE         Name = "swe"
	Melt        Name = "melt"
	Outflow     Name = "outflow"
	SnowDepth   Name = "snow_depth"
	Snowfall    Name = "snowfall"
	IceMelt     Name = "ice_melt"
	Albedo      Name = "albedo"
	Temperature Name = "temperature"
	Radiation   Name = "radiation"
)

// The variables of a season, besides the totals above.
const (
	PeakSWE      Name = "peak_swe"
	MeltOut      Name = "melt_out"
	SnowDays     Name = "snow_days"
	MaxOutflow1  Name = "max_outflow_1h"
	MaxOutflow24 Name = "max_outflow_24h"
	MaxOutflow72 Name = "max_outflow_72h"
)

// Bands is the map of the elevation bands.
const Bands Name = "bands"

// Kind says how a variable relates to time.
type Kind int

// The kinds of variable.
const (
	State   Kind = iota // at an instant
	Total               // summed over an interval
	Mean                // averaged over an interval
	Record              // a season's extreme or count
	Date                // a day of the water year, from 1
	Ordinal             // a number that names a class
)

// Variable describes one kind of map.
type Variable struct {
	Name        Name
	Kind        Kind
	Unit        string // as UDUNITS spells it
	Title       string // of a picture
	Description string
	// StandardName is from the CF table, where that has one that fits.
	StandardName string
	// Hours is the length of the window that a largest outflow is summed over.
	Hours int
}

// Categorical reports whether a mean of its values would make no sense.
func (v Variable) Categorical() bool { return v.Kind == Date || v.Kind == Ordinal }

// Whole reports whether its values are whole numbers.
func (v Variable) Whole() bool { return v.Categorical() || v.Name == SnowDays }

// Symbol is the unit as it stands after a number; empty if none does.
func (v Variable) Symbol() string {
	if v.Categorical() {
		return ""
	}
	return strings.NewReplacer("degC", "°C", " m-2", "/m²", "1", "").Replace(v.Unit)
}

// dayUnit is the unit of a Date.
const dayUnit = "day of water year"

// Maps are the variables of output.maps.
func Maps() []Variable {
	return []Variable{
		{Name: SWE, Kind: State, Unit: "mm", Title: "Snow water equivalent", Description: "Snow water equivalent, the frozen part", StandardName: "lwe_thickness_of_surface_snow_amount"},
		{Name: Melt, Kind: Total, Unit: "mm", Title: "Snowmelt", Description: "Snowmelt"},
		{Name: Outflow, Kind: Total, Unit: "mm", Title: "Outflow", Description: "Water reaching the ground: melt, rain and ice melt"},
		{Name: SnowDepth, Kind: State, Unit: "cm", Title: "Snow depth", Description: "Snow depth", StandardName: "surface_snow_thickness"},
		{Name: Snowfall, Kind: Total, Unit: "mm", Title: "Snowfall", Description: "Snowfall", StandardName: "lwe_thickness_of_snowfall_amount"},
		{Name: IceMelt, Kind: Total, Unit: "mm", Title: "Ice melt", Description: "Melt of glacier ice"},
		{Name: Albedo, Kind: State, Unit: "1", Title: "Snow albedo", Description: "Albedo of the snow"},
		{Name: Temperature, Kind: Mean, Unit: "degC", Title: "Air temperature", Description: "Mean air temperature", StandardName: "air_temperature"},
		{Name: Radiation, Kind: Mean, Unit: "W m-2", Title: "Shortwave radiation", Description: "Mean shortwave radiation on the slope"},
	}
}

// Seasons are the variables of output.seasons.
func Seasons() []Variable {
	seasons := []Variable{
		{Name: PeakSWE, Kind: Record, Unit: "mm", Title: "Peak snow water equivalent", Description: "Largest snow water equivalent"},
		{Name: MeltOut, Kind: Date, Unit: dayUnit, Title: "Melt-out date", Description: "First day after the peak that ends without snow; none where snow stayed, or never lay"},
		{Name: SnowDays, Kind: Record, Unit: "days", Title: "Days with snow", Description: "Days that end with over 1 mm of snow"},
		{Name: MaxOutflow1, Kind: Record, Unit: "mm", Title: "Largest outflow in 1 hour", Description: "The most water reaching the ground in any hour", Hours: 1},
		{Name: MaxOutflow24, Kind: Record, Unit: "mm", Title: "Largest outflow in 24 hours", Description: "The most water reaching the ground in any 24 hours", Hours: 24},
		{Name: MaxOutflow72, Kind: Record, Unit: "mm", Title: "Largest outflow in 72 hours", Description: "The most water reaching the ground in any 72 hours", Hours: 72},
	}
	return append(seasons, slices.DeleteFunc(Maps(), func(v Variable) bool { return v.Kind != Total })...)
}

// DateOf is the map that comes with a largest outflow.
func DateOf(v Variable) Variable {
	return Variable{Name: v.Name + "_date", Kind: Date, Unit: dayUnit, Title: v.Title + ", date", Description: "The day on which the " + strings.ToLower(v.Title) + " ends", Hours: v.Hours}
}

// BandMap describes the map of the elevation bands.
func BandMap() Variable {
	return Variable{Name: Bands, Kind: Ordinal, Unit: "band", Title: "Elevation band", Description: "Elevation band, numbered from 1 at the lowest"}
}

// Find gives the variable of a name that is in Maps or Seasons.
func Find(name Name) Variable {
	all := append(Maps(), Seasons()...)
	return all[slices.IndexFunc(all, func(v Variable) bool { return v.Name == name })]
}
