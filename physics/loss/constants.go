package loss

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Constant describes one of a model's constants.
type Constant struct {
	Key      string // in a run file: the field's name in snake case
	Unit     string
	Meaning  string
	Min, Max float64
	Value    float64
}

// Names lists the models that [New] knows.
func Names() []string {
	return []string{"nakayasu", "horton", "replaced", "replaced-shortcut", "contributing-area"}
}

// New returns the named model with its default constants, but for those given by
// key. It refuses a key that the model lacks and a value out of range.
func New(name string, values map[string]float64) (Model, error) {
	switch name {
	case "nakayasu":
		return withValues(DefaultNakayasu(), (*Nakayasu).fields, values)
	case "horton":
		m, err := withValues(DefaultHorton(), (*Horton).fields, values)
		if h, ok := m.(Horton); ok && h.InitialRate < h.FinalRate {
			return nil, fmt.Errorf("initial_rate is %g mm/h; it must be at least final_rate, %g", h.InitialRate, h.FinalRate)
		}
		return m, err
	case "replaced", "replaced-shortcut":
		m := DefaultReplaced()
		m.Shortcut = name == "replaced-shortcut"
		return withValues(m, (*Replaced).fields, values)
	case "contributing-area":
		return withValues(DefaultContributingArea(), (*ContributingArea).fields, values)
	}
	return nil, fmt.Errorf("no loss model is called %q; choose from %s", name, strings.Join(Names(), ", "))
}

// Constants lists the constants of one of this package's models, with their values.
func Constants(model Model) []Constant {
	var fields []field
	switch m := model.(type) {
	case Nakayasu:
		fields = m.fields()
	case Horton:
		fields = m.fields()
	case Replaced:
		fields = m.fields()
	case ContributingArea:
		fields = m.fields()
	}
	constants := make([]Constant, len(fields))
	for i, f := range fields {
		constants[i] = Constant{Key: f.key, Unit: f.unit, Meaning: f.meaning, Min: f.min, Max: f.max, Value: *f.value}
	}
	return constants
}

// field ties a constant's description to its place in a model.
type field struct {
	value              *float64
	key, unit, meaning string
	min, max           float64
}

func withValues[M Model](model M, fieldsOf func(*M) []field, values map[string]float64) (Model, error) {
	fields := fieldsOf(&model)
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.key
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		i := slices.Index(keys, key)
		if i < 0 {
			return nil, fmt.Errorf("this loss model has no %s; it takes %s", key, strings.Join(keys, ", "))
		}
		f, value := fields[i], values[key]
		if !(value >= f.min && value <= f.max) {
			return nil, fmt.Errorf("%s is %g; it must be from %g to %s", key, value, f.min, strings.TrimSpace(fmt.Sprint(f.max, " ", f.unit)))
		}
		*f.value = value
	}
	return model, nil
}

func initialLossField(value *float64) field {
	return field{value, "initial_loss", "mm", "rain lost before any becomes effective", 0, 500}
}

func finalRateField(value *float64) field {
	return field{value, "final_rate", "mm/h", "final infiltration rate, ic", 0.001, 50}
}

func recoveryField(value *float64) field {
	return field{value, "recovery_time", "h", "dry time in which wetness fades to 1/e", 1, 10000}
}

func (m *Nakayasu) fields() []field {
	return []field{
		{&m.SaturationRain, "saturation_rain", "mm", "cumulative rain after which nothing more is lost", 1, 2000},
		recoveryField(&m.RecoveryTime),
	}
}

func (m *Horton) fields() []field {
	return []field{
		initialLossField(&m.InitialLoss),
		{&m.InitialRate, "initial_rate", "mm/h", "first infiltration rate, i0", 0.001, 500},
		finalRateField(&m.FinalRate),
		{&m.Decay, "decay", "1/h", "decay of the infiltration rate, k", 0.001, 20},
		recoveryField(&m.RecoveryTime),
	}
}

func (m *Replaced) fields() []field {
	return []field{
		initialLossField(&m.InitialLoss),
		{&m.TopsoilStorage, "topsoil_storage", "mm", "water that the topsoil holds, γD", 1, 2000},
		{&m.InterflowRate, "interflow_rate", "mm/h", "largest rate of interflow, ra", 0.01, 100},
		finalRateField(&m.FinalRate),
		recoveryField(&m.RecoveryTime),
	}
}

func (m *ContributingArea) fields() []field {
	return []field{
		{&m.GroundShare, "ground_share", "", "share of light rain that feeds groundwater flow", 0, 1},
		{&m.GroundCeiling, "ground_ceiling", "mm/h", "most rain that feeds groundwater flow", 0, 50},
		{&m.MaxStorage, "max_storage", "mm", "storage at which the contributing area is largest", 1, 2000},
		{&m.MaxArea, "max_area", "", "largest contributing share of the basin", 0, 1},
		recoveryField(&m.RecoveryTime),
	}
}
