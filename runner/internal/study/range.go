package study

import (
	"fmt"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/fault"
)

// CheckRange refuses a flag's value that is out of range.
func CheckRange(flag string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	return fault.New("", flag, fmt.Sprintf("%g is out of range", value), "give a value from "+Short(low)+" to "+Short(high))
}
