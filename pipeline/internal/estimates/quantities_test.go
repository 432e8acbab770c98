package estimates_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

func TestWhatCannotBeWorkedOutIsCountedAndLeftOut(t *testing.T) {
	dir := stagestest.Tiny(t, `logged = { formula = "ln(ssb)" }
part = { formula = "ssb / 100", range = "proportion" }`)
	l := stagestest.In(dir).Log(t)
	for _, want := range []string{
		"data draws: logged: 1 value could not be worked out: ln(0) in 2003 in draw 2",
		"data draws: part is 4 in 2001, outside its range",
	} {
		if !strings.Contains(fmt.Sprint(l.Warnings), want) {
			t.Errorf("no %q in %q", want, l.Warnings)
		}
	}
	testkit.Near(t, "the mean of the rest", testkit.Number(t, stagestest.In(dir).Quote(t, "{{data.draws.logged.2003.mean | 9}}")), math.Log(8000)/2, 1e-9)
}

func TestFaultsOfQuantities(t *testing.T) {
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
		stagestest.In(stagestest.Tiny(t, more)).IsRefused(t, want)
	}
	stagestest.In(stagestest.Tiny(t, ""), "data.draws.years=[1950,1960]").IsRefused(t, `keeps 1950–1960, but the table runs over 2001–2004`)

	dir := stagestest.Tiny(t, "")
	testkit.Put(t, dir, "landed.csv", "season,trawl,seine\n2001,1,10\n2002,2,20\n")
	stagestest.In(dir).IsRefused(t, `column "season" seems to hold years`)
}

func TestColumnsThatAStudyOfFormatOneLeftOutDoNoHarm(t *testing.T) {
	for _, catch := range []string{"some", "7"} {
		dir := stagestest.Minimal(t)
		before := stagestest.In(dir).Quote(t, "{{scenario.future.first_year}} {{scenario.future.move.last}}")
		var edited []string
		for line := range strings.Lines(testkit.Text(t, dir, "movement.csv")) {
			edited = append(edited, strings.TrimSpace(line)+","+catch)
		}
		edited[0] = "year,move,catch"
		testkit.Put(t, dir, "movement.csv", strings.Join(edited, "\n")+"\n2021,NA,3\n")
		if after := stagestest.In(dir).Quote(t, "{{scenario.future.first_year}} {{scenario.future.move.last}}"); after != before {
			t.Errorf("with a catch of %q: %s, and before %s", catch, after, before)
		}
	}
}
