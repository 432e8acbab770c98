package pipeline

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// warnsOf checks that some warning matches a pattern or, if that is empty, that there is none.
func warnsOf(t *testing.T, l *log, pattern string) {
	t.Helper()
	stagestest.WarnsOf(t, l.warnings, pattern)
}

func TestOnlyOpeningBiomassIsEstimatedInTheFirstForecastYear(t *testing.T) {
	t.Parallel()
	hake := []string{testkit.Shared(t, "real/hake-derived_posteriors.sso")}
	for _, column := range []string{"SPRratio", "F", "Recr"} {
		for last, want := range map[int]string{2014: "", 2015: `but x of 2015 is taken as history; .*\[1966, 2014\].* read b as`} {
			l := new(log)
			o := TableOptions{Columns: map[string]string{"b": "SPB", "x": column}, Years: []int{1966, last}}
			testkit.Must(t, Inspect(io.Discard, hake, o, true, l))
			warnsOf(t, l, want)
		}
	}
}

func TestRecruitsOfStockSynthesisAreWarnedOf(t *testing.T) {
	t.Parallel()
	const (
		values  = "\n100,200,300,400,500,600,5,9,12,11,14,10\n"
		warning = "fit recruits: .* year before.* Stock Synthesis"
	)
	for recruits, want := range map[string]string{"Recr": warning, "rec": ""} {
		var header []string
		for _, stem := range []string{"SSB", recruits} {
			for year := 2001; year <= 2006; year++ {
				header = append(header, fmt.Sprint(stem, "_", year))
			}
		}
		dir, l := t.TempDir(), new(log)
		put(t, dir, "a.csv", strings.Join(header, ",")+values)
		o := TableOptions{Columns: map[string]string{"biomass_west": "SSB", "recruits_west": recruits}}
		testkit.Must(t, FitFiles(io.Discard, "recruits", []string{filepath.Join(dir, "a.csv")}, o, FitOptions{}, true, l))
		warnsOf(t, l, want)

		put(t, dir, "study.toml", `format = 1
data.a = { file = "a.csv", columns = { biomass_west = "SSB", recruits_west = "`+recruits+`" } }
fit.recruits = { model = "recruits", data = "a", component = "west" }`)
		l = new(log)
		_, err := Build(t.Context(), StudyOptions{Path: dir}, Fit, l)
		testkit.Must(t, err)
		warnsOf(t, l, want)
	}
}

func TestRealTablesRaiseNoDoubt(t *testing.T) {
	t.Parallel()
	for name, o := range map[string]TableOptions{
		"herring-iscam.csv":           {Columns: map[string]string{"biomass_west": "sbt1"}},
		"hake-derived_posteriors.sso": {Columns: map[string]string{"b": "SPB", "d": "Bratio"}, Years: []int{1966, 2015}},
		"sardine-west-south.csv": {
			Columns: map[string]string{"b": "ssb_south", "recruits_west": "rec_west", "recruits_south": "rec_south"},
			Scale:   map[string]float64{"recruits_west": 1e-9, "recruits_south": 1e-9},
		},
	} {
		l := new(log)
		testkit.Must(t, Inspect(io.Discard, []string{testkit.Shared(t, "real/"+name)}, o, true, l))
		warnsOf(t, l, "")
	}
}

func TestInspectNeedsNoDocuments(t *testing.T) {
	t.Parallel()
	dir := stagestest.Tiny(t, "")
	edit(t, dir, "study.toml", "format = 1", "format = 1\ndocuments = ['unwritten.md']")
	var b strings.Builder
	testkit.Must(t, Inspect(&b, []string{dir}, TableOptions{}, false, new(log)))
	if !strings.Contains(b.String(), "[data.landed]") {
		t.Error(b.String())
	}
}
