package runner

import "github.com/yukishiro-hydro/yukishiro/runner/internal/job"

// CheckInputs is the quick part of [Check]. It leaves out the DEM's cells, so it
// suits a cluster's login node whatever the size of the grid.
func CheckInputs(s *Settings, o Options) error {
	j, err := job.Open(s.config, o.forJob())
	if err != nil {
		return err
	}
	return j.Close()
}
