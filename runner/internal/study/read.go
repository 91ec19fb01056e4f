package study

import (
	"errors"
	"maps"
	"slices"

	"github.com/yukishiro-hydro/yukishiro/runner/series"
)

// Read reads each file by itself, since they may differ in step and in columns.
// A column that the options name need only be in one of them; the others then
// give nothing for its variable.
func Read(paths []string, o series.Options, want ...series.Variable) ([]*series.Series, error) {
	o.Want = want
	each := make([]series.Options, len(paths))
	for i := range each {
		each[i] = o
		each[i].Columns = maps.Clone(o.Columns)
	}
	for _, variable := range slices.Sorted(maps.Keys(o.Columns)) {
		if len(paths) == 1 || o.Columns[variable] == "none" {
			continue
		}
		probe := o
		probe.Want, probe.Columns = []series.Variable{variable}, map[series.Variable]string{variable: o.Columns[variable]}
		var failures []error
		for i, path := range paths {
			if s, err := series.Read([]string{path}, probe); err != nil || len(s.Values) == 0 {
				each[i].Columns[variable], failures = "none", append(failures, err)
			}
		}
		if len(failures) == len(paths) {
			return nil, errors.Join(failures...)
		}
	}
	records := make([]*series.Series, len(paths))
	for i, path := range paths {
		var err error
		if records[i], err = series.Read([]string{path}, each[i]); err != nil {
			return nil, err
		}
	}
	return records, nil
}
