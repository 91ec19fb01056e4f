package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// Instant is a date or a time of a run file. Without an offset it means nothing
// until the run's zone is known. The zero value is a key that is not set.
type Instant struct{ written node }

// IsZero reports whether the key is not set.
func (i Instant) IsZero() bool { return i.written == nil }

// IsDate reports whether no time of day was given.
func (i Instant) IsDate() bool {
	_, ok := i.written.(toml.LocalDate)
	return ok
}

// In is the instant, or the start of the date.
func (i Instant) In(zone *time.Location) time.Time {
	switch t := i.written.(type) {
	case toml.LocalDate:
		return t.AsTime(zone)
	case toml.LocalDateTime:
		return t.AsTime(zone)
	case time.Time:
		return t.In(zone)
	}
	return time.Time{}
}

// EndIn is the instant, or the end of the date.
func (i Instant) EndIn(zone *time.Location) time.Time {
	if i.IsDate() {
		return i.In(zone).AddDate(0, 0, 1)
	}
	return i.In(zone)
}

// At is the Instant of a time, with its offset.
func At(t time.Time) Instant { return Instant{t} }

func instant() kind[Instant] {
	return kind[Instant]{"a date or a time, such as 2020-04-11 or 2020-04-11T12:00:00", func(_ *decoder, value node) (Instant, error) {
		if written, ok := value.(string); ok {
			if value = parseValue(written); value == written {
				value = parseValue(cmp.Or(respeltDate(written), written+":00"))
			}
		}
		switch value.(type) {
		case toml.LocalDate, toml.LocalDateTime, time.Time:
			return Instant{value}, nil
		}
		return Instant{}, errors.New("is not a date")
	}, func(_ encoder, i Instant) node { return i.written }}
}

// respeltDate gives TOML's spelling of a date as a spreadsheet saves it, where
// the order of day and month is sure. It is empty for any other text.
func respeltDate(written string) string {
	for _, date := range []string{"2006/1/2", "2006-1-2", "2.1.2006", "2 Jan 2006", "2-Jan-2006", "Jan 2, 2006"} {
		if at, err := time.Parse(date, written); err == nil {
			return at.Format(time.DateOnly)
		}
		for _, clock := range []string{" 15:04", " 15:04:05"} {
			if at, err := time.Parse(date+clock, written); err == nil {
				return at.Format(time.DateTime)
			}
		}
	}
	return ""
}

func zone() kind[*time.Location] {
	return converted(`an offset or an IANA name, such as "+01:00" or "Asia/Tokyo"`,
		func(_ *decoder, written string) (*time.Location, error) {
			if hours, err := strconv.Atoi(written); err == nil && hours < 100 { // TOML drops the sign of +9
				written = fmt.Sprintf("%+d", hours)
			}
			location, err := series.ParseZone(written)
			if err != nil {
				return nil, errors.New("is not a time zone")
			}
			return location, nil
		}, func(_ encoder, location *time.Location) string {
			if location == nil {
				return ""
			}
			return location.String()
		})
}

var timeUnits = map[string]time.Duration{
	"s": time.Second, "m": time.Minute, "min": time.Minute, "minutes": time.Minute,
	"h": time.Hour, "hour": time.Hour, "hours": time.Hour, "hourly": time.Hour,
	"d": Day, "day": Day, "days": Day, "daily": Day,
}

// duration is a kind for which 0 means that the key is not set.
func duration(low, high time.Duration) kind[time.Duration] {
	return converted(fmt.Sprintf("a length of time from %q to %q", ShowDuration(low), ShowDuration(high)),
		func(_ *decoder, written string) (time.Duration, error) {
			written = strings.ToLower(written)
			digits := strings.TrimRight(written, "abcdefghijklmnopqrstuvwxyz ")
			count, err := strconv.ParseFloat(cmp.Or(digits, "1"), 64)
			unit := timeUnits[strings.TrimSpace(written[len(digits):])]
			if err != nil || unit == 0 {
				return 0, errors.New("is not a number followed by min, h or d")
			}
			length := math.Round(count * unit.Seconds())
			if !(length >= low.Seconds() && length <= high.Seconds()) {
				return 0, errors.New("is out of range")
			}
			return time.Duration(length) * time.Second, nil
		}, func(_ encoder, length time.Duration) string {
			if length == 0 {
				return ""
			}
			return ShowDuration(length)
		})
}

// ShowDuration prints a length of time as a run file takes it.
func ShowDuration(length time.Duration) string {
	switch {
	case length%(24*time.Hour) == 0:
		return fmt.Sprintf("%.0fd", length.Hours()/24)
	case length%time.Hour == 0:
		return fmt.Sprintf("%.0fh", length.Hours())
	case length%time.Minute == 0:
		return fmt.Sprintf("%.0fmin", length.Minutes())
	}
	return fmt.Sprintf("%.0fs", length.Seconds())
}
