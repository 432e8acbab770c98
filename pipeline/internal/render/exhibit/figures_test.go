package exhibit_test

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/figures"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// plotted builds one figure in a study, and checks that it can be written.
func plotted(t *testing.T, dir, block string) figures.Figure {
	t.Helper()
	paper := stagestest.WithBlock(t, dir, "figure", block).Build(t).Papers[0]
	testkit.Must(t, paper.Drawn[0].WritePicture(io.Discard, paper.Figures[0].Picture, "svg", 0))
	return paper.Drawn[0].Figure
}

func figureCSV(t *testing.T, dir, block string) string {
	t.Helper()
	var b strings.Builder
	f := plotted(t, dir, block)
	testkit.Must(t, f.WriteCSV(&b))
	return b.String()
}

func TestTheNumbersOfEachKindOfSeries(t *testing.T) {
	dir := stagestest.Tiny(t, `low.formula = "ssb < 100"`)
	for series, want := range map[string]string{
		`show = "history", data = "draws", quantity = "ssb", interval = [50, 80], years = [2001, 2001]`:       "draws ssb,fan,2001,60,52,332,\na,draws ssb 50% interval,interval,2001,60,55,230,",
		`show = "history", data = "draws", quantity = "low", years = [2001, 2001]`:                            "draws low mean,line,2001,0.666666667,NA,NA,",
		`show = "points", data = "landed", quantity = "trawl", sd = "trawl / 10", years = [2005, 2005]`:       "landed trawl,points,2005,8,6.6841171,9.3158829,",
		`show = "points", data = "landed", quantity = "trawl", low = 0, high = "seine", years = [2002, 2002]`: "landed trawl,points,2002,2,0,20,",
		`show = "bars", data = "landed", quantity = ["trawl", "seine"], years = [2005, 2005]`:                 "landed trawl,bars,2005,8,NA,NA,\na,landed seine,bars,2005,80,NA,NA,",
		`show = "scatter", data = "draws", x = "ssb0", y = "ssb", year = 2002`:                                "draws ssb against ssb0 draws,dots,100,20,NA,NA,\na,draws ssb against ssb0 draws,dots,200,120,NA,NA,\na,draws ssb against ssb0 draws,dots,400,300,NA,NA,",
	} {
		got := figureCSV(t, dir, "series = [{ "+series+" }]")
		if _, body, _ := strings.Cut(got, "\n"); body != "a,"+want+"\n" {
			t.Errorf("%s gives\n%s", series, body)
		}
	}
}

func TestLinesBreakAtYearsWithNoValue(t *testing.T) {
	f := plotted(t, stagestest.Tiny(t, ""), `series = [{ show = "history", data = "landed", quantity = "seine" }]`)
	if s := f.Panels[0].Series[0]; !slices.Equal(s.X, []float64{2001, 2002, 2005}) || !slices.Equal(s.Gaps, []int{2}) {
		t.Errorf("the years are %v, with gaps at %v", s.X, s.Gaps)
	}
}

func TestFaultsOfFiguresAndTables(t *testing.T) {
	for _, c := range [][3]string{
		{"figure", `series = [{ show = "history", data = "draws", quantity = "ssb", interval = 0.95 }]`, `p.md:7: an interval is a percentage`},
		{"figure", `series = [{ show = "history", data = "draws", quantity = "ssb0" }]`, `ssb0 has no years`},
		{"figure", `series = [{ show = "history", data = "draws" }]`, `say which quantity; choose from`},
		{"figure", `series = [{ show = "history", data = "draws", quantity = "ssb", colour = "#12" }]`, `unknown colour "#12".*"#1b9e77"`},
		{"figure", `series = [{ show = "histogram", data = "draws", quantity = "ssb" }]`, `say which, as in year = 2003`},
		{"figure", `series = [{ show = "points", data = "landed", quantity = "trawl", sd = "seine" }]`, `2003 has a value but no sd`},
		{"figure", `series = [{ show = "points", data = "landed", quantity = "trawl", sd = 1, cv = 1 }]`, `give one of cv and sd`},
		{"figure", "y = { log = true, min = 0 }\n" + `series = [{ show = "bars", data = "landed", quantity = "trawl" }]`, `its limits must be above 0`},
		{"table", "show = 'file'\nfile = 'landed.csv'\ncolumns = ['trawls']", `no column "trawls".*did you mean "trawl"`},
		{"table", "show = 'years'\ndata = 'draws'\nquantities = ['ssb']\nround = ['1', '2']", `p.md:10: round has 2 roundings`},
	} {
		stagestest.WithBlock(t, stagestest.Tiny(t, ""), c[0], c[1]).IsRefused(t, c[2])
	}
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
	testkit.Put(t, dir, "one.csv", "year,x,z\n2001,1,2.1\n2002,2,3.9\n2003,3,4.4\n2004,5,6.6\n2005,8,7.1\n2006,12,8.8\n")
	draws := "draw,year,x,z\n"
	for draw, slope := range []float64{1, 2, 4} {
		for i, residual := range []float64{0.1, -0.1, -0.1, 0.1} { // which leave the slope as it is
			draws += fmt.Sprintf("%d,%d,%d,%g\n", draw+1, 2001+i, i+1, slope*float64(i+1)+residual)
		}
	}
	testkit.Put(t, dir, "many.csv", draws)
	testkit.Put(t, dir, "study.toml", `format = 1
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
		stagestest.WithBlock(t, dir, "figure", `series = { show = "curve", interval = 90, fit = "`+fit+`" }`).IsRefused(t, why)
	}
}

func TestAHindcastByYear(t *testing.T) {
	dir := t.TempDir()
	testkit.Put(t, dir, "m.csv", "year,move\n2001,0.1\n2002,0.2\n2003,0.6\n2004,0.3\n2005,0.9\n2006,0.5\n")
	testkit.Put(t, dir, "study.toml", `format = 1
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

func TestTheShapeOfARule(t *testing.T) {
	dir := stagestest.WithRules(t)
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
		stagestest.WithBlock(t, dir, "figure", rule(keys)).IsRefused(t, fault)
	}
}

func TestEverySeriesBesideOthersIsInTheKey(t *testing.T) {
	dir := stagestest.Tiny(t, `[scenario.future]
data = "m"
until = 2004
movement = "NoMove"
[data.m]
file = "m.csv"
`)
	testkit.Put(t, dir, "m.csv", "year,move\n2001,0.1\n2002,0.2\n")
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

func TestANudgedShareIsDrawnAsObservedAndRemarkedOn(t *testing.T) {
	dir := t.TempDir()
	testkit.Put(t, dir, "d.csv", "year,share\n2001,0.5\n2002,1.00\n2003,0.995\n2004,0.6\n2005,0\n")
	testkit.Put(t, dir, "study.toml", `format = 1
data.d.file = "d.csv"
fit.f = { data = "d", formula = "logit(share) ~ a", start.a = 0, nudge = 0.01 }`)
	for scale, want := range map[string][]float64{
		"natural": {0.5, 1, 0.995, 0.6, 0},
		"logit":   {0, math.Log(99), math.Log(199), math.Log(1.5), -math.Log(99)},
	} {
		drawn := figureCSV(t, dir, `series = [{ show = "observed", fit = "f", scale = "`+scale+`" }]`)
		const yAt = 3
		for i, row := range testkit.Rows(t, drawn, "a") {
			testkit.Near(t, scale, testkit.Number(t, row[yAt]), want[i], 1e-7)
		}
	}
	for _, show := range []string{"fits", "models"} {
		table := printed(t, dir, "show = '"+show+"'\nfits = ['f']")
		if !strings.HasSuffix(table, ",rests on the nudge of 0.01\n") || strings.Count(table, "nudge") != 1 {
			t.Errorf("the table is:\n%s", table)
		}
	}
}

// surveyStudy renders a survey's points with some keys, from a table with some scales.
func surveyStudy(t *testing.T, scale, keys string) *stagestest.Log {
	t.Helper()
	dir := t.TempDir()
	testkit.Put(t, dir, "a.csv", "year,b,se,lo,hi,cv\n2001,140000,16000,110000,170000,0.1\n2002,150000,17000,120000,190000,0.1\n"+
		"Mean,145000,,,,\n")
	testkit.Put(t, dir, "study.toml", `format = 1
documents = "a.md"
quantity = { b = {}, se = {}, lo = {}, hi = {}, cv = {} }
data.a = { file = "a.csv", scale = { `+scale+` } }`)
	testkit.Put(t, dir, "a.md", "+++\ntitle = 'A'\n+++\n@fig:a\n\n```figure\n"+
		`series = [{ show = "points", data = "a", quantity = "b", `+keys+" }]\n```\n\nFigure: B. {#fig:a}\n")
	return stagestest.In(dir).Log(t)
}

func TestBarsInAnotherUnitThanTheirPoints(t *testing.T) {
	for _, c := range []struct{ scale, keys, want string }{
		{"b = 0.001", `sd = "se"`, "b has a scale of 0.001, but se, which gives its sd, has 1"},
		{"b = 0.5", `sd = "se"`, "but se"},
		{"se = 0.001", `sd = "se"`, "but se"},
		{"b = 0.001, lo = 0.001", `low = "lo", high = "hi"`, "but hi, which gives its high"},
		{"b = 0.001", `low = "b - 2 * se", high = "b + 2 * se"`, "but se"},
		{"b = 0.001, se = 0.001", `sd = "se"`, ""},
		{"b = 0.001", `sd = "se / 1000"`, ""},
		{"b = 0.001", `sd = "b * cv"`, ""},
		{"b = 0.001", `cv = "cv"`, ""},
		{"b = 0.001", `cv = "se/b"`, "b has a scale of 0.001, but se, which gives its cv, has 1"},
		{"b = 0.5", `cv = "se / b"`, "but se"},
		{"se = 0.001", `cv = "se / b"`, "but se"},
		{"b = 0.001", `cv = "se / b / 1000"`, ""},
		{"b = 0.001, se = 0.001", `cv = "se / b"`, ""},
		{"b = 0.001", `cv = "100 * cv"`, "in per cent"},
	} {
		stagestest.WarnsOf(t, surveyStudy(t, c.scale, c.keys).Warnings, c.want)
	}
}

func TestARunNotesTheRowsLeftOut(t *testing.T) {
	if notes := fmt.Sprint(surveyStudy(t, "", `sd = "se"`).Notes); !strings.Contains(notes, "line 4, which column year marks as a summary") {
		t.Errorf("notes: %s", notes)
	}
}
