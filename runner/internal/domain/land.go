package domain

import "github.com/yukishiro-hydro/yukishiro/grid"

// ReadLand is [Domain.ReadHeights] for the land around the basin too, as far as the survey kept it.
func (d *Domain) ReadLand(w grid.Window, heights []float32) error { return d.heights(0, w, heights) }
