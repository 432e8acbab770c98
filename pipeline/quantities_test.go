package pipeline

import (
	"fmt"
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
	expanded, err := p.projected.Names.Expand(fault.Excerpt{Text: source})
	testkit.Must(t, err)
	return expanded.Text
}

func TestQuantitiesAreDerivedWithinEachDraw(t *testing.T) {
	t.Parallel()
	dir := stagestest.Tiny(t, `least.formula = "lowest(depletion)"
low.formula = "ever(depletion < 0.4)"
rate.formula = "landings / ssb"
growth.formula = "ssb / ssb[y-1]"`)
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
