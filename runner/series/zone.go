package series

import (
	"fmt"
	"strings"
	"time"
)

// ParseZone reads a fixed offset ("+01:00", "-0700", "UTC+9", "UTC", "Z") or an
// IANA name ("Europe/Zurich"). Offsets are east of Greenwich.
func ParseZone(name string) (*time.Location, error) {
	name = strings.TrimSpace(name)
	if seconds, ok := parseOffset(name); ok {
		return fixedZone(seconds), nil
	}
	// "Local" would make a result depend on the machine.
	if name != "" && name != "Local" {
		if zone, err := time.LoadLocation(name); err == nil {
			return zone, nil
		}
	}
	return nil, fmt.Errorf("%q is no time zone: give an offset such as +01:00 or a name such as Europe/Zurich", name)
}

func fixedZone(seconds int) *time.Location {
	if seconds == 0 {
		return time.UTC
	}
	return time.FixedZone(time.Unix(0, 0).In(time.FixedZone("", seconds)).Format("-07:00"), seconds)
}

// parseOffset returns seconds east of Greenwich.
func parseOffset(s string) (seconds int, ok bool) {
	s = strings.ToUpper(s)
	switch s {
	case "Z", "UTC", "GMT":
		return 0, true
	case "JST": // unlike most abbreviations, it has one meaning
		return 9 * 3600, true
	}
	s = strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(s, "UTC"), "GMT"))
	if len(s) < 2 || s[0] != '+' && s[0] != '-' {
		return 0, false
	}
	hourText, minuteText, split := strings.Cut(s[1:], ":")
	if !split {
		minuteText = "00"
		if n := len(hourText); n > 2 {
			hourText, minuteText = hourText[:n-2], hourText[n-2:]
		}
	}
	hours, hoursOK := parseDigits(hourText)
	minutes, minutesOK := parseDigits(minuteText)
	if !hoursOK || !minutesOK || hours > 14 || minutes > 59 || len(minuteText) != 2 {
		return 0, false
	}
	seconds = hours*3600 + minutes*60
	if s[0] == '-' {
		seconds = -seconds
	}
	return seconds, true
}

// parseDigits reads a short run of digits and nothing else.
func parseDigits(s string) (n int, ok bool) {
	if s == "" || len(s) > 9 {
		return 0, false
	}
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return 0, false
		}
		n = n*10 + int(s[i]-'0')
	}
	return n, true
}
