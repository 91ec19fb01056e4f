package score

// Contingency counts how a simulated yes or no, such as snow in a cell, meets
// the observed one. The counts may be areas or other weights.
type Contingency struct {
	Hits             float64 // simulated and observed
	FalseAlarms      float64 // simulated only
	Misses           float64 // observed only
	CorrectNegatives float64 // neither
}

// Add counts one case with the given weight.
func (c *Contingency) Add(simulated, observed bool, weight float64) {
	switch {
	case simulated && observed:
		c.Hits += weight
	case simulated:
		c.FalseAlarms += weight
	case observed:
		c.Misses += weight
	default:
		c.CorrectNegatives += weight
	}
}

// Merge adds the counts of other cases.
func (c *Contingency) Merge(other Contingency) {
	c.Hits += other.Hits
	c.FalseAlarms += other.FalseAlarms
	c.Misses += other.Misses
	c.CorrectNegatives += other.CorrectNegatives
}

// Accuracy is the share of cases that agree.
func (c Contingency) Accuracy() float64 {
	agreed := c.Hits + c.CorrectNegatives
	return ratio(agreed, agreed+c.FalseAlarms+c.Misses)
}

// Heidke is the skill score: 1 for full agreement, 0 for what chance would give.
// It is NaN when every case is a hit, or every case a correct negative.
func (c Contingency) Heidke() float64 {
	return ratio(2*(c.Hits*c.CorrectNegatives-c.FalseAlarms*c.Misses),
		(c.Hits+c.Misses)*(c.Misses+c.CorrectNegatives)+(c.Hits+c.FalseAlarms)*(c.FalseAlarms+c.CorrectNegatives))
}
