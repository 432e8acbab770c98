package pipeline

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/stages/stagestest"
)

func saved(t *testing.T, dir string) (out string, trajectories func(id string) [][]string) {
	t.Helper()
	o := options(dir, Project)
	o.SaveDraws, o.Simulations = true, new(300)
	out = run(t, o)
	return out, func(id string) [][]string { return rows(t, text(t, out, "draws/scenarios", id+".csv"), id) }
}

// The columns of a saved trajectory, after the scenario.
const simulationAt, drawAt, yearAt, moveAt, westAt = 0, 1, 2, 3, 4

func TestTrajectories(t *testing.T) {
	t.Parallel()
	out, trajectories := saved(t, stagestest.Example(t, "scenario.movee-ii-omp", "scenario.moveautoc-omp", "scenario.split-n13",
		"scenario.moved-11pct", "scenario.mover-moved-25", "scenario.mover-moved", "fit.regime-mode"))

	t.Run("movement that ignores biomass is identical with and without catch", func(t *testing.T) {
		sameMove := func(a, b []string) bool { return a[moveAt] == b[moveAt] }
		for unfished, fished := range map[string]string{"movee-ii": "movee-ii-omp", "moveautoc": "moveautoc-omp", "mover": "split-n13", "moved": "moved-11pct"} {
			a, b := trajectories(unfished), trajectories(fished)
			if slices.EqualFunc(a, b, sameMove) != (unfished != "moved") || a[len(a)-1][westAt] == b[len(b)-1][westAt] {
				t.Errorf("%s against %s", unfished, fished)
			}
		}
	})

	t.Run("a mixture's simulation follows one part throughout", func(t *testing.T) {
		mover, moved := trajectories("mover"), trajectories("moved")
		for id, weight := range map[string]float64{"mover-moved-25": 0.25, "mover-moved": 0.5} {
			follows, count := map[string]bool{}, 0.0
			for i, row := range trajectories(id) {
				isD := slices.Equal(row, moved[i])
				if earlier, seen := follows[row[simulationAt]]; !isD && !slices.Equal(row, mover[i]) || seen && earlier != isD {
					t.Fatalf("%s: row %v", id, row)
				} else if !seen && isD {
					count++
				}
				follows[row[simulationAt]] = isD
			}
			testkit.Near(t, "MoveD's share", count/300, weight, 4*math.Sqrt(0.25/300))
		}
	})

	t.Run("risk is against each simulation's own draw", func(t *testing.T) {
		reference, below := map[string]float64{}, map[string]bool{}
		for _, row := range rows(t, text(t, testkit.Root, "inputs/posterior-2015.csv")) {
			if row[1] >= "1991" && row[1] <= "1994" {
				reference[row[0]] += number(t, row[3]) / 4
			}
		}
		for _, row := range trajectories("moved") {
			if number(t, row[westAt]) < reference[row[drawAt]] {
				below[row[simulationAt]] = true
			}
		}
		got := rows(t, text(t, out, "results/risk.csv"), "moved", "ever_below_west")[0][0]
		testkit.Near(t, "ever below", number(t, got), float64(len(below))/300, 1e-8)
	})

	t.Run("each draw's parameters are saved", func(t *testing.T) {
		parameters := text(t, out, "draws/parameters.csv")
		if n := len(rows(t, parameters, "catch-split")); n != 2000 || rows(t, parameters, "regime-mode", "NA", "upper")[0][0] != "1" {
			t.Errorf("the catch split has %d rows", n)
		}
	})
}

func TestTheFirstRecruitmentGoesOnFromTheFitsLastResidual(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// Recruits are 10 but for 40 in the last year: a residual of ln 4 on the given plateau.
	put(t, dir, "a.csv", "year,move,biomass_west,biomass_south,recruits_west,recruits_south\n"+
		"2001,0,90,90,10,10\n2002,0,80,80,10,10\n2003,0,70,70,10,10\n2004,0,60,60,10,10\n2005,0,100,100,40,10\n")
	put(t, dir, "study.toml", `format = 1
data.a.file = "a.csv"
population = { weights = [3, 3], juvenile_mortality = 0, adult_mortality = 1, max_exploitation = 0.9 }
fit.west = { model = "recruits", component = "west", data = "a", given = { plateau = 10, breakpoint = 1, sigma = 0, rho = 0.5 } }
fit.south = { model = "recruits", given = { plateau = 10, breakpoint = 1, sigma = 0, rho = 0.5 } }
scenario.s = { data = "a", until = 2006, movement = "NoMove", recruits = { west = "west", south = "south" } }`)
	projections := text(t, run(t, options(dir, Project)), "results/projections.csv")
	for side, recruits := range map[string]float64{"west": 20, "south": 10} {
		testkit.Near(t, side, number(t, rows(t, projections, "s", "biomass_"+side, "2006")[0][0]), 100/math.E+3*recruits, 1e-6)
	}
}

func TestSavedTrajectoriesReadBackAsTheSameScenario(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, false)
	dropCandidates(t, dir)
	out := run(t, options(dir, Project, "simulations=300"))
	theirs, _ := saved(t, stagestest.Example(t, "scenario.split-n20"))
	put(t, dir, "theirs.csv", text(t, theirs, "draws/scenarios/split-n20.csv"))
	ours := StudyOptions{Path: dir, Simulations: new(300)}
	_, err := Accept(t.Context(), ours, "", new(log))
	testkit.Must(t, err)

	edit(t, dir, "study.toml", "label = \"MoveR, OMP\"\nlike = \"mover\"\nharvest = \"omp\"", "label = \"MoveR, OMP\"\ntable = \"theirs\"\ndata = \"posterior-2015\"")
	edit(t, dir, "study.toml", "", "\n[data.theirs]\nfile = \"theirs.csv\"\n")
	put(t, dir, "documents/catch-split.md", strings.ReplaceAll(text(t, dir, "documents/catch-split.md"), "setting.scenario.split-n20.split_n", "20"))
	again := run(t, options(dir, Project, "simulations=300"))
	if diff := cmp.Diff(text(t, out, "results/projections.csv"), text(t, again, "results/projections.csv")); diff != "" {
		t.Error(diff)
	}
	// A table has no expected share, and so no bias.
	risks := slices.DeleteFunc(rows(t, text(t, out, "results/risk.csv"), "split-n20"), func(row []string) bool { return row[0] == "share_bias" })
	if diff := cmp.Diff(risks, rows(t, text(t, again, "results/risk.csv"), "split-n20")); diff != "" {
		t.Error(diff)
	}
	if v := verdicts(t, ours); v.not("same") != nil {
		t.Errorf("not the same: %v", v.not("same"))
	}
	testkit.Must(t, Inspect(io.Discard, []string{filepath.Join(dir, "theirs.csv")}, TableOptions{}, true, new(log)))

	// One share among thousands in a cloud.
	const shareAt = 7
	share := rows(t, text(t, dir, "theirs.csv"), "split-n20", "9", "9", "2016")[0][shareAt-3]
	edit(t, dir, "theirs.csv", share, fmt.Sprint(number(t, share)-0.001))
	if changed := verdicts(t, ours).not("same"); !slices.Equal(changed, []string{"figure catch-split-2"}) {
		t.Errorf("changed: %v", changed)
	}
}

func TestPublishedCoefficients(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "published.regime-median", "published.peaks", "scenario.movee-ii-unfavourable")
	// Halving the movement changes every fit to it.
	altered := "data.posterior-2011.scale.move=0.5"
	fitted, published := run(t, options(dir, Project, altered)), run(t, options(dir, Project, altered, "coefficients=published"))
	if text(t, fitted, "results/fits.csv") != text(t, published, "results/fits.csv") {
		t.Error("the switch changed the fits themselves")
	}
	// From m(T) = 0.288, the median of the halved table, m closes on the published 0.076 at a = 0.9051.
	got := rows(t, text(t, published, "results/projections.csv"), "movee-ii-unfavourable", "move", "2032")[0][2]
	testkit.Near(t, "the median in 2032", number(t, got), 0.076+(0.288-0.076)*math.Pow(0.9051, 21), 0.008)
	for _, out := range []string{fitted, published} {
		peak := rows(t, text(t, out, "results/published.csv"), "MoveE’s median, equations as printed: peak near 2121")[0]
		testkit.Near(t, "a peak, whatever the data", number(t, peak[2]), 0.563, 4*0.005)
	}
}

func TestPeaksAndTroughsOfManySimulations(t *testing.T) {
	t.Parallel()
	o := options(stagestest.Example(t, "published.peaks", "published.peaks-realised"), Project)
	o.Simulations = new(10_000)
	published := text(t, run(t, o), "results/published.csv")
	// The means of 300 independent runs of 1000 simulations in R. An extreme of
	// so few is a little further out than one of many, by up to its SD.
	for reading, c := range map[string]struct {
		sd    float64
		means []float64
	}{
		"equations as printed":  {0.005, []float64{0.584, 0.497, 0.577, 0.503, 0.572, 0.508, 0.567, 0.512, 0.563, 0.516}},
		"noise carried forward": {0.011, []float64{0.584, 0.489, 0.577, 0.495, 0.570, 0.499, 0.565, 0.505, 0.560, 0.507}},
	} {
		for i, want := range c.means {
			what := fmt.Sprintf("MoveE’s median, %s: %s near %d", reading, []string{"peak", "trough"}[i%2], 2073+6*i)
			testkit.Near(t, what, number(t, rows(t, published, what)[0][2]), want, 1.5*c.sd)
		}
	}
	if row := rows(t, published, "MoveE’s median, equations as printed: trough near 2091")[0]; row[3] != "missed" {
		t.Errorf("the deepest trough is %v", row)
	}
}

func TestMixturesOfMixturesKeepTheirWeightsAndTheirCatch(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "scenario.mover-moved", "scenario.split-n20")
	edit(t, dir, "study.toml", "", "[scenario.nested]\nmix = { mover-moved = 0.5, split-n20 = 0.5 }")
	risk := text(t, run(t, options(dir, Project)), "results/risk.csv")
	whole, half := rows(t, risk, "split-n20", "mean_catch")[0], rows(t, risk, "nested", "mean_catch")[0]
	testkit.Near(t, "mean catch", number(t, half[0]), number(t, whole[0])/2, 4*number(t, half[1]))
}

func TestScenariosInOnePanelAreNamed(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "", "[scenario.other]\nlike = \"future\"\nlabel = \"The other\"")
	edit(t, dir, "paper.md", "series = [", `series = [{ show = "projection", scenario = "other" },`)
	o := options(dir, Render)
	o.FigureFormats = []string{"svg"}
	if svg := text(t, run(t, o), "figures/paper-1.svg"); !strings.Contains(svg, ">The other<") || !strings.Contains(svg, ">Future<") {
		t.Error("the key does not tell them apart")
	}
}

// The expected values are those of 300 runs of 1000 simulations, in another program: about 58 and 8.
func TestPeaksAndTroughsAreJudgedTogether(t *testing.T) {
	t.Parallel()
	dir := stagestest.Example(t, "published.peaks", "published.peaks-realised")
	for seed := range int64(3) {
		p, err := Build(t.Context(), StudyOptions{Path: dir, Seed: &seed}, Project, new(log))
		testkit.Must(t, err)
		names := p.projected.Names
		for name, within := range map[string][2]float64{
			"peaks.chi_squared": {40, 75}, "peaks.rejected": {1, 1}, "peaks-realised.chi_squared": {3, 15}, "peaks-realised.rejected": {0, 0},
		} {
			v, err := names.Number("published." + name)
			testkit.Must(t, err)
			t.Log(name, v.Numbers[0])
			if x := v.Numbers[0]; x < within[0] || x > within[1] {
				t.Errorf("seed %d: %s is %g", seed, name, x)
			}
		}
	}
}

func TestStatedErrorsAreTheSpreadOverSeeds(t *testing.T) {
	t.Parallel()
	const seeds = 30
	expressions := []string{
		"scenario.moved.move.average - scenario.mover.move.average",
		"scenario.moved-11pct.move.average - scenario.moved.move.average",
		"scenario.mover.move.average",
		"(scenario.moveautoc-stationary.move.average.q95 - scenario.moveautoc-stationary.move.average.q05) / (scenario.moveautoc.move.average.q95 - scenario.moveautoc.move.average.q05)",
		"scenario.moved.biomass_south.last - scenario.moved-11pct.biomass_south.last",
		"scenario.moved.biomass_south.last.mean / scenario.mover.biomass_south.last.mean",
		"risk.split-n13.share_at_one - risk.split-n20.share_at_one",
		"risk.moved-11pct.ever_below_total - risk.moved.ever_below_total",
		"risk.split-n13.mean_catch - risk.split-beta.mean_catch",
	}
	dir := stagestest.Example(t, "scenario.moved-11pct", "scenario.moveautoc-stationary", "scenario.split-n20", "scenario.split-beta")
	p, err := Build(t.Context(), StudyOptions{Path: dir}, Project, new(log))
	testkit.Must(t, err)
	values, errors := make([][]float64, len(expressions)), make([][]float64, len(expressions))
	for seed := range seeds {
		p.projected.Projector.Seed = noise.Seed(seed)
		p.projected.Projections, err = p.projected.Projector.Run(t.Context(), p.study().Scenarios, func(float64) {})
		testkit.Must(t, err)
		for i, expression := range expressions {
			v, err := exhibit.NewBuilder(p.projected.Findings, nil).Names.Number(expression)
			testkit.Must(t, err)
			values[i], errors[i] = append(values[i], v.Numbers[0]), append(errors[i], v.Error)
		}
	}
	// An SD from 30 seeds is itself uncertain by 13%. Stated errors also count the draws' scatter, which no seed changes.
	for i, expression := range expressions {
		ratio := stat.Mean(errors[i], nil) / stat.StdDev(values[i], nil)
		if t.Logf("%.2f %s", ratio, expression); ratio < 0.65 || ratio > 1.6 {
			t.Errorf("the stated error of %s is %.2f times the spread", expression, ratio)
		}
	}
}

func TestADocumentCanQuoteATunedSettingThatIsGiven(t *testing.T) {
	t.Parallel()
	p, err := Build(t.Context(), StudyOptions{Set: []string{"harvest.rate-mover.parameters.rate=0.2"}}, Render, new(log))
	testkit.Must(t, err)
	if candidates := p.rendered.Papers[6].Source.Text; !strings.Contains(candidates, "| 20.0 ± 0.0 |") {
		t.Error(candidates)
	}
}

func TestATunedSettingThatIsGivenInATableIsNotTunedBack(t *testing.T) {
	t.Parallel()
	// This rule has two more parameters, which the table leaves as they are.
	dir := stagestest.Example(t, "tune.areas-moved")
	dotted := run(t, options(dir, Project, "simulations=200", "harvest.areas-moved.parameters.rate=0.02"))
	inline := run(t, options(dir, Project, "simulations=200", "harvest.areas-moved.parameters={rate=0.02}"))
	if tuned := rows(t, text(t, inline, "results/tuning.csv"), "areas-moved")[0]; tuned[1] != "0.02" {
		t.Errorf("got %v", tuned)
	}
	if diff := cmp.Diff(text(t, dotted, "manifest.json"), text(t, inline, "manifest.json")); diff != "" {
		t.Error(diff)
	}
}
