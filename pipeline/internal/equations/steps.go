package equations

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/step"
)

// maker makes a name in the projected years.
type maker struct {
	name Name
	// line is the name's first, or for a call of once the line that holds it.
	line *Line
	once *formula.Node
	ages []int
	// years are those that have a formula of their own.
	years []int
}

// variant is a maker's formulas for a year, or for all the others.
type variant struct {
	*formula.Column
	line        *Line
	first, last int
	needs       []Name
}

// declare adds the makers of a name, if any of its lines holds in a projected year.
func (r *Run) declare(name Name) error {
	var lines []*Line
	for _, l := range r.lines[name] {
		if l.Tense != Past && (l.When == nil || r.isProjected(r.years[l])) {
			lines = append(lines, l)
		}
	}
	if lines == nil {
		return nil
	}
	if r.setup.Find(name) != nil {
		return lines[0].fault(errors.New("the scenario generates it too; remove the line, or take it out of the scenario"))
	}
	own := &maker{name: name, line: lines[0], ages: r.ages(r.byAge[name])}
	dated := lines
	if slices.ContainsFunc(lines, func(l *Line) bool { return l.Formula.Root.Word == "solve" }) {
		dated = r.Lines // since any of them may lie between the solve and its gap
	}
	for _, l := range dated {
		if r.isProjected(r.years[l]) && !slices.Contains(own.years, r.years[l]) {
			own.years = append(own.years, r.years[l])
		}
	}
	r.add(own)
	for _, l := range lines {
		for _, call := range calls(l.Formula.Root, isOnce) {
			if r.keepsInLine(l, call) {
				ages := r.ages(r.varies(call, l, r.byAge))
				r.add(&maker{name: onceName(l, r.years[l], call), line: l, once: call, ages: ages, years: []int{r.First}})
			}
		}
	}
	return nil
}

func (r *Run) isProjected(year int) bool { return year >= r.First && year <= r.Last }

func (r *Run) add(m *maker) {
	for _, age := range m.ages {
		if age == NoAge {
			r.passing[m.name] = r.setup.Column(m.name)
		} else {
			r.passing[atAge(m.name, age)] = []float64{} // see room
		}
	}
	r.made = append(r.made, m)
}

// Steps gives one for each name that the lines make.
func (r *Run) Steps() (steps []step.Step, err error) {
	var who string // the origin of the line that is being worked out
	e := r.setup.Evaluator(r.source(), func() string { return who })
	e.OnSolved = r.countSolved
	var faults fault.List
	for _, m := range r.made {
		next, err := r.step(e, m, &who)
		faults.Add(err)
		steps = append(steps, next)
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	r.warnOfIdleLines()
	r.warnOfUnobserved()
	if r.bindPast() {
		for i := range steps {
			steps[i].Seeded = nil
		}
	}
	if values := r.byDraw.Held() * r.byDraw.Size; values > formula.MostHeld {
		return nil, fmt.Errorf("the past of its equations would hold %d values for each of %d draws, %s; "+
			"give the model a later start, or use fewer draws", r.byDraw.Held(), r.byDraw.Size, formula.OverLimit(values))
	}
	return steps, nil
}

// bindPast makes ready the values of the year before the first, and of any earlier one that has its own line, so
// that their memory is counted before it is taken. It says whether a random number reaches any of them.
func (r *Run) bindPast() (random bool) {
	for _, m := range r.made {
		if m.once != nil || m.line.Preset {
			continue
		}
		for _, l := range r.lines[m.name] {
			year := r.First - 1
			if r.isPast(r.years[l]) {
				year = r.years[l]
			}
			for _, age := range m.ages {
				if t, err := r.past.value(m.name, age, year); err == nil {
					r.evaluate(t)
					random = random || t.random
				}
			}
		}
	}
	return random
}

func (r *Run) step(e *formula.Evaluator, m *maker, who *string) (step.Step, error) {
	variants, err := r.variants(e, m)
	if err != nil {
		return step.Step{}, err
	}
	s := step.Step{What: m.line.what(), Place: m.line.Place, Basis: r.basis(m), NeedsIn: map[int][]Name{}}
	s.PlaceIn = map[int]fault.Place{}
	s.Makes = []Name{m.name}
	for _, age := range m.ages {
		if age != NoAge {
			s.Makes = append(s.Makes, atAge(m.name, age))
		}
	}
	for year, v := range variants {
		if year == otherYears {
			s.Needs, s.Place = v.needs, v.line.Place
		} else {
			s.NeedsIn[year], s.PlaceIn[year] = v.needs, v.line.Place
		}
	}
	room, err := r.room(e, m)
	if err != nil {
		return step.Step{}, m.line.fault(err)
	}
	warnsOfSign := slices.Contains(r.Amounts, m.name)
	s.Run = func(year int) error {
		v := cmp.Or(variants[year], variants[otherYears])
		*who = v.line.Who
		columns := room(year)
		complete := v.Into(year, columns...)
		if warnsOfSign && r.warnOfNegative(m, v.line, year, columns) {
			warnsOfSign = false
		}
		return cmp.Or(r.check(m, v, year, columns, complete), r.fault)
	}
	s.Seeded = func(reads *formula.Influence) int {
		first := formula.Never
		for _, v := range variants {
			from := max(reads.On(v.Column), v.first)
			if v.line.Unless != "" {
				from = min(from, reads.From(v.line.Unless))
			}
			if from <= v.last {
				first = min(first, from)
			}
		}
		return first
	}
	if fit := m.line.Fit; fit != nil && m.line.Preset && !strings.HasPrefix(string(m.name), hidden) {
		return step.Watch(r.setup, *fit, s)
	}
	return s, nil
}

// room gives the columns that a maker writes in a year. Only the lines read a name's ages, so their
// evaluator holds those, and the frame does not.
func (r *Run) room(e *formula.Evaluator, m *maker) (func(year int) [][]float64, error) {
	if m.ages[0] == NoAge {
		return func(int) [][]float64 { return [][]float64{r.passing[m.name]} }, nil
	}
	var ages []*formula.Column
	for _, age := range m.ages {
		c, err := e.Quantity(atAge(m.name, age))
		if err != nil {
			return nil, err
		}
		ages = append(ages, c)
	}
	return func(year int) (columns [][]float64) {
		for _, c := range ages {
			columns = append(columns, c.Room(year))
		}
		return columns
	}, nil
}

// variants binds a maker's formulas, by year.
func (r *Run) variants(e *formula.Evaluator, m *maker) (map[int]*variant, error) {
	all := map[int]*variant{}
	for year := r.First; year <= r.Last; year++ {
		key := otherYears
		if slices.Contains(m.years, year) {
			key = year
		}
		if all[key] == nil {
			all[key] = &variant{first: year}
		}
		all[key].last = year
	}
	for _, year := range slices.Sorted(maps.Keys(all)) {
		v := all[year]
		v.line = m.line
		if m.once == nil {
			v.line = cmp.Or(r.line(m.name, year), m.line)
		}
		if err := r.bind(e, m, v, year); err != nil {
			return nil, v.line.fault(err)
		}
	}
	return all, nil
}

func (r *Run) bind(e *formula.Evaluator, m *maker, v *variant, year int) (err error) {
	x := r.expander(v.line, year, false)
	trees := make([]*formula.Node, len(m.ages))
	for k, age := range m.ages {
		if trees[k], err = r.tree(x, m, age); err != nil {
			return err
		}
	}
	if v.Column, err = e.Batch(v.first, v.last, trees...); err != nil {
		return err
	}
	v.needs, err = v.Needs(v.first)
	if v.line.Unless != "" {
		v.needs = append(v.needs, v.line.Unless)
	}
	return err
}

// tree is the formula of one age in the expander's year.
func (r *Run) tree(x *expander, m *maker, age int) (*formula.Node, error) {
	root := x.line.Formula.Root
	switch {
	case m.once != nil && x.year == otherYears:
		kept := variable(atAge(m.name, age))
		kept.Args = []*formula.Node{formula.YearNode(-1, true)}
		return kept, nil
	case m.once != nil:
		root = m.once.Args[0]
	case r.line(m.name, x.year) == nil || x.line.Formula == FromTable:
		input, err := r.table(m.name, age)
		if err != nil {
			return nil, fmt.Errorf("it has no line for every year, and %w", err)
		}
		return r.input("a table's "+atAge(m.name, age), input), nil
	}
	t, err := x.expand(root, age)
	return t.Node, err
}

// FromTable is the formula of a line that takes its name from a table.
var FromTable = formula.MustParse("0")

// check refuses a value that is missing, or out of its line's range.
func (r *Run) check(m *maker, v *variant, year int, columns [][]float64, complete bool) error {
	line := v.line
	if complete && line.Within == nil && line.Unless == "" {
		return nil
	}
	unless := r.setup.Find(line.Unless)
	for k, values := range columns {
		what := atAge(Name(line.what()), m.ages[k])
		for i, x := range values {
			switch {
			case unless != nil && unless[i] == 0:
				values[i] = math.NaN()
			case math.IsNaN(x):
				return line.Place.Errorf("%s has no value in %d of simulation %d, because %s", what, year, i+1, v.WhyMissing(year, i))
			case line.Within != nil && (x < line.Within.Least || x > line.Within.Most):
				return line.Place.Errorf("%s is %.6g in %d of simulation %d; %s", what, x, year, i+1, line.Within.Remedy)
			}
		}
	}
	return nil
}

// warnOfNegative tells of a year's first negative value, and says whether there is one.
func (r *Run) warnOfNegative(m *maker, line *Line, year int, columns [][]float64) bool {
	for k, values := range columns {
		if i := slices.IndexFunc(values, func(x float64) bool { return x < 0 }); i >= 0 {
			r.setup.Warn(fmt.Sprintf("%s is %.6g in %d of simulation %d, and an amount cannot be negative; check its line (%s)",
				atAge(Name(line.what()), m.ages[k]), values[i], year, i+1, line.Place))
			return true
		}
	}
	return false
}

// basis gathers what all of a name's lines read, and what those of names that have only a past do.
func (r *Run) basis(m *maker) (b step.Basis) {
	general := r.line(m.name, otherYears)
	if b.FromTable = m.once == nil && (general == nil || general.Formula == FromTable); b.FromTable {
		b.Reads = []Name{m.name}
	}
	for waiting := []Name{m.line.Name}; len(waiting) > 0; waiting = waiting[1:] {
		for _, l := range r.lines[waiting[0]] {
			b.Sections = append(b.Sections, l.Sections...)
			if l.Fit != nil {
				b.FitID = l.Fit.ID
			}
			for _, v := range l.Variables() {
				name := Name(v.Word)
				if slices.Contains(b.Reads, name) {
					continue
				}
				b.Reads = append(b.Reads, name)
				if !slices.ContainsFunc(r.made, func(m *maker) bool { return m.name == name }) {
					waiting = append(waiting, name)
				}
			}
		}
	}
	return b
}
