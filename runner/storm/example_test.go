package storm_test

import (
	"fmt"
	"log"

	"github.com/yukishiro-hydro/yukishiro/physics/loss"
	"github.com/yukishiro-hydro/yukishiro/runner/storm"
)

// The design storm of 100 mm on the Yura river.
func Example() {
	design, err := storm.New(100, loss.DefaultReplaced())
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%.1f mm over %.1f h, with a peak of %.1f mm/h\n", design.Effective, design.Base, design.Peak)
	// Output: 85.8 mm over 52.7 h, with a peak of 58.5 mm/h
}
