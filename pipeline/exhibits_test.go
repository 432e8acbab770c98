package pipeline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// withPaper gives a study one document that holds a block of a kind: "figure" or "table".
func withPaper(t *testing.T, dir, kind, block string) RunOptions {
	t.Helper()
	label := map[string]string{"figure": "fig", "table": "tbl"}[kind]
	put(t, dir, "p.md", fmt.Sprintf("+++\ntitle = 'P'\n+++\n@%[1]s:x\n\n```%[2]s\n%[3]s\n```\n\n%[4]s: X. {#%[1]s:x}\n",
		label, kind, block, strings.ToUpper(kind[:1])+kind[1:]))
	o := options(dir, Assemble, "documents=p.md")
	o.FigureFormats = []string{"svg"}
	return o
}

func TestTheNumbersOfEachKindOfSeries(t *testing.T) {
	t.Parallel()
	dir := tiny(t, `low.formula = "ssb < 100"`)
	for series, want := range map[string]string{
		`show = "history", data = "draws", quantity = "ssb", interval = [50, 80], years = [2001, 2001]`:       "draws ssb,fan,2001,60,52,332,\na,draws ssb 50% interval,interval,2001,60,55,230,",
		`show = "history", data = "draws", quantity = "low", years = [2001, 2001]`:                            "draws low mean,line,2001,0.666666667,NA,NA,",
		`show = "points", data = "landed", quantity = "trawl", sd = "trawl / 10", years = [2005, 2005]`:       "landed trawl,points,2005,8,6.6841171,9.3158829,",
		`show = "points", data = "landed", quantity = "trawl", low = 0, high = "seine", years = [2002, 2002]`: "landed trawl,points,2002,2,0,20,",
		`show = "bars", data = "landed", quantity = ["trawl", "seine"], years = [2005, 2005]`:                 "landed trawl,bars,2005,8,NA,NA,\na,landed seine,bars,2005,80,NA,NA,",
		`show = "scatter", data = "draws", x = "ssb0", y = "ssb", year = 2002`:                                "draws ssb against ssb0 draws,dots,100,20,NA,NA,\na,draws ssb against ssb0 draws,dots,200,120,NA,NA,\na,draws ssb against ssb0 draws,dots,400,300,NA,NA,",
	} {
		got := text(t, run(t, withPaper(t, dir, "figure", "series = [{ "+series+" }]")), "figures/p-1.csv")
		if _, body, _ := strings.Cut(got, "\n"); body != "a,"+want+"\n" {
			t.Errorf("%s gives\n%s", series, body)
		}
	}
}

func TestLinesBreakAtYearsWithNoValue(t *testing.T) {
	t.Parallel()
	o := withPaper(t, tiny(t, ""), "figure", `series = [{ show = "history", data = "landed", quantity = "seine" }]`)
	p, err := Build(t.Context(), o.StudyOptions, Render, new(log))
	testkit.Must(t, err)
	if s := p.rendered.Drawn()[0].Panels[0].Series[0]; !slices.Equal(s.X, []float64{2001, 2002, 2005}) || !slices.Equal(s.Gaps, []int{2}) {
		t.Errorf("the years are %v, with gaps at %v", s.X, s.Gaps)
	}
}

func TestTablesAndTheirCSV(t *testing.T) {
	t.Parallel()
	dir := tiny(t, `low.formula = "ssb < 100"`)
	put(t, dir, "any.csv", "Fleets in 2005\n\nFleet;Year;Share\n*Trawl* -- $1$;2005;0,0909\n=Seine;2005;-1234,5\nNone;2005;\n")
	for block, want := range map[string]string{
		"show = 'years'\ndata = 'both'\nquantities = ['ssb', 'low', 'seine']\nyears = [2002, 2003]\ninterval = 50": "Year,Ssb: Median,Ssb: 50% interval,Low,Seine\n2002,120,70–210,0.33,20.0\n2003,40,20–120,0.67,NA\n",
		"show = 'file'\nfile = 'any.csv'\nround = '1'":                                                             "Fleet,Year,Share\n*Trawl* -- $1$,2005,0.1\n'=Seine,2005,-1234.5\nNone,2005,NA\n",
	} {
		if got := text(t, run(t, withPaper(t, dir, "table", block)), "tables/p-1.csv"); got != want {
			t.Errorf("%s gives\n%s", block, got)
		}
	}
}

func TestADecisionTableAndBoxesAgreeWithTheResults(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.moved-omp", "scenario.split-n20")
	edit(t, dir, "study.toml", "", performance)
	out := run(t, withPaper(t, dir, "table", "show = 'performance'\nscenarios = ['moved', 'moved-omp']\nquantities = ['risk', 'variation']\nround = '4'"))
	results, table := text(t, out, "results/quantities.csv"), text(t, out, "tables/p-1.csv")
	variation, row := rows(t, results, "scenario.moved-omp", "variation", "NA")[0], rows(t, table, "MoveD, OMP")[0]
	testkit.Near(t, "risk", number(t, row[0]), number(t, rows(t, results, "scenario.moved-omp", "risk", "NA")[0][0]), 5e-5)
	testkit.Near(t, "variation", number(t, row[1]), number(t, variation[2]), 5e-5)
	if unfished := rows(t, table, "MoveD")[0]; unfished[1] != "NA" {
		t.Errorf("with no catch: %q", unfished)
	}
	out = run(t, withPaper(t, dir, "figure", `series = [{ show = "boxes", scenarios = ["split-n20", "moved-omp"], quantity = "variation" }]`))
	whiskers := rows(t, text(t, out, "figures/p-1.csv"), "a", "variation whiskers", "interval", "2")[0]
	if !slices.Equal(whiskers, []string{variation[2], variation[1], variation[3], "MoveD, OMP"}) {
		t.Errorf("the whiskers are %q", whiskers)
	}
}

func TestFaultsOfFiguresAndTables(t *testing.T) {
	t.Parallel()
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
		refuses(t, withPaper(t, tiny(t, ""), c[0], c[1]), c[2])
	}
}

func TestNewKindsOfSeriesAreCheckedAgainstNoise(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.mover", "scenario.moved-omp")
	edit(t, dir, "study.toml", "", performance)
	o := withPaper(t, dir, "figure", `columns = 2
panel = [
  { series = { show = "boxes", scenarios = ["mover", "moved"], quantity = "scatter" } },
  { series = { show = "histogram", scenario = "moved", quantity = "move", year = 2030 } },
  { series = { show = "density", scenario = "moved", quantity = "scatter" } },
  { series = { show = "scatter", scenario = "moved", x = "biomass_west", y = "move", year = 2030 } },
  { series = { show = "projection", scenario = "moved", interval = [50, 99] } },
  { series = { show = "bars", scenario = "moved", quantity = "move" } },
]`).StudyOptions
	_, err := Accept(t.Context(), o, "", new(log))
	testkit.Must(t, err)
	o.Seed = new(int64(5))
	if v := verdicts(t, o); v.verdicts["figure p-1"] != withinNoise {
		t.Error(v.text)
	}
	o.Set = append(o.Set, "fit.density.multiply.sigma=1.5")
	v := verdicts(t, o)
	for _, series := range []string{"scatter boxes", "2030 histogram", "scatter density", "draws", "move 50% interval"} {
		if !strings.Contains(v.page, series+"</td>") {
			t.Errorf("no change in %s:\n%s", series, v.text)
		}
	}
}
