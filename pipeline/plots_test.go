package pipeline

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"agulhas/figures"
	"agulhas/internal/testkit"
)

// plotted builds one figure in a study.
func plotted(t *testing.T, dir, block string) figures.Figure {
	t.Helper()
	p, err := Build(t.Context(), withPaper(t, dir, "figure", block).StudyOptions, Render, new(log))
	testkit.Must(t, err)
	return p.rendered.Drawn()[0].Figure
}

// holdsBand checks a series' line, low and high at some of its points.
func holdsBand(t *testing.T, s figures.Series, want map[int][3]float64) {
	t.Helper()
	for i, numbers := range want {
		for k, got := range []float64{s.Y[i], s.Low[i], s.High[i]} {
			if !(math.Abs(got-numbers[k]) < 1e-6) {
				t.Errorf("%s at %g has %.9g, not %.9g", s.Name, s.X[i], got, numbers[k])
			}
		}
	}
}

func withCurves(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	put(t, dir, "one.csv", "year,x,z\n2001,1,2.1\n2002,2,3.9\n2003,3,4.4\n2004,5,6.6\n2005,8,7.1\n2006,12,8.8\n")
	draws := "draw,year,x,z\n"
	for draw, slope := range []float64{1, 2, 4} {
		for i, residual := range []float64{0.1, -0.1, -0.1, 0.1} { // which leave the slope as it is
			draws += fmt.Sprintf("%d,%d,%d,%g\n", draw+1, 2001+i, i+1, slope*float64(i+1)+residual)
		}
	}
	put(t, dir, "many.csv", draws)
	put(t, dir, "study.toml", `format = 1
data.one.file = "one.csv"
data.many.file = "many.csv"
[fit]
line = { formula = "ln(z) ~ a + b * x", start = { a = 0, b = 0 }, data = "one" }
bent = { formula = "z ~ a * x / (b + x)", start = { a = 10, b = 3 }, data = "one" }
ar = { formula = "z ~ a + b * x", start = { a = 0, b = 0 }, data = "one", errors = "ar1" }
set = { formula = "z ~ a + b * x", start = { a = 0, b = 0 }, data = "one", given = { b = 1 } }
drawn = { formula = "z ~ b * x", start = { b = 1 }, data = "many" }
`)
	return dir
}

func TestBandsOnFittedCurves(t *testing.T) {
	t.Parallel()
	dir := withCurves(t)
	panel := plotted(t, dir, `series = [
  { show = "curve", fit = "line", interval = 90 },
  { show = "curve", fit = "bent", interval = [50, 90] },
  { show = "curve", fit = "drawn", interval = 90 },
  { show = "fitted", fit = "line", against = "x", interval = 90 },
]`).Panels[0]
	// R: exp(predict(lm(log(z) ~ x), data.frame(x = c(1, 6.5, 12)), interval = "confidence", level = 0.9))
	first, last := [3]float64{3.144849419, 2.191757877, 4.512395265}, [3]float64{10.462264907, 6.342554963, 17.25786968}
	holdsBand(t, panel.Series[0], map[int][3]float64{0: first, 40: {5.736048092, 4.431780757, 7.424159614}, 80: last})
	holdsBand(t, panel.Series[4], map[int][3]float64{0: first, 5: last})
	// R: y ± qt(0.95, 4) * sqrt(g %*% vcov(nls(z ~ a * x / (b + x))) %*% g), with the gradient g by hand.
	holdsBand(t, panel.Series[1], map[int][3]float64{
		0: {2.151674001, 1.785371116, 2.517976885}, 80: {8.587162473, 7.928270175, 9.246054771},
	})
	// The 5% and 95% points of the slopes 1, 2 and 4 are 1.1 and 3.8.
	holdsBand(t, panel.Series[3], map[int][3]float64{0: {2, 1.1, 3.8}, 80: {8, 4.4, 15.2}})
	for i, want := range map[int]string{
		0: "90% confidence interval", 2: "50% confidence interval", 3: "90% interval over draws",
	} {
		if got := panel.Series[i].IntervalLabel; got != want {
			t.Errorf("series %d is keyed %q", i, got)
		}
	}
	if panel.X.Min != nil || panel.Y.Min != nil {
		t.Error("the axis of a real quantity should follow its values")
	}
	for fit, why := range map[string]string{"ar": "would not allow for its rho", "set": "b has no usable.*set by the study"} {
		refuses(t, withPaper(t, dir, "figure", `series = { show = "curve", interval = 90, fit = "`+fit+`" }`), why)
	}
}

func TestAHindcastByYear(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "m.csv", "year,move\n2001,0.1\n2002,0.2\n2003,0.6\n2004,0.3\n2005,0.9\n2006,0.5\n")
	put(t, dir, "study.toml", `format = 1
data.m.file = "m.csv"
scenario.none = { data = "m", until = 2008, movement = "NoMove" }
scenario.recent = { data = "m", until = 2008, movement = "MoveR", last_years = 3 }
hindcast.h = { data = "m", years = [2004, 2006], scenarios = ["none", "recent"] }
`)
	f := plotted(t, dir, `panel = [
  { series = { show = "hindcast", hindcast = "h", scenario = "recent" } },
  { series = { show = "scenarios", scenarios = ["recent"], x = "hindcast.h.scenario.*.crps", y = "1" } },
]`)
	seen, predicted := f.Panels[0].Series[0], f.Panels[0].Series[1]
	if !slices.Equal(seen.X, []float64{2004, 2005, 2006}) || !slices.Equal(seen.Y, []float64{0.3, 0.9, 0.5}) {
		t.Errorf("observed %v in %v", seen.Y, seen.X)
	}
	// MoveR draws from the three years before, so its points are their middle, least and greatest.
	holdsBand(t, predicted, map[int][3]float64{0: {0.2, 0.1, 0.6}, 1: {0.3, 0.2, 0.6}, 2: {0.6, 0.3, 0.9}})
	if title := f.Panels[1].X.Title; title != "CRPS" {
		t.Errorf("the axis is %q", title)
	}
}

// withRules is a short projection of the example's tables under a tuned rule, and one with a memory.
func withRules(t *testing.T) string {
	t.Helper()
	dir := newStudy(t, false)
	put(t, dir, "study.toml", `format = 1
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

func TestTheShapeOfARule(t *testing.T) {
	t.Parallel()
	dir := withRules(t)
	rule := func(keys string) string {
		return `series = { show = "rule", harvest = "steady", up_to = 4000, ` + keys + ` }`
	}
	for keys, want := range map[string][3]float64{ // at 0, 1000 and 4000
		`given = { "tac[y-1]" = 100, "seen[y - 1]" = 600 }`:                  {30, 80, 120},
		`given = { "tac[y-1]" = 500, "seen[y-1]" = "seen" }`:                 {0, 100, 400},
		`against = "tac[y-1]", given = { seen = 30000, "seen[y-1]" = 1000 }`: {0, 1200, 1550},
	} {
		s := plotted(t, dir, rule(keys)).Panels[0].Series[0]
		for k, i := range []int{0, 100, 400} {
			if math.Abs(s.Y[i]-want[k]) > 1e-9 {
				t.Errorf("%s gives %g at %g", keys, s.Y[i], s.X[i])
			}
		}
	}
	for keys, fault := range map[string]string{
		`given = { "seen[y-1]" = 1 }`:                             `also reads tac\[y - 1\]; give it a value`,
		`given = { "seen[y-1]" = 1, "tac[y-1]" = 1, catch = 1 }`:  `catch is not among`,
		`given = { "seen[y-1]" = 1, "tac[y-1]" = -1 }`:            `sets a TAC of -1.2`,
		`against = "sen", given = { smooth = 1, "tac[y-1]" = 1 }`: `does not read sen`,
	} {
		refuses(t, withPaper(t, dir, "figure", rule(keys)), fault)
	}
}

func TestATunedRuleIsCheckedAgainstNoise(t *testing.T) {
	t.Parallel()
	o := withPaper(t, withRules(t), "figure", `series = { show = "rule", harvest = "flat", up_to = 1000 }`)
	out := run(t, o)
	rate := number(t, rows(t, text(t, out, "results/tuning.csv"), "flat")[0][1])
	points := rows(t, text(t, out, "figures/p-1.csv"), "a")
	if tac := number(t, points[len(points)-1][3]); math.Abs(tac-1000*rate) > 1e-5 {
		t.Errorf("the TAC is %g under a rate of %g", tac, rate)
	}
	_, err := Accept(t.Context(), o.StudyOptions, "", new(log))
	testkit.Must(t, err)
	o.Seed = new(int64(5))
	if v := verdicts(t, o.StudyOptions); v.verdicts["figure p-1"] != withinNoise {
		t.Error(v.text)
	}
	o.Set = append(o.Set, "tune.flat.target=80")
	if v := verdicts(t, o.StudyOptions); v.verdicts["figure p-1"] == withinNoise {
		t.Error(v.text)
	}
}

func TestEverySeriesBesideOthersIsInTheKey(t *testing.T) {
	t.Parallel()
	dir := tiny(t, `[scenario.future]
data = "m"
until = 2004
movement = "NoMove"
[data.m]
file = "m.csv"
`)
	put(t, dir, "m.csv", "year,move\n2001,0.1\n2002,0.2\n")
	f := plotted(t, dir, `y = { title = "All" }
panel = [
  { series = [{ show = "bars", data = "landed", quantity = ["trawl", "landings"] }, { show = "history", data = "landed", quantity = "seine" }] },
  { series = [{ show = "history", data = "m" }, { show = "projection", scenario = "future", label = "F" }] },
  { series = { show = "scenarios", scenarios = ["future"], x = "1", y = "1", label = "Some" } },
  { series = { show = "scenarios", scenarios = ["future"], x = "1", y = "1" } },
]`)
	if a, b := f.Panels[0].Series[2].Label, f.Panels[1].Series[0].Label; a != "Seine" || b != "History" {
		t.Errorf("the histories are keyed %q and %q", a, b)
	}
	if marker := f.Panels[2].Series[0].Style.Marker; marker == f.Panels[3].Series[0].Style.Marker {
		t.Errorf("points in the key share the %s of points that are not", marker)
	}
}
