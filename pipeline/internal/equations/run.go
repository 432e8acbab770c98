package equations

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/vector"
	"agulhas/pipeline/internal/schema/step"
)

// Run is a system in a scenario. Its lines make columns of the frame.
type Run struct {
	*plan
	setup step.Setup
	// made lists the names that it makes, with those of the lines that keep what once gives.
	made []*maker
	// byColumn has the name and the age of each of their columns.
	byColumn map[Name]column
	// passing has what each of the columns that it makes holds in the year under way.
	passing map[Name][]float64
	// byDraw and bySimulation work out the past: what no random number reaches, and the rest.
	byDraw, bySimulation *formula.Evaluator
	solved               map[*Line]*count
	// fault is the first that a line met in a year of the past that was read.
	fault error
}

type column struct {
	name Name
	age  int
}

// count is of the values that a line has solved for.
type count struct{ rootless, all int }

// Prepare adds the system's columns to the frame, so that other steps can read them. Steps must follow.
func Prepare(s step.Setup, system System) (*Run, error) {
	m, err := newPlan(system, Setting{
		Earliest: s.Source.Earliest, First: s.Source.First, Last: s.Source.Last,
		Table: s.Table, Definition: s.Source.Definition, Seed: s.Seed,
		Made: func(name Name) bool { return s.Find(name) != nil },
	})
	if err != nil {
		return nil, err
	}
	r := &Run{plan: m, setup: s, byColumn: map[Name]column{}, passing: map[Name][]float64{}, solved: map[*Line]*count{}}
	r.byDraw, r.bySimulation = m.past.evaluator(r.period()), m.past.evaluator(s.Simulations())
	r.byDraw.OnSolved, r.bySimulation.OnSolved = r.countSolved, r.countSolved
	s.Hold(r.bySimulation)
	for _, name := range m.names {
		for _, age := range m.ages(m.byAge[name]) {
			r.byColumn[atAge(name, age)] = column{name, age}
		}
		if err := r.declare(name); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// period is the number of simulations after which their tables and parameters repeat.
func (r *Run) period() int {
	period := r.setup.Draws
	for _, l := range r.Lines {
		for _, p := range l.Parameters {
			switch draws := len(p.Values); {
			case p.ByAge || period%draws == 0:
			case draws%period == 0:
				period = draws
			default:
				return r.setup.Simulations()
			}
		}
	}
	return min(period, r.setup.Simulations())
}

func (r *Run) countSolved(call *formula.Node, rootless, all int) {
	line := r.solves[call]
	if r.solved[line] == nil {
		r.solved[line] = new(count)
	}
	r.solved[line].rootless += rootless
	r.solved[line].all += all
}

// Notes says how often each solve found no root, and whether a fit's estimates are taken as certain.
// It is for when the projection has ended.
func (r *Run) Notes() (notes []string) {
	if i := slices.IndexFunc(r.Lines, r.isFitted); i >= 0 && len(r.Lines[i].Fit.Parameters) == 1 {
		notes = append(notes, fmt.Sprintf("fit %s has no draws, so the projection leaves out the uncertainty of its estimates", r.Lines[i].Fit.ID))
	}
	for _, l := range r.Lines {
		if n := r.solved[l]; n != nil && n.rootless > 0 {
			notes = append(notes, fmt.Sprintf("%s has no root between its ends in %d of %d simulated years, "+
				"and is the nearer end there", l.what(), n.rootless, n.all))
		}
	}
	return notes
}

// Value gives each draw's value of a name in a year of the past.
func (r *Run) Value(name Name, year int) ([]float64, error) {
	t, err := r.past.value(name, NoAge, year)
	if err != nil {
		return nil, err
	}
	return r.evaluate(t).At(0), nil
}

// evaluate binds a term of the past, all of whose names are known.
func (r *Run) evaluate(t term) *formula.Column {
	e := r.byDraw
	if t.random {
		e = r.bySimulation
	}
	c, err := e.Formula(&formula.Formula{Root: t.Node})
	if err != nil {
		panic(fmt.Sprintf("the past was written out, and cannot be worked out: %v", err))
	}
	return c
}

// ofPast offers a term of the past to the projection. A year whose line has a fault is no gap, to be passed over.
func (r *Run) ofPast(find func(year int) (term, error)) *formula.Input {
	return &formula.Input{
		Has: func(year int) bool {
			_, err := find(year)
			return !isLacking(err)
		},
		Fill: func(year int, out []float64) {
			t, err := find(year)
			if err != nil {
				r.fault = cmp.Or(r.fault, err)
				t = constant(math.NaN())
			}
			vector.Repeat(out, copy(out, r.evaluate(t).At(0)))
		},
		Why: func(year, simulation int) string {
			t, err := find(year)
			if err != nil {
				return err.Error()
			}
			c := r.evaluate(t)
			return c.WhyMissing(0, simulation%len(c.At(0)))
		},
	}
}

// WithPast gives a source whose names have the past that the equations fill in. Without presets, theirs are left as they are.
func (r *Run) WithPast(s formula.Source, presets bool) formula.Source {
	others := s.Input
	s.Earliest = r.Earliest
	s.Input = func(name Name) (*formula.Input, error) {
		c, isOwn := r.byColumn[name]
		if !isOwn || !presets && r.lines[c.name][0].Preset {
			return others(name)
		}
		input := r.ofPast(func(year int) (term, error) { return r.past.value(c.name, c.age, year) })
		input.Passing = r.setup.Find(name)
		if c.age != NoAge {
			input.Passing = r.passing[name]
		}
		return input, nil
	}
	return s
}

// source is what the lines read: the scenario, and the names that their expansion made up.
func (r *Run) source() formula.Source {
	s := r.WithPast(r.setup.Source, true)
	others := s.Input
	s.Input = func(name Name) (*formula.Input, error) {
		if input := r.inputs[name]; input != nil {
			return input, nil
		}
		if r.past.formulas[name] != nil {
			t := r.past.values[name].term
			input := r.ofPast(func(int) (term, error) { return t, nil })
			input.Yearless, input.Random = true, t.random
			return input, nil
		}
		if idle, ok := r.Idle[name]; ok {
			input := r.ofPast(func(year int) (term, error) { return r.past.value(name, NoAge, year) })
			input.Passing = slices.Repeat([]float64{idle}, s.Size)
			return input, nil
		}
		if _, hasLine := r.byColumn[name]; !hasLine && r.passing[name] != nil { // it keeps what once gives
			return &formula.Input{Passing: r.passing[name], Has: func(int) bool { return false }}, nil
		}
		return others(name)
	}
	return s
}
