package check

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/stages"
	"agulhas/pipeline/internal/stages/stagestest"
)

// sampled is the minimal study with a posterior of 400 draws, which the seed chooses.
// The quantity spare is in no figure, fit or sentence.
func sampled(t *testing.T, seed uint64, set ...string) *stages.Rendered {
	t.Helper()
	dir := stagestest.Minimal(t)
	medians := testkit.Rows(t, testkit.Text(t, dir, "movement.csv"))
	var table strings.Builder
	table.WriteString("draw,year,move,spare\n")
	r := rand.New(rand.NewPCG(seed, 1))
	for draw := range 400 {
		for _, row := range medians {
			move := testkit.Number(t, row[1]) * (0.9 + 0.2*r.Float64())
			fmt.Fprintf(&table, "%d,%s,%.6f,%.3f\n", draw+1, row[0], move, 100+10*r.NormFloat64())
		}
	}
	testkit.Put(t, dir, "movement.csv", table.String())
	testkit.Edit(t, dir, "study.toml", "", "[quantity.spare]\n")
	return stagestest.In(dir, set...).Build(t).Rendered
}

// compared says whether a build passes against another's stored baseline, and gives the report.
func compared(t *testing.T, before, now *stages.Rendered, newDraws bool) (passed bool, text string) {
	t.Helper()
	stored, err := Snapshot("1.0.0", before).Encode()
	testkit.Must(t, err)
	old, err := baseline.Decode("baseline.json", stored)
	testkit.Must(t, err)
	replicate := Replicator(t.Context(), now.Projected, newDraws, stages.Silence{})
	report, err := baseline.Compare(old, Snapshot("1.0.0", now), baseline.Options{NewDraws: newDraws, Replicate: replicate})
	testkit.Must(t, err)
	var b strings.Builder
	testkit.Must(t, report.WriteText(&b))
	return report.Passed(), b.String()
}

func TestAReaderIsShownMathematicsWithItsSpacesAndScripts(t *testing.T) {
	dir := stagestest.Minimal(t)
	testkit.Edit(t, dir, "paper.md", "Figure: ", `Figure: $\operatorname{logit} p_y = B_{y-1}$. `)
	now := Snapshot("1.0.0", stagestest.In(dir).Build(t).Rendered)
	report, err := baseline.Compare(now, now, baseline.Options{})
	testkit.Must(t, err)
	if shown := report.Figures[0].Caption; !strings.HasPrefix(shown, "logit p_y = B_(y−1). ") {
		t.Errorf("the caption is shown as %q", shown)
	}
	// Earlier baselines know a figure by these characters.
	if stored := now.Figures[0].Caption; !strings.HasPrefix(stored, "logitpy=By−1. ") {
		t.Errorf("the caption is stored as %q", stored)
	}
}

func TestPlacesInTheReportsAppendixHaveNoLine(t *testing.T) {
	dir := stagestest.Minimal(t)
	const published = "[published.half]\nwhat = 'A half'\nevidence = 'reproduced'\n" +
		"value = 0.5\nours = 'scenario.future.move.last'\n"
	testkit.Edit(t, dir, "study.toml", "", published)
	passages := Snapshot("1.0.0", stagestest.In(dir).Build(t).Rendered).Passages
	first, last := passages[0].Place, passages[len(passages)-1].Place
	if !strings.HasPrefix(first, "paper.md:") || last != "the report’s appendix" {
		t.Errorf("the places run from %q to %q", first, last)
	}
}

func TestNewDrawsAreNoiseOnlyIfCheckIsToldOfThem(t *testing.T) {
	before, now := sampled(t, 1), sampled(t, 2)
	passed, text := compared(t, before, now, true)
	if !passed || !strings.Contains(text, "table history, move: other draws, within Monte Carlo error") {
		t.Error(text)
	}
	if passed, text := compared(t, before, now, false); passed {
		t.Error(text)
	}
}

func TestChangesAreCaughtAmongNewDraws(t *testing.T) {
	before := sampled(t, 1)
	for set, want := range map[string]string{
		"fit.autoc.multiply.sigma=1.3": "fit autoc: changed",
		"data.history.scale.move=0.9":  "figure paper-1: changed",
		"data.history.scale.spare=1.1": "posterior history.spare: changed",
	} {
		if passed, text := compared(t, before, sampled(t, 2, set), true); passed || !strings.Contains(text, want) {
			t.Errorf("%s gives:\n%s", set, text)
		}
	}
}

// 4000 draws, in runs of four that are alike, are worth 1000 independent ones.
func TestAStickyChainIsResampledByItsEffectiveSize(t *testing.T) {
	free, sticky := "x_2000\n", "x_2000\n"
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		free += fmt.Sprintf("%f\n%f\n%f\n%f\n", r.Float64(), r.Float64(), r.Float64(), r.Float64())
		sticky += strings.Repeat(fmt.Sprintf("%f\n", r.Float64()), 4)
	}
	const study = "format = 1\nquantity.x = {}\ndata.free.file = 'a.csv'\ndata.sticky.file = 'b.csv'"
	_, tables := projecttest.Load(t, study, projecttest.Files{"a.csv": free, "b.csv": sticky})
	testkit.Near(t, "the least effective size", effectiveDraws(tables)[4000], 1000, 200)

	first, again, second := resample(0, 400, 100), resample(0, 400, 100), resample(1, 400, 100)
	if len(first) != 100/baseline.Shrinkage || !slices.Equal(first, again) || slices.Equal(first, second) {
		t.Errorf("the first rerun takes %v, then %v, and the second %v", first, again, second)
	}
}
