package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
)

func TestAResultDoesNotDependOnWhatIsMissing(t *testing.T) {
	var withinAYear func(r *rapid.T, depth int) string
	withinAYear = func(r *rapid.T, depth int) string {
		if depth == 0 {
			return rapid.SampledFrom([]string{"a", "b", "a", "b", "a[y-1]", "k", "0", "1"}).Draw(r, "leaf")
		}
		f := rapid.SampledFrom(functions).Draw(r, "function")
		args := make([]string, f.Arity)
		for k := range args {
			args[k] = withinAYear(r, rapid.IntRange(0, depth-1).Draw(r, "depth"))
		}
		if f.Arity == 2 && isOperator(f.Name) {
			return "(" + strings.Join(args, " "+f.Name+" ") + ")"
		}
		return "(" + f.Name + "(" + strings.Join(args, ", ") + "))"
	}
	values := []float64{0, 1, -2, 3, 0.5, 40, math.NaN(), math.NaN()}
	decided := 0 // results that had a value though an input had none
	testkit.Property(t, func(r *rapid.T) {
		f := MustParse(withinAYear(r, 3))
		evaluate := func(inPlaceOfMissing float64) []float64 {
			w := world{size: 400, value: func(name Name, year, draw int) float64 {
				x := values[rand.New(rand.NewPCG(uint64(name[0]), uint64(year*1000+draw))).IntN(len(values))]
				if math.IsNaN(x) {
					return inPlaceOfMissing
				}
				return x
			}}
			byYear, _, err := w.evaluate(f, false)
			testkit.Must(t, err)
			return slices.Concat(byYear[0], byYear[1995])
		}
		with := evaluate(math.NaN())
		for _, substitute := range values[:6] {
			for i, got := range evaluate(substitute) {
				if !math.IsNaN(with[i]) && got != with[i] {
					r.Fatalf("%s is %g in draw %d, and %g with %g for what is missing", f.Text, with[i], i, got, substitute)
				}
			}
		}
		if slices.Contains(f.Names(), "a") {
			for draw, x := range with {
				lacksA := math.IsNaN(values[rand.New(rand.NewPCG('a', uint64(1995*1000+draw))).IntN(len(values))])
				if lacksA && !math.IsNaN(x) {
					decided++
				}
			}
		}
	})
	if decided < 100 {
		t.Errorf("only %d results had a missing input", decided)
	}
}

// shorter is the simple table, where b runs only from 1993 to 1998.
func shorter() *Evaluator {
	source, _ := simple.source(false)
	others := source.Input
	source.Input = func(name Name) (*Input, error) {
		input, err := others(name)
		if name == "b" {
			input.Has = func(year int) bool { return year >= 1993 && year <= 1998 }
		}
		return input, err
	}
	return NewEvaluator(source)
}

func TestAWindowThatPassesEitherEndIsMissing(t *testing.T) {
	for text, want := range map[string]string{
		"total(b, y-2, y)":                      "[NaN NaN NaN NaN NaN 3 3 2 2 NaN NaN]",
		"total(b, first, y)":                    "[NaN NaN NaN 1 2 3 4 4 5 NaN NaN]",
		"total(b, 1992, y)":                     "[NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN]",
		"total(b, y, last)":                     "[NaN NaN NaN 5 4 3 2 1 1 NaN NaN]",
		"total(ifelse(y < 1995, a, b), y-1, y)": "[NaN 1 3 5 7 5 2 1 1 NaN NaN]",
	} {
		e := shorter()
		c, err := e.Formula(MustParse(text))
		testkit.Must(t, err)
		var got []float64
		for year := earliest; year <= latest; year++ {
			got = append(got, c.At(year)[0])
			e.EndYear(year)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

func TestAShortWindowMayGoOn(t *testing.T) {
	e := shorter()
	var short []string
	e.OnShortWindow = func(call *Node) { short = append(short, call.Word) }
	c, err := e.Formula(MustParse("total(b, y-2, y) + average(a, y-2, y)"))
	testkit.Must(t, err)
	if got := c.At(1994)[0]; got != 2+3 || fmt.Sprint(short) != "[total]" {
		t.Errorf("got %g, and was told of %v", got, short)
	}
}

func TestOnlyAYearThatSomeDrawsLackIsSkipped(t *testing.T) {
	w := world{size: 2, value: func(name Name, year, draw int) float64 {
		if name == "a" && year == 1996 && draw == 1 {
			return math.NaN()
		}
		return simple.value(name, year, draw)
	}}
	for text, want := range map[string]int{
		"average(b)": 0, "average(a)": 1996, "total(a, y-1, y)": 1996, "ever(a > 3)": 0, "average(0 * a)": 0,
	} {
		_, c, err := w.evaluate(MustParse(text), false)
		if err != nil || c.Skipped != want {
			t.Errorf("%s: got %d, %v", text, c.Skipped, err)
		}
	}
}

func TestNoHintChangesTheMeaning(t *testing.T) {
	for text, want := range map[string]string{
		"log2(a)": "write ln(x) / ln(2)", "sign(a)": "write (x > 0) - (x < 0)", "LOG(a)": "ln(x) / ln(10)",
		"tanh(a)": "choose from", "sinh(a)": "choose from", "acos(a)": "choose from", "exp2(a)": "choose from",
		"a %% 2": "no remainder", "a %/% 2": "no remainder", "a % 2": "no remainder", "40% * a": "as a proportion",
		"sqtr(a)": `did you mean "sqrt"?`, "EXP(a)": `did you mean "exp"?`, "higest(a)": `did you mean "highest"?`,
	} {
		if _, err := Parse(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestHowSoonAChangeReachesAFormula(t *testing.T) {
	// a changes from 1997, and b never.
	for text, want := range map[string]int{
		"a + b": 1997, "b + k": Never, "a[y-2]": 1999, "total(a, y-2, y-1)": 1998, "total(a, first, y)": 1997,
		"total(a)": -Never, "total(a, 1995, 1996)": Never, "a[1996]": Never, "a[1997]": -Never,
		"total(b - average(a), 1995, 1995)": -Never, "total(a - average(b), 1995, 1995)": Never,
	} {
		source, _ := simple.source(true)
		c, err := NewEvaluator(source).Formula(MustParse(text))
		testkit.Must(t, err)
		change := Influence{From: func(name Name) int { return map[Name]int{"a": 1997, "b": Never}[name] }}
		if got := change.On(c); got != want {
			t.Errorf("%s: got %d, want %d", text, got, want)
		}
	}
}

func TestHeldIsNoLessThanWhatIsKept(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		source, run := simple.source(true)
		e := NewEvaluator(source)
		f := MustParse(randomFormula(r, 3, []string{"a", "b"}))
		c, err := e.Formula(f)
		if err != nil {
			return
		}
		run(func(year int) {
			if c.Yearly {
				c.At(year)
			}
			e.EndYear(year)
		})
		made := e.Pool.MostInUse()
		if made > e.Held() {
			r.Fatalf("%s made %d columns, and Held is %d", f.Text, made, e.Held())
		}
	})
}
