package exhibit_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages/stagestest"
)

// printed gives the CSV of a table block.
func printed(t *testing.T, dir, block string) string {
	t.Helper()
	return string(stagestest.WithBlock(t, dir, "table", block).Build(t).Papers[0].Tables[0].CSV())
}

func TestTablesAndTheirCSV(t *testing.T) {
	dir := stagestest.Tiny(t, `low.formula = "ssb < 100"`)
	testkit.Put(t, dir, "any.csv", "Fleets in 2005\n\nFleet;Year;Share\n*Trawl* -- $1$;2005;0,0909\n=Seine;2005;-1234,5\nNone;2005;\n")
	for block, want := range map[string]string{
		"show = 'years'\ndata = 'both'\nquantities = ['ssb', 'low', 'seine']\nyears = [2002, 2003]\ninterval = 50": "Year,Ssb: Median,Ssb: 50% interval,Low,Seine\n2002,120,70–210,0.33,20.0\n2003,40,20–120,0.67,NA\n",
		"show = 'file'\nfile = 'any.csv'\nround = '1'":                                                             "Fleet,Year,Share\n*Trawl* -- $1$,2005,0.1\n'=Seine,2005,-1234.5\nNone,2005,NA\n",
	} {
		if got := printed(t, dir, block); got != want {
			t.Errorf("%s gives\n%s", block, got)
		}
	}
}

func TestAFitsTableSaysWhatWasNotRefitted(t *testing.T) {
	for setting, want := range map[string][]string{
		"given = { b = 1 }":    {"fitted with b free", "set by the study", "fitted with b free"},
		"multiply = { a = 2 }": {"set by the study", "fitted with a free", "fitted with a free"},
	} {
		dir := stagestest.Warming(t, "[fit.f]\nformula = 'v ~ a + b * x'\nstart = { a = 0, b = 0 }\ndata = 'd'\n"+setting)
		var got []string
		for _, row := range testkit.Rows(t, printed(t, dir, "show = 'fits'\nfits = 'f'")) {
			got = append(got, row[len(row)-1])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %q", setting, got)
		}
	}
}

func TestAHindcastTableSaysWhatWasKnown(t *testing.T) {
	cases := []struct {
		id, predictor, generate string
		known                   bool
	}{
		{"Told", "x", "", true},
		{"Derived", "anomaly", "", true},
		{"Running", "average(x, y-1, y)", "", true},
		{"Simulated", "x", "'x', ", false},
		{"Followed", "anomaly", "'x', ", false},
		{"Lagged", "x[y-1]", "", false},
		{"Earlier", "before", "", false},
	}
	study := `[quantity]
anomaly.formula = "x - average(x, 2001, 2005)"
before.formula = "x[y-1] - average(x, 2001, 2005)"
[data.ahead]
file = "ahead.csv"
[fit.x]
formula = "x ~ a"
start = { a = 0 }
data = "d"
`
	var ids []string
	for _, c := range cases {
		study += fmt.Sprintf("[fit.%[1]s]\nformula = 'v ~ a + b * %[2]s'\nstart = { a = 0, b = 0 }\ndata = 'd'\nyears = [2002, 2020]\n"+
			"[scenario.%[1]s]\ndata = ['d', 'ahead']\nuntil = 2021\ngenerate = [%[3]s'%[1]s']\n", c.id, c.predictor, c.generate)
		ids = append(ids, c.id)
	}
	dir := stagestest.Warming(t, study+"[hindcast.h]\ndata = 'd'\nquantity = 'v'\nyears = [2012, 2020]\nscenarios = ['"+strings.Join(ids, "', '")+"']")
	testkit.Put(t, dir, "ahead.csv", "year,x\n2021,4\n")
	table := printed(t, dir, "show = 'hindcast'\nhindcast = 'h'")
	for _, c := range cases {
		row := strings.Join(testkit.Rows(t, table, c.id)[0], ",")
		if strings.Contains(row, "known") != c.known || strings.Contains(row, "X taken as known") != c.known {
			t.Errorf("%s: %s", c.id, row)
		}
	}
}

func TestTablesOfQuantitiesAndTheirHeaders(t *testing.T) {
	dir := stagestest.Tiny(t, "b40.formula = '0.4 * ssb0'\nlow.formula = 'ssb < 100'")
	const years = "show = 'years'\ndata = 'both'\nquantities = ['ssb', 'seine']\nyears = [2002]\n"
	for block, want := range map[string]string{
		// The draws of ssb0 are 100, 200 and 400, and those of ssb in 2002 are 20, 120 and 300.
		"show = 'quantities'\ndata = 'both'\nquantities = ['ssb0', 'b40', 'ssb', 'low', 'seine']\nyear = 2002\ninterval = 50": "Quantity,Median,50% interval,Remark\n" +
			"Ssb0,200,150–300,\nB40,80.0,60.0–120.0,\nSsb in 2002,120,70–210,\nLow in 2002,0.33,NA,probability\nSeine in 2002,20.0,NA,\n",
		"show = 'quantities'\ndata = 'draws'\nquantities = ['ssb0', 'b40', 'b40']\nstatistic = 'mean'\nround = '0'\nheaders = ['A', 'B', 'C']": "A,B,C\n" +
			"Ssb0,233,110–380\nB40,93,44–152\nB40,93,44–152\n",
		years + "headers = ['B', 'C']\ninterval = 50": "Year,B: Median,B: 50% interval,C\n2002,120,70–210,20.0\n",
		years + "headers = ['Jaar', 'B', 'C']":        "Jaar,B,C\n2002,120,20.0\n",
	} {
		if got := printed(t, dir, block); got != want {
			t.Errorf("%s gives\n%s", block, got)
		}
	}
	const decision = "show = 'performance'\nquantities = 'ssb'\n"
	for block, want := range map[string]string{
		years + "headers = ['B']":                                        `p.md:11: there are 1 headers for 3 columns`,
		"show = 'years'\ndata = 'draws'\nquantities = 'ssb0'":            `show = "quantities"`,
		"show = 'quantities'\ndata = 'draws'\nquantities = 'ssb'":        `say which, as in year = 2003`,
		"show = 'years'\ndata = ['draws', 'landed']\nquantities = 'ssb'": `join = \["draws", "landed"\]`,
		decision + "groups.A = ['a']":                                    `rows and groups go together`,
		decision + "rows = ['1', '2']\ngroups.A = ['a']":                 `p.md:10: group A has 1 scenarios for 2 rows`,
	} {
		stagestest.WithBlock(t, dir, "table", block).IsRefused(t, want)
	}
}

func TestGroupsStandSideBySide(t *testing.T) {
	// With next to no noise, v is each combination's a.
	dir := stagestest.Warming(t, `[fit.f]
formula = "v ~ a"
given = { a = 1, sigma = 1e-9 }
[scenario.s]
data = "d"
until = 2022
generate = "f"
[grid.g]
scenarios = "s"
vary = { "fit.f.given.a" = [1, 2, 3, 4, 5, 6] }
`)
	const groups = "rows = ['One', 'Two', 'Three']\ngroups.Z = ['s-g-1', 's-g-2', 's-g-3']\ngroups.A = ['s-g-6', 's-g-5', 's-g-4']\nround = '0'\n"
	const decision = "show = 'performance'\nquantities = 'v'\nyear = 2022\nheaders = 'V'\n"
	for block, want := range map[string]string{
		decision: ",Z: V,A: V\nOne,1,6\nTwo,2,5\nThree,3,4\n",
		decision + "interval = 50": ",Z: V: Median,Z: V: 50% interval,A: V: Median,A: V: 50% interval\n" +
			"One,1,1–1,6,6–6\nTwo,2,2–2,5,5–5\nThree,3,3–3,4,4–4\n",
	} {
		if got := printed(t, dir, groups+block); got != want {
			t.Errorf("%s gives\n%s", block, got)
		}
	}
}

func TestAFitsTableHasTheStudysSymbols(t *testing.T) {
	got := printed(t, stagestest.Modelled(t, "[symbols]\nq = ' Q '"), "show = 'fits'\nfits = 'index'")
	if !strings.Contains(got, ",Q,") {
		t.Errorf("q is not Q:\n%s", got)
	}
}
