package equations

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/step"
)

const (
	first, last      = 2001, 2004
	youngest, oldest = 1, 3
	draws            = 2
	// tabled is the one year in which a table has x0.
	tabled = first - 1
)

var weights = []float64{0.5, 0.25, 2}

func inTable(year, draw int) float64 { return float64((year*(3+draw))%7) - 2.5 }

// table has b in every year, and x0 in one.
func table(name Name, age int) (*formula.Input, error) {
	if name != "b" && name != "x0" || age != NoAge {
		return nil, fmt.Errorf("no table has %s", name)
	}
	return &formula.Input{
		Draws: draws,
		Has:   func(year int) bool { return name == "b" && year > 1980 || year == tabled },
		Fill: func(year int, out []float64) {
			for i := range out {
				out[i] = inTable(year, i%draws)
			}
		},
	}, nil
}

// project runs some lines, with a simulation for each draw, and hands over the frame in each year.
func project(text string, eachYear func(year int, frame *step.Frame)) error {
	origin := &Origin{Who: "model m", HasAges: true, Parameters: Parameters{"w": {Values: weights, ByAge: true}, "k": Number(2)}}
	lines, err := Parse(fault.Excerpt{Text: text}, origin)
	if err != nil {
		return err
	}
	frame := step.NewFrame(draws)
	run, err := Prepare(step.Setup{
		Frame: frame, Last: first - 1, Draws: draws, Table: table, Warn: func(string) {},
		Source: formula.Source{
			Size: draws, First: first, Last: last, Earliest: 1990,
			Definition: func(Name) *formula.Formula { return nil },
			Input:      func(name Name) (*formula.Input, error) { return table(name, NoAge) },
			Rerun:      func() (formula.Source, func(func(int))) { panic("a line cannot wait for later years") },
		},
	}, System{Lines: lines, Ages: []int{youngest, oldest}})
	if err != nil {
		return err
	}
	steps, err := run.Steps()
	if err != nil {
		return err
	}
	schedule, err := step.NewSchedule(steps)
	for year := first; year <= last && err == nil; year++ {
		if err = schedule.Run(year); err == nil {
			eachYear(year, frame)
			frame.EndYear(year)
		}
	}
	return err
}

// cell is where a scalar is wanted.
type cell struct{ year, age, draw int }

func (c cell) in(year int) cell { return cell{year, c.age, c.draw} }
func (c cell) at(age int) cell  { return cell{c.year, age, c.draw} }

// expression is a formula as it is written, and what it means.
type expression struct {
	text string
	of   func(cell) float64
}

// scalarModel is random lines for x0, x1 and so on. In the same year each uses only those before it.
type scalarModel struct {
	*rapid.T
	byAge   []bool
	general []expression
	dated   []map[int]expression
	known   []map[cell]float64
}

func (m *scalarModel) between(least, most int) int { return rapid.IntRange(least, most).Draw(m.T, "") }

func (m *scalarModel) value(i int, c cell) float64 {
	if !m.byAge[i] {
		c.age = 0
	}
	if i == 0 && c.year == tabled {
		return inTable(c.year, c.draw)
	}
	if _, ok := m.known[i][c]; !ok {
		line, isDated := m.dated[i][c.year]
		if !isDated {
			line = m.general[i]
		}
		m.known[i][c] = line.of(c)
	}
	return m.known[i][c]
}

// name is the i-th at a lag, and at one age if it has ages and none are wanted.
func (m *scalarModel) name(i, lag int, byAge bool) expression {
	text := fmt.Sprintf("x%d[y-%d]", i, lag)
	if lag == 0 {
		text = fmt.Sprint("x", i)
	}
	if m.byAge[i] && !byAge {
		age := m.between(youngest, oldest)
		return expression{fmt.Sprintf("at(%s, %d)", text, age), func(c cell) float64 { return m.value(i, c.in(c.year-lag).at(age)) }}
	}
	return expression{text, func(c cell) float64 { return m.value(i, c.in(c.year-lag)) }}
}

// given uses no line.
func (m *scalarModel) given(byAge bool) expression {
	switch kind := m.between(0, 4); {
	case kind == 0:
		return expression{"b", func(c cell) float64 { return inTable(c.year, c.draw) }}
	case kind == 1:
		return expression{"(y - first)", func(c cell) float64 { return float64(c.year - first) }}
	case kind == 2 && byAge:
		return expression{"b[y - age]", func(c cell) float64 { return inTable(c.year-c.age, c.draw) }}
	case kind == 3 && byAge:
		return expression{"age", func(c cell) float64 { return float64(c.age) }}
	}
	n := m.between(0, 2)
	return expression{fmt.Sprint(n), func(cell) float64 { return float64(n) }}
}

func (m *scalarModel) leaf(line int, byAge bool) expression {
	kind := m.between(0, 5)
	switch {
	case kind == 0:
		return m.given(byAge)
	case kind == 1:
		x := m.given(byAge)
		text := []string{"once(%s)", "lowest(once(%s), y-2, y-1)"}[m.between(0, 1)]
		return expression{fmt.Sprintf(text, x.text), func(c cell) float64 { return x.of(c.in(first)) }}
	case kind == 2 || line == 0:
		return m.name(m.between(0, len(m.byAge)-1), m.between(1, 2), byAge)
	}
	i := m.between(0, line-1)
	x := m.name(i, 0, byAge)
	switch {
	case kind == 3 && byAge:
		return expression{fmt.Sprintf("x%d[y - age + 1]", i), func(c cell) float64 { return m.value(i, c.in(c.year-c.age+1)) }}
	case kind == 4:
		return expression{"average(" + x.text + ", y-2, y-1)", func(c cell) float64 { return (x.of(c.in(c.year-2)) + x.of(c.in(c.year-1))) / 2 }}
	}
	return x
}

func weighted(x expression) expression {
	return expression{"(w * " + x.text + ")", func(c cell) float64 { return weights[c.age-youngest] * x.of(c) }}
}

func (m *scalarModel) expression(line, depth int, byAge bool) expression {
	if depth == 0 {
		return m.leaf(line, byAge)
	}
	next := func(byAge bool) expression { return m.expression(line, m.between(0, depth-1), byAge) }
	kind := m.between(0, 6)
	if kind == 0 {
		x := weighted(next(true))
		return expression{"sum" + x.text, func(c cell) float64 { return x.of(c.at(1)) + x.of(c.at(2)) + x.of(c.at(3)) }}
	}
	a := next(byAge)
	if kind == 1 && byAge {
		young := next(false)
		return expression{"older(" + a.text + ", " + young.text + ")", func(c cell) float64 {
			switch c.age {
			case youngest:
				return young.of(c)
			case oldest:
				return a.of(c.at(oldest-1)) + a.of(c)
			}
			return a.of(c.at(c.age - 1))
		}}
	}
	b := next(byAge)
	switch kind {
	case 2:
		test := m.given(byAge)
		return expression{fmt.Sprintf("ifelse(%s > 1, %s, %s)", test.text, a.text, b.text), func(c cell) float64 {
			if test.of(c) > 1 {
				return a.of(c)
			}
			return b.of(c)
		}}
	case 3:
		return expression{fmt.Sprintf("min(%s, %s)", a.text, b.text), func(c cell) float64 { return min(a.of(c), b.of(c)) }}
	case 4:
		return expression{fmt.Sprintf("(%s * clamp(%s, -1, 1))", a.text, b.text), func(c cell) float64 {
			return a.of(c) * max(-1, min(1, b.of(c)))
		}}
	}
	return expression{fmt.Sprintf("(%s - %s / k)", a.text, b.text), func(c cell) float64 { return a.of(c) - b.of(c)/2 }}
}

// write makes the i-th name's lines. They start four years before the first, so that two years of the past are worked out.
func (m *scalarModel) write(i int) (lines []string) {
	x := m.expression(i, 3, m.byAge[i])
	switch {
	case m.byAge[i]:
		x = weighted(x)
	case m.between(0, 2) == 0:
		offset := x
		lines = append(lines, fmt.Sprintf("parts%d = w * x%[1]d", i), fmt.Sprintf("gap%d = sum(parts%[1]d) - %s", i, offset.text))
		x = expression{fmt.Sprintf("solve(gap%d, -1, 3)", i), func(c cell) float64 { return max(-1, min(3, offset.of(c)/2.75)) }}
	}
	m.general = append(m.general, x)
	lines = append(lines, fmt.Sprintf("x%d = %s", i, x.text))
	m.dated = append(m.dated, map[int]expression{})
	for year := first - 4; year <= last; year++ {
		switch {
		case year < first-2:
			m.dated[i][year] = m.given(m.byAge[i])
		case m.between(0, 5) == 5:
			m.dated[i][year] = m.expression(i, 1, m.byAge[i])
		default:
			continue
		}
		lines = append(lines, fmt.Sprintf("x%d[first%+d] = %s", i, year-first, m.dated[i][year].text))
	}
	return lines
}

func TestRandomModelsAgreeWithAScalarEvaluator(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		m := &scalarModel{T: t, byAge: append([]bool{false}, rapid.SliceOfN(rapid.Bool(), 1, 4).Draw(t, "by age")...)}
		var lines []string
		for i := range m.byAge {
			m.known = append(m.known, map[cell]float64{})
			lines = append(lines, m.write(i)...)
			for age := youngest; age <= oldest; age++ {
				lines = append(lines, fmt.Sprintf("x%d_%d = at(x%[1]d, %[2]d)", i, age))
			}
		}
		text := strings.Join(rapid.Permutation(lines).Draw(t, "order"), "\n")
		err := project(text, func(year int, frame *step.Frame) {
			for i := range m.byAge {
				for age := youngest; age <= oldest; age++ {
					name := Name(fmt.Sprintf("x%d_%d", i, age))
					for draw := range draws {
						got, want := frame.Find(name)[draw], m.value(i, cell{year, age, draw})
						if !(math.Abs(got-want) <= 1e-9*(1+math.Abs(want))) {
							t.Fatalf("%s is %g in %d of draw %d, want %g, from\n%s", name, got, year, draw, want, text)
						}
					}
				}
			}
		})
		if err != nil {
			t.Fatalf("%v, from\n%s", err, text)
		}
	})
}

// Any text is refused, or else gives finite numbers.
func FuzzLines(f *testing.F) {
	for _, text := range []string{
		"n[first] = w\nn = older(n[y-1] * exp(-k), b) # a comment\nx = sum(\n n * age) + at(n, 2)",
		"x = solve(c - b, 0, 9)\nc = sum(w * x)\nc[2002] = x\nz = x[y-2]",
		"x = once(normal(w)) + lognormal(k) * uniform()\nz = x[y - age]",
		"x = quantile(b, uniform(), 1991, 1999) + resample(z, first-3, first-1)\nz = b[y-1] / b[1995]",
		"x[first-2] = 1\nx = ifelse(y > 2002, average(x, y-2, y-1), total(once(b), first, y))\nz = ever(x > 1, 1999, 2000)",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_ = project(text, func(year int, frame *step.Frame) {
			for _, name := range frame.Names() {
				if x := frame.Find(name)[0]; math.IsNaN(x) || math.IsInf(x, 0) {
					t.Errorf("%s is %g in %d", name, x, year)
				}
			}
		})
	})
}
