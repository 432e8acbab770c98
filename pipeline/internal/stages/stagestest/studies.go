package stagestest

import (
	"fmt"
	"os"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/templates"
)

// Minimal writes the study of agulhas init --minimal in a new folder.
func Minimal(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, templates.Minimal))
	return dir
}

// Tiny has three draws of three years, a value for each draw, and a plain series that runs further.
func Tiny(t *testing.T, more string) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Put(t, dir, "draws.csv", "iter,B0,B_2001,B_2002,B_2003,B_2004\n1,100,50,20,40,999\n2,200,60,120,0,999\n3,400,400,300,200,999\n")
	testkit.Put(t, dir, "landed.csv", "year,trawl,seine\n2001,1,10\n2002,2,20\n2003,4,\n2005,8,80\n")
	testkit.Put(t, dir, "study.toml", `format = 1
[data.draws]
file = "draws.csv"
columns = { ssb = "B", ssb0 = "B0" }
years = [2001, 2003]
[data.landed]
file = "landed.csv"
[data.both]
join = ["draws", "landed"]
[quantity]
depletion.formula = "ssb / ssb0"
landings.formula = "trawl + seine"
`+more)
	return dir
}

// Warming is a study in which v follows x, and both are plain series.
func Warming(t *testing.T, more string) string {
	t.Helper()
	dir := t.TempDir()
	series := "year,v,x\n"
	for i := range 20 {
		x := i * 7 % 11
		series += fmt.Sprintf("%d,%d,%d\n", 2001+i, 2*x+i%3, x)
	}
	testkit.Put(t, dir, "d.csv", series)
	testkit.Put(t, dir, "study.toml", "format = 1\nsimulations = 200\n[data.d]\nfile = 'd.csv'\n"+more)
	return dir
}

// WithRules is a short projection of the example's tables under a tuned rule, and one with a memory.
func WithRules(t *testing.T) string {
	t.Helper()
	dir := Example(t)
	testkit.Put(t, dir, "study.toml", `format = 1
data.post.file = "posterior-2015.csv"
data.catch.file = "catch-2015.csv"
fit.west = { model = "recruits", component = "west", data = "post" }
fit.south = { model = "recruits", component = "south", data = "post" }
population = { weights = [40, 60, 75, 85, 90], juvenile_mortality = 1.0, adult_mortality = 0.8, max_exploitation = 0.95 }
quantity.smooth.formula = "(seen + seen[y-1]) / 2"
quantity.yield.formula = "average(tac)"
[harvest]
steady = { tac = "min(rate * smooth, 1.2 * tac[y-1])", share_west = "0.5", parameters = { rate = 0.1 }, survey_sd = 0.2 }
flat = { tac = "rate * seen", share_west = "0.5", parameters = { rate = 0.1 }, survey_sd = 0.2 }
[scenario.flat]
data = ["post", "catch"]
until = 2018
movement = "NoMove"
recruits = { west = "west", south = "south" }
harvest = "flat"
[tune.flat]
setting = "harvest.flat.parameters.rate"
within = [0, 0.5]
scenario = "flat"
quantity = "yield"
target = 60
`)
	return dir
}

// Modelled is a stock of the study's own, with a fit through its model, and a rule of each kind.
func Modelled(t *testing.T, more string) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Put(t, dir, "past.csv", "year,catch,cpue\n2001,10,50\n2002,12,46\n2003,9,43\n2004,11,42\n2005,10,39\n")
	testkit.Put(t, dir, "study.toml", `format = 1
simulations = 100
data.past.file = "past.csv"
[model.stock]
observed = ["cpue"]
parameters = { r = 0.2 }
equations = """
biomass_total = (1 + r) * biomass_total[y-1] - catch[y-1]
biomass_total[first] = 40
catch = min(tac, biomass_total / 2)
cpue = q * biomass_total * lognormal(0.1)
"""
[fit.index]
model = "stock"
formula = "ln(cpue) ~ ln(q * biomass_total)"
start = { q = 1 }
data = "past"
[harvest.steps]
parameters = { rate = 0.1 }
equations = """
aim = rate * cpue[y-1]
tac = (aim + catch[y-1]) / 2
"""
[scenario.future]
data = "past"
until = 2008
conditioned = "index"
harvest = "steps"
`+more)
	return dir
}
