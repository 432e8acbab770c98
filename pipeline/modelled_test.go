package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

func TestAModelThatIsLikeAnother(t *testing.T) {
	t.Parallel()
	dir := smallModel(t, `x[first] = 1
x = a * x[y-1] + c + d
d = 0---parameters = { a = 2, c = 0 }
[model.child]
like = "m"
parameters = { d = 1 }
equations = "x[ first ] = 10"
[model.grandchild]
like = "child"
equations = "c = 100"---[scenario.child]
like = "s"
model = "child"
[scenario.grandchild]
like = "s"
model = "grandchild"`)
	p, _ := built(t, dir)
	hasMeans(t, p, "s.x", 2001, 1, 2, 4)
	hasMeans(t, p, "child.x", 2001, 10, 21, 43)
	hasMeans(t, p, "grandchild.x", 2001, 10, 121, 343)
	p, _ = built(t, dir, "model.m.parameters.a=3", "model.grandchild.parameters.a=1")
	hasMeans(t, p, "child.x", 2001, 10, 31, 94)
	hasMeans(t, p, "grandchild.x", 2001, 10, 111, 212)
}

func TestAModelsParametersAreSetTunedAndVaried(t *testing.T) {
	t.Parallel()
	dir := smallModel(t, "x = a * sum(k * w)"+withAges+`parameters = { a = 1, k = [1, 1, 2] }
[model.child]
like = "m"
[quantity.end]
formula = "x[last]"
[grid.g]
scenarios = ["child"]
vary = { "model.m.parameters.k" = [2, 1] }
[tune.a]
setting = "model.m.parameters.a"
within = [0, 10]
scenario = "child"
quantity = "end"
target = 33---[scenario.child]
like = "s"
model = "child"`)
	p, _ := built(t, dir)
	for scenario, want := range map[string]float64{"s": 33, "child-g-1": 42, "child-g-2": 21} {
		testkit.Near(t, scenario, valueOf(t, p, "scenario."+scenario+".x.2001"), want, want*1e-3)
	}
	p, _ = built(t, dir, "model.m.parameters.k=[0, 0, 1]")
	testkit.Near(t, "with other weights", valueOf(t, p, "scenario.child-g-1.x.2001"), 33.0/4*14, 0.1)
}

func TestAMisspeltParameterGetsAWarning(t *testing.T) {
	t.Parallel()
	_, l := built(t, smallModel(t, "x = target---parameters = { target = 1 }\n[model.child]\nlike = 'm'\nparameters = { targt = 2 }"))
	warnsOf(t, l, "study.toml:10: no line of model child has targt")
}

func TestAModelsNamesAreQuantities(t *testing.T) {
	t.Parallel()
	dir := smallModel(t, "n = w * (y - 2000)\nx = sum(n)\nz = 2 * x\ncatch = tac"+withAges+`report = ["x", "catch"]
[quantity.most]
formula = "highest(x + z)"
[harvest.h]
tac = "6"---[scenario.fished]
like = "s"
harvest = "h"
[scenario.both]
mix = { s = 0.5, fished = 0.5 }`)
	p, l := built(t, dir)
	if l.warnings != nil {
		t.Errorf("warnings: %q", l.warnings)
	}
	testkit.Near(t, "a formula of them", valueOf(t, p, "scenario.both.most"), 63, 0)
	hasMeans(t, p, "both.x", 2001, 7, 14, 21)
	for _, name := range []string{"tac", "catch"} {
		testkit.Near(t, "a mixture's "+name, valueOf(t, p, "scenario.both."+name+".2002.mean"), 3, 1)
	}
	o := options(dir, Project)
	o.SaveDraws = true
	out := run(t, o)
	var listed []string
	for _, row := range rows(t, text(t, out, "results/projections.csv"), "fished") {
		listed = append(listed, row[0])
	}
	if listed = slices.Compact(listed); !slices.Equal(listed, []string{"tac", "catch", "x"}) {
		t.Errorf("with report, the projections are of %q", listed)
	}
	for _, scenario := range []string{"s", "fished", "both"} {
		saved := text(t, out, "draws/scenarios", scenario+".csv")
		firstLine, _, _ := strings.Cut(saved, "\n")
		header := strings.Split(firstLine, ",")
		first := append([]string{scenario}, rows(t, saved, scenario)[0]...)
		if at := slices.Index(header, "x"); at < 0 || first[at] != "7" || slices.Contains(header, "z") {
			t.Errorf("%s is saved as %q, %q", scenario, header, first)
		}
	}
	if _, err := p.Value("scenario.s.n.2001"); err == nil {
		t.Error("a name that goes by age has a value")
	}
}

func TestAnotherStockHasNothingOfTheSardine(t *testing.T) {
	t.Parallel()
	dir := smallModel(t, "biomass = 5e9\nrecruits = 1e12\ncatch = tac---[harvest.h]\ntac = '1e9'"+withRule)
	p, l := built(t, dir)
	for _, name := range []string{"tac", "catch", "biomass", "recruits"} {
		for _, q := range p.study().Quantities {
			if string(q.Name) == name && q.Unit != "" {
				t.Errorf("%s is in %s", name, q.Unit)
			}
		}
	}
	if l.warnings != nil {
		t.Errorf("warnings: %q", l.warnings)
	}
}

func TestANegativeAmountGetsAWarning(t *testing.T) {
	t.Parallel()
	const amount = "[quantity.x]\nrange = 'amount'"
	for lines, want := range map[string]string{
		"x = 2001 - y---" + amount:                        "x.* -1.* 2002|x.*2002.* -1",
		"x = 2001 - y\nz = 1---report = ['z']\n" + amount: "x.* -1.* 2002|x.*2002.* -1",
		"x = 2002 - y - age + 2" + withAges + amount:      "x of model m at age 3 is -1 in 2002",
		"catch = 2001 - y":                                "catch.*2002",
		"x = 2001 - y":                                    "",
	} {
		_, l := built(t, smallModel(t, lines))
		warnsOf(t, l, want)
	}
}

func TestTheRunSaysHowOftenSolveHasNoRoot(t *testing.T) {
	t.Parallel()
	_, l := built(t, smallModel(t, "x = solve(x - r[2000] * (y - 2000), 0, 30)")) // 40 and 60 in every other simulation
	if notes := strings.Join(l.notes, "\n"); !strings.Contains(notes, "no root between its ends in 100 of 300 simulated years") {
		t.Errorf("notes: %s", notes)
	}
}

func TestRandomFunctionsHaveTheirDistributions(t *testing.T) {
	t.Parallel()
	p, _ := built(t, smallModel(t, `e = normal(2)
l = lognormal(0.5)
u = uniform()
picked = resample(b, 1998, 2000)
own = resample(r, 1999, 2000) / r[1999]
kept = once(normal(1))
drift = abs(kept - kept[first])
together = sum(w * 0 + normal(1))^2
apart = sum(normal(w / w))^2
calls = (normal(1) + normal(1))^2
years = (e + e[y-1])^2
names = (e + other)^2
other = normal(2)`+withAges), "simulations=20000")
	const z = 1.644854
	s := math.Sqrt(math.Log(1.25))
	for value, want := range map[string][2]float64{ // and its SE
		"e.2002.mean": {0, 0.014}, "e.2002.q95": {2 * z, 0.03},
		"l.2002.mean": {1, 0.0036}, "l.2002.q95": {math.Exp(s*z - s*s/2), 0.014},
		"u.2002.mean": {0.5, 0.002}, "u.2002.q05": {0.05, 0.0016},
		"picked.2002.mean": {140.0 / 3, 0.18}, "picked.2002.q05": {20, 0}, "picked.2002.q95": {80, 0},
		"own.2002.mean": {1.5, 0.0036}, "own.2002.q95": {2, 0},
		"kept.2003.q95": {z, 0.015}, "drift.2003.mean": {0, 0},
		"together.2002.mean": {9, 0.09}, "apart.2002.mean": {3, 0.03},
		"calls.2002.mean": {2, 0.02}, "years.2001.mean": {8, 0.08}, "names.2002.mean": {8, 0.08},
	} {
		testkit.Near(t, value, valueOf(t, p, "scenario.s."+value), want[0], 4*want[1])
	}
}

func TestRandomNumbersBelongToTheLineAndTheSeed(t *testing.T) {
	t.Parallel()
	const x = "x = sum(normal(w)) + uniform() + once(lognormal(1)) + resample(b, 1997, 2000)"
	mean := func(lines string, set ...string) float64 {
		p, _ := built(t, smallModel(t, lines), set...)
		return valueOf(t, p, "scenario.s.x.2003.mean")
	}
	want := mean(x + withAges)
	for what, got := range map[string]float64{
		"another line":  mean("a = normal(1)\n" + x + "\nz = uniform()" + withAges),
		"a rule":        mean(x + withAges + "[harvest.h]\ntac = 'lognormal(1)'" + withRule),
		"a dated line":  mean(x + "\nx[2002] = normal(5)" + withAges),
		"more years":    mean(x+withAges, "scenario.s.until=2010"),
		"another model": mean(x+withAges+"[model.other]\nlike = 'm'", "scenario.s.model=other"),
	} {
		if got != want {
			t.Errorf("%s moves x from %g to %g", what, want, got)
		}
	}
	if mean(x+withAges, "seed=2") == want {
		t.Error("another seed gives the same numbers")
	}
}

func TestSimulationErrorIsStatedOnlyOfWhatTheSeedReaches(t *testing.T) {
	t.Parallel()
	for lines, seeded := range map[string]bool{
		"x = r[2000]": false,
		"x = r[2000]\nz[first] = normal(1)\nz = z[y-1]":                                 false,
		"x = once(normal(1))":                                                           true,
		"x = resample(b, 1997, 2000)":                                                   true,
		"x = solve(x - uniform(), 0, 1)":                                                true,
		"x[first-2] = normal(1)\nx[first-1] = 0\nx = x[y-2]":                            true,
		"n[first-1] = ifelse(age > 1, uniform(), 0)\nn = n[y-1]\nx = sum(n)" + withAges: true,
	} {
		p, _ := built(t, smallModel(t, lines))
		v, err := p.Value("scenario.s.x.2003.mean")
		if testkit.Must(t, err); (v.Error > 0) != seeded {
			t.Errorf("%q has a simulation error of %g", lines, v.Error)
		}
	}
}

func TestCheckNamesWhatChangedInAModel(t *testing.T) {
	t.Parallel()
	for cause, change := range map[string][3]string{
		"model.m.equations":      {"study.toml", "sum(numbers * w)", "sum(numbers * w * 2)"},
		"model.m.parameters.a":   {"study.toml", "a = 1", "a = 2"},
		"harvest.h.equations":    {"study.toml", "tac = 5", "tac = 50"},
		"numbers":                {"ages.csv", "2,50", "2,500"},
		"model.child.parameters": {"study.toml", "c = 7", "c = 70"},
	} {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			dir := smallModel(t, "v = sum(numbers * w)\nx = a * v + c + tac"+withAges+"parameters = { a = 1, c = 0 }\n"+
				"[model.child]\nlike = 'm'\nparameters = { c = 7 }\n[harvest.h]\nequations = 'tac = 5'"+withRule)
			edit(t, dir, "study.toml", `model = "m"`, `model = "child"`)
			edit(t, dir, "study.toml", "format = 1", "format = 1\ndocuments = ['p.md']")
			put(t, dir, "p.md", "---\ntitle: P\n---\n\n```figure\nseries = [{ show = 'projection', scenario = 's', quantity = 'x' }]\n```\n\nFigure: X. {#fig:x}\n")
			store(t, dir)
			if o := verdicts(t, StudyOptions{Path: dir}); !o.passed {
				t.Fatalf("with no change: %s", o.text)
			}
			edit(t, dir, change[0], change[1], change[2])
			o := verdicts(t, StudyOptions{Path: dir})
			_, causes, _ := strings.Cut(o.page, "It rests on")
			if o.passed || !strings.Contains(causes, cause) {
				t.Errorf("the check says: %s\nand the page: %.600s", o.text, causes)
			}
		})
	}
}

// growth is a study of x = x0·g^t, which is seen with errors of ±0.1 in its logarithm. They cancel, so the fit is exact.
// The growth is 2 in the first draw and 3 in any second. Nothing is seen in 1995 or 1998.
func growth(t *testing.T, draws int, more string) string {
	t.Helper()
	dir, table := t.TempDir(), "draw,year,index\n"
	for draw := 1; draw <= draws; draw++ {
		for i, e := range []float64{math.NaN(), 0.1, -0.1, math.NaN(), -0.1, 0.1} {
			table += fmt.Sprintf("%d,%d,%.12g\n", draw, 1995+i, 5*math.Pow(float64(1+draw), float64(i))*math.Exp(e))
		}
	}
	put(t, dir, "index.csv", strings.ReplaceAll(table, "NaN", "NA"))
	put(t, dir, "study.toml", `format = 1
simulations = 4000
[data.index]
file = "index.csv"
columns = { index = "index" }
[model.growth]
observed = ["index"]
equations = """
x[first] = x0
x = g * x[y-1] * lognormal(cv)
index = x * exp(normal(sigma))
error = ln(index / x)
since = y - first + once(x) / 100
"""
parameters = { cv = 0, g = 1 }
[fit.f]
model = "growth"
formula = "ln(index) ~ ln(x)"
start = { x0 = 1, g = 1.5 }
data = "index"
years = [1995, 2000]
[scenario.s]
conditioned = "f"
data = "index"
until = 2002
`+more)
	return dir
}

func TestAFitThroughAModelAndItsScenario(t *testing.T) {
	t.Parallel()
	p, l := built(t, growth(t, 1, ""))
	for name, want := range map[string]float64{"x0": 5, "g": 2, "sigma": 0.1} {
		testkit.Near(t, name, valueOf(t, p, "fit.f."+name), want, 1e-6)
	}
	hasMeans(t, p, "s.x", 2001, 320, 640)
	hasMeans(t, p, "s.since", 2001, 6.05, 7.05)
	testkit.Near(t, "the generated error", valueOf(t, p, "scenario.s.error.2001.q95"), 0.1645, 0.013)
	if l.warnings != nil {
		t.Errorf("warnings: %q", l.warnings)
	}

	p, _ = built(t, growth(t, 1, "[quantity.before]\nformula = 'x[1998] + index[2000]'"), "model.growth.parameters.cv=0.5")
	testkit.Near(t, "g, which no random number reaches", valueOf(t, p, "fit.f.g"), 2, 1e-6)
	testkit.Near(t, "the past", valueOf(t, p, "scenario.s.before.q05"), 40+160*math.Exp(0.1), 1e-4)

	p, _ = built(t, growth(t, 1, ""), "fit.f.years=[1996, 2000]")
	testkit.Near(t, "x0 from a later year", valueOf(t, p, "fit.f.x0"), 10, 1e-5)
	hasMeans(t, p, "s.x", 2001, 320, 640)

	p, _ = built(t, growth(t, 1, "from = 2003"), "scenario.s.until=2003")
	hasMeans(t, p, "s.x", 2003, 1280)

	dir := growth(t, 2, "")
	edit(t, dir, "study.toml", "data = \"index\"\nuntil", "until") // the scenario takes the fit's
	p, _ = built(t, dir)
	testkit.Near(t, "the first draw", valueOf(t, p, "scenario.s.x.2001.q05"), 320, 1e-3)
	testkit.Near(t, "the second", valueOf(t, p, "scenario.s.x.2001.q95"), 3645, 1e-2)
}

func TestAnotherModelGoesOnFromTheFittedPast(t *testing.T) {
	t.Parallel()
	for own, want := range map[string][2]float64{
		"parameters = { g = 1 }":                 {160, 160},
		"equations = 'g = y - 1998'":             {480, 1920},
		"equations = 'x = x[y-1] + g'":           {162, 164},
		"equations = 'x[2002] = 1'":              {320, 1},
		"equations = 'x[1998] = 1'":              {320, 640},
		"equations = \"z = 3 * x\\nx = z[y-1]\"": {480, 1440},
	} {
		p, _ := built(t, growth(t, 1, "model = 'other'\n[model.other]\nlike = 'growth'\n"+own))
		hasMeans(t, p, "s.x", 2001, want[:]...)
	}
	dir := growth(t, 1, "model = 'other'\n[model.other]\nlike = 'growth'\nages = [1, 2]")
	refuses(t, options(dir, Project), "must have the ages of model growth")
}

func TestAGivenFitStartsItsModelInItsFirstYear(t *testing.T) {
	t.Parallel()
	dir := growth(t, 1, "")
	edit(t, dir, "study.toml", "start = { x0 = 1, g = 1.5 }\ndata = \"index\"", "given = { x0 = 1, g = 3, sigma = 0 }")
	p, _ := built(t, dir)
	hasMeans(t, p, "s.x", 2001, 729)
}

func TestARuleStartsWithTheProjectionEvenWhenConditioned(t *testing.T) {
	t.Parallel()
	p, _ := built(t, growth(t, 1, "harvest = 'h'\n[harvest.h]\nequations = '''\ntac[first] = 7\ntac = once(index[y-1]) + y - first\n'''"))
	hasMeans(t, p, "s.tac", 2001, 7, 160*math.Exp(0.1)+1)
}

func TestVaryingAModelFitsItAgain(t *testing.T) {
	t.Parallel()
	dir := growth(t, 1, "[grid.q]\nscenarios = ['s']\nvary = { 'model.growth.parameters.q' = [1, 2] }")
	edit(t, dir, "study.toml", "cv = 0,", "cv = 0, q = 1,")
	edit(t, dir, "study.toml", "~ ln(x)", "~ ln(q * x)")
	p, l := built(t, dir)
	warnsOf(t, l, "")
	hasMeans(t, p, "s-q-1.x", 2001, 320)
	hasMeans(t, p, "s-q-2.x", 2001, 160)
}

// The values are a line of slope 3 and residuals of ±1, so the slope's SE is √(4/2) / √5.
func TestAParameterMayStartAtZeroBesideLargeValues(t *testing.T) {
	t.Parallel()
	dir := growth(t, 1, "")
	put(t, dir, "index.csv", "year,index\n1997,1000001\n1998,1000002\n1999,1000005\n2000,1000010\n")
	edit(t, dir, "study.toml", "g * x[y-1]", "g + x[y-1]")
	p, _ := built(t, dir, "fit.f.formula=index ~ x", "fit.f.start={ x0 = 1000000, g = 0 }", "fit.f.years=[1997, 2000]")
	testkit.Near(t, "the slope", valueOf(t, p, "fit.f.g"), 3, 1e-5)
	put(t, dir, "index.csv", "year,index\n1997,1000001\n1998,999999\n1999,999999\n2000,1000001\n")
	p, _ = built(t, dir, "fit.f.formula=index ~ x", "fit.f.start={ x0 = 1000000, g = 1 }", "fit.f.years=[1997, 2000]")
	testkit.Near(t, "the SE of a slope of 0", valueOf(t, p, "fit.f.g.se"), math.Sqrt(0.4), 1e-3)
}

func TestPresetsWorkBesideAModel(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.split-n20")
	edit(t, dir, "study.toml", "", `
[model.steady]
equations = """
biomass_west = 400
biomass_south = 600
young = recruits_west * (1 - move)
catch = tac
west = catch * share_west
"""
[harvest.tenth]
tac = "0.1 * seen"
survey_sd = 0.2
[scenario.own]
like = "split-n20"
model = "steady"
harvest = "tenth"
[scenario.unfished]
like = "own"
harvest = "none"
`)
	p, _ := built(t, dir, "simulations=2000")
	for _, name := range []string{"move", "recruits_west"} {
		hasMeans(t, p, "own."+name, 2016, valueOf(t, p, "scenario.split-n20."+name+".2016.mean"))
	}
	hasMeans(t, p, "own.biomass_west", 2020, 400)
	hasMeans(t, p, "unfished.west", 2020, 0)
	spread := valueOf(t, p, "scenario.own.tac.2020.q95") / valueOf(t, p, "scenario.own.tac.2020.q50")
	testkit.Near(t, "the survey's error", math.Log(spread), 0.2*1.645, 0.04)
	share := valueOf(t, p, "fit.catch-split.g1") * (1 - math.Exp(-4*valueOf(t, p, "fit.catch-split.g2")))
	testkit.Near(t, "the share at a ratio of 4", valueOf(t, p, "scenario.own.share_west.2020.q50"), share, 0.03)
}

func TestAStudyMayUseTheWordsOfModelsAsNames(t *testing.T) {
	t.Parallel()
	words := strings.Fields("age sum at older normal lognormal uniform resample quantile once solve model equations report observed conditioned")
	for _, word := range words {
		dir := t.TempDir()
		put(t, dir, "t.csv", "year,v\n1997,1\n1998,2\n1999,4\n2000,8\n")
		put(t, dir, "study.toml", strings.ReplaceAll(`format = 1
simulations = 100
[data.t]
file = "t.csv"
columns = { WORD = "v" }
[quantity.twice]
formula = "2 * WORD[y-1]"
[fit.WORD]
formula = "WORD ~ a * twice"
given = { a = 1, sigma = 0 }
[scenario.WORD]
data = "t"
until = 2002
generate = ["WORD"]
`, "WORD", word))
		p, _ := built(t, dir)
		hasMeans(t, p, word+"."+word, 2001, 16, 32)
	}
	dir := stagestest.Example(t, "scenario.moved-omp")
	edit(t, dir, "study.toml", "", "\n[harvest.words]\nsurvey_sd = 0\ntac = '"+strings.Join(words, " + ")+
		"'\nparameters = { "+strings.Join(words, " = 2, ")+" = 2 }\n")
	p, _ := built(t, dir, "scenario.moved-omp.harvest=words", "simulations=100")
	hasMeans(t, p, "moved-omp.tac", 2020, float64(2*len(words)))
}

func TestLimitsOfAModel(t *testing.T) {
	t.Parallel()
	lines := func(n int, format string) (all string) {
		for i := range n {
			all += fmt.Sprintf(format+"\n", i+1, i)
		}
		return all
	}
	const manyAges = "---ages = [0, 199]"
	for name, c := range map[string]struct{ lines, set, want string }{
		"lines":         {lines(1001, "x%d = %d"), "", "more than the limit of 1000 lines"},
		"ages":          {"x = 1---ages = [0, 200]", "", "at most 200"},
		"operations":    {"n[1000] = age\nn = older(n[y-1] * 0.5 + r[2000], 1)\nx = sum(n)" + manyAges, "", "limit of 1000000 operations"},
		"a deep past":   {"x0[1000] = r[2000]\nx0 = x200[y-1]\n" + lines(200, "x%d = x%d + 1"), "", "chain of more than the limit"},
		"simulations":   {"x0 = age + uniform()\n" + lines(3, "x%d = x%d + 1") + manyAges, "simulations=1000000", "the limit is 2 GB"},
		"a random past": {"n[1950] = age\nn = n[y-1] + uniform()\nx = sum(n)" + manyAges, "simulations=100000", "the limit is 2 GB"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			refuses(t, options(smallModel(t, c.lines), Project, strings.Fields(c.set)...), c.want)
		})
	}
	p, _ := built(t, smallModel(t, "x[1001] = r[2000]\nx = x[y-1] + 1"))
	hasMeans(t, p, "s.x", 2001, 1011)
	p, _ = built(t, smallModel(t, "x0 = solve(x60 - 3, 0, 9)\n"+lines(60, "x%d = (x%d + x%[2]d) / 2"))) // 2⁶⁰ paths
	hasMeans(t, p, "s.x0", 2001, 3)
}
