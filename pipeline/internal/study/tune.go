package study

import (
	"slices"
	"strconv"

	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/quantity"
)

// Tune is a setting that is searched for, until a scenario's statistic meets a target.
type Tune struct {
	tomlfile.Entry
	Setting    string        `toml:"setting,required"`
	Within     []float64     `toml:"within,required"`
	ScenarioID string        `toml:"scenario,required"`
	Quantity   quantity.Name `toml:"quantity,required"`
	Year       *int          `toml:"year"`
	Target     float64       `toml:"target,required"`

	// Given is the setting's value if an override gave it, and otherwise nil.
	Given *float64

	key tomlfile.Key // of the setting
}

// At is the tune's setting at a value.
func (t *Tune) At(value float64) Override {
	text := strconv.FormatFloat(value, 'g', -1, 64)
	return Override{Assignment: t.Setting + "=" + text, Flag: t.Of("within").String()}
}

func (c *checker) tunes() {
	for i, t := range c.Tunes {
		link(c, t.Places, "scenario", "scenario", t.ScenarioID, c.Scenarios)
		c.need(len(t.Within) == 2 && t.Within[0] < t.Within[1], t.Places, "within",
			"within is the least and the greatest value to try, as in [0, 0.4]")
		if t.key = c.variable(t.Places, "setting", t.Setting); t.key == nil {
			continue
		}
		t.Setting = t.key.String()
		repeated := slices.ContainsFunc(c.Tunes[:i], func(other *Tune) bool { return other.Setting == t.Setting })
		c.need(!repeated, t.Places, "setting", "%s is tuned twice", t.Setting)
		if value := c.written.At(t.key); value != nil && slices.ContainsFunc(c.overridden, t.key.Overlaps) {
			c.faults.Add(value.DecodeAs(t.key, &t.Given))
		}
	}
	if len(c.Tunes) > 0 && c.faults.Err() == nil {
		c.tunesReach()
	}
}

// tunesReach refuses a tune whose scenario does not use its setting.
// All the tunes are given values for this, since one may hide the setting of another.
func (c *checker) tunesReach() {
	var ids []string
	var starts []Override
	for _, t := range c.Tunes {
		ids = append(ids, t.ScenarioID)
		if t.Given == nil {
			starts = append(starts, t.At(t.Within[0]))
		}
	}
	started, err := c.Vary(ids, starts...)
	if err != nil {
		return // The search reports a value that cannot be used. If there is none, With comes back here.
	}
	for _, t := range c.Tunes {
		s, _ := Find("scenario", t.ScenarioID, started.Scenarios) // which has been checked
		why := started.whyUnused(t.key, s)
		c.need(why == "", t.Places, "setting", "%s would change nothing, since scenario %s %s; "+
			"tune a setting that it uses", t.Setting, s.ID, why)
	}
}
