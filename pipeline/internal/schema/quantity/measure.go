package quantity

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/formula"
)

// Measure is one number that describes a whole projection, as managers ask for it.
type Measure struct {
	Name string
	// Title and Rounding are those of its column in a table.
	Title, Rounding string
	// Needs lists what a scenario must project to have it.
	Needs []Name

	// Either it is the probability of a yearly Event: in any year if Ever, and else in the year in which that is highest.
	Event *formula.Formula
	Ever  bool
	// Or else it is Σ Top / Σ Bottom over the simulations in which those have values.
	Top, Bottom *formula.Formula
}

// Reads lists the quantities in its formulas.
func (m Measure) Reads() []Name {
	if m.Event != nil {
		return slices.DeleteFunc(m.Event.Names(), func(name Name) bool {
			_, isReference := Referenced(name)
			return isReference
		})
	}
	return append(m.Top.Names(), m.Bottom.Names()...)
}

const referencePrefix = "the reference of "

// ReferenceOf names the mean of a quantity's estimates over the study's reference years. No quantity can have the name.
func ReferenceOf(name Name) Name { return referencePrefix + name }

// Referenced undoes ReferenceOf.
func Referenced(reference Name) (name Name, ok bool) {
	text, ok := strings.CutPrefix(string(reference), referencePrefix)
	return Name(text), ok
}

// Below is the event that a quantity is below its reference.
func Below(name Name) *formula.Formula {
	sides := []*formula.Node{formula.Of(name).Root, formula.Of(ReferenceOf(name)).Root}
	return &formula.Formula{
		Text: string(name + " < " + ReferenceOf(name)),
		Root: &formula.Node{Kind: formula.Call, Word: "<", Args: sides},
	}
}

// RatioOf is the measure Σ top / Σ bottom, of some quantities that a scenario must project.
func RatioOf(name, title, rounding, top, bottom string) Measure {
	m := Measure{Name: name, Title: title, Rounding: rounding, Top: formula.MustParse(top), Bottom: formula.MustParse(bottom)}
	m.Needs = m.Reads()
	return m
}

// CatchMeasures are those of any fishery. A simulation that catches nothing after its first year has no variation.
var CatchMeasures = []Measure{
	RatioOf("mean_catch", "Mean catch", "1", "average(catch)", "1"),
	RatioOf("catch_variation", "Annual variation in catch", "3",
		"total(abs(catch - catch[y-1]), first + 1, last) / total(catch, first + 1, last)", "1"),
	RatioOf("tac_not_caught", "TAC not caught", "4", "average(catch < tac * (1 - 1e-6))", "1"),
}
