package pipeline

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// fittedStock is a study that is fitted through a model with a solve, and projected under a rule.
const fittedStock = `format = 1
simulations = 100
[data.history]
file = "history.csv"
[data.biology]
file = "ages.csv"
by_age = ["weight"]
[model.m]
ages = [1, 2]
parameters = { growth = 0.3, spread = 0.2 }
observed = ["index"]
equations = """
biomass[first] = k
biomass = biomass[y-1] * exp(-f[y-1]) + young
young = growth * (k - biomass[y-1]) * lognormal(spread)
f = solve(pred - catch, 0, 3)
pred = biomass * (1 - exp(-f))
catch = min(tac, 0.9 * biomass)
index = biomass * exp(normal(sigma) - sigma^2 / 2)
heavy = 2 * weight
"""
[fit.a]
model = "m"
formula = "ln(index) ~ ln(biomass)"
start = { k = 100 }
data = ["history", "biology"]
[harvest.h]
equations = """
recent = average(index, y-2, y-1)
tac = 0.1 * recent
"""
[scenario.s]
conditioned = "a"
until = 2009
harvest = "h"
`

// slipped writes fittedStock with some texts replaced, in whichever file has them.
func slipped(t *testing.T, oldAndNew ...string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{
		"study.toml":  fittedStock,
		"history.csv": "year,catch,index\n2000,10,104\n2001,20,88\n2002,21,75\n2003,15,58\n2004,9,60\n2005,8,61\n",
		"ages.csv":    "age,weight\n1,1\n2+,2\n",
	} {
		put(t, dir, name, strings.NewReplacer(oldAndNew...).Replace(content))
	}
	return dir
}

// likeM adds a model that is like fittedStock's, and projects it.
func likeM(keys string) []string {
	return []string{"[scenario.s]", "[model.other]\nlike = 'm'\n" + keys + "\n[scenario.s]\nmodel = 'other'"}
}

func TestSlipsInAModelAreWarnedOf(t *testing.T) {
	t.Parallel()
	const noise, line = "lognormal(spread)", "heavy = 2 * weight"
	for name, c := range map[string]struct {
		edits []string
		want  string // or "" for no warning
	}{
		"none":                  {nil, ""},
		"a bias correction":     {[]string{noise, "exp(normal(spread) - spread^2 / 2)"}, "young of model m .* write lognormal"},
		"one as a product":      {[]string{noise, "exp(-0.5 * spread * spread + e)\ne = normal(spread)"}, "write lognormal"},
		"one as a number":       {[]string{noise, "exp(normal(0.2) - 0.02) + 0 * spread"}, "write lognormal"},
		"a median of 1":         {[]string{noise, "exp(normal(spread))"}, ""},
		"a misspelt line":       {likeM("equations = 'yuong = 1'"), `nothing reads yuong.* did you mean "young"`},
		"a new line":            {likeM("equations = 'depletion = biomass / k'"), ""},
		"a misspelt parameter":  {likeM("parameters = { grwth = 1 }"), "no line of model other has grwth"},
		"a line under a table":  {[]string{line, "catch[first] = 5"}, `catch\[first\] .* never applies, since in 2000 a table`},
		"a line under a fit":    {likeM("equations = 'biomass[first] = k / 2'"), "never applies, since in 2000 the past is that of the fit"},
		"a line after the end":  {[]string{line, "catch[2060] = 5"}, "never applies, since no scenario goes beyond 2009"},
		"a fit with no root":    {[]string{"catch, 0, 3", "catch, 0, 0.27"}, "at the estimates, the f .* no root"},
		"a gap in a survey":     {[]string{"9,60", "9,NA"}, "harvest h reads index in 2004, which its table lacks"},
		"a survey that ends":    {[]string{"8,61", "8,NA"}, "harvest h reads index in 2005"},
		"a gap that is unread":  {[]string{"15,58", "15,NA"}, ""},
		"a gap at a rule's lag": {[]string{"15,58", "15,NA", "0.1 * recent", "0.1 * recent[y-1]"}, "reads index in 2003"},
		"a tac in tonnes":       {[]string{"0.1 * recent", "9000"}, "tac in 2006 differs over 100-fold from the catch"},
		"an unused rho":         {[]string{"start =", "errors = 'ar1'\nstart ="}, "no line of model m has the rho of fit a"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, l := built(t, slipped(t, c.edits...))
			if c.want == "" && l.warnings != nil || c.want != "" && !slices.ContainsFunc(l.warnings, regexp.MustCompile(c.want).MatchString) {
				t.Errorf("warnings: %q, want %q", l.warnings, c.want)
			}
		})
	}
}

func TestSettingAParameterThatIsEstimatedIsWarnedOf(t *testing.T) {
	t.Parallel()
	_, l := built(t, slipped(t), "model.m.parameters.k=50", "model.m.parameters.growth=0.25")
	if len(l.warnings) != 1 || !strings.Contains(l.warnings[0], "set fit.a.given.k") {
		t.Errorf("warnings: %q", l.warnings)
	}
}

func TestAFitWithNoDrawsIsNotedInItsScenario(t *testing.T) {
	t.Parallel()
	o, l := options(slipped(t), Project), new(log)
	_, err := Run(t.Context(), o, l)
	if testkit.Must(t, err); !strings.Contains(strings.Join(l.notes, "\n"), "fit a has no draws") {
		t.Errorf("notes: %q", l.notes)
	}
}

func TestSlipsInAModelAreRefusedWithTheirCause(t *testing.T) {
	t.Parallel()
	direct := []string{"pred - catch", "catch - tac", "catch = min(tac, 0.9 * biomass)", "catch = pred"}
	const working = `a table gives catch in 2000.* f = solve\(pred - catch`
	for name, c := range map[string]struct {
		edits []string
		want  string
	}{
		"a past with no tac": {direct, working},
		"a past tac":         {append([]string{"[fit.a]", "[quantity.tac]\nformula = '9 + 0 * index'\n[fit.a]"}, direct...), working},
		"a gap in the catch": {[]string{"2002,21", "2002,NA"}, `the table has no catch in 2002, and its line \(.*:18\)`},
		"a long lag":         {[]string{"0.1 * recent", "index[y-8]"}, "needs index in 1998, and biomass starts in 2000"},
		"no start":           {[]string{"biomass[first] = k", ""}, `biomass of model m \(.*:14\) has no value in 2000: it needs biomass in 1999`},
		"capitals":           {[]string{"tac = 0.1", "TAC = 0.1"}, "sets TAC, and model m reads tac"},
		"a second tac":       {[]string{"min(tac,", "min(tac + tac_b,", "tac = 0.1", "tac_b = -1\ntac = 0.1"}, "tac_b of harvest h is -1"},
		"a name by age":      {[]string{"2 * weight", "2 * wieght"}, `did you mean "weight"`},
		"a parameter":        {[]string{"young = growth", "young = grwth"}, `did you mean "growth"`},
		"no by_age":          {[]string{`by_age = ["weight"]`, "", "2+,2", "2,2\n3,2\n4+,2"}, "list the quantity in by_age"},
		"ages in a quantity": {[]string{"[fit.a]", "[quantity.x]\nformula = 'heavy'\n[fit.a]"}, "heavy has ages"},
		"a study's own keys": {[]string{"k = 100", "k = -100"}, "choose another start$"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			refuses(t, options(slipped(t, c.edits...), Project), c.want)
		})
	}
}

func TestARuleCannotReadTheCatchThatASolveFinds(t *testing.T) {
	t.Parallel()
	const lines = "f = solve(catch - tac, 0, 3)\ncatch = 10 * f---[harvest.h]\ntac = '1 + 0.25 * catch'"
	refuses(t, options(smallModel(t, lines+withRule), Project), "cycle, through the tac of harvest h")
}
