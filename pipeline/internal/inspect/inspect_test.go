package inspect

import (
	"fmt"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/fitting"
	"agulhas/pipeline/internal/project/projecttest"
)

func read(t *testing.T, more, table string) *estimates.Table {
	t.Helper()
	s, tables := projecttest.Load(t, "format = 1\ndata.d.file = 'd.csv'\n"+more, projecttest.Files{"d.csv": table})
	return tables[s.Data[0]]
}

func written(t *testing.T, table *estimates.Table) string {
	t.Helper()
	var b strings.Builder
	testkit.Must(t, WriteTable(&b, table))
	return b.String()
}

func saysEach(t *testing.T, printed string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(printed), " "), phrase) {
			t.Errorf("no %q in:\n%s", phrase, printed)
		}
	}
}

// The 5% point of three values is a tenth of the way from the first to the second.
func TestQuantilesByYear(t *testing.T) {
	table := read(t, "quantity.sum.formula = 'total(tac)'", "draw,year,tac,note\n"+
		"1,1994,10,a\n2,1994,30,a\n3,1994,20,a\n1,1995,1,a\n2,1995,2,a\n3,1995,3,a\n")
	const want = "quantity,year,draws,q05,q50,q95\ntac,1994,3,11,20,29\ntac,1995,3,1.1,2,2.9\nsum,NA,3,12.2,23,31.1\n"
	if got := string(TableCSV(table)); got != want {
		t.Errorf("got\n%s", got)
	}
	saysEach(t, written(t, table), "Left out:", "tac: 3 draws, 1994–1995 year 5% 50% 95% 1994 11 20 29 1995 1.1 2 2.9",
		"sum = total(tac): 3 draws, no years mean 5% 50% 95% 22 12.2 23 31.1")
}

// The mean of 1, 2 and 6 is 3, and their squares about it add up to 14. So the standard error is √(7/3),
// and the log likelihood is −1.5 (ln(2π 14/3) + 1).
func TestAFitHasItsErrorsAndItsLikelihood(t *testing.T) {
	const text = "format = 1\ndata.d.file = 'd.csv'\nfit.f = { data = 'd', formula = 'v ~ a', start.a = 1 }"
	s, tables := projecttest.Load(t, text, projecttest.Files{"d.csv": "year,v\n2001,1\n2002,2\n2003,6\n"})
	fits, err := fitting.Results(nil).Complete(t.Context(), s, tables, func(float64) {})
	testkit.Must(t, err)
	var b strings.Builder
	testkit.Must(t, WriteFits(&b, s.Fits, fits))
	saysEach(t, b.String(), "f: 3 years of the response, 2001–2003; 1 draw parameter estimate a 3 ",
		"90% from to a 1.527525 ", "loglik -6.567483, AIC 17.13497, AICc NA")
}

// The expected values are those of rhat, ess_bulk and ess_tail in R's posterior.
func TestInspectGivesRHatAndEffectiveSizes(t *testing.T) {
	table := "chain,move_2000\n"
	for i := range 120 {
		table += fmt.Sprintf("%d,%g\n", i%3, float64(i*i%127+20*(i%3))/200)
	}
	printed := written(t, read(t, "quantity.twice.formula = '2 * move'", table))
	if n := strings.Count(strings.Join(strings.Fields(printed), " "), "1.033 105 41"); n != 2 {
		t.Errorf("got %s", printed)
	}
}
