// Package formula is the study's one language: arithmetic on quantities, in this
// year, at a lag or over years.
//
// A formula is parsed once into a tree. An Evaluator binds trees to a table or a
// scenario, and works them out a column at a time, with a value for each draw or
// simulation. A value is a finite number, or NaN if it is missing.
//
// It is no library's expression language, because those work out one value at a
// time, and know nothing of years, missing values or derivatives.
package formula

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// Name is the name of a quantity or a parameter.
type Name string

// Formula is a tree whose functions and years are valid.
type Formula struct {
	Text string
	Root *Node
}

// The words that a formula knows without being told.
const (
	thisYear  = "y"
	firstYear = "first"
	lastYear  = "last"
	pi        = "pi"
)

var builtIn = []string{thisYear, firstYear, lastYear, pi}

// operatorWords look like names, and are operators.
var operatorWords = []string{"and", "or", "not"}

var namePattern = regexp.MustCompile(`^\pL[\pL\pN_]*$`)

const longestName = 80

// Check refuses a name that a formula could not use.
func (name Name) Check() error {
	switch {
	case slices.Contains(builtIn, string(name)) || slices.Contains(operatorWords, string(name)):
		return fmt.Errorf("%s has its own meaning in a formula; choose another name", name)
	case !namePattern.MatchString(string(name)) || utf8.RuneCountInString(string(name)) > longestName:
		const remedy = "use up to 80 letters, digits and _, starting with a letter"
		return fmt.Errorf("%q cannot be a name in a formula; %s", name, remedy)
	}
	return nil
}

// Parse reads and checks a formula.
func Parse(text string) (*Formula, error) { return ParseFrom(text, 0) }

// ParseFrom reads the formula that starts at a byte of the text. Its faults are placed in the whole.
func ParseFrom(text string, start int) (*Formula, error) {
	f, err := ParseTree(text, start)
	if err != nil {
		return nil, err
	}
	if err := check(f.Root); err != nil {
		return nil, f.Locate(err)
	}
	return f, nil
}

// ParseTree is ParseFrom for a caller that checks the functions and the years itself.
func ParseTree(text string, start int) (*Formula, error) {
	f := &Formula{Text: text}
	blanks := strings.Repeat(" ", utf8.RuneCountInString(text[:start]))
	root, rest, err := InFormula.Parse(blanks + text[start:])
	if err == nil && rest != "" {
		at := utf8.RuneCountInString(text) - utf8.RuneCountInString(rest) + 1
		err = errorAt(at, "cannot read %q, where an operator should come%s", brief(rest), hint(rest))
	}
	if err != nil {
		return nil, f.Locate(err)
	}
	f.Root = root
	return f, nil
}

// MustParse is Parse for the program's own formulas.
func MustParse(text string) *Formula {
	f, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return f
}

// Locate words an Error with its place in the formula.
func (f *Formula) Locate(err error) error {
	if fault, ok := errors.AsType[*Error](err); ok {
		return fmt.Errorf("at character %d of %q: %w", fault.At, brief(f.Text), fault.Cause)
	}
	return err
}

// Variables lists each use of a name, other than the built-in words, from the left.
func (f *Formula) Variables() []*Node { return f.Root.variables(nil) }

func (n *Node) variables(found []*Node) []*Node {
	if n.Kind == Variable && !slices.Contains(builtIn, n.Word) {
		found = append(found, n)
	}
	for _, arg := range n.Args {
		found = arg.variables(found)
	}
	return found
}

// Names lists the names that the formula uses, each once.
func (f *Formula) Names() (names []Name) {
	for _, v := range f.Variables() {
		if !slices.Contains(names, Name(v.Word)) {
			names = append(names, Name(v.Word))
		}
	}
	return names
}

// check refuses a tree with an unknown function or an impossible year.
func check(n *Node) error {
	switch {
	case n.Kind == Variable && n.Args != nil:
		if slices.Contains(builtIn, n.Word) {
			return errorAt(n.At, "%s is a number, and takes no year in brackets", n.Word)
		}
		_, err := yearOf(n.Args[0])
		return err
	case n.Kind != Call:
		return nil
	case IsOverYears(n.Word):
		if _, _, err := yearsOf(n); err != nil {
			return err
		}
		return check(n.Args[0])
	}
	if _, err := FindFunction(n, OverYears()); err != nil {
		return err
	}
	for _, arg := range n.Args {
		if err := check(arg); err != nil {
			return err
		}
	}
	return nil
}

// Of returns the formula that is just a quantity.
func Of(name Name) *Formula {
	return &Formula{Text: string(name), Root: &Node{Kind: Variable, Word: string(name), At: 1}}
}

// IsCondition says whether the formula is 0 or 1, so that its mean is a probability.
func (f *Formula) IsCondition() bool {
	if f == nil || f.Root.Kind != Call {
		return false
	}
	if f.Root.Word == "ever" || f.Root.Word == "always" {
		return true
	}
	function, err := FindFunction(f.Root, nil)
	return err == nil && function.Tests
}
