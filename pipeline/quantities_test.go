package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// quoted expands live values in a study.
func quoted(t *testing.T, dir, source string, set ...string) string {
	t.Helper()
	p, err := Build(t.Context(), StudyOptions{Path: dir, Set: set}, Project, new(log))
	testkit.Must(t, err)
	expanded, err := p.projected.Builder.Names.Expand(fault.Excerpt{Text: source})
	testkit.Must(t, err)
	return expanded.Text
}

// tiny has three draws of three years, a value for each draw, and a plain series that runs further.
func tiny(t *testing.T, more string) string {
	t.Helper()
	dir := t.TempDir()
	put(t, dir, "draws.csv", "iter,B0,B_2001,B_2002,B_2003,B_2004\n1,100,50,20,40,999\n2,200,60,120,0,999\n3,400,400,300,200,999\n")
	put(t, dir, "landed.csv", "year,trawl,seine\n2001,1,10\n2002,2,20\n2003,4,\n2005,8,80\n")
	put(t, dir, "study.toml", `format = 1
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

func TestQuantitiesAreDerivedWithinEachDraw(t *testing.T) {
	t.Parallel()
	dir := tiny(t, `least.formula = "lowest(depletion)"
low.formula = "ever(depletion < 0.4)"
rate.formula = "landings / ssb"
growth.formula = "ssb / ssb[y-1]"`)
	for source, want := range map[string]string{
		// The lowest are 0.2, 0 and 0.5, and the lowest of the medians 0.5, 0.6 and 0.4 is another thing.
		"{{data.draws.least}} {{data.draws.depletion.lowest}}":                       "0.200 0.400",
		"{{data.draws.low.mean | 2}} {{data.draws.low | 2}} {{data.draws.ssb0.q25}}": "0.67 0.67 150",
		"{{data.draws.ssb.2001.q975}} {{data.draws.ssb.2001.interval50 | 0}}":        "383 55–230",
		"{{data.draws.last_year}} {{data.both.last_year}} {{data.both.draws}}":       "2003 2005 3",
		"{{data.both.rate.2002.q10 | 4}} {{data.both.rate.last_year}}":               "0.0953 2002",
		"{{data.draws.growth.first_year}} {{data.both.landings.2005}}":               "2002 88.0",
		"{{if 1 > 2}}{{data.draws.rate.2002}}{{end}}{{ifelse(1 < 2, 2^3, 1/0)}}":     "8",
	} {
		if got := quoted(t, dir, source); got != want {
			t.Errorf("%s gives %q, want %q", source, got, want)
		}
	}
	o := options(dir, Project)
	o.SaveDraws = true
	out := run(t, o)
	results := text(t, out, "results/quantities.csv")
	for _, want := range []string{
		"source,quantity,year,mean,q05,q50,q95,simulation_error\ndata.draws,depletion,2001,0.6,0.32,0.5,0.95,NA\n",
		"\ndata.draws,least,NA,0.233333333,0.02,0.2,0.47,NA\n",
		"\ndata.landed,landings,2003,NA,NA,NA,NA,NA\n",
	} {
		if !strings.Contains(results, want) {
			t.Errorf("no %q in:\n%s", want, results)
		}
	}
	if got := text(t, out, "draws/statistics/data.draws.csv"); got != "draw,least,low\n1,0.2,1\n2,0,1\n3,0.5,0\n" {
		t.Errorf("the statistics are:\n%s", got)
	}
	if got := rows(t, text(t, out, "draws/data/draws.csv"), "2", "2002")[0]; !slices.Equal(got, []string{"0.6", "2"}) {
		t.Errorf("draw 2 has %v in 2002", got)
	}
}

func TestWhatCannotBeWorkedOutIsCountedAndLeftOut(t *testing.T) {
	t.Parallel()
	dir, l := tiny(t, `logged = { formula = "ln(ssb)" }
part = { formula = "ssb / 100", range = "proportion" }`), new(log)
	_, err := Build(t.Context(), StudyOptions{Path: dir}, Project, l)
	testkit.Must(t, err)
	for _, want := range []string{
		"data draws: logged: 1 value could not be worked out: ln(0) in 2003 in draw 2",
		"data draws: part is 4 in 2001, outside its range",
	} {
		if !strings.Contains(fmt.Sprint(l.warnings), want) {
			t.Errorf("no %q in %q", want, l.warnings)
		}
	}
	testkit.Near(t, "the mean of the rest", number(t, quoted(t, dir, "{{data.draws.logged.2003.mean | 9}}")), math.Log(8000)/2, 1e-9)
}

func TestFaultsOfQuantities(t *testing.T) {
	t.Parallel()
	for more, want := range map[string]string{
		`x.formula = "ssb / ssbo"`:                          `study.toml:13: at character 7 of "ssb / ssbo": unknown name "ssbo".*did you mean "ssb0?"`,
		`x.formula = "ssb[y+1]"`:                            `study.toml:13: quantity x: at character 6 .* still to come`,
		"x.formula = \"z + 1\"\nz.formula = \"2 * x[y-1]\"": `study.toml:13: x is derived from itself \(x → z → x\)`,
		`x.formula = "ssb[1990]"`:                           `(?s)study.toml:13: no table and no scenario can give x.*there is no ssb in 1990`,
		`x.formula = "total(ssb, 2002, 2005)"`:              `data both has no x, because total is over 2002–2005, and its values do not run over all of that`,
		`x.formula = "year - 1"`:                            `write y for the year`,
		`mean-ssb.formula = "1"`:                            `cannot be a name in a formula`,
		`first.formula = "1"`:                               `has its own meaning`,
		`draws.formula = "1"`:                               `results use the word already`,
		`ssb.range = "proportion"`:                          `draws.csv:2, column B_2001: 50 is outside 0 to 1`,
		"[data.again]\njoin = [\"draws\", \"both\"]":        `ssb is in both draws and both`,
		"[data.self]\njoin = [\"draws\", \"self\"]":         `a join must come below its tables`,
	} {
		refuses(t, options(tiny(t, more), Project), want)
	}
	refuses(t, options(tiny(t, ""), Project, "data.draws.years=[1950,1960]"), `keeps 1950–1960, but the table runs over 2001–2004`)

	dir := tiny(t, "")
	put(t, dir, "landed.csv", "season,trawl,seine\n2001,1,10\n2002,2,20\n")
	refuses(t, options(dir, Project), `column "season" seems to hold years`)
}

func TestColumnsThatAStudyOfFormatOneLeftOutDoNoHarm(t *testing.T) {
	t.Parallel()
	for _, catch := range []string{"some", "7"} {
		dir := newStudy(t, true)
		before := quoted(t, dir, "{{scenario.future.first_year}} {{scenario.future.move.last}}")
		var edited []string
		for line := range strings.Lines(text(t, dir, "movement.csv")) {
			edited = append(edited, strings.TrimSpace(line)+","+catch)
		}
		edited[0] = "year,move,catch"
		put(t, dir, "movement.csv", strings.Join(edited, "\n")+"\n2021,NA,3\n")
		if after := quoted(t, dir, "{{scenario.future.first_year}} {{scenario.future.move.last}}"); after != before {
			t.Errorf("with a catch of %q: %s, and before %s", catch, after, before)
		}
	}
}

const performance = `
[quantity]
risk.formula = "ever(biomass_total < average(biomass_total, 1991, 1994))"
variation.formula = "total(abs(catch - catch[y-1]), first + 1, last) / total(catch, first + 1, last)"
growth.formula = "biomass_west / biomass_west[y-1]"
scatter.formula = "average((move - average(move))^2)"
`

func TestQuantitiesAreDerivedWithinEachSimulation(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.mover-moved", "scenario.moved-11pct")
	edit(t, dir, "study.toml", "", performance)
	out, trajectories := saved(t, dir)
	results, risks := text(t, out, "results/quantities.csv"), text(t, out, "results/risk.csv")

	t.Run("as the built-in measures of risk are", func(t *testing.T) {
		for _, c := range [][3]string{
			{"moved", "risk", "ever_below_total"}, {"mover-moved", "risk", "ever_below_total"}, {"moved-11pct", "variation", "catch_variation"},
		} {
			got, want := rows(t, results, "scenario."+c[0], c[1], "NA")[0][0], rows(t, risks, c[0], c[2])[0][0]
			testkit.Near(t, fmt.Sprint(c), number(t, got), number(t, want), 1e-8)
		}
	})
	t.Run("from its own draw before the first year, in a mixture too", func(t *testing.T) {
		last := rows(t, text(t, dir, "posterior-2015.csv"), "7", "2015")[0]
		row := trajectories("mover-moved")[6]
		testkit.Near(t, "growth", number(t, row[len(row)-1]), number(t, row[westAt])/number(t, last[1]), 1e-12)
	})
	t.Run("with a statistic that needs all the years twice", func(t *testing.T) {
		var move []float64
		for _, row := range trajectories("moved") {
			if row[simulationAt] == "5" {
				move = append(move, number(t, row[moveAt]))
			}
		}
		row := rows(t, text(t, out, "draws/statistics/scenario.moved.csv"), "moved", "5", "5")[0]
		testkit.Near(t, "variance", number(t, row[len(row)-1]), stat.PopVariance(move, nil), 1e-12)
	})
	t.Run("for any quantile", func(t *testing.T) {
		var total []float64
		for _, row := range trajectories("moved") {
			if row[yearAt] == "2030" {
				total = append(total, number(t, row[westAt])+number(t, row[westAt+1]))
			}
		}
		slices.Sort(total)
		got := quoted(t, dir, "{{scenario.moved.biomass_total.2030.q025 | 9}}", "simulations=300")
		testkit.Near(t, "the 2.5% point", number(t, got), total[7]+0.475*(total[8]-total[7]), 1e-8) // 299 × 0.025 = 7.475
	})
	t.Run("and again from saved trajectories", func(t *testing.T) {
		put(t, dir, "theirs.csv", text(t, out, "draws/scenarios/moved-11pct.csv"))
		edit(t, dir, "study.toml", "", "[data.theirs]\nfile = 'theirs.csv'\n[scenario.theirs]\ntable = 'theirs'\ndata = 'posterior-2015'\n")
		again := text(t, run(t, options(dir, Project)), "results/quantities.csv")
		if diff := cmp.Diff(rows(t, results, "scenario.moved-11pct"), rows(t, again, "scenario.theirs")); diff != "" {
			t.Error(diff)
		}
	})
}

func TestAYearlyFormulaCannotLookAheadInAScenario(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "", "[quantity.x]\nformula = \"move / move[2030]\"\n")
	refuses(t, options(dir, Project), `study.toml:28: scenario future has no x, because it would need 2030, which is still to come in 2021`)
}

func TestCheckFollowsADerivedQuantity(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "", "[quantity.odds]\nformula = \"move / (1 - move)\"\n")
	edit(t, dir, "paper.md", `data = "history"`, `data = "history", quantity = "odds"`)
	edit(t, dir, "paper.md", `scenario = "future"`, `scenario = "future", quantity = "odds"`)
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	if o := verdicts(t, StudyOptions{Path: dir, Seed: new(int64(2))}); o.verdicts["figure paper-1"] != withinNoise {
		t.Error(o.text)
	}
	o := verdicts(t, StudyOptions{Path: dir, Set: []string{"quantity.odds.formula=move / (1.1 - move)"}})
	o.says(t, "figure paper-1: changed", "rests on setting quantity.odds.formula")
}
