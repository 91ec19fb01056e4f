package series

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"time"
)

// WriteCSV prints the series with a row for each step: its start and end in
// RFC 3339, then the variables present, each headed by its name and unit. A
// missing value is an empty cell. Read takes the result as it is.
func (s *Series) WriteCSV(w io.Writer) error {
	zone := s.Zone
	if zone == nil {
		zone = time.UTC
	}
	line := []byte("time_start,time_end")
	var columns [][]float64
	for _, d := range descriptions {
		if values, ok := s.Values[d.variable]; ok {
			line = append(append(line, ','), d.header...)
			columns = append(columns, values)
		}
	}
	out := bufio.NewWriter(w)
	if _, err := out.Write(append(line, '\n')); err != nil {
		return err
	}
	for i := range s.Len() {
		line = s.Time(i).In(zone).AppendFormat(line[:0], time.RFC3339)
		line = s.Time(i+1).In(zone).AppendFormat(append(line, ','), time.RFC3339)
		for _, values := range columns {
			line = appendValue(append(line, ','), values[i])
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

// appendValue keeps nine decimals, which drops the noise of converting units:
// 277.75 K prints as 4.6.
func appendValue(line []byte, value float64) []byte {
	if math.IsNaN(value) {
		return line
	}
	if math.Abs(value) < 1e6 {
		value = math.Round(value*1e9) / 1e9
	}
	if value == 0 { // of either sign
		return append(line, '0')
	}
	return strconv.AppendFloat(line, value, 'f', -1, 64)
}
