package series

import (
	"fmt"
	"strings"
	"time"

	"github.com/yukishiro-hydro/yukishiro/runner/series/internal/stamp"
)

// ParseZone reads a fixed offset ("+01:00", "-0700", "UTC+9", "UTC", "Z") or an
// IANA name ("Europe/Zurich"). Offsets are east of Greenwich.
func ParseZone(name string) (*time.Location, error) {
	name = strings.TrimSpace(name)
	if seconds, ok := stamp.ParseOffset(name); ok {
		return stamp.FixedZone(seconds), nil
	}
	// "Local" would make a result depend on the machine.
	if name != "" && name != "Local" {
		if zone, err := time.LoadLocation(name); err == nil {
			return zone, nil
		}
	}
	return nil, fmt.Errorf("%q is no time zone: give an offset such as +01:00 or a name such as Europe/Zurich", name)
}
