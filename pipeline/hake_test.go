package pipeline

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// hake is the study in testdata/hake, with the real files where they lie.
func hake(t *testing.T) string {
	t.Helper()
	dir, realFiles := t.TempDir(), filepath.ToSlash(testkit.Shared(t, "real"))
	testkit.Must(t, os.CopyFS(dir, os.DirFS("testdata/hake")))
	for _, name := range []string{"study.toml", "status.md"} {
		put(t, dir, name, strings.ReplaceAll(text(t, dir, name), "../../../../shared/real", realFiles))
	}
	return dir
}

// The expected values are R's.
func TestHakeAnswers(t *testing.T) {
	t.Parallel()
	dir := hake(t)
	edit(t, dir, "study.toml", "", `
[quantity.low_2010]
formula = "ssb[2010] / ssb0 < 0.4"
[quantity.growth]
formula = "ssb / ssb[y-1] - 1"
[quantity.gap]
formula = "abs(depletion[2015] - bratio[2015]) > 1e-5"
`)
	for name, want := range map[string]string{
		"data.hake.depletion.2015.q025 | 7": "0.3377100",
		"data.hake.depletion.2015 | 7":      "0.7246751",
		"data.hake.depletion.2015.q975 | 6": "1.413342",
		"data.hake.gap.mean":                "0",
		"data.hake.low_2010.mean":           "0.965",
		"data.hake.least.q05 | 7":           "0.1733682",
		"data.hake.least.q50 | 7":           "0.2154100",
		"data.hake.least.q95 | 7":           "0.2837070",
		"data.hake.growth.2015 | 8":         "−0.02558468",
		"data.landings.landed.2014 | 2":     "299\u202f259.49",
	} {
		if got := quoted(t, dir, "{{"+name+"}}"); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestHakeRunsThroughToAPaper(t *testing.T) {
	t.Parallel()
	o, l := options(hake(t), Assemble), new(log)
	report, err := Run(t.Context(), o, l)
	if testkit.Must(t, err); l.warnings != nil {
		t.Errorf("warnings: %q", l.warnings)
	}
	fan := rows(t, text(t, o.Path, "outputs/figures/status-1.csv"), "a", "hake depletion", "fan")
	if len(fan) != 50 || fan[49][0] != "2015" {
		t.Fatalf("the fan is %v", fan)
	}
	testkit.Near(t, "the median in 2015", number(t, fan[49][1]), 0.7246751, 1e-7)
	// 1995 is 1318.03 with a CV of 8.59%: R's qlnorm(c(0.025, 0.975), log(1318.03), sqrt(log(1 + 0.0859^2))).
	survey := rows(t, text(t, o.Path, "outputs/figures/status-4.csv"), "a", "survey survey", "points", "1995")[0]
	testkit.Near(t, "the survey's lower limit", number(t, survey[1]), 1114.1443, 1e-3)
	testkit.Near(t, "its upper limit", number(t, survey[2]), 1559.2263, 1e-3)
	recent := rows(t, text(t, o.Path, "outputs/tables/status-1.csv"), "2015")[0]
	if low := rows(t, text(t, o.Path, "outputs/tables/status-1.csv"), "2010")[0][6]; recent[2] != "0.72" || recent[3] != "0.34–1.41" || low != "0.97" {
		t.Errorf("2015 is %q, and the probability in 2010 %s", recent, low)
	}
	if page := strings.Join(strings.Fields(pdfText(t, report)), " "); !strings.Contains(page, "72% of its unfished level (95% interval 34%–141%;") {
		t.Errorf("the report reads: %s", page)
	}
}
