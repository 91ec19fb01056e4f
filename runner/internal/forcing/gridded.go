package forcing

import "github.com/yukishiro-hydro/yukishiro/runner/internal/config"

func (l *loader) addGridded(key string, _ config.Gridded) error {
	return l.settings.Fault(key, "gridded weather can't be read yet", "use stations")
}
