package pipeline

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// reseeds is how many new seeds a check is tried under.
func reseeds() int {
	if *testkit.Long {
		return 100
	}
	return 1
}

// outcome is what a check printed.
type outcome struct {
	text, page string
	passed     bool
	verdicts   map[string]string // by "figure ID" or "fit ID"
}

func verdicts(t *testing.T, s StudyOptions) outcome {
	t.Helper()
	return checked(t, CheckOptions{StudyOptions: s})
}

func checked(t *testing.T, options CheckOptions) outcome {
	t.Helper()
	var b strings.Builder
	options.Output = t.TempDir()
	passed, err := Check(t.Context(), &b, options, new(log))
	testkit.Must(t, err)
	o := outcome{b.String(), text(t, options.Output, "check.html"), passed, map[string]string{}}
	for _, m := range regexp.MustCompile(`(?m)^((?:figure|fit) .+): (.+)$`).FindAllStringSubmatch(o.text, -1) {
		o.verdicts[m[1]] = m[2]
	}
	return o
}

// about gives what is said of an item, below its verdict.
func (o outcome) about(item string) string {
	return regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(item) + `: .*\n(    .*\n)*`).FindString(o.text)
}

// not lists the figures and fits that have none of the verdicts.
func (o outcome) not(verdicts ...string) (items []string) {
	for _, item := range slices.Sorted(maps.Keys(o.verdicts)) {
		if !slices.Contains(verdicts, o.verdicts[item]) {
			items = append(items, item)
		}
	}
	return items
}

func (o outcome) says(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(o.text, phrase) {
			t.Errorf("no %q in:\n%s", phrase, o.text)
		}
	}
}

func accepted(t *testing.T, minimal bool) string {
	t.Helper()
	dir := newStudy(t, minimal)
	if !minimal {
		dropCandidates(t, dir)
	}
	path, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	if size := len(text(t, path)); size > 2e6 {
		t.Errorf("the baseline has %d bytes", size)
	}
	return dir
}

// dropCandidates leaves the example's first six papers, which need no tuning and so are quick.
func dropCandidates(t *testing.T, dir string) {
	t.Helper()
	before, rest, _ := strings.Cut(text(t, dir, "study.toml"), "# ---- Candidate rules")
	_, after, _ := strings.Cut(rest, "# ---- Published values")
	put(t, dir, "study.toml", before+"#"+after)
	edit(t, dir, "study.toml", `"documents/candidates.md",`, "")
}

const withinNoise = "within simulation noise"

var alarming = regexp.MustCompile(`(?m)^\w+ \S+: (flipped|changed|missing|new|restyled)\n(    .*\n)*`)

func TestFalseAlarms(t *testing.T) {
	t.Parallel()
	dir, alarms := accepted(t, false), 0
	for seed := range int64(reseeds()) {
		// Every tenth run also has another number of simulations.
		s := StudyOptions{Path: dir, Seed: new(seed + 1)}
		if seed%10 == 9 {
			s.Simulations = new([]int{100, 300, 5000}[seed/10%3])
		}
		o := verdicts(t, s)
		if !o.passed {
			alarms++
			t.Logf("seed %d: %s", *s.Seed, alarming.FindAllString(o.text, -1))
		}
		o.saysNot(t, "changed places")
		if o.verdicts["figure density-1"] != "same" || o.verdicts["figure density-3"] == "same" {
			t.Errorf("seed %d:\n%s", *s.Seed, o.text)
		}
	}
	t.Logf("%d false alarms in %d reseeded runs", alarms, reseeds())
	if alarms > reseeds()*2/100 {
		t.Error("that is more than 2 in 100")
	}
}

func TestChangesAreCaughtUnderANewSeed(t *testing.T) {
	t.Parallel()
	dir := accepted(t, false)
	regimes := `regime-fit-3|regime-outlook-.|autocorrelated-[134]|sensitivity-[56]`
	for _, c := range []struct {
		name     string
		set      []string
		caughtIn string
		touches  string
	}{
		{"sigma up 15%", []string{"fit.regime-median.multiply.sigma=1.15"}, "regime-outlook-1", regimes + "|regime-median"},
		{"a of 0.87", []string{"fit.regime-median.given.a=0.87"}, "regime-outlook-1", regimes + "|regime-median|regime-fit-1|sensitivity-4"},
		{"regimes of 6 to 8 years", []string{"scenario.movee-ii.regime_years=[6,7,8]"}, "regime-outlook-1", `regime-fit-3|regime-outlook-1|autocorrelated-[134]|sensitivity-[56]`},
		{"N of 13", []string{"scenario.split-n20.split_n=13"}, "catch-split-2", "catch-split-2|sensitivity-2"},
		{"south recruitment up 30%", []string{"fit.recruits-south-2011.multiply.plateau=1.3"}, "autocorrelated-3", "autocorrelated-[34]|regime-fit-3|recruits-south-2011"},
	} {
		t.Run(c.name, func(t *testing.T) {
			tries, touched := max(1, reseeds()/10), regexp.MustCompile(` (`+c.touches+`)$`)
			for seed := range int64(tries) {
				o := verdicts(t, StudyOptions{Path: dir, Seed: new(seed + 1), Set: c.set})
				if o.passed || o.verdicts["figure "+c.caughtIn] != "changed" {
					t.Errorf("seed %d: not caught in %s", seed+1, c.caughtIn)
				}
				o.says(t, "exceeds simulation error", "setting "+strings.Split(c.set[0], "=")[0])
				if others := slices.DeleteFunc(o.not("same", withinNoise), touched.MatchString); len(others) > 0 {
					t.Errorf("seed %d: it does not touch %v", seed+1, others)
				}
			}
			t.Logf("tried under %d seeds", tries)
			if *testkit.Long && *redraws >= 100 {
				other := accepted(t, false)
				reorder(t, other, chain(rand.New(rand.NewPCG(1, 1)), 0))
				o := checked(t, CheckOptions{StudyOptions: StudyOptions{Path: other, Set: c.set}, NewDraws: true})
				if t.Logf("under new draws, %s is %s", c.caughtIn, o.verdicts["figure "+c.caughtIn]); o.passed {
					t.Error("not caught under new draws")
				}
			}
		})
	}
}

func TestOneEditedCellIsCaughtAndExplained(t *testing.T) {
	t.Parallel()
	dir := accepted(t, false)
	if o := verdicts(t, StudyOptions{Path: dir}); !o.passed || len(o.verdicts) != 22+12 || o.not("same") != nil {
		t.Fatal(o.text)
	}
	edit(t, dir, "medians-2015-hockey-stick.csv", "1986,0.0217598", "1986,0.0217698")
	o := verdicts(t, StudyOptions{Path: dir})
	if changed := o.not("same"); o.passed || !slices.Equal(changed, []string{"figure density-2", "fit density-hockey-stick"}) {
		t.Errorf("changed: %v", changed)
	}
	o.says(t, "panel b, density-hockey-stick observed, x = 74.2, value: was 0.02176, now 0.02177",
		"table medians-2015-hockey-stick, move: differs in 1986", "parameter a of fit density-hockey-stick")
	if n := strings.Count(o.page, `<img src="data:image/svg`); n != 3 || regexp.MustCompile(`(src|href)="[^d#]`).MatchString(o.page) {
		t.Errorf("the page has %d pictures, or needs another file", n)
	}
}

func TestEveryVerdict(t *testing.T) {
	t.Parallel()
	const second = "\n```figure\nseries = [{ show = \"residuals\", fit = \"autoc\" }]\n```\n\nFigure: Residuals.\n"
	for _, c := range []struct{ file, old, edited, item, verdict, says string }{
		{"paper.md", `label = "History"`, `label = "<b>Past</b>", colour = "red"`, "figure paper-1", "restyled", `was "History", now "<b>Past</b>"`},
		{"paper.md", "```figure\n", "```figure\ny.max = 0.9\n", "figure paper-1", "restyled", "y limits"},
		{"paper.md", "Figure: The proportion", "Figure: A proportion", "figure paper-1", "same", ""},
		{"paper.md", "", second, "figure paper-2", "new", ""},
		{"paper.md", `  { show = "history", data = "history", label = "History" },`, "", "figure paper-1", "changed", "no longer shows history move"},
		{"study.toml", `documents = ["paper.md"]`, "", "figure paper-1", "missing", ""},
		{"study.toml", "until = 2040", "until = 2041", "figure paper-1", "changed", "it gains 2041; the 20 shared years are not revised"},
		{"study.toml", "seed = 1", "seed = 2", "figure paper-1", withinNoise, "Data and fits are held exactly"},
		{"study.toml", `model = "autoc"`, `model = "autoc"` + "\nmultiply.sigma = 1.001", "figure paper-1", "changed", "within simulation error, but the seed is the same"},
		{"study.toml", `file = "movement.csv"`, `file = "movement.csv"` + "\nscale.move = 1.00000001", "fit autoc", "same", ""},
		{"study.toml", "", "[fit.other]\nmodel = \"autoc\"\ndata = \"history\"", "fit other", "new", ""},
	} {
		dir := accepted(t, true)
		edit(t, dir, c.file, c.old, c.edited)
		o := verdicts(t, StudyOptions{Path: dir})
		if o.verdicts[c.item] != c.verdict || o.passed != (c.verdict == "same" || c.verdict == withinNoise) || strings.Contains(o.page, "<b>") {
			t.Errorf("%s should be %s:\n%s", c.item, c.verdict, o.text)
		}
		o.says(t, c.says)
	}
}

// testdata/format-1 is a study, a document and a baseline as the first release
// stored them. Every later release must read them, so they are never rewritten.
func TestFormatOneStillOpens(t *testing.T) {
	t.Parallel()
	dir := filepath.Join("testdata", "format-1")
	run(t, options(dir, Assemble))
	o := verdicts(t, StudyOptions{Path: dir})
	if len(o.verdicts) != 6 || o.not("same") != nil {
		t.Error(o.text)
	}
	o.says(t, "The baseline is of format 1, which lacks")
}

func TestDamagedBaselinesAreRefused(t *testing.T) {
	t.Parallel()
	dir := accepted(t, true)
	name := filepath.Join("outputs", "baseline", "baseline.json")
	whole := text(t, dir, name)
	for damaged, want := range map[string]string{
		whole[:len(whole)/2]: "the baseline is damaged",
		strings.Replace(whole, `"format": 2`, `"format": 3`, 1):        "use a newer agulhas",
		strings.Replace(whole, "[2000, 0.21]", "[2000]", 1):            "figure paper-1 lacks some numbers",
		strings.Replace(whole, "[2000, ", "[", 1):                      "table history lacks some numbers",
		strings.Replace(whole, `"from": `, `"from": 9999`, 1):          "is cut short",
		strings.Replace(whole, `"fits": [`, `"fits": [null,`, 1):       "not in the form",
		strings.Replace(whole, ` "seed"`, "<<<<<<< HEAD\n\"seed\"", 1): "baseline.json:5: the baseline is damaged",
	} {
		put(t, dir, name, damaged)
		if _, err := Check(t.Context(), os.Stdout, CheckOptions{StudyOptions: StudyOptions{Path: dir}}, new(log)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestYearsWithNoShareAreNoFalseAlarm(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, false)
	dropCandidates(t, dir)
	edit(t, dir, "documents/density.md", "# References", "@fig:s\n\n```figure\nseries = { show = \"projection\", scenario = \"split-n20\", quantity = \"share_west\" }\n```\n\nFigure: Shares. {#fig:s}")
	s := StudyOptions{Path: dir, Simulations: new(200), Set: []string{"harvest.omp.threshold=9000"}}
	_, err := Accept(t.Context(), s, "", new(log))
	testkit.Must(t, err)
	for _, seed := range []int64{7, 8} {
		if s.Seed = &seed; verdicts(t, s).verdicts["figure density-4"] != withinNoise {
			t.Errorf("seed %d", seed)
		}
	}
}
