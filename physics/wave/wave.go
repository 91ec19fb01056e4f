// Package wave is the daily melt wave of Takase, Ishizuka and Yamaguchi.
//
// A day's melt follows τ·exp(−τ²/128), with τ in hours from 06:00, and so peaks
// at 14:00. A day's rain, read from 09:00 to 09:00, takes the same shape from
// 09:00. Both reach the gauge after a lag. [Spread] turns daily totals into
// shorter steps, and [Route] turns them into daily totals at the gauge.
//
// The curve holds 98.9% of the water in its first 24 hours. Here it runs on to
// the end of the day after the one on which it starts, so none is lost.
package wave

import (
	"math"
	"time"
)

const (
	// MeltStart is the hour of the day at which the wave of melt starts.
	MeltStart = 6.0
	// RainStart is the hour of the day at which the wave of rain starts.
	RainStart = 9.0
	// DefaultLag is the paper's lag in hours, for a basin of 675 km².
	DefaultLag = 10.0

	day = 24 * time.Hour
)

// passed is the share of the wave that has gone by, hours after its start: the
// integral of eq. 2, scaled to 1.
func passed(hours float64) float64 {
	if hours <= 0 {
		return 0
	}
	return -math.Expm1(-hours * hours / 128)
}

// SameDayShare is the share of a wave that starts at the given hour and reaches
// the gauge before midnight, after a lag in hours (eq. 7 and 8).
func SameDayShare(start, lag float64) float64 { return passed(24 - start - lag) }

// Spread shares daily totals out over steps that divide a day. Each day's wave
// starts start hours after its midnight: [MeltStart] or [RainStart], plus the
// lag for the wave at the gauge. The result begins at the first midnight and
// runs past the last day, until the last wave has gone by.
//
// Spread panics if start is negative or the step doesn't divide a day.
func Spread(daily []float64, start float64, step time.Duration) []float64 {
	if !(start >= 0) || step <= 0 || day%step != 0 {
		panic("wave: the start must not be negative, and the step must divide a day")
	}
	perDay := int(day / step)
	shares := make([]float64, (int(start/24)+2)*perDay)
	before := 0.0
	for i := range shares {
		after := passed(float64(i+1)*step.Hours() - start)
		if i == len(shares)-1 {
			after = 1
		}
		shares[i], before = after-before, after
	}
	spread := make([]float64, (len(daily)-1)*perDay+len(shares))
	for d, total := range daily {
		for i, share := range shares {
			spread[d*perDay+i] += total * share
		}
	}
	return spread
}

// Route gives the water that reaches the gauge on each day, from daily melt and
// rain of one length and a lag in hours, and the water still on its way after
// the last day. All are in one unit. With a lag that carries a wave's start past
// midnight, the shares apply from that later day. Adding days to the input
// leaves the earlier results as they were.
func Route(melt, rain []float64, lag float64) (arrived []float64, onItsWay float64) {
	arrived = make([]float64, len(melt))
	for _, spread := range [][]float64{Spread(melt, MeltStart+lag, day), Spread(rain, RainStart+lag, day)} {
		for d, water := range spread {
			if d < len(arrived) {
				arrived[d] += water
			} else {
				onItsWay += water
			}
		}
	}
	return arrived, onItsWay
}
