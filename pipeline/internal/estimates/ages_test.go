package estimates_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

const agedStudy = `format = 1
[data.past]
file = "past.csv"
by_age = ["numbers"]
columns = { numbers = "n" }
scale = { numbers = 10 }
years = [2001, 2001]
[data.later]
file = "later.csv"
by_age = ["numbers"]
[data.biology]
file = "biology.csv"
by_age = ["weight"]
`

var agedFiles = projecttest.Files{
	"past.csv":    "draw,year,n1,n2\n1,2000,9,9\n1,2001,1,2\n2,2000,9,9\n2,2001,3,4\n",
	"later.csv":   "year,age,numbers\n2002,1,5\n2002,2,6\n",
	"biology.csv": "age,weight\n1,0.5\n2,0.7\n",
}

func wantAges(t *testing.T, s estimates.Source, name quantity.Name, want string) {
	t.Helper()
	a, err := s.ByAge(name)
	testkit.Must(t, err)
	got := fmt.Sprint(a.FirstAge)
	for _, series := range a.Series {
		got += fmt.Sprint(" ", series.Values)
	}
	if got != want {
		t.Errorf("%s is %s, want %s", name, got, want)
	}
}

func TestAgesAreCutJoinedAndResampled(t *testing.T) {
	s, tables := projecttest.Load(t, agedStudy, agedFiles)
	if s.Quantities.Of("numbers") != nil || !s.HasAges("numbers") || s.HasAges("move") {
		t.Error("numbers should have ages, and be no ordinary quantity")
	}
	if got := fmt.Sprint(tables[s.Data[0]].Extent()); got != "2001 2001 2" {
		t.Errorf("the years and draws are %s", got)
	}
	joined, err := estimates.Join(&study.Data{Joined: s.Data}, tables.Source(s.Data))
	testkit.Must(t, err)
	wantAges(t, estimates.Source{joined}, "numbers", "1 [10 5 30 5] [20 6 40 6]")
	wantAges(t, estimates.Source{joined}, "weight", "1 [0.5] [0.7]")

	resampled, err := tables.Resampled(s.Data, func(int) []int { return []int{1, 1, 0} })
	testkit.Must(t, err)
	wantAges(t, resampled.Source(s.Data[:1]), "numbers", "1 [30 30 10] [40 40 20]")

	if _, err := tables.Source(s.Data[:2]).ByAge("weight"); !errors.Is(err, estimates.ErrLacking) {
		t.Errorf("weight gives %v", err)
	}
	if _, err := (estimates.Source{joined, joined}).ByAge("weight"); !strings.Contains(fmt.Sprint(err), "is in both") {
		t.Errorf("weight in two tables gives %v", err)
	}
}

func TestOnlyAModelCanUseAges(t *testing.T) {
	s, tables := projecttest.Load(t, agedStudy+"[quantity.twice]\nformula = '2 * numbers'\n", agedFiles)
	_, drawn := tables[s.Data[2]].Series("weight")
	_, derived := tables[s.Data[0]].Series("twice")
	_, fitted := tables.Source(s.Data).Find("numbers")
	for _, err := range []error{tables.CheckMentions(s), drawn, derived, fitted} {
		if !strings.Contains(fmt.Sprint(err), "has ages, and so belongs in a model's equations") {
			t.Errorf("got %v", err)
		}
	}
	for names, want := range map[string]string{`"n", "n"`: "listed twice", `"age"`: "cannot name", `"a b"`: "by_age: "} {
		_, err := study.Load(fault.Excerpt{Text: "format = 1\n[data.a]\nfile = 'a.csv'\nby_age = [" + names + "]"}, nil)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", names, err)
		}
	}
}

// The values are those of the files' first rows.
func TestRealTablesByAge(t *testing.T) {
	files := projecttest.Files{}
	for _, name := range []string{"hake-2015/start.csv", "haddock/at-age.csv", "reports/cod-natage.csv"} {
		content, err := os.ReadFile(testkit.Shared(t, "real/"+name))
		testkit.Must(t, err)
		files[name] = string(content)
	}
	s, tables := projecttest.Load(t, `format = 1
quantity = { m = {}, ssb0 = {}, recruits = {} }
data.hake = { file = "hake-2015/start.csv", by_age = ["numbers", "selectivity"] }
data.haddock = { file = "haddock/at-age.csv", by_age = ["m", "m_cv", "weight", "catch_weight"] }
data.cod = { file = "reports/cod-natage.csv", by_age = ["numbers"] }`, files)
	for _, c := range []struct {
		table          int
		name           quantity.Name
		from, to, age  int
		want, rounding float64
	}{
		{0, "numbers", 0, 20, 5, 2830290, 0},
		{0, "selectivity", 0, 20, 1, 0.00209351, 0},
		{1, "m", 1, 9, 1, 0.2, 0},
		{1, "m_cv", 1, 9, 1, 0.1, 0},
		{2, "numbers", 1, 6, 1, 169058.5, 0.05},
	} {
		table := tables[s.Data[c.table]]
		a, err := estimates.Source{table}.ByAge(c.name)
		testkit.Must(t, err)
		if a.FirstAge != c.from || a.LastAge() != c.to || table.Warnings != nil {
			t.Fatalf("%s has ages %d to %d, and the warnings %q", c.name, a.FirstAge, a.LastAge(), table.Warnings)
		}
		testkit.Near(t, string(c.name), a.Series[c.age-c.from].At(0, 2015), c.want, c.rounding)
	}
	for name, want := range map[quantity.Name]float64{"m": 0.240889, "ssb0": 4530490, "recruits": 8663720} {
		testkit.Near(t, string(name), tables[s.Data[0]].Of(name).At(0, 2016), want, 0)
	}
}
