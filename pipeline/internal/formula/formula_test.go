package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"pgregory.net/rapid"

	"agulhas/internal/testkit"
)

// world is some quantities by year and draw, over 1990–2000, and some formulas.
type world struct {
	size    int
	value   func(name Name, year, draw int) float64
	derived map[Name]*Formula
}

const earliest, projectedFrom, latest = 1990, 1995, 2000

// source is the world as a table, or as a scenario from 1995 that has only the year under way.
func (w world) source(scenario bool) (s Source, run func(eachYear func(int))) {
	s = Source{Size: w.size, First: earliest, Last: latest, Earliest: earliest}
	passing := map[Name][]float64{}
	if scenario {
		s.First = projectedFrom
		s.Rerun = func() (Source, func(func(int))) { return w.source(true) }
		passing["a"], passing["b"] = make([]float64, w.size), make([]float64, w.size)
	}
	fill := func(name Name, year int, out []float64) {
		for i := range out {
			out[i] = w.value(name, year, i)
		}
	}
	s.Definition = func(name Name) *Formula { return w.derived[name] }
	s.Input = func(name Name) (*Input, error) {
		if name != "a" && name != "b" && name != "k" {
			return nil, fmt.Errorf("there is no %s", name)
		}
		return &Input{
			Yearless: name == "k", Passing: passing[name],
			Has:  func(year int) bool { return year >= earliest && (year < projectedFrom || !scenario && year <= latest) },
			Fill: func(year int, out []float64) { fill(name, year, out) },
		}, nil
	}
	return s, func(eachYear func(int)) {
		for year := s.First; year <= s.Last; year++ {
			for name, column := range passing {
				fill(name, year, column)
			}
			eachYear(year)
		}
	}
}

// evaluate gives a formula's values by year, with 0 for a formula that has none.
func (w world) evaluate(f *Formula, scenario bool) (map[int][]float64, *Column, error) {
	source, run := w.source(scenario)
	e := NewEvaluator(source)
	c, err := e.Formula(f)
	if err != nil {
		return nil, nil, f.Locate(err)
	}
	values := map[int][]float64{}
	run(func(year int) {
		if c.Yearly {
			values[year] = slices.Clone(c.At(year))
		}
		e.EndYear(year)
	})
	if !c.Yearly {
		values[0] = c.At(0)
	}
	return values, c, nil
}

// simple has two draws. a is 0 to 10 and then twice that; b is 1, but missing in 1997; k is 4 and 5.
var simple = world{size: 2, value: func(name Name, year, draw int) float64 {
	switch {
	case name == "a":
		return float64((year - earliest) * (draw + 1))
	case name == "k":
		return float64(4 + draw)
	case year == 1997:
		return math.NaN()
	}
	return 1
}}

func TestByHand(t *testing.T) {
	missing := math.NaN()
	// The values are the first draw's in 1997, in a table and in a scenario.
	for text, want := range map[string][2]float64{
		"-2^2 + 2^-1 + 2^3^2":                   {508.5, 508.5},
		"10 - 4 - 3 + 8 / 4 / 2 * .5":           {3.5, 3.5},
		"not 1 > 2 and 0 or 0":                  {0, 0},
		"1 or 0 and 0":                          {1, 1},
		"a-k":                                   {3, 3},
		"a[y-1] * 10 + a[1992]":                 {62, 62},
		"a[y-4] + a[first] + y - last":          {0, 5},
		"clamp(a, 8, 9) + clamp(1, 3, 2)":       {10, 10},
		"log(exp(2)) + cos(pi)":                 {1, 1},
		"b + 1":                                 {missing, missing},
		"b < 1":                                 {missing, missing},
		"1^b":                                   {1, 1},
		"2^b":                                   {missing, missing},
		"b^0 + 0 * b + b * 0":                   {1, 1},
		"0 / b":                                 {missing, missing},
		"(a > 1 or b < 1) + (b < 1 or 2)":       {2, 2},
		"a < 1 or b < 1":                        {missing, missing},
		"(a < 1 and b < 1) + (b and 0)":         {0, 0},
		"a > 1 and b < 1":                       {missing, missing},
		"clamp(b, 3, 2) + clamp(9, b, 5)":       {7, 7},
		"clamp(b, 1, 2)":                        {missing, missing},
		"ever(a == 7 or b < 0)":                 {1, 1},
		"(min(a, b) < 8) + (max(a, 2 * b) > 6)": {2, 2},
		"min(a, b) < 7":                         {missing, missing},
		"max(a, b) == 3 or abs(b) < 0":          {0, 0},
		"max(a, b) == 9":                        {missing, missing},
		"min(1, 1 / max(b, 0)) < 0":             {missing, missing},
		"(0 - 1)^b * 1":                         {missing, missing},
		"sin(b) * 1 > 0.5":                      {missing, missing},
		"ifelse(b, 1, 2)":                       {missing, missing},
		"total(a, y-8, y)":                      {missing, missing},
		"total(a, y-7, y)":                      {28, 28},
		"total(a[y-1], y-7, y)":                 {missing, missing},
		"total(b, y-1, y)":                      {1, 1},
		"lowest(total(a, y-5, y))":              {15, 15},
		"lowest(total(total(a + 1, y-3, y), y-3, y))": {64, 64},
		"min(1, a / 0)":                   {missing, missing},
		"ifelse(a > 3, 2, b / 0)":         {2, 2},
		"ifelse(b, 1, 1)":                 {1, 1},
		"lowest(a) + highest(a)":          {10, 15},
		"average(a * b)":                  {4.8, 7.6},
		"total(b)":                        {10, 5},
		"average(a, 1991, 1994)":          {2.5, 2.5},
		"total(a, 1993, 1996)":            {18, 18},
		"total(b, 1997, 1997)":            {missing, missing},
		"ever(a < 1) + 2 * always(a > 4)": {1, 2},
		"total(a, first, y - 1)":          {21, 11},
		"average(a, y-3, y)":              {5.5, 5.5},
		"total((a - average(a))^2)":       {110, 17.5},
		"highest(a / a[last])":            {1, 1},
		"total(abs(a - a[y-1]), first + 1, last) / total(a, first + 1, last)": {10.0 / 55, 5.0 / 40},
	} {
		for k, scenario := range []bool{false, true} {
			values, c, err := simple.evaluate(MustParse(text), scenario)
			testkit.Must(t, err)
			got := values[0]
			if c.Yearly {
				got = values[1997]
			}
			if !same(got[0], want[k]) {
				t.Errorf("%s, in a scenario %v: got %g, want %g", text, scenario, got[0], want[k])
			}
		}
	}
}

func same(a, b float64) bool {
	return math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-12*math.Abs(b)
}

func TestUndefinedResultsAreCountedAndMissingInputsAreNot(t *testing.T) {
	for text, want := range map[string]Undefined{
		"b + a[y-1]":               {},
		"ifelse(a > 0, 1 / a, 0)":  {},
		"b / (a - 4)":              {Count: 2, Year: 1992, Index: 1, What: "1 / 0"},
		"average(sqrt(a - 2)) + 1": {Count: 3, Year: 1990, Index: 0, What: "sqrt(-2)"},
		"ln(5 - k)":                {Count: 1, Index: 1, What: "ln(0)"},
	} {
		_, c, err := simple.evaluate(MustParse(text), false)
		if err != nil || c.Undefined != want {
			t.Errorf("%s: got %+v, %v", text, c.Undefined, err)
		}
	}
}

func TestFaultsGiveThePlaceAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"a +":                               `character 4 of "a +": a name or a number is missing at the end`,
		"é ** 2":                            "character 4 of \"é ** 2\": a name or a number is missing before \"* 2\"; write a power as a ^ b",
		"a & b":                             "character 3 of \"a & b\": cannot read \"& b\", where an operator should come; write and",
		"2 a":                               "character 3",
		"a * 0,5":                           "write decimals with a point",
		"ln(a":                              "character 1 of \"ln(a\": a bracket is not closed",
		"1 < a < 2":                         "comparisons do not chain",
		"a[y+1]":                            "character 4 of \"a[y+1]\": y+1 is still to come",
		"a[-1]":                             "write a year as",
		"a[94]":                             "94 is not a year",
		"a[k]":                              "write a year as",
		"mean(a)":                           "write average",
		"avrage(a)":                         `did you mean "average"?`,
		"min(a)":                            "write lowest(x)",
		"clamp(a, 1)":                       "clamp takes three values, not 2",
		"total(a, 1991)":                    "total is over years",
		"total(a, 1994, 1991)":              "run backwards",
		"1e999":                             "too large",
		strings.Repeat("(", 60) + "1":       "nested more than 50 deep",
		strings.Repeat("-", 60) + "1":       "nested more than 50 deep",
		strings.Repeat("1+", longest) + "1": "the limit is 4000",
		// These are faults only in a scenario.
		"c + 1":                  "there is no c",
		"a[1980]":                "there is no a in 1980",
		"a[2001]":                "2001 is after the last year",
		"average(a, 1980, 1994)": "1980 is outside the years, 1990–2000",
		"k[y-1]":                 "k has no years",
		"a / a[1996]":            "1996, which is still to come in 1995",
		"a - average(a)":         "2000, which is still to come",
		"total(a, y, last)":      "2000, which is still to come",
	} {
		f, err := Parse(text)
		if err == nil {
			_, _, err = simple.evaluate(f, true)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%.30s:\n got %v\nwant %s", text, err, want)
		}
	}
}

// plain works out one value straight from the tree, with every year at hand.
type plain struct {
	world
	first, draw int
	// bounded is set if a missing value meets a function that may bound it. Another test has those.
	bounded *bool
}

func (p plain) at(n *Node, y int) float64 {
	var x []float64
	switch {
	case n.Kind == Number:
		return n.Number
	case n.Kind == Variable:
		return p.variable(n, y)
	case reductions[n.Word] != nil:
		return p.over(n, y)
	}
	for _, arg := range n.Args {
		x = append(x, p.at(arg, y))
	}
	if n.Word == "ifelse" && !math.IsNaN(x[0]) {
		return map[bool]float64{true: x[1], false: x[2]}[x[0] != 0]
	}
	a, b := x[0], x[len(x)-1]
	if slices.ContainsFunc(x, math.IsNaN) {
		*p.bounded = *p.bounded || strings.Trim(n.Word, "+-/") != ""
		return math.NaN()
	}
	one := map[bool]float64{true: 1}
	result := map[string]float64{
		"+": a + b, "-": a - b, "*": a * b, "/": a / b, "^": math.Pow(a, b), "min": math.Min(a, b), "max": math.Max(a, b),
		"<": one[a < b], ">": one[a > b], "<=": one[a <= b], ">=": one[a >= b], "==": one[a == b], "!=": one[a != b],
		"and": one[a != 0 && b != 0], "or": one[a != 0 || b != 0], "not": one[a == 0],
		"abs": math.Abs(a), "ln": math.Log(a), "sqrt": math.Sqrt(a), "clamp": math.Min(math.Max(a, x[len(x)/2]), b),
	}[n.Word]
	if math.IsInf(result, 0) {
		return math.NaN()
	}
	return result
}

func (p plain) variable(n *Node, y int) float64 {
	if n.Args != nil {
		y = int(p.at(n.Args[0], y))
	}
	if number, ok := map[string]int{"y": y, "first": p.first, "last": latest}[n.Word]; ok {
		return float64(number)
	}
	switch f := p.derived[Name(n.Word)]; {
	case f != nil:
		return p.at(f.Root, y)
	case n.Word == "k":
		return p.value("k", 0, p.draw)
	case y < earliest:
		return math.NaN()
	}
	return p.value(Name(n.Word), y, p.draw)
}

func (p plain) over(n *Node, y int) float64 {
	from, to := p.first, latest
	if len(n.Args) == 3 {
		from, to = int(p.at(n.Args[1], y)), int(p.at(n.Args[2], y))
	}
	var x []float64
	total, zeros := 0.0, 0
	for year := from; year <= to; year++ {
		v := p.at(n.Args[0], year)
		open := len(n.Args) == 1 || strings.Contains(n.Args[1].String(), "first")
		if math.IsNaN(v) && year < p.start(n.Args[0]) && !open || math.IsNaN(v) && year > p.end(n.Args[0]) && to != latest {
			return v
		}
		if !math.IsNaN(v) {
			x, total = append(x, v), total+v
			if v == 0 {
				zeros++
			}
		}
	}
	if x == nil {
		return math.NaN()
	}
	one := map[bool]float64{true: 1}
	return map[string]float64{
		"lowest": slices.Min(x), "highest": slices.Max(x), "total": total, "average": total / float64(len(x)),
		"ever": one[zeros < len(x)], "always": one[zeros == 0],
	}[n.Word]
}

// start and end give the years from the first value of all that a tree reads to the last.
func (p plain) start(n *Node) int { first, _ := p.extent(n); return first }
func (p plain) end(n *Node) int   { _, last := p.extent(n); return last }

func (p plain) extent(n *Node) (first, last int) {
	const far = 100_000
	first, last = -far, far
	moves := func(n *Node) bool { return strings.Contains(n.String(), "y") }
	offset := func(n *Node) int { return int(p.at(n, 0)) }
	switch f := p.derived[Name(n.Word)]; {
	case n.Kind == Variable && n.Args != nil && moves(n.Args[0]):
		first, last = p.extent(&Node{Kind: Variable, Word: n.Word})
		return first - offset(n.Args[0]), last - offset(n.Args[0])
	case n.Kind == Variable && n.Args != nil:
	case f != nil:
		return p.extent(f.Root)
	case n.Word == "a" || n.Word == "b":
		return earliest, latest
	case reductions[n.Word] == nil:
		for _, arg := range n.Args {
			from, to := p.extent(arg)
			first, last = max(first, from), min(last, to)
		}
	case len(n.Args) == 3 && moves(n.Args[2]):
		first, last = p.extent(n.Args[0])
		if moves(n.Args[1]) {
			return first - offset(n.Args[1]), last - offset(n.Args[2])
		}
		return max(first, offset(n.Args[1])) - offset(n.Args[2]), last - offset(n.Args[2])
	case len(n.Args) == 3 && moves(n.Args[1]):
		return p.start(n.Args[0]) - offset(n.Args[1]), offset(n.Args[2]) - offset(n.Args[1])
	}
	return first, last
}

func randomFormula(r *rapid.T, depth int, names []string) string {
	pick := func(choices ...string) string { return rapid.SampledFrom(choices).Draw(r, "word") }
	part := func() string { return randomFormula(r, depth-1, names) }
	switch choice := rapid.IntRange(0, 9).Draw(r, "choice"); {
	case depth == 0 && choice < 2:
		return pick("0", "1", "2", "y", "k", "first")
	case depth == 0 || choice == 0:
		return pick(names...) + pick("", "", "", "[y-1]", "[y-3]", "[1992]", "[first]", "[1998]", "[last-1]")
	case choice < 5:
		return "(" + part() + pick("+", "-", "*", "/", "<", ">", "<=", ">=", "==", "!=", " and ", " or ") + part() + ")"
	case choice == 5:
		return "(" + pick("abs", "ln", "sqrt", "not") + "(" + part() + ")" + pick("", "^2") + ")"
	case choice == 6:
		return pick("min("+part()+",", "max("+part()+",", "ifelse("+part()+","+part()+",", "clamp("+part()+",1,") + part() + ")"
	}
	return pick("lowest", "highest", "total", "average", "ever", "always") + "(" + part() +
		pick("", "", ",1991,1994", ",1993,1997", ",first+1,last", ",y-2,y", ",y-3,y-1", ",first,y", ",1991,y-2", ",y-1,1994") + ")"
}

func TestColumnsAgreeWithAPlainEvaluator(t *testing.T) {
	compared := 0
	testkit.Property(t, func(r *rapid.T) {
		for range 10 {
			seed := rapid.Uint64().Draw(r, "seed")
			w := world{size: block + 3, value: func(name Name, year, draw int) float64 {
				random := rand.New(rand.NewPCG(seed+uint64(name[0]), uint64(year*1000+draw)))
				return []float64{math.NaN(), 0, 1, -2, 3, 0.5, 7, 12}[random.IntN(8)]
			}}
			w.derived = map[Name]*Formula{"d": MustParse(randomFormula(r, 2, []string{"a", "b"}))}
			f := MustParse(randomFormula(r, rapid.IntRange(1, 3).Draw(r, "depth"), []string{"a", "b", "d"}))
			scenario, first := rapid.Bool().Draw(r, "scenario"), earliest
			if scenario {
				first = projectedFrom
			}
			byYear, _, _ := w.evaluate(f, scenario) // a formula that is refused has no values
			for year, values := range byYear {
				for _, draw := range []int{0, 1, 2, block - 1, block, block + 2} {
					bounded := false
					want := (plain{w, first, draw, &bounded}).at(f.Root, year)
					if bounded {
						continue
					}
					compared++
					if !same(values[draw], want) {
						r.Fatalf("%s with d = %s: got %g in %d of draw %d, want %g", f.Text, w.derived["d"].Text, values[draw], year, draw, want)
					}
				}
			}
		}
	})
	if compared < 10_000 {
		t.Errorf("only %d values were compared", compared)
	}
}

func TestAStatisticKeepsNoTrajectory(t *testing.T) {
	source, run := simple.source(true)
	e := NewEvaluator(source)
	_, err := e.Formula(MustParse("total(abs(a - a[y-1])) + lowest(a / k) + ever(a < average(a, 1991, 1994))"))
	testkit.Must(t, err)
	run(func(year int) {
		e.EndYear(year)
		for _, c := range e.active {
			if len(c.kept) > 1 {
				t.Errorf("%d years of a column are kept in %d", len(c.kept), year)
			}
		}
	})
}

func FuzzFormula(f *testing.F) {
	for _, seed := range []string{"ifelse(a > 0, -b^2, ln(k))", "total(abs(a - a[y-1]), first + 1, last)", "ever(a < average(a, y-2, y) + a[last])"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := Parse(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "at character ") {
				t.Errorf("no place in: %v", err)
			}
			return
		}
		for _, scenario := range []bool{false, true} {
			byYear, _, _ := simple.evaluate(parsed, scenario)
			for _, values := range byYear {
				if math.IsInf(values[0], 0) {
					t.Error("a result is infinite")
				}
			}
		}
	})
}

func TestACurvesDerivativesAgreeWithDifferences(t *testing.T) {
	leaf := []float64{0.3, 0.7, 2}
	for _, text := range []string{
		"p*x + q/x - p/q", "(x+p)^q + x^2", "-abs(p - x) * exp(q*x) + ln(p) * log(q) + sqrt(p*x)", "logit(p) + invlogit(q*x)",
		"sin(p*x) + cos(q) + atan(p/x)", "min(p, x) * max(q, x)", "clamp(x, p, q) + clamp(p, 0, x)", "ifelse(x > 1, ln(x - p), q) + (x > p)",
	} {
		c, err := NewCurve(MustParse(text), []Name{"p", "q"})
		testkit.Must(t, err)
		trial, at := c.On([][]float64{leaf}, len(leaf)), []float64{0.4, 1.3}
		jacobian := [][]float64{make([]float64, len(leaf)), make([]float64, len(leaf))}
		trial.At(at, jacobian)
		for row := range leaf {
			for k, want := range fd.Gradient(nil, func(x []float64) float64 { return trial.At(x, nil)[row] }, at, &fd.Settings{Formula: fd.Central}) {
				testkit.Near(t, text, jacobian[k][row], want, 1e-7)
			}
		}
	}
}
