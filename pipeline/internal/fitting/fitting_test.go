package fitting

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"agulhas/internal/fault"
	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/study"
)

// The expected values of fits to x and z are those of R's lm(z ~ x), unless a test says otherwise.
var (
	xs = []float64{1, 2, 4, 3, 6, 5}
	zs = []float64{2, 2.9, 5.2, 3.7, 7.4, 5.6}
)

const (
	intercept = 0.806666667
	slope     = 1.045714286
	sigma     = 0.263553254

	line = "formula = 'z ~ a + b * x'\nstart = { a = 0, b = 1 }\n"
)

// table has x and z from 2001. Each draw's z is multiplied by its factor.
func table(factors ...float64) string {
	text := "year,draw,x,z\n"
	for draw, factor := range factors {
		for i, x := range xs {
			text += fmt.Sprintf("%d,%d,%g,%g\n", 2001+i, draw+1, x, factor*zs[i])
		}
	}
	return text
}

// load reads a table and a study of one fit to it.
func load(t *testing.T, csv, settings string) (*study.Study, estimates.Tables) {
	t.Helper()
	s := studyOf(t, "[data.t]\nfile = 't.csv'\n[fit.f]\ndata = 't'\n"+settings)
	return s, estimates.Tables{s.Data[0]: read(t, s.Data[0], csv)}
}

func studyOf(t *testing.T, text string) *study.Study {
	t.Helper()
	s, err := study.Load(fault.Excerpt{File: "study.toml", Text: "format = 1\n" + text}, nil)
	testkit.Must(t, err)
	return s
}

func read(t *testing.T, d *study.Data, csv string) *estimates.Table {
	t.Helper()
	open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(csv)), nil }
	table, err := estimates.Read(d, []tablefile.File{{Name: "t.csv", Open: open}})
	testkit.Must(t, err)
	return table
}

func try(t *testing.T, csv, settings string) (*Result, error) {
	t.Helper()
	s, tables := load(t, csv, settings)
	all, err := Results{}.Complete(t.Context(), s, tables, func(float64) {})
	return all[s.Fits[0]], err
}

func fit(t *testing.T, csv, settings string) *Result {
	t.Helper()
	r, err := try(t, csv, settings)
	testkit.Must(t, err)
	return r
}

func near(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-6), cmpopts.EquateNaNs()); diff != "" {
		t.Errorf("%s:\n%s", what, diff)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s:\n%s", what, diff)
	}
}

func TestALineAndItsIntervalsAreRs(t *testing.T) {
	r := fit(t, table(1), line)
	near(t, "the estimate", r.Row(1), slope, math.NaN(), math.NaN(), math.NaN())
	// A line's profile is a parabola, with ends at qt(0.95, 4) standard errors to either side.
	const reach = 2.131846786
	for k, want := range [][2]float64{{intercept, 0.300496943}, {slope, 0.077160492}} {
		in, estimate, se := r.Interval(k), want[0], want[1]
		near(t, "an interval", []float64{in.SE, in.Low, in.High}, se, estimate-reach*se, estimate+reach*se)
	}
	near(t, "no interval", []float64{r.Interval(2).SE, r.Interval(3).SE}, math.NaN(), math.NaN())
	equal(t, "notes and warnings", append(r.Notes, r.Warnings...), nil)
}

func TestLikelihoodsAreOfTheResponseItself(t *testing.T) {
	straight := fit(t, table(1), line+"errors = 'ar1'")
	l := straight.Likelihood
	near(t, "with rho", straight.Estimate, intercept, slope, sigma, -0.641331505)
	near(t, "ln L, AIC and AICc", []float64{l.Log, l.AIC(), l.AICc()}, -0.512632215, 7.025264431, 7.025264431+24/2)
	near(t, "AICc of too few years", []float64{Likelihood{Years: 4, Parameters: 3}.AICc()}, math.NaN())

	// R: the sum of dlnorm(z, log = TRUE) about lm(log(z) ~ x).
	curved := fit(t, table(1), strings.Replace(line, "z ~", "ln(z) ~", 1))
	differences, weights, err := Weights([]*Result{curved, straight})
	testkit.Must(t, err)
	odds := math.Exp(0.801660963 - 0.512632215)
	near(t, "the differences", differences, 2*math.Log(odds), 0)
	near(t, "the weights", weights, 1/(1+odds), odds/(1+odds))

	for want, other := range map[string]*Result{
		"has 5 years in 2002–2006": fit(t, table(1), line+"years = [2002, 2006]"),
		"different values of z":    fit(t, table(2), line),
		"only fits of one":         fit(t, table(1), "formula = 'x ~ a * z'\nstart = { a = 1 }"),
		"has no AICc":              fit(t, table(1), line+"given = { a = 1 }"),
	} {
		if _, _, err := Weights([]*Result{straight, other}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEachDrawHasItsOwnFitResidualAndRange(t *testing.T) {
	r := fit(t, table(3, 1, 2), line)
	near(t, "the medians", r.Estimate, 2*intercept, 2*slope, 2*sigma)
	near(t, "the first draw", r.Draws[0], 3*intercept, 3*slope, 3*sigma)
	near(t, "the quantiles", r.Row(1), 2*slope, 1.1*slope, 2*slope, 2.9*slope)
	const last = -0.435238095
	steps := r.ForSteps()
	near(t, "the last residuals", steps.LastResidual, 3*last, last, 2*last)
	near(t, "the least x", steps.Ranges[0].Least, 1, 1, 1)
	near(t, "the greatest x", steps.Ranges[0].Most, 6, 6, 6)
	near(t, "two draws", fit(t, table(1, 2), line).Row(1), 1.5*slope, 1.05*slope, 1.5*slope, 1.95*slope)
}

func TestAProjectionKeepsTheFitsOwnFirstAndLastYears(t *testing.T) {
	steps := fit(t, table(1), "formula = 'z ~ b * x / average(x)'\nstart = { b = 1 }").ForSteps()
	equal(t, "the formula", steps.Relation.Expected.Root.String(), "((b * x) / average(x, 2001, 2006))")
	equal(t, "the predictors that vary", len(steps.Ranges), 1)
}

func TestTheLastResidualFollowsWhatIsGivenAndNotWhatIsMultiplied(t *testing.T) {
	r := fit(t, table(1), line+"given = { a = 1 }\nmultiply = { b = 3 }")
	near(t, "the estimate", r.Estimate, 1, 3*slope, sigma)
	near(t, "the last residual", r.LastResidual, 5.6-1-5*slope)
	near(t, "the errors", []float64{r.Interval(0).SE, r.Interval(1).SE}, math.NaN(), math.NaN())
	equal(t, "the statuses", []Status{r.Status(0), r.Status(1), r.Status(2)}, []Status{Given, Given, ""})
	equal(t, "the notes", len(r.Notes), 1)

	r.Fit.Published = map[string]float64{"a": 7, "b": 2}
	published, err := Results{r.Fit: r}.WithPublished()
	testkit.Must(t, err)
	near(t, "over published values", published[r.Fit].Estimate, 1, 6, sigma)
}

func TestABoundIsNotedAndAFixedParameterIsNotCounted(t *testing.T) {
	r := fit(t, table(1), line+"bounds = { b = [1, 1] }")
	near(t, "the mean of z − x", r.Estimate[:2], 5.8/6, 1)
	equal(t, "the notes", r.Notes, []string{"b is on its bound, 1"})
	equal(t, "the parameters", r.Likelihood.Parameters, 2)
	near(t, "its interval", []float64{r.Interval(1).Low}, math.NaN())
}

func TestTheYearsThatAreFitted(t *testing.T) {
	gap := fit(t, strings.Replace(table(1), "2003,1,4,5.2\n", "", 1), line)
	near(t, "with a gap", gap.Estimate[:2], 0.789534884, 1.038372093)
	equal(t, "its notes", gap.Notes, []string{"2003 is left out: 2003 has no z"})

	for _, years := range []string{"", "years = [2001, 2006]"} {
		lagged := fit(t, table(1), strings.Replace(line, "* x", "* z[y-1]", 1)+years)
		near(t, "on the year before", lagged.Estimate[:2], 4.068310016, 0.210304242)
	}

	s, tables := load(t, table(1), line)
	early, err := UpTo(s.Fits[0], tables.Source(s.Data), 2004)
	testkit.Must(t, err)
	near(t, "up to 2004", early.Estimate[:2], 0.85, 1.04)
}

// moves has logits of 0, ln 3, ln 3, −ln 3, 0 and ln 3.
const moves = "year,move\n2001,0.5\n2002,0.75\n2003,0.75\n2004,0.25\n2005,0.5\n2006,0.75\n"

func TestABuiltInModelReadsNoYearBeforeThoseAskedFor(t *testing.T) {
	r := fit(t, moves, "model = 'autoc'\nyears = [2003, 2006]")
	equal(t, "the responses", r.Observed.Years, []int{2004, 2005, 2006})
	near(t, "rho", r.Estimate[:1], -0.5)
}

func TestFaultsNameTheYearAndTheDraw(t *testing.T) {
	const (
		autoc  = "model = 'autoc'\n"
		regime = "model = 'regime'\nswitch_years = "
	)
	logged := strings.Replace(line, "z ~", "ln(z) ~", 1)
	for _, c := range []struct{ csv, settings, want string }{
		{moves, autoc + "years = [2000, 2006]", "2000 has no move; the data allow years = [2001, 2006]"},
		{moves, autoc + "years = [2001, 2007]", "2007 has no move; the data allow years = [2001, 2006]"},
		{moves, autoc + "years = [2004, 2006]", "at least 4 with all its quantities, and there are 3"},
		{strings.Replace(moves, "2003,0.75\n", "", 1), autoc, "needs consecutive years"},
		{strings.Replace(moves, "0.25", "0", 1), autoc, "which has no logit; set nudge"},
		{strings.Replace(moves, "2001,0.5", "2001,0", 1), autoc, "move is 0 in 2001 (t.csv:2"},
		{moves, regime + "[2001]", "from 2002 to 2006; the regime of 2001"},
		{moves, regime + "[2003, 2007]", "from 2002 to 2006"},
		{strings.Replace(table(1, 2, 3), "2,4,10.4", "2,4,0", 1), logged, "z is 0 in 2003 of draw 2"},
		{table(1, 0, 2), line, "z is the same in every year of draw 2"},
		{moves, regime + "[2002, 2006]", "<nil>"},
		{strings.Replace(moves, "2001,0.5", "2001,1", 1), autoc, "move is 1 in 2001"},
		{strings.Replace(catches, "400,100", "400,0", 1), "model = 'catch-split'", "tac is 0 in 2002"},
		{table(1), "formula = 'logit(z) ~ a'\nstart = { a = 0 }\nnudge = 0.01", "which has no logit; correct it"},
		{table(1), line + "multiply = { sigma = -1 }", "sigma is -0.263553, and must be at least 0"},
		{table(1), line + "bounds = { b = [0, 2] }\nmultiply = { b = 2 }", "and at most 2"},
		{table(1), "formula = 'z ~ (a + b) * x'\nstart = { a = 1, b = 1 }", "the data do not determine b"},
		{table(1), "formula = 'z ~ ln(a - x)'\nstart = { a = 4 }", "the formula has no value in 2003"},
	} {
		if _, err := try(t, c.csv, c.settings); !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s:\n got %v\nwant %s", c.settings, err, c.want)
		}
	}
}

// rising has no best fit to a draw whose line falls.
const rising = "formula = 'z ~ exp(b) * x'\nstart = { b = 0 }\n"

func TestADrawWithNoBestFitIsLeftOutAndToldOf(t *testing.T) {
	r := fit(t, table(1, -1, 3, 5), rising)
	equal(t, "the failures", r.Failed, []int{1})
	b := math.Log(112.1 / 91) // Σxz / Σx²
	near(t, "its stand-in", r.Draws[1][:1], b+math.Log(2))
	near(t, "the median of the rest", r.Row(0)[2:3], b+math.Log(3))
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "in 1 of 4 draws, first in draw 2") {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}

func TestMoreThanHalfTheDrawsMayNotFail(t *testing.T) {
	equal(t, "the failures", fit(t, table(9, -1, -1, 9), rising).Failed, []int{1, 2})

	// Each of the last three draws falls on the whole, but in a different year, so the medians rise.
	csv := "year,draw,x,z\n"
	for draw := range 4 {
		for year := 1; year <= 3; year++ {
			z := year
			if year == draw {
				z = -100
			}
			csv += fmt.Sprintf("%d,%d,%d,%d\n", 2000+year, draw+1, year, z)
		}
	}
	if _, err := try(t, csv, rising); !strings.Contains(fmt.Sprint(err), "in 3 of the 4 draws, first in draw 2") {
		t.Errorf("got %v", err)
	}
}

func TestOneResponseIsFittedToEachDrawOfItsPredictor(t *testing.T) {
	s := studyOf(t, "[data.x]\nfile = 'x.csv'\n[data.z]\nfile = 'z.csv'\n"+
		"[fit.f]\ndata = ['x', 'z']\nformula = 'z ~ b * x'\nstart = { b = 1 }")
	source := estimates.Source{
		read(t, s.Data[0], "year,draw,x\n2001,1,1\n2002,1,2\n2001,2,2\n2002,2,4\n"),
		read(t, s.Data[1], "year,z\n2001,3\n2002,1\n"),
	}
	r, err := Run(s.Fits[0], source, 1)
	testkit.Must(t, err)
	near(t, "Σxz / Σx²", []float64{r.Draws.Of(0)[0], r.Draws.Of(1)[0]}, 1, 0.5)
}

func TestAFitWithNoDataHasNoLikelihoodAndNoYears(t *testing.T) {
	s := studyOf(t, "[fit.f]\nformula = 'z ~ a * (y - first)'\ngiven = { a = 2, sigma = 1 }")
	r, err := Run(s.Fits[0], nil, 1)
	testkit.Must(t, err)
	near(t, "its values", append(r.LastResidual, r.Likelihood.Log, r.Intervals[0].SE), 0, math.NaN(), math.NaN())
	equal(t, "its formula", r.ForSteps().Relation.Expected.Root.String(), "(a * (y - first))")
}

func TestStartsArePickedEvenly(t *testing.T) {
	var all [][]float64
	for i := range 16 {
		all = append(all, []float64{float64(i)})
	}
	m := &model.Model{Starts: func(model.Observations) [][]float64 { return all }}
	r := &Result{Fit: &study.Fit{Model: m}}
	near(t, "the starts", slices.Concat(r.spacedStarts()...), 0, 2, 4, 6, 8, 10, 12, 14)
}

const catches = "year,biomass_west,tac,share_west\n2000,100,100,0.5\n" +
	"2001,200,100,0.35\n2002,400,100,0.45\n2003,50,100,0.7\n2004,300,100,0.2\n2005,100,100,0.55\n"

func TestReplicatesScatterAsTheirSampleSizeSays(t *testing.T) {
	r := fit(t, catches, "model = 'catch-split'\nreplicate_n = 100")
	near(t, "last year's biomass over the TAC", r.Observed.X, 1, 2, 4, 0.5, 3)
	variance := 0.0
	for i, p := range r.Expected() {
		testkit.Near(t, "a share's SD", r.Replicates.First[i].Error, math.Sqrt(p*(1-p))/10, 1e-12)
		variance += p * (1 - p) / 100 / 5
	}
	// The root mean square of five normals has a mean of 0.952 SDs, and an SD of 0.308.
	sd := math.Sqrt(variance)
	testkit.Near(t, "the mean scatter", r.Replicates.Spread.Spread(0).Mean.Value/sd, 0.952, 0.04)
	testkit.Near(t, "its SD", r.Replicates.SD.Error/sd, 0.308, 0.03)

	own := fit(t, catches, "model = 'catch-split'")
	equal(t, "the sample size that is not given", own.Replicates.N, own.Estimate[2])
}

func TestDrawsAreNumberedFromOne(t *testing.T) {
	r := fit(t, table(1, 2), line+"given = { a = 1, b = 2, sigma = 3 }")
	got := Results{r.Fit: r}.DrawsCSV([]*study.Fit{r.Fit})
	const want = "fit,draw,parameter,value\nf,1,a,1\nf,1,b,2\nf,1,sigma,3\nf,2,a,1\nf,2,b,2\nf,2,sigma,3\n"
	equal(t, "the file", string(got), want)
	equal(t, "the notes", r.Notes, nil)
}

func TestAFormulasOwnRhoIsCountedWhateverItsBounds(t *testing.T) {
	const own = "formula = 'z ~ a + rho * x / 2 + x'\nstart = { a = 0, rho = 0 }\nbounds = { rho = [-1, 1] }\n"
	near(t, "AIC", []float64{fit(t, table(1), own).Likelihood.AIC()}, 7.025264431)
	near(t, "AIC once it is given", []float64{fit(t, table(1), own+"given = { rho = 0 }").Likelihood.AIC()}, math.NaN())
}

func TestAParameterMayHaveTheNameOfAResult(t *testing.T) {
	for _, name := range []string{"failed", "aic", "years", "label"} {
		own := fmt.Sprintf("formula = 'z ~ a + %[1]s * x / 2 + x'\nstart = { a = 0, %[1]s = 0 }\n", name)
		near(t, name, []float64{fit(t, table(1), own).Likelihood.AIC()}, 7.025264431)
	}
}

func TestABuiltInFitHasTheRangeOfItsPredictor(t *testing.T) {
	const history = "year,biomass_west,biomass_south,tac,share_west,move,recruits_west\n" +
		"2000,100,100,100,0.5,0.5,3\n2001,200,100,100,0.35,0.2,4\n2002,400,100,100,0.45,0.4,9\n" +
		"2003,50,100,100,0.7,0.8,7\n2004,300,100,100,0.2,0.3,2\n2005,900,100,100,0.55,0.9,6\n"
	for _, c := range []struct {
		model, predictor string
		least, most      float64
	}{
		{"'density'", "biomass_west[y-1]", 50, 400},
		{"'ratio'", "ln(biomass_south[y-1] / biomass_west[y-1])", -math.Log(4), math.Log(2)},
		{"'autoc'", "move[y-1]", -math.Log(4), math.Log(4)},
		{"'catch-split'", "biomass_west[y-1] / tac", 0.5, 4},
		{"'recruits'\ncomponent = 'west'", "biomass_west[y-1]", 50, 400},
	} {
		span := fit(t, history, "model = "+c.model).ForSteps().Ranges[0]
		equal(t, c.model, span.Predictor.Text, c.predictor)
		near(t, c.model, slices.Concat(span.Least, span.Most), c.least, c.most)
	}
}

func TestTheNudgeIsToldOfOnlyWhereItMovesAValue(t *testing.T) {
	const nudged = "model = 'autoc'\nnudge = 0.01"
	equal(t, "with nothing to move", fit(t, moves, nudged).Nudged, false)
	equal(t, "in a year that only predicts", fit(t, strings.Replace(moves, "2001,0.5", "2001,0", 1), nudged).Nudged, true)

	r := fit(t, strings.Replace(moves, "2004,0.25", "2004,0.999", 1), nudged)
	equal(t, "the notes", len(r.Notes), 1)
	near(t, "as fitted", []float64{r.Observed.Y[2], r.Observed.X[3]}, math.Log(99), math.Log(99))
	near(t, "as observed", []float64{r.Data.Response[2], r.Data.X[3]}, 0.999, math.Log(999))
}
