package hindcast

import (
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/project/projecttest"
)

func score(t *testing.T, text, table string) *Result {
	t.Helper()
	const top = "format = 1\ndata.past.file = 'past.csv'\n"
	s, tables := projecttest.Load(t, top+text, projecttest.Files{"past.csv": table})
	r, err := Run(s.Hindcasts[0], tables.Source(s.Data))
	testkit.Must(t, err)
	return r
}

// A forecast with no spread has its absolute error as its CRPS.
func wantMisses(t *testing.T, s *Score, want ...float64) {
	t.Helper()
	if len(s.byYear) != len(want) {
		t.Fatalf("%s has the scores %v, want %v", s.Scenario.ID, s.byYear, want)
	}
	for i := range want {
		testkit.Near(t, s.Scenario.ID+"'s miss", s.byYear[i], want[i], 1e-6)
	}
}

func TestAFitEndsInTheYearBeforeTheOneThatItPredicts(t *testing.T) {
	r := score(t, `
fit.level = { formula = "index ~ a", start = { a = 1 }, multiply = { sigma = 0 }, data = "past" }
scenario.level = { data = "past", until = 2020, generate = ["level"] }
hindcast.h = { data = "past", quantity = "index", years = [2005, 2007], scenarios = ["level"] }
`, "year,index\n2001,1\n2002,3\n2003,2\n2004,2\n2005,12\n2006,10\n2007,1\n")
	// The means of the earlier years are 2, 4 and 5.
	wantMisses(t, r.Scores[0], 10, 6, 4)
}

func TestScoresAndTheirErrorsByHand(t *testing.T) {
	r := score(t, `
scenario.none = { data = "past", until = 2020, movement = "NoMove" }
scenario.same = { data = "past", until = 2020, movement = "MoveR", last_years = 1 }
hindcast.h = { data = "past", years = [2002, 2005], scenarios = ["none", "same"] }
`, "year,move\n2001,0.25\n2002,0.25\n2003,0.75\n2004,0.5\n2005,0.5\n")
	none, same := r.Scores[0], r.Scores[1]
	wantMisses(t, none, 0.25, 0.75, 0.5, 0.5)
	wantMisses(t, same, 0, 0.5, 0.25, 0)
	// The standard errors are R's sd(x) / 2, and the limits binom.test(k, 4, conf.level = 0.9)'s.
	for s, want := range map[*Score][]float64{
		none: {4, 0.5, 0.1020621, 0.3125, 0.0625, 0, 0, 0.5271292},
		same: {4, 0.1875, 0.1196784, 0, 0, 0.5, 0.0976115, 0.9023885},
	} {
		for k, got := range s.Row() {
			testkit.Near(t, s.Scenario.ID+" "+Columns[k], got, want[k], 1e-7)
		}
	}
	if csv := string(CSV([]*Result{r})); !strings.Contains(csv, "\nh,same,4,0.1875,") {
		t.Errorf("got %s", csv)
	}
}

func TestCoverageIsOfTheCentralNinetyPercent(t *testing.T) {
	r := score(t, `
fit.normal = { formula = "index ~ a", given = { a = 10, sigma = 1 } }
scenario.normal = { data = "past", until = 2020, generate = ["normal"] }
hindcast.h = { data = "past", quantity = "index", years = [2002, 2006], scenarios = ["normal"] }
`, "year,index\n2001,10\n2002,8\n2003,8.7\n2004,10\n2005,11.3\n2006,12\n")
	testkit.Near(t, "the coverage of 10 ± 1.645", r.Scores[0].Coverage, 0.6, 0)
	// Gneiting and Raftery (2007) give a normal forecast's CRPS in closed form.
	testkit.Near(t, "the CRPS at the mean", r.Scores[0].byYear[2], (math.Sqrt2-1)/math.SqrtPi, 0.03)
}

func TestACovariateIsKnownUnlessTheScenarioGeneratesIt(t *testing.T) {
	r := score(t, `
quantity.doubled.formula = "2 * warmth"
fit.index = { formula = "index ~ a * doubled + index[y-1]", given = { a = 1, sigma = 0 } }
fit.warmth = { formula = "warmth ~ a", given = { a = 5, sigma = 0 } }
scenario.known = { data = "past", until = 2020, generate = ["index"] }
scenario.generated = { data = "past", until = 2020, generate = ["index", "warmth"] }
hindcast.h = { data = "past", quantity = "index", years = [2002, 2003], scenarios = ["known", "generated"] }
`, "year,index,warmth\n2001,1,9\n2002,2,3\n2003,4,7\n")
	wantMisses(t, r.Scores[0], 6+1-2, 14+2-4)
	wantMisses(t, r.Scores[1], 10+1-2, 10+2-4)
}

func TestADerivedCovariateHasAMedianOfItsOwn(t *testing.T) {
	// The products are 9, 4 and 9. The product of the medians would be 4.
	r := score(t, `
quantity.product.formula = "u * v"
fit.index = { formula = "index ~ a * product", given = { a = 1, sigma = 0 } }
scenario.s = { data = "past", until = 2020, generate = ["index"] }
hindcast.h = { data = "past", quantity = "index", years = [2001, 2002], scenarios = ["s"] }
`, "draw,year,index,u,v\n1,2001,0,1,9\n2,2001,0,2,2\n3,2001,0,9,1\n1,2002,1,1,9\n2,2002,1,2,2\n3,2002,1,9,1\n")
	wantMisses(t, r.Scores[0], 9, 8)
}

func TestAForecastKnowsTheRegimeOfTheYearBeforeAlone(t *testing.T) {
	r := score(t, `
scenario.e = { data = "past", until = 2020, movement = "MoveE", fit = "e", regime = "favourable" }
hindcast.h = { data = "past", years = [2003, 2004], scenarios = ["e"] }
[fit.e]
model = "regime"
switch_years = [2003]
given = { upper = 0.8, lower = 0.1, a = 0, initial = 0.5, sigma = 0 }
`, "year,move\n2002,0.5\n2003,0.5\n2004,0.5\n")
	wantMisses(t, r.Scores[0], 0.3, 0.4)
}
