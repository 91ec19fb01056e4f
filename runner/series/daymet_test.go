package series

import (
	"slices"
	"testing"
)

func TestDaymetsRadiationIsSpreadOverTheDay(t *testing.T) {
	s := mustRead(t, save(t, "year,yday,dayl (s),prcp (mm/day),srad (W/m^2),tmax (deg c),tmin (deg c)\n"+
		"2020,1,28800.00,1.00,300.00,4.00,-2.00\n2020,2,43200.00,1.00,300.00,4.00,-2.00\n"), Options{})
	if got := s.Values[Radiation]; !slices.Equal(got, []float64{100, 150}) {
		t.Errorf("300 W/m² for 8 and for 12 hours are read as %v", got)
	}
}
