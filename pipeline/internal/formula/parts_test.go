package formula

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

func TestFunctionsByHand(t *testing.T) {
	for text, want := range map[string]float64{
		"logit(0.75)": math.Log(3), "invlogit(ln(3))": 0.75, "sin(pi / 6)": 0.5, "atan(1)": math.Pi / 4,
		"(-2)^3": -8, "0^0": 1, "ifelse(-1, 2, 3)": 2,
	} {
		values, _, err := simple.evaluate(MustParse(text), false)
		testkit.Must(t, err)
		testkit.Near(t, text, values[0][0], want, 1e-15)
	}
}

func TestSlopesAtEdgesByHand(t *testing.T) {
	// At p = 0 and q = 1. On a tie the first argument has the slope.
	for text, want := range map[string][]float64{
		"p^q":                     {1, 0},
		"p^(2*q)":                 {0, 0},
		"min(p + 1, q)":           {1, 0},
		"max(p + 1, q)":           {1, 0},
		"clamp(p + 1, q, 2)":      {1, 0},
		"clamp(p + 1, 0, q)":      {1, 0},
		"clamp(p, 3, q)":          {0, 1},
		"ifelse(p, sqrt(p), q)":   {0, 1},
		"ifelse(q, p, q) * pi":    {math.Pi, 0},
		"sqrt(p * 0) + q * (q>0)": {0, 1},
	} {
		c, err := NewCurve(MustParse(text), []Name{"p", "q"})
		testkit.Must(t, err)
		jacobian := [][]float64{{9}, {9}}
		c.On(nil, 1).At([]float64{0, 1}, jacobian)
		if got := slices.Concat(jacobian...); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestACurveReadsEachLeafOnce(t *testing.T) {
	c, err := NewCurve(MustParse("p * a + a[y-1] / a - average(a)"), []Name{"p"})
	testkit.Must(t, err)
	if got := fmt.Sprint(c.Leaves); got != "[a a[y - 1] average(a)]" {
		t.Errorf("the leaves are %s", got)
	}
	testkit.Near(t, "its value", c.On([][]float64{{2}, {6}, {1}}, 1).At([]float64{5}, nil)[0], 12, 0)
	for text, want := range map[string]string{"p[y-1]": "takes no year", "total(p * a)": "cannot stand inside total"} {
		if _, err := NewCurve(MustParse(text), []Name{"p"}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestDatingFixesTheEnds(t *testing.T) {
	for text, want := range map[string]string{
		"a[last-1] + first":         "(a[2000 - 1] + 1990)",
		"total(a - average(a))":     "total((a - average(a, 1990, 2000)), 1990, 2000)",
		"min(total(a, y-2, y), -1)": "min(total(a, (y - 2), y), -(1))",
	} {
		f := MustParse(text)
		if got := f.Dated(1990, 2000).Root.String(); got != want || f.UsesEnds() != strings.Contains(want, "2000") {
			t.Errorf("%s: got %s, %v", text, got, f.UsesEnds())
		}
	}
}

func TestWhatAFormulaReads(t *testing.T) {
	f := MustParse("a + b[y-2] * a[1994] + total(k) + y")
	var got []string
	for _, v := range f.Variables() {
		lag, moves := v.Lag()
		if !moves {
			got = append(got, v.String())
			continue
		}
		got = append(got, fmt.Sprintf("%s %d %v", v.Word, lag, f.Within(v)))
	}
	if want := []string{"a 0 false", "b 2 false", "a[1994]", "k 0 true"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if names := f.Names(); !slices.Equal(names, []Name{"a", "b", "k"}) {
		t.Errorf("the names are %q", names)
	}
	for text, want := range map[string]bool{
		"a < 1": true, "ever(a)": true, "always(a)": true, "a": false, "(a < 1) + 1": false, "average(a < 1)": false,
	} {
		if MustParse(text).IsCondition() != want {
			t.Errorf("%s: is it a condition? Want %v", text, want)
		}
	}
}

func TestOnlyTheChosenArmCanBeUndefined(t *testing.T) {
	for text, want := range map[string]string{
		"ifelse(1, k / 0, ln(-k))":      "2 values could not be worked out; the first was 4 / 0 in draw 1",
		"ifelse(0, k / 0, ln(5 - k))":   "1 value could not be worked out: ln(0) in draw 2",
		"ifelse(1 / (a - 3), 2, b / 1)": "1 value could not be worked out: 1 / 0 in 1993 in draw 1",
	} {
		_, c, err := simple.evaluate(MustParse(text), false)
		testkit.Must(t, err)
		if got := c.Undefined.Describe("draw"); got != want {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestAStepWaitsOnlyForThisYearsQuantities(t *testing.T) {
	for text, want := range map[string]string{
		"a[y-1] + b * b + k": "[b] <nil>",
		"total(a, y-2, y)":   "[a] <nil>",
		"a[1994]":            "[] <nil>",
		"a[1995]":            "[a] <nil>", // the first year, in which the step can wait for it
		"a[1996]":            "it would need 1996",
	} {
		source, _ := simple.source(true)
		c, err := NewEvaluator(source).Formula(MustParse(text))
		testkit.Must(t, err)
		if got := fmt.Sprint(c.Needs(source.First)); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// A formula that is wrongly refused would pass the comparison with a plain evaluator.
func TestFormulasAtTheLimitsAreAccepted(t *testing.T) {
	for _, text := range []string{
		"a[1990]", "a[2000]", "a / a[first]", "total(a, 1990, 2000)", "total(a, 1994, 1994)", "total(a, y, y)",
		"a[1 + y - 2]", "total(a[y-1])", "a - average(a, 1990, 1994)", "total(a, 1990, y)",
	} {
		for _, scenario := range []bool{false, true} {
			if _, _, err := simple.evaluate(MustParse(text), scenario); err != nil {
				t.Errorf("%s, in a scenario %v: %v", text, scenario, err)
			}
		}
	}
}

func TestOnlyAQuantityHasALag(t *testing.T) {
	for _, text := range []string{"y", "first", "2", "total(a)"} {
		if _, ok := MustParse(text).Root.Lag(); ok {
			t.Errorf("%s has a lag", text)
		}
	}
}

func TestOnlyMinAndMaxOfOneValuePointToYears(t *testing.T) {
	for text, want := range map[string]string{
		"max(a)": "highest(x)", "max(a, b, k)": "takes two values, not 3", "clamp(a)": "takes three values, not 1",
	} {
		if _, err := Parse(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestAMissingValueIsTracedToItsCause(t *testing.T) {
	for text, want := range map[string]string{
		"a + b":                "there is no b in 1997",
		"total(b, 1997, 1997)": "none of its years has a value",
		"1 / (a - 7)":          "1 / 0 is undefined",
	} {
		source, _ := simple.source(false)
		e := NewEvaluator(source)
		c, err := e.Formula(MustParse(text))
		testkit.Must(t, err)
		c.At(1997)
		e.EndYear(1997)
		c.At(1997) // works the year out again, which must not count it again
		if got := c.WhyMissing(1997, 0); got != want || c.Undefined.Count > 1 {
			t.Errorf("%s: got %s, %+v", text, got, c.Undefined)
		}
	}
}

func TestADerivedQuantitysPastIsTheTablesIfThatHasYears(t *testing.T) {
	w := simple
	w.derived = map[Name]*Formula{"b": MustParse("10 * a"), "k": MustParse("100 * a")}
	values, _, err := w.evaluate(MustParse("b[y-1] + k[y-1]"), true)
	testkit.Must(t, err)
	testkit.Near(t, "in the first year", values[1995][0], 1+400, 0)
	testkit.Near(t, "in the second", values[1996][0], 50+500, 0)
}

func TestAQuantityThatIsNotProjectedIsNeededOnlyInTheYearsNamed(t *testing.T) {
	source, _ := simple.source(true)
	source.Input = func(Name) (*Input, error) {
		return &Input{Has: func(year int) bool { return year >= 1997 }}, nil
	}
	for text, want := range map[string]string{
		"total(g, 1997, 2000)": "<nil>",
		"total(g, 1996, 2000)": "no table gives it for 1996",
	} {
		if _, err := NewEvaluator(source).Formula(MustParse(text)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
