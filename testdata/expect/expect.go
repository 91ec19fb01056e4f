// Package expect holds the checks that the tests of all packages share.
package expect

import (
	"errors"
	"math"
	"strings"
	"testing"
)

// NoError ends the test at an error.
func NoError(tb testing.TB, errs ...error) {
	tb.Helper()
	if err := errors.Join(errs...); err != nil {
		tb.Fatal(err)
	}
}

// Near fails if a value is NaN or further than the tolerance from the one wanted.
func Near[T float32 | float64](tb testing.TB, what string, got T, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance) {
		tb.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

// Mentions fails for each word that a text lacks.
func Mentions(tb testing.TB, text string, words ...string) {
	tb.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			tb.Errorf("%q is missing from: %s", word, text)
		}
	}
}
