package pipeline

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// sharedStudy runs one of the studies with models where it lies, and gives the folder of its results.
func sharedStudy(t *testing.T, name string, simulations int) string {
	t.Helper()
	o, l := options(testkit.Shared(t, "studies/"+name+".toml"), Project), new(log)
	o.Output = t.TempDir()
	if simulations > 0 {
		o.Simulations = &simulations
	}
	results, err := Run(t.Context(), o, l)
	if testkit.Must(t, err); l.warnings != nil {
		t.Errorf("warnings: %q", l.warnings)
	}
	return results
}

// points gives the 5, 50 and 95% points of a row of projections.csv.
func points(t *testing.T, projections string, keys ...string) [3]float64 {
	t.Helper()
	row := rows(t, projections, keys...)[0]
	return [3]float64{number(t, row[1]), number(t, row[2]), number(t, row[3])}
}

func TestHakeForecastsAreThoseOfTable7(t *testing.T) {
	t.Parallel()
	projections := text(t, sharedStudy(t, "hake", 0), "projections.csv")
	published := text(t, testkit.Shared(t, "real/hake-2015/published-table7.csv"))
	for i, c := range []struct {
		row    string
		in2017 [3]float64
	}{
		{"a", [3]float64{43.898, 77.647, 147.287}},
		{"b", [3]float64{36.347, 69.901, 139.444}},
		{"d", [3]float64{25.231, 59.902, 129.274}},
		{"e", [3]float64{13.120, 47.817, 116.729}},
	} {
		for _, row := range rows(t, published, c.row) {
			year, printed := row[0], [3]string{row[2], row[4], row[6]}
			for k, got := range points(t, projections, fmt.Sprint("forecast-catches-", i+1), "relative", year) {
				repeatsB := c.row == "d" && year != "2015" // as the draft printed it
				if same := math.Round(got) == number(t, printed[k]); same == repeatsB {
					t.Errorf("row %s has %s in %s, and the model gives %g", c.row, printed[k], year, got)
				}
				if year == "2017" {
					testkit.Near(t, "row "+c.row+" in 2017", got, c.in2017[k], 0.0005)
				}
			}
		}
	}
}

func TestHaddockProjectionsAreThoseOfAGEPRO(t *testing.T) {
	t.Parallel()
	projections := text(t, sharedStudy(t, "haddock", 40_000), "projections.csv")
	published := text(t, testkit.Shared(t, "real/haddock/published.csv"))
	units := map[string]float64{"ssb": 1000, "catch": 1000, "f": 1}
	for _, example := range []string{"2", "3"} {
		for _, row := range rows(t, published, example) {
			name, year, printed := row[0], row[1], [3]string{row[3], row[6], row[9]}
			for k, got := range points(t, projections, "example-"+example, name, year) {
				want := number(t, printed[k]) * units[name]
				testkit.Near(t, fmt.Sprintf("example %s, %s in %s", example, name, year), got, want, want*[]float64{0.03, 0.015, 0.03}[k])
			}
		}
	}
}

func TestAlbacoreIsFittedThroughASchaeferModel(t *testing.T) {
	t.Parallel()
	results := sharedStudy(t, "albacore", 0)
	estimate := func(name string) float64 {
		return number(t, rows(t, text(t, results, "fits.csv"), "albacore", name)[0][0])
	}
	for name, want := range map[string]float64{"r": 0.308158, "k": 251.602, "b1": 289.588, "q": 0.239915} {
		testkit.Near(t, name, estimate(name), want, 3e-6*want)
	}
	const years = 23
	testkit.Near(t, "the RSS", years*math.Pow(estimate("sigma"), 2), 0.2666322, 1e-7)
	projections := text(t, results, "projections.csv")
	testkit.Near(t, "biomass in 1990", points(t, projections, "future", "biomass", "1990")[1], 77.730, 0.0005)
	testkit.Near(t, "biomass in 2009", points(t, projections, "future", "biomass", "2009")[1], 234.6, 0.3) // its SD over seeds is 0.1
}

// The answers are of one run in R. Each SE is the SD of that figure over six seeds there, or binomial for the risk.
func TestHakeUnderARuleAgreesWithR(t *testing.T) {
	t.Parallel()
	results := sharedStudy(t, "hake-rule", 100_000)
	projections := text(t, results, "projections.csv")
	ssb := points(t, projections, "ramp", "ssb", "2034")
	for _, c := range []struct {
		what                    string
		got, want, se, rounding float64
	}{
		{"the 5% point of ssb", ssb[0], 880_000, 2400, 5000},
		{"its median", ssb[1], 1_756_000, 3700, 500},
		{"its 95% point", ssb[2], 5_030_000, 27_000, 5000},
		{"the median catch", points(t, projections, "ramp", "catch", "2034")[1], 245_000, 1150, 500},
		{"the risk", number(t, rows(t, text(t, results, "quantities.csv"), "scenario.ramp", "risk")[0][1]), 0.0017, 0.00013, 0.00005},
	} {
		testkit.Near(t, c.what, c.got, c.want, 3*math.Sqrt2*c.se+c.rounding) // both runs have that error
	}
}

func TestModelsGiveTheSameBytesOnAnyNumberOfProcessors(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, simulations := range map[string]int{"hake-rule": 10_000, "haddock": 5000} {
		var projections [2]string
		for i := range projections {
			runtime.GOMAXPROCS(1 + 6*i)
			projections[i] = text(t, sharedStudy(t, name, simulations), "projections.csv")
		}
		if projections[0] != projections[1] {
			t.Errorf("%s differs between 1 processor and 7", name)
		}
	}
}

func TestTwoCoastRestatesWhatIsBuiltIn(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, os.DirFS(testkit.Shared(t, "example"))))
	needed := regexp.MustCompile(`^(data\.|population|risk|harvest\.omp|scenario\.moved(-omp)?]|` +
		`fit\.(density]|catch-split|regime-median|recruits-\w+-2015))`)
	study := "format = 1\nsimulations = 200"
	for _, section := range strings.Split(text(t, dir, "study.toml"), "\n[") {
		if needed.MatchString(section) {
			study += "\n[" + section
		}
	}
	put(t, dir, "study.toml", study+"\n"+text(t, testkit.Shared(t, "studies/two-coast.toml")))
	for _, name := range []string{"posterior-2011.csv", "posterior-2015.csv"} { // five draws are as good a trial
		kept, _, _ := strings.Cut(text(t, dir, name), "\n6,")
		put(t, dir, name, kept+"\n")
	}
	results := filepath.Join(run(t, options(dir, Project)), "results")
	agree := func(file, restated, builtIn string, keys int, tolerance float64) {
		content := text(t, results, file)
		for _, row := range rows(t, content, builtIn) {
			ours := rows(t, content, append([]string{restated}, row[:keys]...)...)[0]
			for k, cell := range row[keys:] {
				if cell != ours[k] && cell != "NA" { // the built-in fit is not made to each draw
					want := number(t, cell)
					testkit.Near(t, fmt.Sprint(restated, row[:keys]), number(t, ours[k]), want, tolerance*math.Abs(want))
				}
			}
		}
	}
	agree("projections.csv", "restated", "moved-omp", 2, 1e-6)
	agree("projections.csv", "restated-unfished", "moved", 2, 1e-6)
	agree("risk.csv", "restated", "moved-omp", 1, 1e-6)
	agree("risk.csv", "restated-unfished", "moved", 1, 1e-6)
	agree("fits.csv", "regimes", "regime-median", 1, 1e-4)
}
