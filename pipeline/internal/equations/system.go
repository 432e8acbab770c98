package equations

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/step"
)

// System is all the lines of a scenario or a fit: a model's, a harvest rule's and those of any presets.
type System struct {
	Lines []*Line
	// Ages is the first and the last, or empty.
	Ages []int
	// InTablesByAge says whether the study's tables give a name by age. It may be nil.
	InTablesByAge func(Name) bool
	// Idle gives the future of some names that nothing makes, as tac is 0 with no harvest.
	Idle map[Name]float64
	// Amounts lists the names whose first negative value gets a warning.
	Amounts []Name
	// Observed lists the names that a rule takes for observations.
	Observed []Name
	// Fitted is the first year of the fit that the model is conditioned on, or 0. That year is
	// then its first, and the past has no random numbers.
	Fitted int
}

// NoAge is the one age of what has none.
const NoAge = step.NoAge

// ByAge finds the names of the lines that have a value for each age.
func (s System) ByAge() map[Name]bool {
	byAge := map[Name]bool{}
	for changed := true; changed; {
		changed = false
		for _, l := range s.Lines {
			if !byAge[l.Name] && (s.inTables(l.Name) || s.varies(l.Formula.Root, l, byAge)) {
				byAge[l.Name], changed = true, true
			}
		}
	}
	return byAge
}

func (s System) inTables(name Name) bool { return s.InTablesByAge != nil && s.InTablesByAge(name) }

// varies says whether a part of a line goes by age, given the names that do.
func (s System) varies(n *formula.Node, l *Line, byAge map[Name]bool) bool {
	return s.variesBy(n, l, byAge, func(arg *formula.Node) bool { return s.varies(arg, l, byAge) })
}

// variesBy is varies, given a way to ask the same of the part's arguments.
func (s System) variesBy(n *formula.Node, l *Line, byAge map[Name]bool, varies func(*formula.Node) bool) bool {
	if n.Kind == formula.Call {
		switch n.Word {
		case "sum", "at":
			return false
		case "older":
			return true
		}
	}
	if n.Kind == formula.Variable {
		name := Name(n.Word)
		if p, isParameter := l.Parameters[name]; isParameter {
			return p.ByAge
		}
		if l.isAge(n) || byAge[name] || s.inTables(name) {
			return true
		}
	}
	return slices.ContainsFunc(n.Args, varies)
}

// Setting is what a system's lines are worked out in.
type Setting struct {
	// First and Last are the projected years, and Earliest is the first of the tables.
	Earliest, First, Last int
	// Table gives what the tables have of a name, at an age or at NoAge.
	Table func(name Name, age int) (*formula.Input, error)
	// Definition gives the formula of a derived quantity, or nil.
	Definition func(Name) *formula.Formula
	// Made says whether some step makes a name. It is nil in a fit.
	Made func(Name) bool
	Seed noise.Seed
}

// plan is a system in its setting.
type plan struct {
	System
	Setting
	byAge map[Name]bool
	// names lists those of the lines, in order, and lines has each one's.
	names []Name
	lines map[Name][]*Line
	years map[*Line]int // of each line that has one
	// varying and randomCalls remember what is asked of a line again for each age and year.
	varying     map[nodeOf]bool
	randomCalls map[*Line][]*formula.Node

	// inputs has the names that expansion makes up: random numbers, parameters by draw, and values of the past.
	inputs map[Name]*formula.Input
	// solves has the line of each call of solve.
	solves map[*formula.Node]*Line
	past   *history
	// terms counts the operations that have been written out, and nesting those that are under way.
	terms, nesting int
}

// nodeOf is a part of a line. Models that are alike share the parts, and not the parameters.
type nodeOf struct {
	node   *formula.Node
	origin *Origin
}

// isFitted holds for a line of a model that is being fitted, or that is conditioned on a fit.
func (m *plan) isFitted(l *Line) bool { return m.Fitted != 0 && l.Fitted }

// start is the year that first means in a line.
func (m *plan) start(l *Line) int {
	if m.isFitted(l) {
		return m.Fitted
	}
	return m.First
}

func (m *plan) isPast(year int) bool { return year != otherYears && year < m.First }

func newPlan(s System, setting Setting) (*plan, error) {
	m := &plan{
		System: s, Setting: setting, byAge: s.ByAge(),
		lines: map[Name][]*Line{}, years: map[*Line]int{},
		varying: map[nodeOf]bool{}, randomCalls: map[*Line][]*formula.Node{},
		inputs: map[Name]*formula.Input{}, solves: map[*formula.Node]*Line{},
	}
	m.Earliest = min(m.Earliest, cmp.Or(s.Fitted, setting.First))
	for _, l := range s.Lines {
		if err := m.add(l); err != nil {
			return nil, l.fault(err)
		}
	}
	m.past = newHistory(m)
	return m, nil
}

func (m *plan) add(l *Line) (err error) {
	if m.byAge[l.Name] && m.Ages == nil {
		return errors.New("it goes by age, and the model has no ages; add them, as in ages = [0, 20]")
	}
	if l.When != nil {
		if m.years[l], _, err = formula.YearOf(l.When, m.start(l), m.Last); err != nil {
			return err
		}
		m.Earliest = min(m.Earliest, m.years[l])
	}
	for _, other := range m.lines[l.Name] {
		if m.years[other] == m.years[l] && (other.Tense == Past) == (l.Tense == Past) {
			return fmt.Errorf("%s has a line for the same years (%s); keep one", other.Who, other.Place)
		}
	}
	if m.lines[l.Name] == nil {
		m.names = append(m.names, l.Name)
	}
	m.lines[l.Name] = append(m.lines[l.Name], l)
	return nil
}

// otherYears stands for every projected year that has no line of its own.
const otherYears = 0

// line gives the one that holds for a name in a year, or nil.
func (m *plan) line(name Name, year int) (found *Line) {
	isPast := m.isPast(year)
	for _, l := range m.lines[name] {
		switch {
		case l.Tense == Past && !isPast, l.Tense == Future && isPast:
		case l.When != nil:
			if m.years[l] == year {
				return l
			}
		case l.Tense != Always || found == nil:
			found = l
		}
	}
	return found
}

// ages lists those of a name that goes by age, and is otherwise just NoAge.
func (m *plan) ages(byAge bool) (all []int) {
	if !byAge {
		return []int{NoAge}
	}
	for age := m.Ages[0]; age <= m.Ages[1]; age++ {
		all = append(all, age)
	}
	return all
}

// atAge names one age of a name.
func atAge(name Name, age int) Name {
	if age == NoAge {
		return name
	}
	return name + " at age " + Name(strconv.Itoa(age))
}

// table is Table, for a name that must have the model's ages if it has any.
func (m *plan) table(name Name, age int) (*formula.Input, error) {
	if age == NoAge {
		return m.Table(name, age)
	}
	_, younger := m.Table(name, m.Ages[0]-1)
	_, older := m.Table(name, m.Ages[1]+1)
	if younger == nil || older == nil {
		age = math.MaxInt // which no table has, so that the error gives those that it has
	}
	input, err := m.Table(name, age)
	if errors.Is(err, step.ErrNoSuchAge) {
		err = wrongAges{fmt.Errorf("%w, and the model has %d–%d; make them agree", err, m.Ages[0], m.Ages[1])}
	}
	return input, err
}

// wrongAges is the error of a table whose ages are not the model's.
type wrongAges struct{ error }

// input gives a made-up name to some values.
func (m *plan) input(name Name, input *formula.Input) *formula.Node {
	m.inputs[name] = input
	return variable(name)
}

func variable(name Name) *formula.Node {
	return &formula.Node{Kind: formula.Variable, Word: string(name)}
}

// single is the one value of an input that is the same in every draw.
func single(input *formula.Input, year int) *formula.Node {
	value := []float64{0}
	input.Fill(year, value)
	return formula.Constant(value[0])
}
