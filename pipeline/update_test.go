package pipeline

import (
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

var redraws = flag.Int("redraws", 100, "how many times the long trials sample the posteriors again")

// reorder rewrites the example's posteriors in a folder with other draws, numbered anew.
func reorder(t *testing.T, dir string, pick func() []int) {
	t.Helper()
	for _, name := range []string{"posterior-2011.csv", "posterior-2015.csv"} {
		lines := strings.Split(strings.TrimSpace(text(t, testkit.Root, "inputs", name)), "\n")
		years := (len(lines) - 1) / 1000
		var b strings.Builder
		b.WriteString(lines[0] + "\n")
		for i, draw := range pick() {
			for _, line := range lines[1+draw*years:][:years] {
				_, rest, _ := strings.Cut(line, ",")
				fmt.Fprintf(&b, "%d,%s\n", i+1, rest)
			}
		}
		put(t, dir, name, b.String())
	}
}

// chain samples 1000 draws as a Metropolis chain does, which stays where it is with some probability.
func chain(r *rand.Rand, stays float64) func() []int {
	return func() (draws []int) {
		for at := r.IntN(1000); len(draws) < 1000; draws = append(draws, at) {
			if r.Float64() >= stays {
				at = r.IntN(1000)
			}
		}
		return draws
	}
}

func store(t *testing.T, dir string) {
	t.Helper()
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
}

// Each trial holds a new pair of chains against each other. Their autocorrelations are 0, 0.5 or 0.8.
func TestFalseAlarmsUnderNewDraws(t *testing.T) {
	t.Parallel()
	testkit.OnlyIfLong(t)
	dir, alarms, stays := newStudy(t, false), 0, []float64{0.5, 0, 0.8}
	dropCandidates(t, dir)
	for trial := range *redraws {
		r := rand.New(rand.NewPCG(uint64(trial), 1))
		reorder(t, dir, chain(r, stays[trial%3]))
		store(t, dir)
		reorder(t, dir, chain(r, stays[trial/3%3]))
		o := checked(t, CheckOptions{StudyOptions: StudyOptions{Path: dir, Seed: new(int64(2014 + trial%2))}, NewDraws: true})
		if !o.passed {
			alarms++
			t.Logf("trial %d: %s", trial, alarming.FindAllString(o.text, -1))
		}
		if trial == 0 && verdicts(t, StudyOptions{Path: dir}).passed {
			t.Error("new draws are a change, unless check is told of them")
		}
	}
	t.Logf("%d false alarms in %d runs with new draws", alarms, *redraws)
	if alarms > *redraws*2/100 {
		t.Error("that is more than 2 in 100")
	}
}

func TestChangesAreCaughtUnderNewDraws(t *testing.T) {
	t.Parallel()
	testkit.OnlyIfLong(t)
	dir := accepted(t, false)
	reorder(t, dir, chain(rand.New(rand.NewPCG(5, 5)), 0.3))
	o := checked(t, CheckOptions{NewDraws: true, StudyOptions: StudyOptions{Path: dir, Set: []string{
		"data.posterior-2015.scale.move=0.9", "fit.recruits-south-2011.multiply.plateau=1.3",
	}}})
	for item, want := range map[string]string{"fit density": "changed", "figure autocorrelated-3": "changed", "fit autoc": withinNoise} {
		if o.verdicts[item] != want {
			t.Errorf("%s should be %s:\n%s", item, want, o.about(item))
		}
	}
	o.says(t, "exceeds Monte Carlo error", "table posterior-2011, move: other draws, within Monte Carlo error", "table posterior-2015, move: differs")
}

func TestDrawsInAnotherOrderAreNoise(t *testing.T) {
	t.Parallel()
	dir := accepted(t, false)
	reorder(t, dir, func() []int { return rand.New(rand.NewPCG(1, 2)).Perm(1000) })
	o := verdicts(t, StudyOptions{Path: dir})
	if !o.passed || o.verdicts["fit density"] != "same" || o.verdicts["figure density-3"] != withinNoise {
		t.Error(o.text)
	}
	o.says(t, "table posterior-2015, move: the same draws in another order")
}

func TestTheTextAndTablesOfTheExample(t *testing.T) {
	t.Parallel()
	dir := accepted(t, false)
	with := func(set ...string) outcome { return verdicts(t, StudyOptions{Path: dir, Set: set}) }

	o := with("hindcast.to-2015.years=[2008,2015]")
	_, first, _ := strings.Cut(o.text, "\n\n")
	if o.passed || !strings.HasPrefix(first, "claim sensitivity.md:") || !strings.Contains(o.page, "<del>") {
		t.Error(o.text)
	}
	o.says(t, "    was: A hindcast to 2015 cannot separate the best hypothesis", "    now: A hindcast to 2015 cannot separate the best hypothesis, MoveAutoC", "(Table 4) the lowest", "[2001 → 2008]")

	o = with("scenario.mover-half.scale=0.9")
	if o.passed || !regexp.MustCompile(`table density-\d: changed\n    row "0.5MoveR", column "\d+": was 0.21 .*, now 0.38 `).MatchString(o.text) {
		t.Error(o.text)
	}

	// Neither the catch split nor a projection of MoveE reads what the other does.
	o = with("data.posterior-2015.scale.move=0.9", "data.catch-2015.scale.tac=1.3", "fit.regime-median.multiply.sigma=1.15", "model.two-coast.parameters.m=0.7")
	for item, never := range map[string]string{"Figure 4 in autocorrelated.md": "posterior-2015", "Figure 1 in regime-outlook.md": "two-coast"} {
		_, causes, _ := strings.Cut(o.page, "<h3>"+item+" ")
		causes, _, _ = strings.Cut(causes, "<h3>")
		if !strings.Contains(causes, "It rests on") || strings.Contains(causes, never) {
			t.Errorf("%s should have causes, and %s is not one", item, never)
		}
	}
}

func TestRenamingAScenarioMovesNoNumber(t *testing.T) {
	t.Parallel()
	dir := accepted(t, false)
	names, _ := filepath.Glob(filepath.Join(dir, "documents", "*.md"))
	for _, name := range append(names, filepath.Join(dir, "study.toml")) {
		put(t, "", name, strings.ReplaceAll(text(t, name), "moved-omp", "managed"))
	}
	o := verdicts(t, StudyOptions{Path: dir})
	if !o.passed || o.not("same") != nil || strings.Contains(o.text, "not compared") || strings.Contains(o.text, "setting ") {
		t.Error(o.text)
	}
	o.says(t, "scenario moved-omp is now called managed")
}

func TestAFigureOrATablePutFirstLeavesTheOthersTheSame(t *testing.T) {
	t.Parallel()
	dir := accepted(t, true)
	edit(t, dir, "paper.md", "# Results\n", "# Results\n\n```figure\nseries = { show = 'residuals', fit = 'autoc' }\n```\n\nFigure: Residuals.\n\n"+
		"```table\nshow = 'projections'\nscenarios = ['future']\n```\n\nTable: Projections.\n")
	o := verdicts(t, StudyOptions{Path: dir})
	o.says(t, "figure paper-1: new", "figure paper-2: same\n    it was paper-1", "table paper-1: new", "table paper-2: same")
}

func TestAnAddedYearAndARevision(t *testing.T) {
	t.Parallel()
	dir := accepted(t, true)
	quartered := "year,move\n"
	for _, row := range rows(t, text(t, dir, "movement.csv")) {
		quartered += fmt.Sprintf("%s,%g\n", row[0], number(t, row[1])/4)
	}
	put(t, dir, "movement.csv", quartered+"2021,0.1\n")
	verdicts(t, StudyOptions{Path: dir}).says(t,
		"panel a, history move median: it gains 2021; the 21 shared years are revised by 75% on average (net −75%)",
		"table history, move: gains 2021; differs in 2000–2020; the 21 shared years are revised by 75%",
		"future move: it loses 2021", "2000–[2020 → 2021]")
}

func TestRewordingIsNoChange(t *testing.T) {
	t.Parallel()
	dir := accepted(t, true)
	edit(t, dir, "paper.md", "has an\nautocorrelation of {{fit.autoc.rho | 2}}.", "is correlated ({{ fit.autoc.rho|3 }}, {{fit.autoc.rho | 1}}) from year to year.")
	edit(t, dir, "paper.md", `"below", "close to", "above"`, `"under", "near", "over"`)
	edit(t, dir, "paper.md", `fits = ["autoc"]`, "fits = ['autoc']\nround = '1'")
	if o := verdicts(t, StudyOptions{Path: dir}); !o.passed || strings.Contains(o.text, "not compared") {
		t.Error(o.text)
	}
}

func TestAClaimThatNoiseFlipsIsFragile(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	median := quoted(t, dir, "{{scenario.future.move.last.q95 | 9}}")
	edit(t, dir, "paper.md", "# Method", "Nothing is sure. It ends {{if abs(scenario.future.move.last.q95 - "+median+") < 1e-8}}just there{{else}}elsewhere{{end}}. So it goes.\n\n# Method")
	store(t, dir)
	const sentences = "\n    was: It ends just there.\n    now: It ends elsewhere.\n"
	o := verdicts(t, StudyOptions{Path: dir, Seed: new(int64(2))})
	if o.says(t, ": fragile"+sentences); !o.passed {
		t.Error(o.text)
	}
	o = verdicts(t, StudyOptions{Path: dir, Set: []string{"fit.autoc.multiply.sigma=1.01"}})
	if o.says(t, ": flipped"+sentences); o.passed {
		t.Error(o.text)
	}
}

func TestASwappedImageIsAChange(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	paint := func(shade uint8) {
		picture := image.NewGray(image.Rect(0, 0, 4, 4))
		picture.SetGray(1, 1, color.Gray{Y: shade})
		var b strings.Builder
		testkit.Must(t, png.Encode(&b, picture))
		put(t, dir, "map.png", b.String())
	}
	paint(10)
	edit(t, dir, "paper.md", "", "\n@fig:map\n\n![A map.](map.png){#fig:map}\n")
	store(t, dir)
	verdicts(t, StudyOptions{Path: dir}).says(t, "image paper-2: same")
	put(t, dir, "map.png", text(t, dir, "map.png")+"a note after the picture")
	verdicts(t, StudyOptions{Path: dir}).says(t, "image paper-2: same")
	paint(200)
	o := verdicts(t, StudyOptions{Path: dir})
	if o.says(t, "image paper-2: changed"); o.passed || !strings.Contains(o.page, "data:image/png") {
		t.Error(o.text)
	}
}

func TestACheckThatFailsLeavesNoVerdict(t *testing.T) {
	t.Parallel()
	dir := accepted(t, true)
	page := filepath.Join(dir, "outputs", "check.html")
	for _, set := range [][]string{nil, {"scenario.future.fit=nothing"}} {
		_, err := Check(t.Context(), io.Discard, CheckOptions{StudyOptions: StudyOptions{Path: dir, Set: set}}, new(log))
		if _, absent := os.Stat(page); (err == nil) != (set == nil) || (absent == nil) != (set == nil) {
			t.Errorf("with %v: %v, and the page: %v", set, err, absent)
		}
	}
}

// Another seed tunes the rules to other values, which moves their catches by more than their own simulation errors.
func TestFalseAlarmsUnderTuning(t *testing.T) {
	t.Parallel()
	testkit.OnlyIfLong(t)
	dir, tries := newStudy(t, false), max(1, reseeds()/10)
	store(t, dir)
	for seed := range int64(tries) {
		o := verdicts(t, StudyOptions{Path: dir, Seed: new(seed + 1)})
		if !o.passed {
			t.Errorf("seed %d: %s", seed+1, alarming.FindAllString(o.text, -1))
		}
		t.Logf("seed %d needed reruns: %v", seed+1, strings.Contains(o.text, "The noise that tuning adds"))
	}
}

// No figure of the example shows the south's recruits of 2015 closely enough to notice this.
func TestAnotherPosteriorIsNoNewDraws(t *testing.T) {
	t.Parallel()
	testkit.OnlyIfLong(t)
	dir := accepted(t, false)
	reorder(t, dir, chain(rand.New(rand.NewPCG(6, 6)), 0))
	o := checked(t, CheckOptions{NewDraws: true, StudyOptions: StudyOptions{Path: dir, Set: []string{"data.posterior-2015.scale.recruits_south=1.1"}}})
	o.says(t, "posterior posterior-2015.recruits_south: changed\n", "average median", "Posteriors: 1 changed.")
	if o.passed || !strings.Contains(o.page, "Posteriors that were not only sampled again") {
		t.Error(o.text)
	}
}

func TestAnEditedExpressionIsNamed(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	edit(t, dir, "paper.md", "# Method", "It is {{if fit.autoc.rho > 0.1}}strong{{else}}weak{{end}}.\n\n# Method")
	store(t, dir)
	edit(t, dir, "paper.md", "rho > 0.1", "rho > 0.99")
	verdicts(t, StudyOptions{Path: dir}).says(t, "which is not compared: It is weak.", "had a claim that is no longer made: It is strong.")
}

func TestABaselineThatLacksAPartIsRefused(t *testing.T) {
	t.Parallel()
	dir := accepted(t, true)
	whole := text(t, dir, "outputs", "baseline", "baseline.json")
	for _, key := range []string{"values", "passages", "tables"} {
		put(t, dir, "outputs/baseline/baseline.json", strings.Replace(whole, "\n \""+key+"\":", "\n \"other\":", 1))
		_, err := Check(t.Context(), io.Discard, CheckOptions{StudyOptions: StudyOptions{Path: dir}}, new(log))
		if err == nil || !strings.Contains(err.Error(), "the baseline is damaged") {
			t.Errorf("without its %s: %v", key, err)
		}
	}
}
