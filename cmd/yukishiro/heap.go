package main

import "runtime"

const (
	// startingHeap holds all of a small run.
	startingHeap = 64 << 20
	leastLive    = 20 << 20
)

// ballast is never touched, so it takes no real memory.
var ballast []byte

// prepareHeap spares a run of about a second a tenth of its time, which would go
// to page faults and to collecting garbage every few megabytes.
func prepareHeap() {
	ballast = make([]byte, leastLive)
	askForHugePages(make([]byte, startingHeap))
	runtime.GC() // frees that stretch for all that follows
	runtime.KeepAlive(ballast)
}
