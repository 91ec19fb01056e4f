package series

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
)

// ReadAll reads one series per station.
func ReadAll(paths []string, o Options) ([]*Series, error) {
	s, err := Read(paths, o)
	if err != nil {
		return nil, err
	}
	return []*Series{s}, nil
}

// Read reads one plain CSV file with the stamps in its first column.
func Read(paths []string, o Options) (*Series, error) {
	if len(paths) != 1 {
		return nil, fault.New("", "", "one file is needed", "name one file")
	}
	path := paths[0]
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.New(path, "", err.Error(), "check the path")
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(rows) < 3 {
		return nil, fault.New(path, "", "not a plain CSV table", "save it as CSV")
	}
	s := &Series{Files: paths, Zone: o.Zone, Values: map[Variable][]float64{}, Lon: math.NaN(), Lat: math.NaN(), Elevation: math.NaN()}
	if s.Zone == nil {
		s.Zone = time.UTC
	}
	layouts := []string{time.DateOnly, "02/01/2006", time.DateTime, time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04", "2006-01-02T15:04:05", "2006-01-02 15:04"}
	layout := max(0, slices.IndexFunc(layouts, func(l string) bool { _, err := time.Parse(l, rows[1][0]); return err == nil }))
	times := make([]time.Time, len(rows)-1)
	for i, row := range rows[1:] {
		if times[i], err = time.ParseInLocation(layouts[layout], row[0], s.Zone); err != nil || i > 0 && !times[i].After(times[i-1]) {
			return nil, fault.New(path, "line "+strconv.Itoa(i+2), "not a rising stamp", "write it as 2020-01-31 13:00")
		}
		if i > 0 && (s.Step == 0 || times[i].Sub(times[i-1]) < s.Step) {
			s.Step = times[i].Sub(times[i-1])
		}
	}
	s.Start = times[0].UTC()
	if o.Stamp == "end" || o.Stamp == "" && layout > 1 && rows[0][0] != "time_start" {
		s.Start = s.Start.Add(-s.Step)
	}
	names := map[string]Variable{"temp": Temperature, "temp(C)": Temperature, "temperature (C)": Temperature, "precip": Precipitation,
		"precip_mm": Precipitation, "precip(mm/day)": Precipitation, "precipitation (mm)": Precipitation, "sw_in": Radiation,
		"radiation (W/m2)": Radiation, "longwave (W/m2)": Longwave, "rel_hum": Humidity, "humidity (%)": Humidity, "wind_speed": Wind,
		"wind (m/s)": Wind, "pressure (Pa)": Pressure, "pet_sim(mm/day)": Evaporation, "q_m3s": Discharge, "q_mm": DischargeDepth,
		"Discharge (m3/s)": Discharge, "Discharge (mm/d)": DischargeDepth, "swe (mm)": SWE, "snow_depth (m)": SnowDepth, "outflow (mm)": Outflow,
		"sunshine_dur(h)": Sunshine}
	for _, d := range descriptions {
		names[d.header], names[string(d.variable)] = d.variable, d.variable
	}
	for variable, name := range o.Columns {
		if variable == Discharge && names[name] == DischargeDepth {
			continue
		}
		names[name] = variable
	}
	for c, name := range rows[0] {
		variable := names[name]
		if variable == "" || o.Columns[variable] == "none" || o.Want != nil && !slices.Contains(o.Want, variable) && (variable != Sunshine || !slices.Contains(o.Want, SunshineShare)) {
			continue
		}
		if named := o.Columns[variable]; named != "" && named != name {
			continue
		}
		if variable == Sunshine && o.Units[Sunshine] == "%" {
			variable = SunshineShare
		}
		kelvin := false
		values := missingValues(int(times[len(times)-1].Sub(times[0])/s.Step) + 1)
		for i, row := range rows[1:] {
			value, err := strconv.ParseFloat(row[c], 64)
			switch {
			case err != nil:
				continue
			case variable == Temperature && value > 150:
				value, kelvin = value-273.15, true
			case variable == SunshineShare && name != "sunshine_share":
				value /= 100
			case variable == Sunshine && value > s.Step.Hours():
				return nil, fault.New(path, "column "+name, row[c]+" hours of sunshine do not fit in a step", `set units = { sunshine = "%" } or columns = { sunshine = "none" }`)
			case strings.HasSuffix(name, "(Pa)"):
				value /= 100
			case strings.HasSuffix(name, "(m)"):
				value *= 100
			}
			values[times[i].Sub(times[0])/s.Step] = value
		}
		if kelvin && o.Units[variable] == "" {
			s.Notes = append(s.Notes, "column "+name+" states no unit and is read as kelvin")
		}
		s.Values[variable] = values
	}
	return s, nil
}
