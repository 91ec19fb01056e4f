// Package runner takes a run from its run file to its results.
package runner

// Version is the release of Yukishiro.
const Version = "0.1.0"
