// Package solar gives the sun's place, the radiation that reaches the ground
// where none was measured, and its share on sloping, shaded terrain.
package solar

import (
	"math"
	"time"
)

const (
	solarConstant = 1361 // W/m²
	degree        = math.Pi / 180
)

// Sun is the sun over an interval, as seen from one place.
type Sun struct {
	Top      float64 // mean extraterrestrial radiation on the horizontal, W/m²
	Daylight float64 // hours above the horizon
	// The mean of the unit vector to the sun while it is up.
	East, North, Up float64
	// The sines of its lowest and highest elevation while it is up.
	Low, High float64
}

// Extraterrestrial is the mean radiation on a horizontal plane at the top of the
// atmosphere, in W/m², over a step of at most a day. Lon and lat are in degrees.
func Extraterrestrial(start time.Time, step time.Duration, lon, lat float64) float64 {
	return Over(start, step, lon, lat).Top
}

// Over integrates the sun's path over a step of at most a day.
func Over(start time.Time, step time.Duration, lon, lat float64) Sun {
	declination, greenwich, distance := place(start.Add(step / 2))
	sinDec, cosDec := math.Sincos(declination)
	sinLat, cosLat := math.Sincos(lat * degree)
	sunset := math.Acos(min(1, max(-1, -sinLat*sinDec/(cosLat*cosDec))))
	middle := math.Remainder(greenwich+lon*degree, 2*math.Pi)
	half := math.Pi * step.Hours() / 24

	// Sum over the hour angles at which the sun is up. The step may touch the
	// daylight of the day before or after.
	sun := Sun{Low: 1}
	var span, sumCos, sumSin float64
	for _, noon := range [...]float64{-2 * math.Pi, 0, 2 * math.Pi} {
		from, to := max(middle-half-noon, -sunset), min(middle+half-noon, sunset)
		if to <= from {
			continue
		}
		sinFrom, cosFrom := math.Sincos(from)
		sinTo, cosTo := math.Sincos(to)
		span += to - from
		sumCos += sinTo - sinFrom
		sumSin += cosFrom - cosTo
		highest := max(cosFrom, cosTo)
		if from < 0 && to > 0 {
			highest = 1
		}
		sun.Low = min(sun.Low, max(0, sinLat*sinDec+cosLat*cosDec*min(cosFrom, cosTo)))
		sun.High = max(sun.High, sinLat*sinDec+cosLat*cosDec*highest)
	}
	if span == 0 {
		return Sun{}
	}
	sun.East = -cosDec * sumSin / span
	sun.North = cosLat*sinDec - sinLat*cosDec*sumCos/span
	sun.Up = sinLat*sinDec + cosLat*cosDec*sumCos/span
	if sun.Up <= 0 { // a sliver of daylight, lost in rounding
		return Sun{}
	}
	sun.Daylight = span * 12 / math.Pi
	sun.Top = solarConstant / (distance * distance) * sun.Up * span / (2 * half)
	return sun
}

// place is the sun's declination and Greenwich hour angle in radians, and its
// distance in astronomical units: the Astronomical Almanac's short formulae,
// good to about 0.01° in this century and the last.
func place(t time.Time) (declination, hourAngle, distance float64) {
	const j2000 = 946728000 // noon on 1 January 2000, in Unix seconds
	days := float64(t.Unix()-j2000) / 86400
	sinG, cosG := math.Sincos((357.528 + 0.9856003*days) * degree) // mean anomaly
	meanLongitude := 280.460 + 0.9856474*days
	sinL, cosL := math.Sincos((meanLongitude + 1.915*sinG + 0.040*sinG*cosG) * degree)
	sinE, cosE := math.Sincos((23.439 - 4e-7*days) * degree) // obliquity
	rightAscension := math.Atan2(cosE*sinL, cosL)
	hourAngle = 2*math.Pi*days + meanLongitude*degree - rightAscension
	return math.Asin(sinE * sinL), hourAngle, 1.00014 - 0.01671*cosG - 0.00014*(2*cosG*cosG-1)
}

// HourAngle is the sun's angle west of the meridian at a longitude in degrees, from −π to π.
func HourAngle(t time.Time, lon float64) float64 {
	_, greenwich, _ := place(t)
	return math.Remainder(greenwich+lon*degree, 2*math.Pi)
}
