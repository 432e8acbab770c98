package pipeline

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// The expected values are R's.
func TestRealStockAndRecruits(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "study.toml", `format = 1
[data.d]
file = '`+testkit.Shared(t, "real/sardine-west-south.csv")+`'
columns = { ssb = "ssb_west", rec = "rec_west" }
scale = { ssb = 0.001, rec = 1e-9 }
[fit]
bh = { data = "d", formula = "ln(rec) ~ ln(a * ssb / (b + ssb))", start = { a = 20, b = 10 }, bounds = { b = [0, inf] } }
ricker = { data = "d", formula = "ln(rec) ~ ln(a * ssb) - b * ssb", start = { a = 1, b = 0 } }`)
	for name, want := range map[string]float64{
		"bh.a": 23.08292, "bh.a.se": 7.409814, "bh.b": 8.205782, "bh.b.se": 12.23153, "bh.b.low": 0, "bh.b.high": 72.7146,
		"bh.sigma": 1.001015, "bh.loglik": -152.1498, "bh.aic": 310.2996, "bh.aicc": 311.0738, "bh.years": 35,
		"ricker.a": 0.8975270, "ricker.a.se": 0.3123332, "ricker.b": 0.01349362, "ricker.b.se": 0.005383135,
		"ricker.sigma": 1.034590, "ricker.aic": 312.6090,
	} {
		got := strings.Replace(quoted(t, dir, "{{fit."+name+" | 9 sig}}"), "−", "-", 1)
		testkit.Near(t, name, number(t, got), want, 2e-6*math.Abs(want))
	}
	models := text(t, run(t, withPaper(t, dir, "table", "show = 'models'\nfits = ['ricker', 'bh']")), "tables/p-1.csv")
	// Both have three parameters, so Δ is that of AIC, and the weights are as 1 to exp(−Δ/2).
	if want := "Bh,3,-152.15,311.07,0.00,0.76\nRicker,3,-153.30,313.38,2.31,0.24\n"; !strings.HasSuffix(models, want) {
		t.Errorf("the table is:\n%s", models)
	}
}

const restated = `
[fit.line]
formula = "logit(move) ~ b + a * biomass_west[y-1]"
start = { a = 0, b = 0 }
data = "posterior-2015"
years = [1985, 2015]

[fit.stick]
formula = "ln(recruits_west) ~ ln(top) + min(0, ln(biomass_west[y-1] / bend))"
given = { top = 30, bend = 400, sigma = 0.5, rho = 0.3 }
errors = "ar1"

[fit.given]
model = "recruits"
given = { plateau = 30, breakpoint = 400, sigma = 0.5, rho = 0.3 }

[harvest.my-rate]
tac = "seen * share"
parameters = { share = 0.11 }
survey_sd = 0.25

[harvest.my-omp]
tac = """ifelse(seen >= 300, 1, max((seen - 75) / 225, 0)^2)
  * clamp(0.09 * seen, max(90, 0.8 * min(tac[y-1], 255)), 500)"""
survey_sd = 0.25

[scenario.my-moved]
like = "moved"
movement = "none"
generate = "line"

[scenario.my-11pct]
like = "my-moved"
harvest = "my-rate"

[scenario.my-omp]
like = "my-moved"
harvest = "my-omp"

[scenario.stick]
like = "mover"
recruits = { west = "stick", south = "recruits-south-2015" }

[scenario.given]
like = "mover"
recruits = { west = "given", south = "recruits-south-2015" }
`

func TestAFormulaThatRestatesABuiltinGivesItsTrajectories(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.mover", "scenario.moved-11pct", "scenario.moved-omp")
	edit(t, dir, "study.toml", "", restated)
	out, trajectories := saved(t, dir)
	for mine, builtin := range map[string]string{"my-moved": "moved", "my-11pct": "moved-11pct", "my-omp": "moved-omp", "stick": "given"} {
		want := trajectories(builtin)
		for i, row := range trajectories(mine) {
			for k, cell := range row {
				if cell != want[i][k] && math.Abs(number(t, cell)/number(t, want[i][k])-1) > 1e-6 {
					t.Fatalf("%s has %v where %s has %v", mine, row, builtin, want[i])
				}
			}
		}
	}
	for _, file := range []string{"results/intervals.csv", "results/models.csv"} {
		mine, builtin := rows(t, text(t, out, file), "line")[0], rows(t, text(t, out, file), "density")[0]
		for k := 1; k < len(mine); k++ {
			testkit.Near(t, file, number(t, mine[k])/number(t, builtin[k]), 1, 1e-6)
		}
	}
}

// climate has an index that runs on to 2030, and a response that is exactly 1 + 2·index, less or more 0.1.
func climate(t *testing.T, more string) string {
	t.Helper()
	dir, past, future := t.TempDir(), "year,index,growth\n", "year,index\n"
	for year := 2001; year <= 2030; year++ {
		if index := float64((year - 2001) / 2); year <= 2020 {
			past += fmt.Sprintf("%d,%g,%g\n", year, index, 1+2*index+0.1*float64(1-year%2*2))
		} else {
			future += fmt.Sprintf("%d,%g\n", year, index)
		}
	}
	put(t, dir, "past.csv", past)
	put(t, dir, "future.csv", future)
	put(t, dir, "study.toml", `format = 1
data.past.file = "past.csv"
data.future.file = "future.csv"
[fit.growth]
formula = "growth ~ a + b * index"
start = { a = 0, b = 0 }
data = "past"
`+more)
	return dir
}

func TestCovariatesComeFromATableOrAnEarlierStep(t *testing.T) {
	t.Parallel()
	dir := climate(t, `
[fit.index]
formula = "index ~ index[y-2] + c"
start = { c = 0 }
data = "past"
[fit.trend]
formula = "growth ~ a + b * (y - first)"
start = { a = 0, b = 0 }
data = "past"
given = { a = 0, b = 1, sigma = 0 }
[scenario]
tabled = { data = ["past", "future"], until = 2030, generate = "growth" }
stepped = { data = "past", until = 2030, generate = ["index", "growth"] }
trend = { data = "past", until = 2030, generate = "trend" }
[hindcast.h]
data = "past"
quantity = "growth"
years = [2015, 2020]
scenarios = ["tabled", "stepped", "trend"]`)
	// In 2030 the index is 14, and the errors have an SD of 0.1. The trend counts from the table's first year.
	const source = `{{scenario.tabled.growth.2030 | 1}} {{scenario.stepped.growth.2030.interval | 1}} {{scenario.trend.growth.2030}}
{{differs(scenario.tabled.growth.2025, scenario.stepped.growth.2025)}} {{hindcast.h.scenario.stepped.crps | 1}} {{hindcast.h.scenario.trend.crps | 1}}`
	if got, want := quoted(t, dir, source), "29.0 28.8–29.2 29.0\nfalse 0.1 0.5"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	l := new(log)
	_, err := Build(t.Context(), StudyOptions{Path: dir}, Project, l)
	if want := "index is outside the range that fit growth was fitted on in 100% of the simulated years"; err != nil || !strings.Contains(fmt.Sprint(l.warnings), want) {
		t.Errorf("%v: %q", err, l.warnings)
	}
}

func TestLikelihoodsOnDifferentScalesAreOfTheResponseItself(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "p.csv", "year,p\n2001,0.2\n2002,0.5\n2003,0.8\n")
	put(t, dir, "study.toml", `format = 1
data.d.file = "p.csv"
[fit]
logit = { data = "d", formula = "logit(p) ~ a", start.a = 1 }
log = { data = "d", formula = "log(p) ~ a", start.a = 1 }`)
	normal := func(variance float64) float64 { return -1.5 * (math.Log(2*math.Pi*variance) + 1) }
	models := text(t, run(t, options(dir, Fit)), "results/models.csv")
	testkit.Near(t, "logit", number(t, rows(t, models, "logit", "p", "3", "2")[0][0]), normal(2*math.Log(4)*math.Log(4)/3)-math.Log(0.16*0.25*0.16), 1e-7)
	logs := []float64{math.Log(0.2), math.Log(0.5), math.Log(0.8)}
	testkit.Near(t, "log", number(t, rows(t, models, "log", "p", "3", "2")[0][0]), normal(stat.PopVariance(logs, nil))-math.Log(0.08), 1e-7)
}

func TestDrawsThatFailAreCountedAndLeftOut(t *testing.T) {
	t.Parallel()
	dir, table := t.TempDir(), "draw,year,x,v\n"
	for draw, bend := range []float64{2, 3, -40} { // the last curves upwards, so its best lies at infinity
		for x := 1.0; x <= 6; x++ {
			table += fmt.Sprintf("%d,%g,%g,%g\n", draw+1, 2000+x, x, (bend+6)*x/(bend+x))
		}
	}
	put(t, dir, "d.csv", table)
	put(t, dir, "study.toml", "format = 1\ndata.d.file = 'd.csv'\n[fit.f]\ndata = 'd'\nformula = 'v ~ a*x/(b+x)'\nstart = { a = 5, b = 1 }\nbounds.b = [0, inf]")
	l := new(log)
	_, err := Build(t.Context(), StudyOptions{Path: dir}, Fit, l)
	if err != nil || !strings.Contains(fmt.Sprint(l.warnings), "went nowhere in 1 of 3 draws, first in draw 3. They are left out") {
		t.Errorf("%v: %q", err, l.warnings)
	}
	if got := quoted(t, dir, "{{fit.f.b.q50}} {{fit.f.failed}}"); got != "2.50 1" {
		t.Errorf("got %s", got)
	}
}

func TestFaultsOfFormulaFits(t *testing.T) {
	t.Parallel()
	fit := func(formula, rest string) string {
		return fmt.Sprintf("[fit.f]\ndata = 'past'\nformula = '%s'\n%s\n", formula, rest)
	}
	scenario := "[scenario.s]\ndata = 'past'\nuntil = 2030\ngenerate = "
	for more, want := range map[string]string{
		fit("growth = a", "start.a = 1"):                                    `study.toml:10: fit f: .* before a ~`,
		fit("sqrt(growth) ~ a", "start.a = 1"):                              `must be a quantity, or its ln or logit`,
		fit("growth ~ a + b * index", "start.a = 1"):                        `character 14 .* unknown name "b"`,
		fit("growth ~ a", "start = { a = 1, b = 1 }"):                       `the formula has no b`,
		fit("growth ~ a * growth", "start.a = 1"):                           `growth cannot predict itself`,
		fit("growth ~ a * b * index", "start = { a = 1, b = 1 }"):           `the data do not determine b`,
		fit("growth ~ ln(a)", "start.a = -1"):                               `at its start the formula has no value in 2001`,
		fit("growth ~ a", "start.a = -1\nbounds.a = [0, inf]"):              `a starts at -1, and must be at least 0`,
		fit("growth ~ average(a * index)", "start.a = 1"):                   `cannot stand inside average`,
		scenario + "'growth'":                                               `fit growth: index is not projected, and no table gives it for 2021`,
		fit("index ~ a", "start.a = 1") + scenario + "['growth', 'f']":      `needs this year's index, so put f before it`,
		fit("index ~ a * sqrt(2025 - y)", "start.a = 1") + scenario + "'f'": `fit f has no value in 2026 of simulation 1, because sqrt\(-1\) is undefined`,
		fit("growth ~ a", "start.a = 1") + scenario + "['growth', 'f']":     `growth comes from fit growth here`,
	} {
		refuses(t, options(climate(t, more), Project), want)
	}
	dir := climate(t, fit("growth ~ a", "start.a = 1\nyears = [2002, 2020]"))
	refuses(t, withPaper(t, dir, "table", "show = 'models'\nfits = ['growth', 'f']"), `20 years in 2001–2020 .* 19 years .* the same years`)
}

const trials = `
[quantity.yield]
formula = "average(catch)"

[harvest.mine]
tac = "beta * seen"
share_west = "min(0.7, seen_west / seen)"
parameters = { beta = 0.5 }
survey_sd = 0.25

[scenario.mine]
like = "moved"
harvest = "mine"

[scenario.shorter]
like = "mine"
until = 2030

[tune.mine]
setting = "harvest.mine.parameters.beta"
within = [0, 0.1]
scenario = "mine"
quantity = "yield"
target = 40

[grid.mine]
scenarios = ["mine", "shorter"]
vary = { "harvest.mine.parameters.beta" = [0, 0.2], "fit.density.multiply.sigma" = [1, 0] }
`

func TestTuningAndGrids(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.moved", "harvest.omp")
	edit(t, dir, "study.toml", "", trials)
	out, trajectories := saved(t, dir)
	tuning, results := rows(t, text(t, out, "results/tuning.csv"), "mine", "harvest.mine.parameters.beta")[0], text(t, out, "results/quantities.csv")
	yield := func(id string) string { return rows(t, results, "scenario."+id, "yield", "NA")[0][0] }
	testkit.Near(t, "what was achieved", number(t, tuning[1]), 40, 0.04)
	if yield("mine") != tuning[1] || yield("mine-mine-1") != "0" || yield("shorter-mine-1") != "0" {
		t.Errorf("the tuned yield is %s, and the results are:\n%s", tuning[1], results)
	}
	t.Run("the value as printed gives the same, for the whole study", func(t *testing.T) {
		const source = "{{setting.harvest.mine.parameters.beta}} {{scenario.mine.yield.mean | 9 sig}} {{grid.mine.mine.3.varied.beta}} {{grid.mine.count}}"
		tuned := quoted(t, dir, source, "simulations=300")
		if given := quoted(t, dir, source, "simulations=300", "harvest.mine.parameters.beta="+tuning[0]); tuned != given || !strings.HasSuffix(given, " 0.2 4") {
			t.Errorf("tuned %s, and given %s", tuned, given)
		}
	})
	t.Run("a grid varies a fit", func(t *testing.T) {
		// With no noise, the first year's movement is the same line in the draw's biomass under any harvest.
		if a, b := trajectories("mine-mine-2")[0], trajectories("shorter-mine-4")[0]; a[moveAt] != b[moveAt] || a[moveAt] == trajectories("mine")[0][moveAt] {
			t.Errorf("%v and %v", a, b)
		}
	})
	t.Run("a two-area rule keeps to its share", func(t *testing.T) {
		if highest := quoted(t, dir, "{{scenario.mine.share_west.highest.q99 | 3}}"); number(t, highest) > 0.7 || number(t, highest) < 0.2 {
			t.Errorf("the share reaches %s", highest)
		}
	})
	for set, want := range map[string]string{
		"tune.mine.target=4000":                    `tune mine: the target of 4000 is out of reach: the mean of yield is 0 at 0, and \d+.* at 0.1`,
		"tune.mine.setting=harvest.omp.rate":       `would change nothing, since scenario mine does not use harvest.omp`,
		"tune.mine.setting=seed":                   `"seed" cannot be varied`,
		"harvest.mine.tac=beta*biomass_total[y-1]": `a rule cannot use biomass_west, which a manager does not see`,
		"harvest.mine.tac=beta*catch":              `needs this year's`,
		"harvest.mine.tac=beta*average(seen)":      `still to come`,
		"harvest.mine.tac=beta*sene":               `unknown name "sene"; did you mean "seen"`,
		"harvest.mine.tac=beta-1":                  `is -1 in 2016 of simulation 1; keep it from falling below 0`,
		"harvest.mine.share_west=2":                `keep it within 0 and 1`,
	} {
		refuses(t, options(dir, Project, set), want)
	}
}

func TestTheRegimeModelsLowerEquilibriumIsPoorlyKnown(t *testing.T) {
	t.Parallel()
	intervals := text(t, run(t, options(testkit.Shared(t, "example"), Fit)), "results/intervals.csv")
	lower := rows(t, intervals, "regime-median", "lower")[0]
	if lower[2] != "0" || number(t, lower[3]) < 0.5 || rows(t, intervals, "catch-split", "g1")[0][1] != "NA" {
		t.Errorf("lower is %v", lower)
	}
}

func TestAnAxisShowsNegativeValues(t *testing.T) {
	t.Parallel()
	dir := climate(t, "[quantity.anomaly]\nformula = 'index - 4'")
	o := withPaper(t, dir, "figure", "series = { show = 'history', data = 'past', quantity = 'anomaly' }")
	p, err := Build(t.Context(), o.StudyOptions, Render, new(log))
	testkit.Must(t, err)
	if least := p.rendered.Drawn()[0].Limits()[0].YMin; least > -4 {
		t.Errorf("the axis starts at %g", least)
	}
}
