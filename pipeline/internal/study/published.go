package study

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/model"
)

// Evidence is what agreement with a published value can show.
type Evidence string

// The kinds of evidence.
const (
	// Reproduced follows from the published equations, whatever the data.
	Reproduced Evidence = "reproduced"
	// OtherReading follows from equations that are not those in print.
	OtherReading Evidence = "other-reading"
	// Recovered comes from data that were built to give it.
	Recovered Evidence = "recovered"
	// NeedsPosterior cannot be judged without the original draws.
	NeedsPosterior Evidence = "needs-posterior"
)

// Evidences lists the kinds of evidence.
var Evidences = []Evidence{Reproduced, OtherReading, Recovered, NeedsPosterior}

// Published is what a paper printed, and how to get ours: a fit's parameters,
// the peaks and troughs of a scenario's median, or any live value.
type Published struct {
	tomlfile.Entry
	What     string   `toml:"what,required"`
	Evidence Evidence `toml:"evidence,required"`

	FitID      string             `toml:"fit"`
	Values     map[string]Printed `toml:"values"`
	Tolerances map[string]float64 `toml:"tolerances"`

	ScenarioID  string    `toml:"scenario"`
	Extremes    []Printed `toml:"extremes"`
	Years       []int     `toml:"years"`
	Within      int       `toml:"within"`
	Simulations int       `toml:"simulations"`

	Value     Printed `toml:"value"`
	Ours      string  `toml:"ours"`
	Tolerance float64 `toml:"tolerance"`

	Fit      *Fit
	Scenario *Scenario
}

// Printed is a number with the digits that the paper gave it, or a range, "0.08 to 0.11".
type Printed string

// Range returns the printed limits, which are equal for one number, and half
// a unit of the last digit.
func (p Printed) Range() (low, high, rounding float64, ok bool) {
	first, last, isRange := strings.Cut(strings.ReplaceAll(string(p), "−", "-"), " to ")
	if !isRange {
		last = first
	}
	low, errLow := strconv.ParseFloat(first, 64)
	high, errHigh := strconv.ParseFloat(last, 64)
	digits, power, _ := strings.Cut(strings.ToLower(last), "e")
	_, decimals, _ := strings.Cut(digits, ".")
	exponent, _ := strconv.Atoi(power) // 0 if there is none
	rounding = math.Pow10(exponent-len(decimals)) / 2
	ok = errLow == nil && errHigh == nil && low <= high && !math.IsInf(high-low, 0)
	return low, high, rounding, ok
}

func (c *checker) published(p *Published) {
	oneOf(c, p.Places, "evidence", p.Evidence, Evidences...)
	c.need(!slices.Contains(Evidences, Evidence(p.ID)), p.Places, "",
		"%q names a kind of evidence; give this entry another id", p.ID)
	c.need(p.Tolerance >= 0, p.Places, "tolerance", "tolerance cannot be negative")
	switch {
	case p.Has("fit"):
		c.publishedFit(p)
	case p.Has("scenario"):
		c.publishedExtremes(p)
	default:
		c.publishedValue(p)
	}
}

// publishedKeys are those that every kind of published entry takes.
var publishedKeys = []string{"what", "evidence"}

// number reads a printed value that cannot be a range.
func (c *checker) number(p *Published, key string, value Printed) float64 {
	low, high, _, ok := value.Range()
	c.need(ok && low == high, p.Places, key, "%q is not a number; write it as printed, such as 0.25", value)
	return low
}

func (c *checker) publishedFit(p *Published) {
	c.keys(p.Places, "a fit's published entry", []string{"fit", "values"}, publishedKeys, []string{"tolerances"})
	p.Fit = link(c, p.Places, "fit", "fit", p.FitID, c.Fits)
	if p.Fit == nil || p.Fit.Model == nil {
		return
	}
	onlyEntry := p.Fit.PublishedID == "" || p.Fit.PublishedID == p.ID
	c.need(onlyEntry, p.Places, "fit", "fit %s has two published entries; join them", p.FitID)
	p.Fit.PublishedID = p.ID
	p.Fit.Published = map[string]float64{}
	names := model.Names(p.Fit.Model.Reported())
	for _, name := range slices.Sorted(maps.Keys(p.Values)) {
		key := "values." + name
		c.need(slices.Contains(names, name), p.Places, key, "%w", fault.Unknown("parameter", name, names))
		p.Fit.Published[name] = c.number(p, key, p.Values[name])
	}
	for _, name := range slices.Sorted(maps.Keys(p.Tolerances)) {
		_, listed := p.Values[name]
		c.need(listed && p.Tolerances[name] >= 0, p.Places, "tolerances."+name,
			"a tolerance must be for one of values, and not negative")
	}
}

func (c *checker) publishedExtremes(p *Published) {
	required := []string{"scenario", "extremes", "years", "within", "simulations"}
	c.keys(p.Places, "an entry of peaks and troughs", required, publishedKeys)
	p.Scenario = link(c, p.Places, "scenario", "scenario", p.ScenarioID, c.Scenarios)
	c.need(len(p.Extremes) >= 2 && len(p.Extremes) == len(p.Years), p.Places, "years",
		"give at least two extremes, and a year for each")
	c.need(p.Within >= 0 && p.Within <= MostYears, p.Places, "within", "within must be from 0 to %d years", MostYears)
	c.need(p.Simulations > 0, p.Places, "simulations", "simulations is the number that the paper ran, at least 1")
	for _, value := range p.Extremes {
		c.number(p, "extremes", value)
	}
}

func (c *checker) publishedValue(p *Published) {
	c.keys(p.Places, "a published entry", []string{"value", "ours"}, publishedKeys, []string{"tolerance"})
	_, _, _, numeric := p.Value.Range()
	mayBeWords := p.Evidence == NeedsPosterior || p.Evidence == Recovered
	c.need(numeric || mayBeWords || !p.Has("value"), p.Places, "value",
		`%q cannot be judged; write a number, or a range such as "0.1 to 0.2"`, p.Value)
}
