package pipeline

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// firstLine is where the equations of a small model start in its study.
const firstLine = 5

// smallModel is a study that projects some lines from 2001 to 2003. What follows "---" goes on from the
// model's keys, and what follows a second "---" from the scenario's.
func smallModel(t *testing.T, lines string) string {
	t.Helper()
	parts := append(strings.Split(lines, "---"), "", "")
	dir := t.TempDir()
	put(t, dir, "past.csv", "year,b,landed,gappy\n1997,10,1,1\n1998,20,2,NA\n1999,40,3,3\n2000,80,4,4\n")
	put(t, dir, "ages.csv", "age,numbers,w\n1,100,1\n2,50,2\n3,20,4\n")
	put(t, dir, "draws.csv", "draw,year,r\n1,1999,1\n1,2000,2\n2,1999,10\n2,2000,20\n")
	put(t, dir, "study.toml", `format = 1
simulations = 100
[model.m]
equations = """
`+parts[0]+`
"""
`+parts[1]+`
[data.past]
file = "past.csv"
columns = { b = "b", landed = "landed", gappy = "gappy" }
[data.ages]
file = "ages.csv"
by_age = ["numbers", "w"]
[data.draws]
file = "draws.csv"
columns = { r = "r" }
[scenario.s]
data = ["past", "ages", "draws"]
until = 2003
model = "m"
`+parts[2]+"\n")
	return dir
}

const (
	withAges = "---ages = [1, 3]\n"
	withRule = "---harvest = 'h'\n"
)

func built(t *testing.T, dir string, set ...string) (*Product, *log) {
	t.Helper()
	l := new(log)
	p, err := Build(t.Context(), StudyOptions{Path: dir, Set: set}, Project, l)
	testkit.Must(t, err)
	return p, l
}

func valueOf(t *testing.T, p *Product, expression string) float64 {
	t.Helper()
	v, err := p.Value(expression)
	testkit.Must(t, err)
	return v.Numbers[0]
}

// hasMeans checks a quantity of a scenario, as in "s.x", in the years from one on.
func hasMeans(t *testing.T, p *Product, name string, from int, want ...float64) {
	t.Helper()
	for i, x := range want {
		value := fmt.Sprintf("scenario.%s.%d.mean", name, from+i)
		testkit.Near(t, value, valueOf(t, p, value), x, 1e-6*math.Abs(x)+1e-12)
	}
}

func TestLinesGiveWhatAHandCalculationDoes(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		lines string
		x     [3]float64
	}{
		"any order":             {"x = z + 1 # a (comment\n\nz = (2 *  # more\n\n y)", [3]float64{4003, 4005, 4007}},
		"first":                 {"x[first] = 3\nx = 2 * x[y-1]", [3]float64{3, 6, 12}},
		"before the first":      {"x[first-1] = 3\nx = 2 * x[y-1]", [3]float64{6, 12, 24}},
		"long before":           {"x[1990] = 0\nx = x[y-1] + 1", [3]float64{11, 12, 13}},
		"a year":                {"x[first] = 3\nx[2002] = 5\nx = 2 * x[y-1]", [3]float64{3, 5, 10}},
		"the last year":         {"x = 1\nx[last] = 2\nx[2050] = 3", [3]float64{1, 1, 2}},
		"an order for a year":   {"x = z + 1\nz = 1\nx[2002] = 5\nz[2002] = x", [3]float64{2, 5, 2}},
		"a start by ifelse":     {"x = ifelse(y == first, 7, x[y-1] + 1)", [3]float64{7, 8, 9}},
		"a fixed year":          {"x = z / z[first]\nz = y - 1999", [3]float64{1, 1.5, 2}},
		"a table, then a line":  {"b = b[y-1] + 1\nx = b[y-2]", [3]float64{40, 80, 81}},
		"a table over a date":   {"b[first-1] = 0\nb = b[y-1] + 1\nx = b", [3]float64{81, 82, 83}},
		"a gap is filled":       {"gappy = 10 * gappy[y-1]\nx = gappy[y-3]", [3]float64{10, 3, 4}},
		"a past from a table":   {"b = 1\nz = 2 * b\nx = z[y-2]", [3]float64{80, 160, 2}},
		"a table's year":        {"x = b[1998] + b[first-1]", [3]float64{100, 100, 100}},
		"a derived quantity":    {"b = 1\nx = z + z[y-1]---[quantity.z]\nformula = '2 * b'", [3]float64{162, 4, 4}},
		"one derived of lines":  {"v = y - 2000\nx = z + z[y-1]---[quantity.z]\nformula = '2 * v'", [3]float64{2, 6, 10}},
		"no harvest":            {"x = 1 + tac", [3]float64{1, 1, 1}},
		"a tac in one year":     {"x = 1 + tac\ntac[first] = 5", [3]float64{6, 1, 1}},
		"a past tac":            {"x = tac[y-1]---[quantity.tac]\nformula = 'landed'", [3]float64{4, 0, 0}},
		"a window on a tac":     {"x = total(tac, y-2, y)---[quantity.tac]\nformula = 'landed'", [3]float64{7, 4, 0}},
		"a window":              {"b = 1\nx = total(b, y-2, y)", [3]float64{121, 82, 3}},
		"a window on a line":    {"z = y - 2000\nx = total(z, y-9, y)", [3]float64{-35, -25, -15}},
		"a window on a number":  {"x = total(k, y-2, y)---parameters = { k = 2 }", [3]float64{6, 6, 6}},
		"a past window":         {"b = 1\nz = average(b, y-1, y)\nx = z[y-1]", [3]float64{60, 40.5, 1}},
		"a past window's gap":   {"b = 1\nz = ifelse(y < 2000, total(gappy, 1997, 1999), 0)\nx = z[y-2]", [3]float64{4, 0, 0}},
		"a running total":       {"z = y - 2000\nx = total(z, first, y)", [3]float64{1, 3, 6}},
		"sum":                   {"x = sum(numbers * w + age)" + withAges, [3]float64{286, 286, 286}},
		"at":                    {"x = at(numbers * k, 2)" + withAges + "parameters = { k = [1, 3, 5] }", [3]float64{150, 150, 150}},
		"at of a plain value":   {"x = at(k, 2)" + withAges + "parameters = { k = 3 }", [3]float64{3, 3, 3}},
		"older":                 {"n[first] = numbers\nn = older(n[y-1] / 2, 8)\nx = sum(n * w)" + withAges, [3]float64{280, 248, 186}},
		"a plain start":         {"n[first-1] = 1\nn = older(n[y-1], 0)\nx = at(n, 3)" + withAges, [3]float64{2, 3, 3}},
		"one age":               {"n[first] = 1\nn = older(n[y-1], 2)\nx = sum(n)---ages = [4, 4]", [3]float64{1, 3, 5}},
		"cohorts":               {"b = 1\nx = sum(b[y - age + 1] * w)" + withAges, [3]float64{321, 323, 7}},
		"once":                  {"x = once(z) + z\nz = y - 2000", [3]float64{2, 3, 4}},
		"once by age":           {"b = 1\nx = sum(once(w * b[y-1]))" + withAges, [3]float64{560, 560, 560}},
		"once in the past":      {"z = once(1 + once(2 * r[y-1]))\nx = z[y-1]", [3]float64{23, 23, 23}},
		"once in a window":      {"x = total(once(y - 2000), y-1, y)", [3]float64{2, 2, 2}},
		"quantile":              {"x = quantile(b, (y - 2001) * 0.45, 1997, 2000)", [3]float64{10, 27, 68}},
		"a draw's quantile":     {"x = quantile(r, 0.25, 1999, 2000)", [3]float64{6.875, 6.875, 6.875}},
		"one year resampled":    {"x = resample(r, 2000, 2000)", [3]float64{11, 11, 11}},
		"solve":                 {"x = solve(x^2 - (y - 2000), 0, 9)", [3]float64{1, math.Sqrt2, math.Sqrt(3)}},
		"solve through ages":    {"x = solve(c - 28, 0, 1)\nc = sum(v)\nv = x * numbers * w" + withAges, [3]float64{0.1, 0.1, 0.1}},
		"solve through a date":  {"x = solve(c - 6, 0, 9)\nc = 2 * x\nc[2002] = 3 * x", [3]float64{3, 2, 3}},
		"solve, a quantity":     {"x = solve(c - 6, 0, 9)---[quantity.c]\nformula = '2 * x'", [3]float64{3, 3, 3}},
		"solve and its past":    {"x[first-1] = 1\nx = solve(c - x[y-1], 0, 9)\nc = 2 * x", [3]float64{0.5, 0.25, 0.125}},
		"solve in the past":     {"b = 8\nf = solve(c - b, 0, 99)\nc = 2 * f\nx = f[y-2]", [3]float64{20, 40, 4}},
		"two solves":            {"x = solve(x * g - 6, 0, 9)\ng = solve(g^2 - 4, 0, 9)", [3]float64{3, 3, 3}},
		"no root":               {"x = solve(x - 4 * (y - 2001), 1, 5)", [3]float64{1, 4, 5}},
		"a pole is no root":     {"x = solve(1 / (x - 1), 0, 3)", [3]float64{3, 3, 3}},
		"nor is a jump":         {"x = solve(ifelse(x > 1, 2, -1), 0, 3)", [3]float64{0, 0, 0}},
		"a rule's start":        {"x = tac---[harvest.h]\nequations = \"tac[first-1] = 1\\ntac = 2 * tac[y-1]\"" + withRule, [3]float64{2, 4, 8}},
		"new words as names":    {"sum = 2\nage = 3\nsolve = sum * age\nx = solve", [3]float64{6, 6, 6}},
		"a rule":                {"x = tac\nb = b[y-1] - tac[y-1]\ntac[first-1] = 0---observed = ['b']\n[harvest.h]\ntac = 'b / 4'" + withRule, [3]float64{20, 15, 11.25}},
		"a rule's past catches": {"catch = tac / 2\ncatch[first-1] = 8\nx = tac---[harvest.h]\ntac = 'catch[y-1]'" + withRule, [3]float64{8, 4, 2}},
		"a rule in steps": {"x = tac_a + tac_b---[harvest.h]\nparameters = { k = 2 }\n" +
			`equations = "tac_b = 10 * tac_a\ntac_a = k * tac_a[y-1]\ntac_a[first] = 1"` + withRule, [3]float64{11, 22, 44}},
		"a rule that solves": {"x = tac---[harvest.h]\nequations = \"tac = solve(v - 6, 0, 9)\\nv = 2 * tac\"" + withRule, [3]float64{3, 3, 3}},
		"a rule sees ages":   {"n = numbers\nx = tac" + withAges + "observed = ['n']\n[harvest.h]\ntac = 'at(n, 2)'" + withRule, [3]float64{50, 50, 50}},
		"a generated fit":    {"x = 2 * b---[fit.g]\nformula = 'b ~ a * b[y-1]'\ngiven = { a = 0.5, sigma = 0 }---generate = ['g']", [3]float64{80, 40, 20}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p, l := built(t, smallModel(t, c.lines))
			hasMeans(t, p, "s.x", 2001, c.x[:]...)
			if name == "the last year" || name == "a table over a date" {
				if len(l.warnings) != 1 || !strings.Contains(l.warnings[0], "never applies") {
					t.Errorf("warnings: %q, want one of a line that never applies", l.warnings)
				}
			} else if l.warnings != nil {
				t.Errorf("warnings: %q", l.warnings)
			}
		})
	}
}

func TestFaultsOfAModelNameTheirLine(t *testing.T) {
	t.Parallel()
	rule := func(keys string) string {
		return "x = tac\nz = 1\nb = 1---observed = ['z']\n[harvest.h]\n" + keys + withRule
	}
	for name, c := range map[string]struct {
		lines string
		line  int // from the first of the equations
		want  string
	}{
		"a cycle":                 {"a = 1\nx = z\nz = x", 3, "z of model m needs this year's x.* cycle"},
		"a cycle of one":          {"a = 1\nx = x + 1", 2, "own value in the same year"},
		"a cycle in a year":       {"x = z\nz = 1\nz[2002] = x", 3, "cycle"},
		"a cycle in the past":     {"x = average(z, y-4, y)\nz = 1\nv = z\nz[1999] = v", 3, "needs itself in 1999"},
		"no start":                {"a = 1\n\nx = x[y-1]", 3, "x has no start"},
		"no start by age":         {"n = older(n[y-1], 1)\nx = sum(n)" + withAges, 1, "n has no start"},
		"a short start":           {"x[first] = 1\nx = x[y-2]", 2, "needs x in 2000, and x starts in 2001"},
		"an unknown name":         {"a = (1 +\n 2)\n# note\nx = 2 * bb", 4, "bb"},
		"an unknown function":     {"a = 1\nx = olde(1, 2)", 2, "older"},
		"no future":               {"a = 1\nx = b", 2, "b is not projected"},
		"dated lines alone":       {"a = 1\nx[first] = 1", 2, "no line for every year"},
		"two lines":               {"x = 1\nx = 2", 2, "two lines for x"},
		"two for a year":          {"x = 1\nx[first] = 1\nx[2001] = 2", 3, "same years"},
		"no equation":             {"x = 1 +\n 2", 2, "no equation"},
		"an open bracket":         {"a = 1\nx = (1 + 2\nz = 3", 2, "model m"},
		"a lag on the left":       {"x[y-1] = 1", 1, "on the left"},
		"the future":              {"z = y\nx = z[y+1]", 2, "still to come"},
		"a later year":            {"z = y\nx = z[2002]", 2, "still to come"},
		"all years":               {"z = y\nx = average(z)", 2, "still to come"},
		"a past that needs first": {"k = 2 * y\nz = once(k)\nx = z[y-1]", 3, "k in 2001 is still to come"},
		"a cycle after a start":   {"x[first] = 1\nx = x + 1", 2, "own value in the same year"},
		"no ages":                 {"a = 1\nx = sum(numbers)", 2, "ages"},
		"too few ages":            {"a = 1\nx = sum(numbers)---ages = [1, 2]", 2, "has the ages 1–3, and the model has 1–2"},
		"too many ages":           {"a = 1\nx = sum(numbers)---ages = [1, 4]", 2, "the model has 1–4"},
		"ages in the past":        {"z = sum(numbers)\nz[2001] = 1\nz[2002] = 1\nz[2003] = 1\nx = z[y-1]---ages = [1, 4]", 1, "the model has 1–4"},
		"a short list":            {"x = sum(k)" + withAges + "parameters = { k = [1, 2] }", 4, "k has 2 values, and model m has 3 ages"},
		"a list of one":           {"x = sum(k * w)" + withAges + "parameters = { k = [1] }", 4, "k has 1 value, and model m has 3 ages"},
		"no such age":             {"x = at(w, 4)" + withAges, 1, "among the model's ages, 1–3"},
		"a sum of no ages":        {"x = sum(y)" + withAges, 1, "sum is over ages"},
		"a quantity's name":       {"x = b---parameters = { b = 1 }", 3, "b is a quantity"},
		"a line's name":           {"x = 1---parameters = { x = 1 }", 3, "x is a quantity, or has a line"},
		"a table's by age":        {"x = sum(w)" + withAges + "parameters = { w = 1 }", 4, "w is a quantity"},
		"not finite":              {"a = 1\nx = 1 / (y - 2002)", 2, "in 2002 of simulation 1, because 1 / 0"},
		"in one draw":             {"x = ln(10 - r[2000])", 1, `in 2001 of simulation 2, because ln\(-10\)`},
		"of numbers":              {"x = ln(k)---parameters = { k = -1 }", 1, `in 2001 of simulation 1, because ln\(-1\)`},
		"an overflow":             {"x = exp(400 * (y - 2000))", 1, "in 2002 of simulation 1"},
		"at an age":               {"n = 1 / (w - y + 2000 - 1)\nx = sum(n)" + withAges, 1, "at age 2 has no value in 2001"},
		"in the past":             {"b = 2\nz = 1 / (b - 80)\nx = z[y-1]", 3, "in 2001 of simulation 1, because 1 / 0"},
		"a quantile's p":          {"x = quantile(b, 2, 1997, 2000)", 1, "no value in 2001"},
		"a sample's years":        {"x = resample(b, 1990, 2000)", 1, "no b in 1996"},
		"a part solved":           {"x = 2 * solve(x, 0, 1)", 1, "whole of the right side"},
		"nothing to solve":        {"x = solve(y - 1, 0, 1)", 1, "nothing to solve"},
		"a gap with no value":     {"x = solve(ln(x), -1, 2)", 1, "no value in 2001 of simulation 1, because .*(gap|undefined)"},
		"two unknowns":            {"x = solve(x + z, -1, 1)\nz = solve(x - z, -1, 1)", 2, "one at a time"},
		"an unknown report":       {"x = 1---report = ['z']", 3, "no line for z"},
		"a report by age":         {"n = w" + withAges + "report = ['n']", 4, "n goes by age"},
		"no share unfished":       {"x = share_west", 1, "there is no share_west in 2001"},
		"its own survey":          {"seen = 1---[harvest.h]\ntac = 'seen'" + withRule, 4, "cannot use seen"},
		"unobserved":              {rule("tac = 'x[y-1]'"), 7, "cannot use x"},
		"a table unobserved":      {rule("tac = 'landed[2000]'"), 7, "cannot use landed"},
		"ages unobserved":         {rule("tac = 'sum(w)'"), 7, "cannot use w"},
		"through a quantity":      {rule("tac = 'v'\n[quantity.v]\nformula = 'b'"), 7, "cannot use b"},
		"through a date":          {rule(`equations = "b[1990] = 1\ntac = b"`), 7, "cannot use b"},
		"in a rule's steps":       {rule("equations = '''\nv = z\ntac = v * b\n'''"), 9, "cannot use b"},
		"a model's parameter":     {"x = k * tac---parameters = { k = 1 }\n[harvest.h]\ntac = 'k'" + withRule, 5, "k"},
		"this year's catch":       {"catch = tac---[harvest.h]\ntac = 'catch'" + withRule, 4, "cycle"},
		"solving for the catch":   {"catch = tac / 2---[harvest.h]\ntac = 'solve(catch - 1, 0, 9)'" + withRule, 4, "by the rule's own lines"},
		"a line of both":          {rule(`equations = "z = 2\ntac = z"`), 7, "same years"},
		"a negative tac":          {rule("tac = '-z'"), 7, "is -1 in 2001"},
		"in a year":               {rule(`equations = "tac = z\ntac[2002] = -z"`), 7, "is -1 in 2002"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want := fmt.Sprintf(`study.toml(:|, line )%d\b.*%s`, firstLine+c.line-1, c.want)
			refuses(t, options(smallModel(t, c.lines), Project), want)
		})
	}
}
