// Package equations runs a model: lines such as "ssb = sum(n * fecundity)", in the language of formulas,
// with ages, their own past, random numbers and solve.
//
// A line is expanded into a plain formula for each age, which package formula then works out. For the
// projected years those formulas are steps of a scenario. For a year of the past, each value that no table
// has is expanded into a formula of earlier ones. A fit through a model is all past.
package equations

import (
	"errors"
	"fmt"
	"slices"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/step"
)

// Name is that of a line, a parameter or a quantity.
type Name = formula.Name

// Limits on a model, which are checked before memory is taken.
const (
	MostLines = 1000
	MostAges  = 200
	// mostTerms bounds the operations that the lines come to, over all ages and all the years of the past.
	mostTerms = 1_000_000
	// mostDepth bounds a chain of operations that each need the next, which is followed by recursion.
	mostDepth = 100_000
)

// Line is one equation.
type Line struct {
	Name Name
	// When is the year in brackets on the left, or nil for the line of every other year.
	When    *formula.Node
	Formula *formula.Formula
	Place   fault.Place
	// Origin is the model, the rule or the preset that it belongs to.
	*Origin

	// Tense limits the years in which the line holds.
	Tense Tense
	// Within, if not nil, is the range that the value may not leave.
	Within *Range
	// Unless names a quantity. Where that is 0 the line has no value, and needs none.
	Unless Name
	// Purposes names the random numbers of each of its random calls. By default they belong to the line's name.
	Purposes []string
}

// Origin is what some lines have in common.
type Origin struct {
	// Who names it in messages, as in "model hake".
	Who string
	// Sections are those of the study that it rests on.
	Sections   []string
	Parameters Parameters
	// Fit, if not nil, gave some of the parameters.
	Fit *step.Fit
	// Fitted means that its first year is the system's Fitted, if there is one. A rule's is always the projection's.
	Fitted bool
	// IsRule means that no solve goes through both its lines and a model's, since a manager knows neither those nor their outcome.
	IsRule bool
	// HasAges means that age is a word of its lines.
	HasAges bool
	// Preset means that the program supplies the lines. What they make of the past is then no result.
	Preset bool
}

// Tense says in which years a line holds.
type Tense int

// The tenses.
const (
	Always Tense = iota
	Future       // only in the projected years
	Past         // only in the years before them
)

// Range is the values that a line may have, and what to tell an author whose line has another.
type Range struct {
	Least, Most float64
	Remedy      string
}

// Parameters are numbers by name.
type Parameters map[Name]Parameter

// Parameter is one number, or one for each age, or one for each draw.
type Parameter struct {
	Values []float64
	ByAge  bool
}

// Number is a parameter that is the same for all ages and draws.
func Number(x float64) Parameter { return Parameter{Values: []float64{x}} }

// ParametersOf gives a fit's, draw by draw.
func ParametersOf(fit step.Fit) Parameters {
	all := Parameters{}
	for k, name := range fit.Names {
		values := make([]float64, len(fit.Parameters))
		for draw, theta := range fit.Parameters {
			values[draw] = theta[k]
		}
		all[Name(name)] = Parameter{Values: values}
	}
	return all
}

// Left is the line's left side, without its spacing.
func (l *Line) Left() string {
	return (&formula.Node{Kind: formula.Variable, Word: string(l.Name), Args: l.index()}).String()
}

func (l *Line) index() []*formula.Node {
	if l.When == nil {
		return nil
	}
	return []*formula.Node{l.When}
}

// Variables lists each use of a name that is no word of the language, nor one of the line's parameters.
func (l *Line) Variables() []*formula.Node {
	return slices.DeleteFunc(l.Formula.Variables(), func(v *formula.Node) bool {
		_, isParameter := l.Parameters[Name(v.Word)]
		return isParameter || l.isAge(v)
	})
}

func (l *Line) isAge(n *formula.Node) bool {
	_, isParameter := l.Parameters[ageWord]
	return l.HasAges && n.Kind == formula.Variable && n.Word == ageWord && !isParameter
}

// From returns copies of some lines that have another origin.
func From(origin *Origin, lines ...*Line) []*Line {
	copies := make([]*Line, len(lines))
	for i, l := range lines {
		copies[i] = new(*l)
		copies[i].Origin = origin
	}
	return copies
}

// what names the line in a message.
func (l *Line) what() string { return fmt.Sprintf("the %s of %s", shown(l.Name), l.Who) }

// fault places an error at the line, and at its character if it has one.
func (l *Line) fault(err error) error {
	if _, placed := errors.AsType[lineError](err); placed {
		return err
	}
	return lineError{l.Place.Errorf("%s: %w", l.what(), l.Formula.Locate(err))}
}

// lineError is an error that names its line already.
type lineError struct{ error }

func (e lineError) Unwrap() error { return e.error }

func errorAt(n *formula.Node, format string, args ...any) error {
	return &formula.Error{At: n.At, Cause: fmt.Errorf(format, args...)}
}
