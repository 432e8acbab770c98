package catalogue_test

import (
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

func TestTheNamesOfATablesQuantities(t *testing.T) {
	dir := stagestest.Tiny(t, `least.formula = "lowest(depletion)"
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
		if got := stagestest.In(dir).Quote(t, source); got != want {
			t.Errorf("%s gives %q, want %q", source, got, want)
		}
	}
}

func TestTheYearOfTheLowestAndHighest(t *testing.T) {
	// The medians of ssb are 60, 120 and 40, and the probabilities of low are 2/3, 1/3 and 2/3.
	const source = "{{data.draws.ssb.lowest.year}} {{data.draws.ssb.highest.year}} {{data.draws.low.highest.year}} " +
		"{{data.landed.seine.highest.year - data.landed.seine.lowest.year}}"
	if got := stagestest.In(stagestest.Tiny(t, `low.formula = "ssb < 100"`)).Quote(t, source); got != "2003 2002 2001 4" {
		t.Error(got)
	}
}

func TestAnIntervalOfYearlyQuantilesIsWarnedOf(t *testing.T) {
	for value, want := range map[string]string{
		"{{scenario.future.move.average.interval}}":            `paper.md:\d+: .* formula = "average\(move\)"`,
		"{{scenario.future.move.lowest.interval95 | 2}}":       `formula = "lowest\(move\)"`,
		"{{scenario.future.move.lowest.q05}}":                  "",
		"{{scenario.future.move.last.interval}}":               "",
		"<!-- {{scenario.future.move.average.interval}} -->\n": "",
	} {
		dir := stagestest.Minimal(t)
		testkit.Edit(t, dir, "paper.md", "", "\n"+value+"\n")
		l := stagestest.In(dir).Log(t)
		stagestest.WarnsOf(t, l.Warnings, want)
	}
}

func TestTheManualsLiveValues(t *testing.T) {
	found := stagestest.In("").Build(t) // the whole example
	examples := regexp.MustCompile("(?m)^\\| `(\\{\\{.*\\}\\})` \\| ([^|]*) \\|").FindAllStringSubmatch(testkit.Text(t, testkit.Root, "docs/live-values.md"), -1)
	if len(examples) < 16 {
		t.Fatalf("only %d examples", len(examples))
	}
	for _, example := range examples {
		got, err := found.Names.Expand(fault.Excerpt{Text: strings.ReplaceAll(example[1], `\|`, "|")})
		if err != nil || got.Text != example[2] {
			t.Errorf("%s gives %q, %v; the manual has %q", example[1], got.Text, err, example[2])
		}
	}
}

func TestTheNamesOfSettings(t *testing.T) {
	small := stagestest.In(stagestest.Tiny(t, ""), "seed=12345", "data.landed.synthetic=true")
	for source, want := range map[string]string{
		"{{study.seed}} {{study.synthetic}} {{study.published_coefficients}}":  "12345 true false",
		"{{setting.data.draws.years.first}} {{setting.data.draws.years.last}}": "2001 2003",
		"{{setting.data.draws.years.count}} {{setting.data.both.join.count}}":  "2 2",
		"{{setting.data.draws.columns.ssb0}}":                                  "B0",
		"{{if setting.data.landed.synthetic}}made up{{else}}real{{end}}":       "made up",
	} {
		if got := small.Quote(t, source); got != want {
			t.Errorf("%s gives %q, want %q", source, got, want)
		}
	}
}
