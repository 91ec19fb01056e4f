package terrain

//go:generate go run ../../cmd/internal/vectorise

// sample is a point on a line of sight, between two neighbouring cells.
type sample struct {
	first, second int     // their places in the heights
	share         float32 // of the second
	nearness      float32 // 1 over the distance
}

func between(first, second, share float32) float32 { return first + float32((second-first)*share) }

// scanNear sets a row's horizon tangents to the steepest of its far points and the samples. Voids are passed over.
//
//vector:loop
func scanNear(tangents, tops, nearnesses, eyes, heights []float32, samples []sample, n int) {
	for i := range n {
		eye := eyes[i]
		steepest := (tops[i] - eye) * nearnesses[i]
		for _, s := range samples {
			steepest = greater((between(heights[s.first+i], heights[s.second+i], s.share)-eye)*s.nearness, steepest)
		}
		tangents[i] = steepest
	}
}

// scanFar keeps the point that forms the horizon, and not its angle, for the
// finer cells within to look at from their own heights.
//
//vector:loop
func scanFar(tops, nearnesses, eyes, heights []float32, samples []sample, n int) {
	for i := range n {
		top, nearness, eye := tops[i], nearnesses[i], eyes[i]
		steepest := (top - eye) * nearness
		for _, s := range samples {
			height := between(heights[s.first+i], heights[s.second+i], s.share)
			tangent := (height - eye) * s.nearness
			if tangent > steepest {
				top, nearness = height, s.nearness
			}
			steepest = greater(tangent, steepest)
		}
		tops[i], nearnesses[i] = top, nearness
	}
}

// arccos holds for 0 to 1, within 7e-5 (Abramowitz and Stegun 4.4.45).
func arccos(x float32) float32 {
	return root(1-x) * (1.5707288 - float32(x*(0.2121144-float32(x*(0.0742610-float32(x*0.0187293))))))
}

// closeSector turns a sector's tangents into sines, and adds its part of the sky
// view (Dozier and Frew 1990), for which a slope also hides the sky behind it.
//
//vector:loop
func closeSector(horizons, skyViews, east, north, up []float32, towardsEast, towardsNorth float32, n int) {
	for i := range n {
		tangent := greater(horizons[i], 0)
		horizons[i] = tangent / root(1+float32(tangent*tangent))

		lean := float32(east[i]*towardsEast) + float32(north[i]*towardsNorth)
		tangent = greater((0-lean)/up[i], tangent)
		cos := 1 / root(1+float32(tangent*tangent))
		sin := lesser(tangent*cos, 1)
		seen := float32(up[i]*cos*cos) + float32(lean*(float32(arccos(sin))-float32(sin*cos)))
		skyViews[i] += float32(seen * (1.0 / Sectors))
	}
}
