package raster

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/yukishiro-hydro/yukishiro/grid/basin"
	"github.com/yukishiro-hydro/yukishiro/raster/internal/gdal"
)

// features names a part by its number from 1 where the field is blank, and tells
// repeated names apart by a count.
func (o *outline) features(nameField string) ([]basin.Feature, error) {
	field, err := o.findField(nameField)
	if err != nil {
		return nil, err
	}
	features := make([]basin.Feature, len(o.parts))
	taken, repeats := map[string]bool{}, map[string]int{}
	for i, p := range o.parts {
		given := p.text(field)
		if given == "" {
			given = strconv.Itoa(i + 1)
		}
		name := given
		for taken[name] {
			repeats[given]++
			name = fmt.Sprintf("%s (%d)", given, repeats[given]+1)
		}
		taken[name] = true
		features[i] = basin.Feature{Name: name, Shape: p.shape.Clone()}
	}
	return features, nil
}

func (p part) text(field int) string {
	if field < 0 {
		return ""
	}
	return strings.TrimSpace(strings.ToValidUTF8(p.values[field], "\ufffd"))
}

// findField returns -1 if no name is given and no field will do.
func (o *outline) findField(name string) (int, error) {
	if name == "" {
		return o.likeliestName(), nil
	}
	var names []string
	for i, field := range o.fields {
		if strings.EqualFold(field.Name, name) {
			return i, nil
		}
		names = append(names, field.Name)
	}
	if len(names) == 0 {
		return 0, refuse(o.path, fmt.Sprintf("it has no field %q, nor any other", name), "name no field, and its features are numbered")
	}
	return 0, refuse(o.path, fmt.Sprintf("it has no field %q", name), "name one of: "+strings.Join(names, ", "))
}

// likeliestName prefers a field called a name, then any text or id that tells
// the parts apart.
func (o *outline) likeliestName() int {
	best, bestRank := -1, 0
	for i, field := range o.fields {
		distinct := map[string]bool{}
		for _, p := range o.parts {
			distinct[p.text(i)] = true
		}
		delete(distinct, "")
		if rank := nameRank(field, len(distinct) == len(o.parts)); len(distinct) > 0 && rank > bestRank {
			best, bestRank = i, rank
		}
	}
	return best
}

func nameRank(field gdal.Field, unique bool) int {
	name := strings.ToLower(field.Name)
	switch {
	case slices.Contains([]string{"name", "nom", "nombre", "nome", "navn", "namn", "名称", "名前"}, name):
		return 5
	case !unique:
		return 0
	case strings.Contains(name, "name"):
		return 4
	case field.Text:
		return 3
	case strings.HasSuffix(name, "id"):
		return 2
	case strings.HasSuffix(name, "code"):
		return 1
	}
	return 0
}
