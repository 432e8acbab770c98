package pipeline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/schema/quantity"
)

// renamed has a placeholder for each name. A generated quantity's random numbers
// belong to its name, so the one that is renamed, which is INDEX, is given no error.
const renamed = `format = 1
simulations = 100
data.d.file = "d.csv"

[quantity]
DERIVED.formula = "COLUMN / 10 + INDEX[y-1]"
RESULT.formula = "average(growth * COLUMN + tac)"

[fit.index]
data = "d"
formula = "INDEX ~ LEVEL + CARRY * INDEX[y-1]"
start = { LEVEL = 0, CARRY = 0 }
bounds = { CARRY = [-1, 1] }
given = { sigma = 0 }

[fit.growth]
data = "d"
formula = "ln(growth) ~ SLOPE * COLUMN + EFFECT * DERIVED + INDEX / 10"
start = { SLOPE = 1, EFFECT = 0 }
bounds = { SLOPE = [0, inf] }
errors = "ar1"

[fit.move]
formula = "logit(move) ~ PULL * INDEX"
given = { PULL = -0.5, sigma = 0.3 }

[fit.recruits]
model = "recruits"
given = { plateau = 30, breakpoint = 400, sigma = 0.5, rho = 0.3 }

[harvest.h]
tac = "RATE * max(seen - RESERVE, 0)"
share_west = "0.5"
parameters = { RATE = 0.1, RESERVE = 100 }
survey_sd = 0.25

[harvest.blind] # which needs no survey_sd
tac = "RESERVE"
parameters = { RESERVE = 100 }

[population]
weights = [40, 60, 75]
juvenile_mortality = 1.0
adult_mortality = 0.8
max_exploitation = 0.95

[scenario.s]
data = "d"
from = 2009
until = 2011
generate = ["index", "growth", "move"]
recruits = { west = "recruits", south = "recruits" }
harvest = "h"
`

const renamedTable = `year,COLUMN,INDEX,growth,move,biomass_west,biomass_south,recruits_west,recruits_south,tac
2001,1.0,0.3,2.1,0.3,500,300,20,10,50
2002,2.5,0.5,4.0,0.3,500,300,20,10,50
2003,1.5,0.9,3.1,0.3,500,300,20,10,50
2004,3.0,0.7,5.2,0.3,500,300,20,10,50
2005,2.0,0.2,3.0,0.3,500,300,20,10,50
2006,3.5,0.1,6.3,0.3,500,300,20,10,50
2007,1.2,0.4,2.2,0.3,500,300,20,10,50
2008,2.8,0.8,4.4,0.3,500,300,20,10,50
2009,2.2,,,,,,,,
2010,1.1,,,,,,,,
2011,3.3,,,,,,,,
`

// placeholders lists each, with the names of its fit's results, which it cannot take.
var placeholders = []struct {
	word   string
	barred []string
}{
	{"COLUMN", nil}, {"INDEX", nil}, {"DERIVED", nil}, {"RESULT", nil}, {"RATE", nil}, {"RESERVE", nil},
	{"LEVEL", []string{"sigma", "failed"}}, {"CARRY", []string{"sigma", "failed"}}, {"PULL", []string{"sigma", "failed"}},
	{"SLOPE", []string{"sigma", "failed", "rho"}}, {"EFFECT", []string{"sigma", "failed", "rho"}},
}

var awkwardNames = []string{
	"sigma", "rho", "n", "mean", "a", "b", "x", "move_x", "estimate", "failed", "value", "se", "low",
	"plateau", "rate", "nudge", "parameter", "predictor", "seen_floor",
}

// numbersUnder runs the study with a name for each placeholder, and lists its numbers with no names.
func numbersUnder(t *testing.T, dir string, names []string) (string, error) {
	var pairs []string
	for i, p := range placeholders {
		pairs = append(pairs, p.word, names[i])
	}
	rename := strings.NewReplacer(pairs...).Replace
	put(t, dir, "study.toml", rename(renamed))
	put(t, dir, "d.csv", rename(renamedTable))
	p, err := Build(t.Context(), StudyOptions{Path: dir}, Project, new(log))
	if err != nil {
		return "", err
	}
	var numbers strings.Builder
	for _, f := range p.study().Fits {
		r := p.fitted.Fits[f]
		fmt.Fprintf(&numbers, "%s %v %v %v\n", f.ID, r.Estimate, r.Intervals, r.Likelihood.AIC())
	}
	projection := p.projected.Projections[p.study().Scenarios[0]]
	for _, word := range []string{"INDEX", "DERIVED", "RESULT", "growth", "move", "tac", "biomass_west"} {
		series, err := projection.Series(quantity.Name(rename(word)))
		if err != nil {
			return "", err
		}
		spread := series.Spread(series.Last)
		fmt.Fprintf(&numbers, "%s %v %v %v\n", word, spread.Q05.Value, spread.Mean.Value, spread.Q95.Value)
	}
	return numbers.String(), nil
}

func TestRenamingChangesNoNumber(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var plain []string
	for _, p := range placeholders {
		plain = append(plain, "my_"+strings.ToLower(p.word))
	}
	want, err := numbersUnder(t, dir, plain)
	testkit.Must(t, err)
	testkit.Property(t, func(r *rapid.T) {
		var names []string
		for _, p := range placeholders {
			taken := func(name string) bool { return slices.Contains(names, name) || slices.Contains(p.barred, name) }
			free := slices.DeleteFunc(slices.Clone(awkwardNames), taken)
			names = append(names, rapid.SampledFrom(free).Draw(r, p.word))
		}
		if got, err := numbersUnder(t, dir, names); got != want {
			r.Fatalf("%v\ngot\n%swant\n%s", err, got, want)
		}
	})
}
