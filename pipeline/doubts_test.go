package pipeline

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// warnsOf checks that some warning matches a pattern or, if that is empty, that there is none.
func warnsOf(t *testing.T, l *log, pattern string) {
	t.Helper()
	if (pattern == "") != (l.warnings == nil) ||
		pattern != "" && !slices.ContainsFunc(l.warnings, regexp.MustCompile(pattern).MatchString) {
		t.Errorf("got  %q\nwant %s", l.warnings, pattern)
	}
}

// inspectText inspects some tables, and returns what was printed and said.
func inspectText(t *testing.T, o TableOptions, tables ...string) (string, *log) {
	t.Helper()
	dir, l := t.TempDir(), new(log)
	var names []string
	for i, table := range tables {
		put(t, dir, fmt.Sprint(i, ".csv"), table)
		names = append(names, filepath.Join(dir, fmt.Sprint(i, ".csv")))
	}
	var printed strings.Builder
	testkit.Must(t, Inspect(&printed, names, o, false, l))
	return printed.String(), l
}

func TestDoubtfulTables(t *testing.T) {
	t.Parallel()
	const (
		synthesis = "Iter SSB_2020 SSB_2021 SSB_2022 ForeCatch_2021\n1 5 6 7 1\n"
		jabba     = "year,type,SSB\n2019,fit,4\n2020,fit,5\n2021,prj,6\n2022,prj,7\n"
		forecast  = `forecast begins in 2021, .* set years \(--years\) to \[20(19|20), 2020\]`
	)
	for name, c := range map[string]struct {
		table string
		years []int
		want  string
	}{
		"ForeCatch":            {"Iter SSB_2020 SSB_2021 ForeCatch_2021\n1 5 6 1\n", nil, forecast},
		"… to its first year":  {synthesis, []int{2020, 2021}, ""},
		"… and beyond":         {synthesis, []int{2020, 2022}, forecast},
		"… in a column":        {"Label,Value\nSSB_2020,5\nSSB_2021,6\nForeCatch_2021,1\n", nil, forecast},
		"fit, then prj":        {jabba, nil, forecast},
		"… to its first year ": {jabba, []int{2019, 2021}, forecast},
		"… cut off":            {jabba, []int{2019, 2020}, ""},
		"… alone":              {jabba, []int{2021, 2022}, ""},
		"eras, backwards":      {"Yr,Era,SSB\n2022,FORE,7\n2021,FORE,6\n2020,TIME,5\n", nil, forecast},
		"a flag":               {"year,is_forecast,SSB\n2020,0,5\n2021,1,6\n", nil, forecast},
		"other words":          {"year,type,ok,SSB\n2020,survey,no,5\n2021,model,yes,6\n", nil, ""},
		"optimize":             {"# method = optimize\nSSB.2020,SSB.2021\n1,2\n3,4\n", nil, "only the last"},

		"a lone year":      {"year,SSB\n2000,900\n2001,850000\n2002,700\n", nil, `850000 in 2001 \(.*:3, column SSB\)`},
		"… that is last":   {"year,SSB\n2000,900\n2001,700\n2002,850000\n", nil, "850000 in 2002"},
		"… that is low":    {"year,SSB\n2000,0.85\n2001,900\n2002,700\n", nil, "0.85 in 2000"},
		"a change of unit": {"year,SSB\n2000,9\n2001,8\n2002,9\n2003,7000\n2004,8000\n", nil, "7000 in 2003"},
		"lone recruits":    {"year,SSB,recruits_west\n2000,9,9\n2001,9,9000\n2002,9,7\n", nil, "9000 in 2001"},
		"failed recruits":  {"year,SSB,recruits_west\n2000,9,9\n2001,9,0.001\n2002,9,7\n2003,9,0.2\n", nil, ""},
		"a closure":        {"year,SSB,tac\n2000,900,90\n2001,200,0\n2002,700,70\n", nil, ""},
		"a TAC of nothing": {"year,SSB,tac\n2000,900,0.09\n", nil, "tac is typically 0.0001 times the biomass_west"},
	} {
		t.Run(name, func(t *testing.T) {
			_, l := inspectText(t, TableOptions{Columns: map[string]string{"biomass_west": "SSB"}, Years: c.years}, c.table)
			warnsOf(t, l, c.want)
		})
	}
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

// surveyStudy renders a survey's points with some keys, from a table with some scales.
func surveyStudy(t *testing.T, scale, keys string) *log {
	t.Helper()
	dir, l := t.TempDir(), new(log)
	put(t, dir, "a.csv", "year,b,se,lo,hi,cv\n2001,140000,16000,110000,170000,0.1\n2002,150000,17000,120000,190000,0.1\n"+
		"Mean,145000,,,,\n")
	put(t, dir, "study.toml", `format = 1
documents = "a.md"
quantity = { b = {}, se = {}, lo = {}, hi = {}, cv = {} }
data.a = { file = "a.csv", scale = { `+scale+` } }`)
	put(t, dir, "a.md", "+++\ntitle = 'A'\n+++\n@fig:a\n\n```figure\n"+
		`series = [{ show = "points", data = "a", quantity = "b", `+keys+" }]\n```\n\nFigure: B. {#fig:a}\n")
	_, err := Build(t.Context(), StudyOptions{Path: dir}, Render, l)
	testkit.Must(t, err)
	return l
}

func TestBarsInAnotherUnitThanTheirPoints(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ scale, keys, want string }{
		{"b = 0.001", `sd = "se"`, "b has a scale of 0.001, but se, which gives its sd, has 1"},
		{"b = 0.5", `sd = "se"`, "but se"},
		{"se = 0.001", `sd = "se"`, "but se"},
		{"b = 0.001, lo = 0.001", `low = "lo", high = "hi"`, "but hi, which gives its high"},
		{"b = 0.001", `low = "b - 2 * se", high = "b + 2 * se"`, "but se"},
		{"b = 0.001, se = 0.001", `sd = "se"`, ""},
		{"b = 0.001", `sd = "se / 1000"`, ""},
		{"b = 0.001", `sd = "b * cv"`, ""},
		{"b = 0.001", `cv = "cv"`, ""},
	} {
		warnsOf(t, surveyStudy(t, c.scale, c.keys), c.want)
	}
}

func TestARunNotesTheRowsLeftOut(t *testing.T) {
	t.Parallel()
	if notes := fmt.Sprint(surveyStudy(t, "", `sd = "se"`).notes); !strings.Contains(notes, "line 4, which column year marks as a summary") {
		t.Errorf("notes: %s", notes)
	}
}

// chainRows writes draws of move for 2000–2019, whose logits are N(0, 1) but for N(shift, spread²) in 2007.
func chainRows(r *rand.Rand, chain, draws int, shift, spread float64) string {
	var rows strings.Builder
	for draw := range draws {
		for year := 2000; year < 2020; year++ {
			logit := r.NormFloat64()
			if year == 2007 {
				logit = shift + spread*logit
			}
			fmt.Fprintf(&rows, "%d,%d,%d,%.6f\n", chain, 1000*chain+draw, year, 1/(1+math.Exp(-logit)))
		}
	}
	return rows.String()
}

func TestChainsThatDisagree(t *testing.T) {
	t.Parallel()
	const header, disagree = "chain,draw,year,move\n", `its 2 chains disagree: R-hat is 1\.\d\d for move in 2007`
	r := rand.New(rand.NewPCG(1, 2))
	first, moved, wider := chainRows(r, 1, 200, 0, 1), chainRows(r, 2, 150, 3, 1), chainRows(r, 2, 200, 0, 4)
	for want, tables := range map[string][][]string{
		disagree:          {{header + first + moved}, {header + first, header + moved}, {header + first + wider}},
		"halves .* 2007,": {{"run,draw,year,move\n" + first + moved}},
	} {
		for _, files := range tables {
			_, l := inspectText(t, TableOptions{}, files...)
			warnsOf(t, l, want)
		}
	}
	for _, draws := range []int{2, 6, 10, 25, 100} {
		for range 20 {
			_, l := inspectText(t, TableOptions{}, header+chainRows(r, 1, draws, 0, 1)+chainRows(r, 2, draws, 0, 1))
			warnsOf(t, l, "")
		}
	}
}

// The expected values are those of rhat, ess_bulk and ess_tail in R's posterior.
func TestInspectGivesRHatAndEffectiveSizes(t *testing.T) {
	t.Parallel()
	table := "chain,move_2000\n"
	for i := range 120 {
		table += fmt.Sprintf("%d,%g\n", i%3, float64(i*i%127+20*(i%3))/200)
	}
	printed, _ := inspectText(t, TableOptions{Derive: map[string]string{"twice": "2 * move"}}, table)
	if n := strings.Count(strings.Join(strings.Fields(printed), " "), "1.033 105 41"); n != 2 {
		t.Errorf("got %s", printed)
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

// fishedStudy is a small study of the example's tables.
const fishedStudy = `format = 1
simulations = 100
data.posterior.file = "posterior-2015.csv"
data.catch.file = "catch-2015.csv"
fit.west = { model = "recruits", given = { plateau = 40, breakpoint = 400, sigma = 0.5, rho = 0 } }
fit.south = { model = "recruits", given = { plateau = 7, breakpoint = 400, sigma = 0.5, rho = 0 } }
fit.density = { model = "density", given = { a = 0.00062, b = -1.18, sigma = 0.9 } }
population = { weights = [40, 60, 75, 85, 90], juvenile_mortality = 1, adult_mortality = 0.8, max_exploitation = 0.95 }
harvest.fixed = { tac = "90", share_west = "0.5" }

[scenario.mover]
data = ["posterior", "catch"]
until = 2020
movement = "MoveR"
last_years = 10
recruits = { west = "west", south = "south" }
harvest = "fixed"
`

func TestDoubtfulStudies(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, false)
	put(t, dir, "study.toml", fishedStudy)
	for setting, want := range map[string]string{
		"seed=1":                     "",
		"data.catch.scale.tac=0.001": `data catch: tac is typically .*e-05 times .* of data posterior`,
		"data.posterior.scale.biomass_south=0.001":  `biomass_south in 2015 is 0.000\d+ times what the recruits`,
		"data.posterior.scale.recruits_west=0.001":  `biomass_west in 2015 is \d{3}.* times what the recruits`,
		"data.posterior.scale.recruits_south=0.001": `recruits_south is typically 0.000\d+ times the recruits_west`,
		"population.weights=[0.04,0.06,0.075]":      "weights in grams",
		"fit.west.given.plateau=4e10":               "biomass_west in 2016 differs over 100-fold",
		`harvest.fixed.tac="90000"`:                 "tac in 2016 differs over 100-fold",
		"scenario.mover.from=2006":                  `starts in 2006, but data posterior has estimates of move up to 2015`,
		"data.posterior.years=[1984,2005]":          "",
	} {
		l := new(log)
		_, err := Build(t.Context(), StudyOptions{Path: dir, Set: []string{setting}}, Project, l)
		testkit.Must(t, err)
		warnsOf(t, l, want)
	}
}

func TestImportedProjectionsThatStartTooSoon(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, false)
	for _, data := range []string{"", `data = "posterior"`} {
		for first, want := range map[int]string{2006: "scenario theirs: it starts in 2006, .* up to 2015", 2016: ""} {
			put(t, dir, "theirs.csv", fmt.Sprintf("simulation,year,move\n1,%d,0.2\n2,%[1]d,0.3\n", first))
			const sections = "[data.theirs]\nfile = 'theirs.csv'\n[scenario.theirs]\ntable = 'theirs'\n"
			put(t, dir, "study.toml", fishedStudy+sections+data)
			l := new(log)
			_, err := Build(t.Context(), StudyOptions{Path: dir}, Project, l)
			testkit.Must(t, err)
			warnsOf(t, l, want)
		}
	}
}

func TestLikeDropsWhatNoLongerApplies(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, false)
	put(t, dir, "theirs.csv", "simulation,year,move\n1,2016,0.2\n2,2016,0.3\n")
	put(t, dir, "study.toml", fishedStudy+`
[data.theirs]
file = "theirs.csv"
[scenario]
moved = { like = "mover", movement = "MoveD", fit = "density" }
still = { like = "moved", movement = "NoMove" }
both = { like = "mover", mix = { mover = 0.5, moved = 0.5 } }
theirs = { like = "mover", table = "theirs" }
ours = { like = "theirs", movement = "NoMove", until = 2020 }
`)
	_, err := Build(t.Context(), StudyOptions{Path: dir}, Project, new(log))
	testkit.Must(t, err)
	for keys, want := range map[string]string{
		`movement = "MoveB"`:                  "needs fit",
		`movement = "NoMove", last_years = 5`: "has no use for last_years",
	} {
		edit(t, dir, "study.toml", "", `bad = { like = "moved", `+keys+" }\n")
		if _, err := Build(t.Context(), StudyOptions{Path: dir}, Read, new(log)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", keys, err)
		}
		edit(t, dir, "study.toml", `bad = { like = "moved", `+keys+" }\n", "")
	}
}

func TestAnIntervalOfYearlyQuantilesIsWarnedOf(t *testing.T) {
	t.Parallel()
	for value, want := range map[string]string{
		"{{scenario.future.move.average.interval}}":            `paper.md:\d+: .* formula = "average\(move\)"`,
		"{{scenario.future.move.lowest.interval95 | 2}}":       `formula = "lowest\(move\)"`,
		"{{scenario.future.move.lowest.q05}}":                  "",
		"{{scenario.future.move.last.interval}}":               "",
		"<!-- {{scenario.future.move.average.interval}} -->\n": "",
	} {
		dir, l := newStudy(t, true), new(log)
		edit(t, dir, "paper.md", "", "\n"+value+"\n")
		_, err := Build(t.Context(), StudyOptions{Path: dir}, Render, l)
		testkit.Must(t, err)
		warnsOf(t, l, want)
	}
}
