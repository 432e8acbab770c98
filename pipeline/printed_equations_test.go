package pipeline

import (
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

func modelledPaper(t *testing.T, paper string) string {
	t.Helper()
	dir := stagestest.Modelled(t, "[symbols]\ncatch = 'C'\n")
	edit(t, dir, "study.toml", "format = 1", "format = 1\ndocuments = ['paper.md']")
	testkit.Put(t, dir, "paper.md", "+++\ntitle = 'P'\n+++\n\n"+paper)
	return dir
}

func TestCheckGivesTheCauseOfAChangedEquation(t *testing.T) {
	dir := modelledPaper(t, "The catch is\n\n$$ {{tex.model.stock.catch}} $$\n")
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	if o := verdicts(t, StudyOptions{Path: dir, Seed: new(int64(2))}); !o.passed {
		t.Errorf("a seed moves an equation:\n%s", o.text)
	}
	symbol := verdicts(t, StudyOptions{Path: dir, Set: []string{"symbols.catch='Y'"}})
	edit(t, dir, "study.toml", "biomass_total / 2", "biomass_total / 1.5")
	for cause, o := range map[string]outcome{
		"setting symbols.catch: was C, now Y": symbol,
		"setting model.stock.equations: was catch = min(tac, biomass_total / 2), " +
			"now catch = min(tac, biomass_total / 1.5)\n": verdicts(t, StudyOptions{Path: dir}),
	} {
		_, report, _ := strings.Cut(o.text, "paper.md:7")
		setting, _, _ := strings.Cut(cause, ":")
		if o.passed || !strings.Contains(report, "rests on "+setting+"\n") || !strings.Contains(report, cause) {
			t.Errorf("the equation lacks the cause %q:\n%s", cause, o.text)
		}
	}
}

func TestAModelsParameterCanBeChangedInThePreview(t *testing.T) {
	// By hand: 40(1 + r) − 10 in 2002, and so on to 2006 with the catches of the table.
	address := previewed(t, modelledPaper(t, "It is {{scenario.future.biomass_total.2006 | 1}}.\n"))
	await(t, address, `(?s)model\.stock\.parameters\.r.*>21\.9<|>21\.9<.*model\.stock\.parameters\.r`)
	ask(t, address+"what-if", whatIf("model.stock.parameters.r", "0.5"))
	await(t, address, `<del>21\.9</del> <span class="live moved"[^>]*>165\.9<`)
}

func TestCheckGivesTheCauseOfAChangedPast(t *testing.T) {
	dir := modelledPaper(t, "It was {{scenario.future.expected.2003 | 3}}, with {{scenario.future.cpue.2003}}.\n\n```figure\n"+
		`series = { show = "history", scenario = "future", quantity = "expected" }`+"\n```\n\nFigure: The past.\n")
	edit(t, dir, "study.toml", "cpue = q *", "expected = q * biomass_total\ncpue = q *")
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	if o := verdicts(t, StudyOptions{Path: dir, Seed: new(int64(2))}); !o.passed {
		t.Errorf("a seed moves the past:\n%s", o.text)
	}
	for setting, cause := range map[string]string{
		"model.stock.parameters.r=0.25": "rests on setting model.stock.parameters.r",
		"fit.index.years=[2001,2004]":   "rests on setting fit.index.years",
	} {
		o := verdicts(t, StudyOptions{Path: dir, Set: []string{setting}})
		for _, item := range []string{"paper.md:5", "figure paper-1"} {
			if _, report, _ := strings.Cut(o.text, item); o.passed || !strings.Contains(report, cause) {
				t.Errorf("%s lacks the cause %q:\n%s", item, cause, o.text)
			}
		}
	}
}
