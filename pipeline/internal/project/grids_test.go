package project

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/project/projecttest"
	"agulhas/pipeline/internal/study"
)

var stockFiles = projecttest.Files{"past.csv": "year,move,biomass_west,biomass_south,recruits_west,recruits_south\n" +
	"1998,0.1,300,300,10,10\n1999,0.3,300,300,10,10\n2000,0.6,300,300,10,10\n"}

const smallStock = `format = 1
simulations = 100
data.past.file = "past.csv"
population = { weights = [40, 60], juvenile_mortality = 1, adult_mortality = 0.8, max_exploitation = 0.95 }
fit.a = { model = "recruits", given = { plateau = 10, breakpoint = 10, sigma = 0.4, rho = 0 } }
fit.b = { model = "recruits", given = { plateau = 8, breakpoint = 10, sigma = 0.3, rho = 0 } }
harvest.a = { tac = "rate * seen", share_west = "0.5", parameters = { rate = 0.1 }, survey_sd = 0.2 }
harvest.b = { tac = "rate * 500", share_west = "0.4", parameters = { rate = 0.05 } }
scenario.s0 = { data = "past", until = 2002, movement = "MoveR", last_years = 3, harvest = "a", recruits = { west = "a", south = "a" } }
`

// variables are settings of a random study, and two values for each.
var variables = []variable{
	{"harvest.a.parameters.rate", [2]string{"0.02", "0.2"}},
	{"harvest.b.parameters.rate", [2]string{"0.03", "0.15"}},
	{"fit.a.multiply.plateau", [2]string{"0.5", "2"}},
	{"fit.b.given.sigma", [2]string{"0.1", "0.6"}},
	{"population.adult_mortality", [2]string{"0.5", "0.9"}},
	{"scenario.s0.scale", [2]string{"0.2", "0.7"}},
	{"scenario.s1.scale", [2]string{"0.3", "0.8"}},
	{"scenario.s2.scale", [2]string{"0.4", "0.9"}},
	{"scenario.s0.last_years", [2]string{"1", "2"}},
	{"scenario.s1.harvest", [2]string{`"a"`, `"b"`}},
}

type variable struct {
	key    string
	values [2]string
}

// randomStudy has a chain of scenarios that are like one another, a mixture, and perhaps overrides.
func randomStudy(r *rapid.T) (text string, sets []string) {
	text = smallStock
	own := []string{"scale = 0.5", "last_years = 2", `harvest = "b"`, `recruits = { west = "a", south = "b" }`}
	for i := 1; i <= 3; i++ {
		keys := rapid.SliceOfNDistinct(rapid.SampledFrom(own), 0, 2, rapid.ID).Draw(r, "own keys")
		like := fmt.Sprintf(`like = "s%d"`, rapid.IntRange(0, i-1).Draw(r, "parent"))
		text += fmt.Sprintf("scenario.s%d = { %s }\n", i, strings.Join(append(keys, like), ", "))
	}
	weight := rapid.SampledFrom([]float64{0.5, 0, 1}).Draw(r, "weight")
	text += fmt.Sprintf("scenario.mixed.mix = { s1 = %g, s3 = %g }\n", weight, 1-weight)
	for _, v := range rapid.SliceOfN(rapid.SampledFrom(variables), 0, 1).Draw(r, "overrides") {
		sets = append(sets, v.key+"="+v.values[0])
	}
	return text, sets
}

// project tunes and runs a study.
func project(t *testing.T, text string, sets ...string) (*Findings, error) {
	t.Helper()
	var overrides []study.Override
	for _, set := range sets {
		overrides = append(overrides, study.Override{Assignment: set})
	}
	if _, err := study.Load(fault.Excerpt{Text: text}, overrides); err != nil {
		return nil, err
	}
	s, tables := projecttest.Load(t, text, stockFiles, sets...)
	f, err := Prepare(t.Context(), s, tables, nil)
	testkit.Must(t, err)
	if err := f.Tune(t.Context(), func(float64) {}); err != nil {
		return nil, err
	}
	return f, f.Run(t.Context(), func(float64) {})
}

// resultsOf gives the means of one of the scenarios.
func resultsOf(t *testing.T, f *Findings, id string) []uint64 {
	t.Helper()
	s, err := study.Find("scenario", id, f.Study.Scenarios)
	testkit.Must(t, err)
	return means(f.Projections[s])
}

// The truth comes from running the study without its grid, once for each combination, with the values as overrides.
func TestAGridIsRefusedOrUsesEachValueThatItIsLabelledWith(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		text, sets := randomStudy(r)
		ids := []string{"s0", "s1", "s2", "s3", "mixed"}
		bases := rapid.SliceOfNDistinct(rapid.SampledFrom(ids), 1, 2, rapid.ID).Draw(r, "bases")
		varied := rapid.SliceOfNDistinct(rapid.SampledFrom(variables), 1, 2, rapid.ID).Draw(r, "settings")
		var vary []string
		for _, v := range varied {
			vary = append(vary, fmt.Sprintf("%q = [%s, %s]", v.key, v.values[0], v.values[1]))
		}
		grid := fmt.Sprintf("grid.g = { scenarios = ['%s'], vary = { %s } }\n",
			strings.Join(bases, "', '"), strings.Join(vary, ", "))

		fixed := slices.Clone(sets)
		tune := ""
		if rapid.Bool().Draw(r, "tuned") {
			tune = strings.ReplaceAll(`tune.t = { setting = "scenario.ID.scale", within = [0, 1], scenario = "ID", `+
				`quantity = "move", year = 2001, target = 0.2 }`+"\n", "ID", rapid.SampledFrom(ids[:3]).Draw(r, "of"))
			alone, err := project(t, text+tune, sets...)
			testkit.Must(t, err)
			found := alone.Tunings[0]
			fixed = append(fixed, found.Tune.At(found.Value.Value).Assignment)
		}

		// Bit k of a combination, counted from the top, is the index of the k-th setting's value.
		truths := make([]*Findings, 1<<len(varied))
		for n := range truths {
			all := slices.Clone(fixed)
			for k, v := range varied {
				all = append(all, v.key+"="+v.values[n>>(len(varied)-1-k)&1])
			}
			var err error
			truths[n], err = project(t, text, all...)
			testkit.Must(t, err)
		}
		allMatter := true
		for _, base := range bases {
			for n, truth := range truths {
				for k := range varied {
					allMatter = allMatter && !slices.Equal(resultsOf(t, truth, base), resultsOf(t, truths[n^1<<k], base))
				}
			}
		}

		f, err := project(t, text+tune+grid, sets...)
		if (err == nil) != allMatter || err != nil && !strings.Contains(err.Error(), "would change nothing") {
			r.Fatalf("every value matters: %v, and the fault is %v, in\n%s", allMatter, err, text+tune+grid)
		}
		if err != nil {
			return
		}
		for _, s := range f.Study.Grids[0].Scenarios {
			if !slices.Equal(means(f.Projections[s]), resultsOf(t, truths[s.Origin.Number-1], s.Origin.Base.ID)) {
				r.Fatalf("%s is not what the overrides give, in\n%s", s.Label, text+tune+grid)
			}
		}
	})
}

func TestASettingThatIsReadButChangesNothingIsWarnedOf(t *testing.T) {
	for limits, want := range map[string]int{"[0.8, 0.9]": 1, "[0.01, 0.9]": 0, "[0.9]": 0} {
		f, err := project(t, smallStock+`grid.g = { scenarios = ["s0"], vary = { "population.max_exploitation" = `+
			limits+`, "scenario.s0.scale" = [0.1, 0.2] } }`)
		testkit.Must(t, err)
		warnings := fmt.Sprint(f.Projections[f.Study.Grids[0].Scenarios[0]].Warnings)
		if strings.Count(warnings, "the same results") != want ||
			strings.Count(warnings, "gives s0 the same results at every value of population.max_exploitation") != want {
			t.Errorf("%s: %s", limits, warnings)
		}
	}
}

func TestTuningStopsAtTheTrialInWhichItIsInterrupted(t *testing.T) {
	s, tables := projecttest.Load(t, smallStock+`tune.t = { setting = "scenario.s0.scale", within = [0, 1], `+
		`scenario = "s0", quantity = "move", year = 2001, target = 0.2 }`, stockFiles)
	for _, stopAt := range []int{1, 3} { // within the search, and as it starts on the value's error
		f, err := Prepare(t.Context(), s, tables, nil)
		testkit.Must(t, err)
		ctx, interrupt := context.WithCancel(t.Context())
		trials := 0
		err = f.Tune(ctx, func(float64) {
			if trials++; trials == stopAt {
				interrupt()
			}
		})
		interrupt()
		if !errors.Is(err, context.Canceled) || trials != stopAt {
			t.Errorf("got %v after %d trials", err, trials)
		}
	}
}

func TestATrialHasAsManySimulationsAsTheWholeStudy(t *testing.T) {
	var many strings.Builder
	for draw := range 1200 {
		fmt.Fprintf(&many, "%d,2000,0.5\n", draw+1)
	}
	files := projecttest.Files{"past.csv": stockFiles["past.csv"], "many.csv": "draw,year,move\n" + many.String()}
	s, tables := projecttest.Load(t, strings.Replace(smallStock, "simulations = 100", `data.many.file = "many.csv"`, 1)+
		`scenario.other = { data = "many", until = 2001, movement = "NoMove" }
tune.t = { setting = "scenario.s0.scale", within = [0, 1], scenario = "s0", quantity = "move", year = 2001, target = 0.2 }`, files)
	f, err := Prepare(t.Context(), s, tables, nil)
	testkit.Must(t, err)
	trial, err := f.at(t.Context(), s.Tunes[0], 0.5)
	testkit.Must(t, err)
	testkit.Near(t, "the simulations", float64(trial.Projector.Simulations), 1200, 0)
}
