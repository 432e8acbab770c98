// Package quantity describes what is estimated and projected.
package quantity

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/formula"
)

// Name identifies a quantity in a study, a table's header and a result.
type Name = formula.Name

// The quantities of any fishery: what a harvest rule sets, and what is caught.
const (
	TAC   Name = "tac"
	Catch Name = "catch"
)

// Range is the values that a quantity can take.
type Range string

// The ranges. The zero value counts as Real.
const (
	Real       Range = "real"
	Amount     Range = "amount"     // 0 or more
	Proportion Range = "proportion" // from 0 to 1
)

// Limits returns the least and the greatest value of the range.
func (r Range) Limits() (least, most float64) {
	switch r {
	case Amount:
		return 0, math.Inf(1)
	case Proportion:
		return 0, 1
	}
	return math.Inf(-1), math.Inf(1)
}

// Quantity is something that has a value in each draw or simulation.
type Quantity struct {
	Name        Name
	Title, Unit string
	Range       Range
	// A median outside the usual range suggests that the unit is another. Zero means no limit.
	UsualMin, UsualMax float64
	// Steady means that it never changes hundreds of times over in a year, unless its unit has.
	Steady bool
	// Ratio, if not nil, bounds its usual ratio to some others.
	Ratio *Ratio
	// Estimated and Projected mean that an assessment, or a table of projections, has it without being asked.
	Estimated, Projected bool
	// Unlisted means that few readers want it in projections.csv.
	Unlisted bool
	// OfFishery means that its record may run on beyond an assessment.
	OfFishery bool
	// Purpose names its random numbers, if they are not known by its name.
	Purpose string
	// Complete means that a projection must have a value in every simulation and year.
	Complete bool
	// Annual means that a column with no years cannot be this quantity.
	Annual bool
	// Formula derives the quantity from others. It is nil for one that only a table or a step gives.
	Formula *formula.Formula
	// Asked means that the study itself declares the quantity, or names it in a formula or in columns.
	Asked bool
	// Place is where it does so.
	Place fault.Place
}

// Ratio bounds an amount's usual ratio to the sum of some others. Beyond that, one of them has the wrong unit.
type Ratio struct {
	To          []Name
	Least, Most float64
}

// Heading is the title with its unit, for an axis or a column.
func (q *Quantity) Heading() string {
	if q.Unit == "" {
		return q.Title
	}
	return q.Title + " (" + q.Unit + ")"
}

// Schema is a list of quantities with different names.
type Schema []*Quantity

// Of returns the quantity with the name, or nil.
func (s Schema) Of(name Name) *Quantity {
	for _, q := range s {
		if q.Name == name {
			return q
		}
	}
	return nil
}

// Find returns the quantity with the name, or an error that names the nearest.
func (s Schema) Find(name Name) (*Quantity, error) {
	if q := s.Of(name); q != nil {
		return q, nil
	}
	return nil, fault.Unknown("quantity", name, s.Names())
}

// Names lists the quantities' names.
func (s Schema) Names() []Name {
	names := make([]Name, len(s))
	for i, q := range s {
		names[i] = q.Name
	}
	return names
}

// Where returns the quantities for which keep holds.
func (s Schema) Where(keep func(*Quantity) bool) Schema {
	return slices.DeleteFunc(slices.Clone(s), func(q *Quantity) bool { return !keep(q) })
}

// Among returns the quantities that have one of the names.
func (s Schema) Among(names []Name) Schema {
	return s.Where(func(q *Quantity) bool { return slices.Contains(names, q.Name) })
}

// Derived returns the quantities that the study asks to have derived.
func (s Schema) Derived() Schema {
	return s.Where(func(q *Quantity) bool { return q.Formula != nil && q.Asked })
}

// Definition returns a quantity's formula, or nil.
func (s Schema) Definition(name Name) *formula.Formula {
	if q := s.Of(name); q != nil {
		return q.Formula
	}
	return nil
}

// Purpose names the random numbers of a generated quantity. They belong to it, and not to the fit that makes it.
func (s Schema) Purpose(name Name) string {
	if q := s.Of(name); q != nil && q.Purpose != "" {
		return q.Purpose
	}
	return "quantity " + string(name)
}

// Behind lists a quantity, and all that its formula rests on.
func (s Schema) Behind(names ...Name) []Name {
	names = slices.Clone(names)
	for i := 0; i < len(names); i++ {
		f := s.Definition(names[i])
		if f == nil {
			continue
		}
		for _, input := range f.Names() {
			if !slices.Contains(names, input) {
				names = append(names, input)
			}
		}
	}
	return names
}

// TitleOf is a quantity's title until the study gives one: "Mean catch" for mean_catch.
func TitleOf(name Name) string {
	words := strings.ReplaceAll(string(name), "_", " ")
	initial, size := utf8.DecodeRuneInString(words)
	return string(unicode.ToUpper(initial)) + words[size:]
}
