package example

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

func TestSizedCaseHasItsStationsAndDays(t *testing.T) {
	dir := t.TempDir()
	if err := WriteSized(dir, Size{Side: 700, Stations: 3, Days: 10}); err != nil {
		t.Fatal(err)
	}
	for i := range 3 {
		s, err := series.Read([]string{filepath.Join(dir, fmt.Sprintf("station-%d.csv", i+1))}, series.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if s.Len() != 240 || !s.Start.Equal(firstHour()) || len(s.Values) != 3 {
			t.Errorf("station %d has %d variables for %d hours from %v", i+1, len(s.Values), s.Len(), s.Start)
		}
	}
	if WriteSized(dir, Size{Side: 10}) == nil {
		t.Error("a case without weather was written")
	}
}

func BenchmarkWriteSized(b *testing.B) {
	for b.Loop() {
		if err := WriteSized(b.TempDir(), Size{Side: 2000, Stations: 20, Days: 365}); err != nil {
			b.Fatal(err)
		}
	}
}
