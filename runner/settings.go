package runner

import (
	"os"
	"path/filepath"

	"github.com/yukishiro-hydro/yukishiro/runner/internal/config"
)

// Settings are a run file's values, checked and with the defaults filled in.
type Settings struct{ config *config.Settings }

// Load reads a run file. Each override has the form "key=value", as after --set
// on the command line. The error lists every fault of the file.
func Load(path string, overrides []string) (*Settings, error) {
	loaded, err := config.Load(path, overrides)
	if err != nil {
		return nil, err
	}
	loaded.Output.Dir = shortened(loaded.Output.Dir)
	return &Settings{loaded}, nil
}

// OutputOverride is the override that sends the results to a folder. Unlike a
// path in a run file, dir is relative to the working directory.
func OutputOverride(dir string) string {
	if absolute, err := filepath.Abs(dir); err == nil {
		dir = absolute
	}
	return config.Override("output.dir", dir)
}

// OutputDir is the folder for the results.
func (s *Settings) OutputDir() string { return s.config.Output.Dir }

// shortened is a path from the working directory, if it lies within that.
func shortened(path string) string {
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(path) && here != "/" {
		if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return path
}
