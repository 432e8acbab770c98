package pipeline

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"agulhas/internal/testkit"
)

// The expected values in this file are R's.

func sablefish(from, to string) TableOptions {
	return TableOptions{Columns: map[string]string{"move": "median"}, Where: map[string]string{"from": from, "to": to}}
}

func fitReal(t *testing.T, model, file string, read TableOptions, o FitOptions) (estimate func(string) float64, l *log) {
	t.Helper()
	var b strings.Builder
	l = new(log)
	testkit.Must(t, FitFiles(&b, model, []string{testkit.Shared(t, "real/"+file)}, read, o, true, l))
	return func(name string) float64 { return number(t, rows(t, b.String(), model, name)[0][0]) }, l
}

func TestRealFits(t *testing.T) {
	t.Parallel()
	autoc, _ := fitReal(t, "autoc", "sablefish-movement.csv", sablefish("cg", "eg"), FitOptions{})
	testkit.Near(t, "rho", autoc("rho"), 0.1194185, 5e-8)
	testkit.Near(t, "sigma", autoc("sigma"), 1.361027, 5e-7)

	regime, l := fitReal(t, "regime", "sablefish-movement.csv", sablefish("cg", "eg"), FitOptions{SwitchYears: []int{1992, 2006}})
	for name, want := range map[string]float64{"upper": 0.8512, "lower": 0, "a": 0.9455, "initial": 0.1125} {
		testkit.Near(t, name, regime(name), want, 5e-5)
	}
	testkit.Near(t, "sigma", regime("sigma"), 1.131419, 5e-7)
	if !slices.Contains(l.notes, "regime: lower is on its bound, 0") {
		t.Errorf("notes: %q", l.notes)
	}

	recruits, l := fitReal(t, "recruits", "sardine-west-south.csv", TableOptions{Columns: map[string]string{"biomass_west": "ssb_west", "recruits_west": "rec_west"}}, FitOptions{})
	for name, want := range map[string]float64{"plateau": 1.900543e10, "breakpoint": 10173.5, "sigma": 1.022975, "rho": 0.4869925} {
		testkit.Near(t, name, recruits(name)/want, 1, 5e-6)
	}
	if notes := fmt.Sprint(l.notes); !strings.Contains(notes, "2019 has no recruits") || len(l.warnings) != 2 {
		t.Errorf("notes: %s; warnings of scale: %q", notes, l.warnings)
	}

	err := FitFiles(nil, "autoc", []string{testkit.Shared(t, "real/sablefish-movement.csv")}, TableOptions{Columns: map[string]string{"move": "median"}}, FitOptions{}, true, l)
	for _, want := range []string{"64 rows", "from", "to"} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("with no where: %v", err)
		}
	}
}

func TestRealInspections(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file, column string
		firstYear    *int
		first, last  string
		want         []float64 // the year, the draws, and its quantiles
	}{
		{"herring-iscam.csv", "sbt1", nil, "1951", "2021", []float64{2020, 1000, 52.9701, 92.16115, 153.4762}},
		{"hake-derived_posteriors.sso", "SPB", nil, "1966", "2017", []float64{2017, 200}},
		{"cmdstan.csv", "z.{i}.1", new(1901), "1901", "1920", []float64{1920, 20, 24.12982, 26.85575, 31.32593}},
	} {
		var b strings.Builder
		o := TableOptions{Columns: map[string]string{"biomass_west": c.column}, FirstYear: c.firstYear}
		testkit.Must(t, Inspect(&b, []string{testkit.Shared(t, "real/"+c.file)}, o, true, new(log)))
		if all := rows(t, b.String(), "biomass_west"); all[0][0] != c.first || all[len(all)-1][0] != c.last {
			t.Errorf("%s runs from %s to %s", c.file, all[0][0], all[len(all)-1][0])
		}
		row := rows(t, b.String(), "biomass_west", fmt.Sprint(c.want[0]))[0]
		for i, want := range c.want[1:] {
			testkit.Near(t, c.file, number(t, row[i])/want, 1, 1e-6)
		}
	}
	err := Inspect(nil, []string{testkit.Shared(t, "real/admb-no-years.mcmc")}, TableOptions{}, false, new(log))
	if message := fmt.Sprint(err); !strings.Contains(message, "no year column") || !strings.Contains(message, "log.ro") {
		t.Errorf("with no years: %v", err)
	}
}

func TestRealReportOfTMB(t *testing.T) {
	t.Parallel()
	var b strings.Builder
	l := new(log)
	o := TableOptions{Columns: map[string]string{"rec": "pred_rec"}, FirstYear: new(1975)}
	testkit.Must(t, Inspect(&b, []string{testkit.Shared(t, "real/reports/seak-tmb.csv")}, o, true, l))
	for year, want := range map[string]float64{"1975": 1022420, "1978": 14682187, "2022": 1605155} {
		testkit.Near(t, year, number(t, rows(t, b.String(), "rec", year)[0][2]), want, 0.5)
	}
	if n := len(rows(t, b.String(), "rec")); n != 48 || l.warnings != nil {
		t.Errorf("%d years, and the warnings %q", n, l.warnings)
	}
}

func TestRealNumbersAtAge(t *testing.T) {
	t.Parallel()
	var b strings.Builder
	file := testkit.Shared(t, "real/reports/cod-natage.csv")
	if err := Inspect(&b, []string{"numbers=" + file}, TableOptions{}, true, new(log)); !strings.Contains(fmt.Sprint(err), "are ages") {
		t.Errorf("all the ages give %v", err)
	}
	testkit.Must(t, Inspect(&b, []string{file}, TableOptions{Columns: map[string]string{"age1": "1"}}, true, new(log)))
	testkit.Near(t, "age 1 in 2015", number(t, rows(t, b.String(), "age1", "2015")[0][2]), 169058.5, 0.05)
}

// The rival is gonum's Nelder–Mead from random starts, on the likelihood written out afresh.
// make test tries ten pairs, and make alarms all.
func TestRegimeFitFindsTheBestOptimumOnEveryPairOfAreas(t *testing.T) {
	t.Parallel()
	pairs := map[[2]string][]float64{}
	for _, row := range rows(t, text(t, testkit.Shared(t, "real/sablefish-movement.csv"))) {
		p := number(t, row[4])
		pairs[[2]string{row[1], row[2]}] = append(pairs[[2]string{row[1], row[2]}], math.Log(p/(1-p)))
	}
	if len(pairs) != 64 {
		t.Fatalf("%d pairs", len(pairs))
	}
	unit := func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
	byName := func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }
	for i, pair := range slices.SortedFunc(maps.Keys(pairs), byName) {
		if i%7 != 0 && !*testkit.Long {
			continue
		}
		z := pairs[pair]
		rms := func(x []float64) float64 {
			a, m, sum := unit(x[2]), max(unit(x[3]), 1e-12), 0.0
			for i, observed := range z {
				e := unit(x[0])
				if year := 1979 + i; year >= 1992 && year < 2006 {
					e = unit(x[1])
				}
				m = a*m + (1-a)*e
				residual := observed - math.Log(m/(1-m))
				sum += residual * residual
			}
			return math.Sqrt(sum / float64(len(z)))
		}
		best, r := math.Inf(1), rand.New(rand.NewPCG(1, 2))
		for range 6 {
			start := []float64{z[20] + 2*r.NormFloat64(), z[20] + 2*r.NormFloat64(), 1 + 2*r.NormFloat64(), z[0] + r.NormFloat64()}
			if found, _ := optimize.Minimize(optimize.Problem{Func: rms}, start, &optimize.Settings{FuncEvaluations: 600}, new(optimize.NelderMead)); found != nil && found.F < best {
				best = found.F
			}
		}
		ours, _ := fitReal(t, "regime", "sablefish-movement.csv", sablefish(pair[0], pair[1]), FitOptions{SwitchYears: []int{1992, 2006}})
		if math.IsInf(best, 0) || ours("sigma") > best*(1+1e-7) {
			t.Errorf("%v: sigma is %g, and the rival found %g", pair, ours("sigma"), best)
		}
	}
}

func TestAStudyOfOnlyTheSablefishSeries(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	put(t, dir, "study.toml", `format = 1
documents = "sablefish.md"
[data.cg-eg]
file = '`+testkit.Shared(t, "real/sablefish-movement.csv")+`'
columns = { move = "median" }
where = { from = "cg", to = "eg" }
[fit]
regime = { model = "regime", data = "cg-eg", switch_years = [1992, 2006] }
autoc = { model = "autoc", data = "cg-eg" }
[scenario]
e = { data = "cg-eg", until = 2040, movement = "MoveE", fit = "regime", regime_years = [13, 14], regime_origin = 2006 }
a = { data = "cg-eg", until = 2040, movement = "MoveAutoC", fit = "autoc", rho_limit = 0.99 }
r = { data = "cg-eg", until = 2040, movement = "MoveR", last_years = 10 }`)
	put(t, dir, "sablefish.md", "+++\ntitle = 'Sablefish'\n+++\nThe SD is {{fit.regime.sigma | 4}} (@fig:all).\n\n```figure\n"+`columns = 2
series = [{ show = "observed", fit = "regime" }]
panel = [
  { title = "Regime fit", series = [{ show = "fitted", fit = "regime" }, { show = "regimes", fit = "regime" }] },
  { title = "MoveE", series = [{ show = "projection", scenario = "e" }] },
  { title = "MoveAutoC", series = [{ show = "projection", scenario = "a" }] },
  { title = "MoveR", series = [{ show = "projection", scenario = "r" }] },
]`+"\n```\n\nFigure: All four. {#fig:all}\n")
	out := run(t, options(dir, Assemble))
	for panel, scenario := range map[string]string{"b": "e", "c": "a", "d": "r"} {
		if fan := rows(t, text(t, out, "figures/sablefish-1.csv"), panel, scenario+" move", "fan"); len(fan) != 22 || fan[0][0] != "2019" {
			t.Errorf("the fan of %s is %v", scenario, fan)
		}
	}
	// With one draw, MoveR's median and limits are among that draw's own last ten values, which makes it
	// the hardest case for a check under another seed.
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	for seed := range int64(5) {
		if o := verdicts(t, StudyOptions{Path: dir, Seed: new(seed + 2)}); !o.passed {
			t.Error(o.text)
		}
	}
	if page := pdfText(t, filepath.Join(out, "report.pdf")); !strings.Contains(page, "The SD is 1.1314") || strings.Contains(page, "synthetic") {
		t.Errorf("the report reads: %s", page)
	}
}
