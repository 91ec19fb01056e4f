package config

import "testing"

func TestDatesAsASpreadsheetSavesThem(t *testing.T) {
	for written, want := range map[string]string{
		"2021/2/13": "2021-02-13", "03.02.2021": "2021-02-03", "2021/2/13 6:00": "2021-02-13 06:00:00", "03/02/2021": "", "2021/2/30": "",
	} {
		if got := respeltDate(written); got != want {
			t.Errorf("%q became %q, want %q", written, got, want)
		}
	}
}
