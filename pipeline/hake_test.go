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
	put(t, dir, "study.toml", strings.ReplaceAll(text(t, dir, "study.toml"), "../../../../shared/real", realFiles))
	return dir
}

// The expected values are R's.
func TestHakeAnswers(t *testing.T) {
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
	if page := strings.Join(strings.Fields(pdfText(t, report)), " "); !strings.Contains(page, "72% of its unfished level (95% interval 34%–141%;") {
		t.Errorf("the report reads: %s", page)
	}
}
