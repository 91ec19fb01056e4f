package runoff_test

import (
	"fmt"
	"time"

	"github.com/yukishiro-hydro/yukishiro/physics/runoff"
)

func ExampleKernel_Apply() {
	kernel := runoff.Kernel{StepHours: 24, BaseFlow: 0.3, Linear: []float64{0.1, 0.25}, SecondOrder: [][]float64{{0.002}}}
	flow, err := kernel.Apply(runoff.Input{Step: 24 * time.Hour, Outflow: []float64{10, 0, 0}})
	fmt.Printf("%.1f %v\n", flow.Discharge, err)
	// Output: [1.5 2.8 0.3] <nil>
}
