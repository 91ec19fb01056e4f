package format

import (
	"fmt"
	"math"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/header"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/stamp"
	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/table"
)

func isSMET(content string) bool {
	start := strings.ToUpper(content[:min(len(content), 4096)])
	return strings.Contains(start, "SMET 1.") && strings.Contains(start, "[HEADER]")
}

// readSMET reads the text form of MeteoIO's station format.
func readSMET(content string, request Request) ([]*Record, error) {
	keys := map[string]string{}
	var b table.Builder
	inData, line := false, 0
	for text := range strings.SplitSeq(content, "\n") {
		if line++; len(text) > table.MaxLineBytes || line > table.MaxRows || len(keys) > preambleRows {
			return nil, fault.New("", fmt.Sprint("line ", line), "a line, the header or the file is longer than the limit", "check that this is the right file")
		}
		delimiter := keys["column_delimiter"]
		if at := strings.IndexAny(text, "#;"); at >= 0 && (text[at] == '#' || delimiter != ";" && !strings.Contains(text, "column_delimiter")) {
			text = text[:at]
		}
		switch key, value, isKey := strings.Cut(text, "="); {
		case inData && delimiter != "":
			b.Add(line, strings.Split(text, delimiter)...)
		case inData:
			b.Add(line, strings.Fields(text)...)
		case strings.EqualFold(strings.TrimSpace(text), "[DATA]"):
			if inData = true; keys["fields"] == "" {
				return nil, fault.New("", fmt.Sprint("line ", line), "the SMET header has no fields", "add a line such as fields = timestamp TA PSUM")
			}
			b.Add(line, strings.Fields(keys["fields"])...)
		case isKey:
			keys[strings.ToLower(strings.TrimSpace(key))] = strings.TrimSpace(value)
		}
	}
	r, err := readBuilt(&b, table.Blanks, request)
	if err != nil {
		return nil, err
	}
	return []*Record{r}, r.applySMETHeader(keys)
}

func (r *Record) applySMETHeader(keys map[string]string) error {
	stated := func(key string) float64 {
		if value := number(keys[key]); value != number(keys["nodata"]) {
			return value
		}
		return math.NaN()
	}
	if r.Name, r.ID = keys["station_name"], keys["station_id"]; r.Name == "" {
		r.Name = r.ID
	}
	r.Lon, r.Lat, r.Elevation = stated("longitude"), stated("latitude"), stated("altitude")
	r.TimesMark, r.Missing = "end", strings.Fields(keys["nodata"])
	if hours := number(keys["tz"]); math.Abs(hours) <= 14 {
		r.Zone = stamp.FixedZone(int(math.Round(hours * 3600)))
	} else if keys["tz"] != "" {
		return fault.New("", "tz", table.Quote(keys["tz"])+" is no offset from UTC", "give it in hours, as in tz = 1")
	}
	multipliers, err := smetFactors(keys, "units_multiplier", 1)
	if err != nil {
		return err
	}
	offsets, err := smetFactors(keys, "units_offset", 0)
	if err != nil {
		return err
	}
	for i := range r.Columns {
		c := &r.Columns[i]
		if c.Meaning = smetField(c.Header); c.Index < len(offsets) {
			c.Multiplier, c.Offset = multipliers[c.Index], offsets[c.Index]
		}
	}
	return nil
}

// smetFactors reads a key that has one number for each field.
func smetFactors(keys map[string]string, key string, absent float64) ([]float64, error) {
	factors := make([]float64, len(strings.Fields(keys["fields"])))
	words := strings.Fields(keys[key])
	for i := range factors {
		if factors[i] = absent; len(words) == len(factors) {
			factors[i] = number(words[i])
		}
		if len(words) > 0 && len(words) != len(factors) || math.IsNaN(factors[i]) {
			return nil, fault.New("", key, fmt.Sprintf("it does not have one number for each of the %d fields", len(factors)), "correct it; the timestamp counts as a field")
		}
	}
	return factors, nil
}

// smetField gives the SI unit that the multiplier and then the offset lead to.
func smetField(name string) header.Meaning {
	return map[string]header.Meaning{
		"TA":     {Variable: "temperature", Unit: "K"},
		"TA_MIN": {Variable: "temperature_min", Unit: "K"},
		"TA_MAX": {Variable: "temperature_max", Unit: "K"},
		"RH":     {Variable: "humidity", Unit: "fraction"},
		"VW":     {Variable: "wind", Unit: "m/s"},
		"P":      {Variable: "pressure", Unit: "Pa"},
		"ISWR":   {Variable: "radiation", Unit: "W/m2"},
		"RSWR":   {Variable: "reflected", Unit: "W/m2"},
		"OSWR":   {Variable: "reflected", Unit: "W/m2", Rank: header.Loose},
		"ILWR":   {Variable: "longwave", Unit: "W/m2"},
		"OLWR":   {Variable: "longwave_out", Unit: "W/m2"},
		"PSUM":   {Variable: "precipitation", Unit: "mm"},
		"PINT":   {Variable: "precipitation", Unit: "mm/h", Rank: header.Loose},
		"HS":     {Variable: "snow_depth", Unit: "m"},
		"SWE":    {Variable: "swe", Unit: "mm"},
	}[strings.ToUpper(name)]
}
