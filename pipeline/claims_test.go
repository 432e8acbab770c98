package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// twins is the minimal study with scenarios a and b, which share their random numbers. The SD of b's is 0.5% higher,
// which raises its mean swing by less than the error of either, and by a hundred times that of their difference.
func twins(t *testing.T, sentences string) string {
	t.Helper()
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "", `
[fit.wider]
model = "autoc"
data = "history"
multiply.sigma = 1.005

[scenario.a]
label = "Rule A"
like = "future"

[scenario.b]
label = "Rule B"
like = "future"
fit = "wider"

[quantity.swing]
formula = "average(abs(move - 0.5))"
`)
	put(t, dir, "paper.md", "+++\ntitle = 'Twins'\n+++\n\n# Results\n\n"+spelt(sentences)+"\n")
	store(t, dir)
	return dir
}

// spelt writes out the names that tests of twins abbreviate.
var spelt = strings.NewReplacer("%a", "scenario.a.swing.mean", "%b", "scenario.b.swing.mean").Replace

func (o outcome) saysNot(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(o.text, phrase) {
			t.Errorf("%q is in:\n%s", phrase, o.text)
		}
	}
}

func TestAPairedDifferenceIsJudgedByItsOwnError(t *testing.T) {
	t.Parallel()
	dir := twins(t, strings.Join([]string{
		`B is {{compare(%b, %a, "below", "close to", "above")}} A.`,
		`It is {{if %b > %a}}wider{{else}}narrower{{end}}.`,
		`The gap is {{%b - %a | 5}}.`,
		`The ratio is {{round(%b / %a, 3) | 3}}.`,
		`It {{ifelse(not %b - %a < 0 and %a > 0, "gains", "loses")}}.`,
		`Alone it is {{%b | 5}}.`,
	}, "\n\n"))
	for seed := range int64(3) {
		s := StudyOptions{Path: dir, Seed: new(seed + 2)}
		if o := verdicts(t, s); !o.passed || strings.Contains(o.text, "reruns") {
			t.Errorf("with only another seed:\n%s", o.text)
		}
		s.Set = []string{"fit.wider.multiply.sigma=0.995"}
		o := verdicts(t, s)
		o.says(t, "Claims: 3 flipped.", "Sentences with numbers: 2 changed, 1 within simulation noise",
			spelt("%b - %a: was 0.00"), "rests on setting fit.wider.multiply.sigma")
		o.saysNot(t, "other words")
	}
}

// The two part in only a few simulations, and often in none, so that a run's own paired error is far too small.
func TestFalseAlarmsInRarePairedDifferences(t *testing.T) {
	t.Parallel()
	dir := twins(t, `Medians differ by {{scenario.b.move.last - scenario.a.move.last | 9}},
and far quantiles by {{scenario.b.move.last.q99 - scenario.a.move.last.q99 | 9}}.`)
	edit(t, dir, "study.toml", "", "\n[quantity.high]\nformula = 'ever(move > 0.95)'\n")
	edit(t, dir, "paper.md", "", "Risks differ by {{scenario.b.high - scenario.a.high | 3}}.\n")
	store(t, dir)
	for seed := range int64(100) {
		if o := verdicts(t, StudyOptions{Path: dir, Seed: new(seed + 2)}); !o.passed {
			t.Error(o.text)
		}
	}
}

func TestSwappedLabelsAreAChange(t *testing.T) {
	t.Parallel()
	for sentence, want := range map[string]string{
		"{{scenario.a.label}} is first.":                                       "[Rule A → Rule B] is first.",
		"{{setting.scenario.b.label}} has {{%b | 1}}.":                         "[Rule B → Rule A] has",
		"Take {{ifelse(%a < %b, scenario.a.label, scenario.b.label)}}.":        "Take [Rule A → Rule B].",
		`Take {{compare(%a, %b, scenario.a.label, "any", scenario.b.label)}}.`: "Take [Rule A → Rule B].",
		"{{if %a < %b}}Take {{scenario.a.label}}.{{end}}":                      "Take [Rule A → Rule B].",
	} {
		o := verdicts(t, StudyOptions{
			Path: twins(t, sentence), Seed: new(int64(2)), Set: []string{"scenario.a.label=Rule B", "scenario.b.label=Rule A"},
		})
		o.says(t, "text paper.md:7: changed", want, "rests on setting scenario.")
		if o.saysNot(t, "other words", "not compared"); o.passed {
			t.Errorf("%s passes", sentence)
		}
	}
}

func TestTheLabelOfTheBestHypothesisIsHeld(t *testing.T) {
	t.Parallel()
	dir := accepted(t, false)
	o := verdicts(t, StudyOptions{Path: dir, Set: []string{
		"scenario.moveb.label=X", "scenario.moveautoc.label=X", "scenario.movee-ii.label=X", "scenario.mover.label=X", "scenario.moved.label=X",
	}})
	o.says(t, "text sensitivity.md:", " → X]")
	o.saysNot(t, "other words", "flipped")
}

func TestSwappedArmsAndValuesAreListed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ before, after, was, now string }{
		{`B is {{compare(%b, %a, "below", "near", "above")}} A.`, `B is {{compare(%b, %a, "above", "near", "below")}} A.`,
			"B is above A.", "B is below A."},
		{`It {{ifelse(%b > %a, "gains", "loses")}}.`, `It {{ifelse(%b > %a, "loses", "gains")}}.`, "It gains.", "It loses."},
		{"It is {{if %b < %a}}not {{end}}so.", "It is {{if %b < %a}}{{else}}not {{end}}so.", "It is so.", "It is not so."},
		{"{{if %b > %a}}It rises in {{scenario.a.last_year}}.{{else}}It falls in {{scenario.a.last_year}}.{{end}}",
			"{{if %b > %a}}It falls in {{scenario.a.last_year}}.{{else}}It rises in {{scenario.a.last_year}}.{{end}}",
			"It rises in 2040.", "It falls in 2040."},
		{"From {{scenario.a.first_year}} to {{scenario.a.last_year}}.", "From {{scenario.a.last_year}} to {{scenario.a.first_year}}.",
			"From 2021 to 2040.", "From 2040 to 2021."},
		{"From {{scenario.a.first_year}} to {{scenario.a.last_year}}.", "It spans {{scenario.a.last_year}} to {{scenario.a.first_year}}.",
			"From 2021 to 2040.", "It spans 2040 to 2021."},
		{"It opens in {{scenario.a.first_year}}. It ends in {{scenario.a.last_year}}.", "It opens in {{scenario.a.last_year}}. It ends in {{scenario.a.first_year}}.",
			"It ends in 2040.", "It ends in 2021."},
		{"{{scenario.a.label}} beats {{scenario.b.label}}.", "{{scenario.b.label}} beats {{scenario.a.label}}.",
			"Rule A beats Rule B.", "Rule B beats Rule A."},
	} {
		dir := twins(t, c.before)
		verdicts(t, StudyOptions{Path: dir, Seed: new(int64(2))}).saysNot(t, "other words")
		edit(t, dir, "paper.md", spelt(c.before), spelt(c.after))
		for _, seed := range []int64{1, 2} {
			o := verdicts(t, StudyOptions{Path: dir, Seed: &seed})
			o.says(t, fmt.Sprintf("    paper.md:7\n        was: %s\n        now: %s\n", c.was, c.now))
			if !o.passed || !strings.Contains(o.page, "Before</span>"+c.was) || !strings.Contains(o.page, "Now</span>"+c.now) {
				t.Errorf("%s should pass, and be on the page:\n%s", c.after, o.text)
			}
		}
	}
}

func TestWhatResultsMoveWithinAClaimIsNoEdit(t *testing.T) {
	t.Parallel()
	dir := twins(t, `{{if %a > 0}}It is {{%a | 5}}, or $\frac{ {{%b | 5}} }{\rho}$. That is
{{if %b > %a}}led by {{scenario.b.label}}{{else if %b < %a}}led by {{scenario.a.label}}{{end}}, in {{study.simulations | words}}.{{end}}`)
	edit(t, dir, "paper.md", "# Results\n", "# Results\n\nA new sentence.\n")
	for _, set := range [][]string{{"simulations=500"}, {"fit.wider.multiply.sigma=0.5"}} {
		verdicts(t, StudyOptions{Path: dir, Set: set}).saysNot(t, "other words")
	}
}

// Release 2 stored labels only among its settings.
func TestLabelsAgainstABaselineThatLacksThem(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format-2"))))
	verdicts(t, StudyOptions{Path: dir}).saysNot(t, "other words", "not compared")

	dir = twins(t, "The rule has {{%a | 1}}.")
	edit(t, dir, "paper.md", "The rule", "{{scenario.a.label}}, unlike {{scenario.future.label}},")
	verdicts(t, StudyOptions{Path: dir}).saysNot(t, "other words", "not compared", "changed")
	o := verdicts(t, StudyOptions{Path: dir, Set: []string{"scenario.a.label=Rule B", "scenario.future.label=Base"}})
	o.says(t, "[Rule A → Rule B], unlike [future → Base], has")
}
