package series

// description is what the package knows of a variable.
type description struct {
	variable Variable
	header   string // in the CSV that WriteCSV prints
	rule     rule
}

// descriptions is in the order of printing.
var descriptions = [...]description{
	{Temperature, "temperature_c", mean},
	{Precipitation, "precipitation_mm", total},
	{SnowDepth, "snow_depth_cm", mean},
	{TemperatureMin, "temperature_min_c", least},
	{TemperatureMax, "temperature_max_c", greatest},
	{Radiation, "radiation_wm2", mean},
	{Reflected, "reflected_wm2", mean},
	{Longwave, "longwave_wm2", mean},
	{LongwaveOut, "longwave_out_wm2", mean},
	{Sunshine, "sunshine_h", total},
	{SunshineShare, "sunshine_share", mean},
	{Humidity, "humidity_pct", mean},
	{Wind, "wind_ms", mean},
	{Pressure, "pressure_hpa", mean},
	{Evaporation, "evaporation_mm", total},
	{SWE, "swe_mm", mean},
	{Albedo, "albedo", mean},
	{Melt, "melt_mm", total},
	{Outflow, "outflow_mm", total},
	{Discharge, "discharge_m3s", mean},
	{DischargeDepth, "discharge_mm", total},
}

func describe(variable Variable) description {
	for _, d := range descriptions {
		if d.variable == variable {
			return d
		}
	}
	return description{variable: variable}
}
