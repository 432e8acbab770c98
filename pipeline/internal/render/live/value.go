// Package live fills a document's {{…}} with values from the results, so that
// no number is retyped and no claim goes stale.
package live

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/numeric/summary"
)

// Kind is the type of a value.
type Kind int

// The kinds. The zero Value is no value.
const (
	noKind Kind = iota
	NumberKind
	IntervalKind
	ListKind
	TextKind
	TruthKind
)

// Value is what a name or an expression stands for.
type Value struct {
	Kind    Kind
	Numbers []float64 // one, an interval's two, or a list's
	// Error is a number's standard error, and Simulated says that another seed would change it.
	Error     float64
	Simulated bool
	// Influence tells how that error goes with others. It may be slow, or nil.
	Influence func() summary.Influence
	// LimitErrors are those of an interval's ends.
	LimitErrors []float64
	Rough       Rough
	// Choice says which of several things a text stands for, whatever its words.
	Choice string
	// Wording means that a text is the author's own, and no result.
	Wording bool
	// Maths means that a text is one $…$, which loses its dollar signs where it stands in mathematics.
	Maths bool
	// Exact numbers, such as settings, are shown in full unless a rounding is asked for.
	Exact bool
	Text  string
	Truth bool
}

// Number makes a number that does not depend on the seed.
func Number(x float64) Value { return Value{Kind: NumberKind, Numbers: []float64{x}} }

// Count makes a whole number.
func Count(n int) Value { return Value{Kind: NumberKind, Numbers: []float64{float64(n)}, Exact: true} }

// Text makes text, in which $…$ is mathematics.
func Text(s string) Value { return Value{Kind: TextKind, Text: s} }

// Maths makes an equation from its TeX.
func Maths(tex string) Value { return Value{Kind: TextKind, Text: "$" + tex + "$", Maths: true} }

// Label makes text that the author has given something.
func Label(s string) Value { return Value{Kind: TextKind, Text: s, Wording: true} }

// Rough names a noise that moves something by an amount that has no error to judge it by.
type Rough string

// The noises. Whatever a seed moves, other draws move too.
const (
	BySeed  Rough = "seed"
	ByDraws Rough = "draws"
)

// Moved marks the value as rough.
func (v Value) Moved(by Rough) Value {
	v.Rough = by
	return v
}

// Truth makes true or false.
func Truth(b bool) Value { return Value{Kind: TruthKind, Truth: b} }

// Name is a part of a dotted name. It may have a value, further parts, or both.
type Name struct {
	Key   string
	Value Value
	Parts func() []Name
	// Other, if not nil, finds the parts that are too many to list, such as q025.
	Other func(key string) (Name, bool)
	// Later, if not nil, makes the rest of a name that is slow to work out.
	Later func() Name
	// Absent says why a valid name has no value with these data.
	Absent string
}

// Names is the first parts of every name.
type Names []Name

// errAbsent marks a fault that a condition may guard against, unlike a misspelling.
var errAbsent = errors.New("has no value")

// Find looks up a dotted name.
func (names Names) Find(dotted string) (Value, error) {
	var found Name
	keys := strings.Split(dotted, ".")
	for depth, key := range keys {
		last := depth == len(keys)-1
		next, ok := names.named(key)
		if !ok && found.Other != nil {
			next, ok = found.Other(key)
		}
		if !ok {
			return Value{}, names.unknown(keys, depth)
		}
		found = next
		if found.Later != nil {
			found = found.Later()
		}
		if found.Absent != "" {
			return Value{}, fmt.Errorf("%s %w: %s", dotted, errAbsent, found.Absent)
		}
		names = nil
		if found.Parts != nil && (!last || found.Value.Kind == noKind) {
			names = found.Parts()
		}
	}
	if found.Value.Kind == noKind {
		return Value{}, fmt.Errorf("%s is not a whole name; add one of %s", dotted, brief(names.keys()))
	}
	return found.Value, found.Value.finite(dotted)
}

func (names Names) named(key string) (Name, bool) {
	for _, n := range names {
		if n.Key == key {
			return n, true
		}
	}
	return Name{}, false
}

// unknown words the fault of a dotted name whose key at a depth is none of these names.
func (names Names) unknown(keys []string, depth int) error {
	dotted, key := strings.Join(keys, "."), keys[depth]
	// An id may have a hyphen, so a.x-b.y is read as one name, with the key x-b.
	subtractedFrom := func(n Name) bool { return n.Value.Kind != noKind && strings.HasPrefix(key, n.Key+"-") }
	switch {
	case depth > 0 && len(names) == 0:
		return fmt.Errorf("unknown value %q: nothing follows %s", dotted, strings.Join(keys[:depth], "."))
	case depth < len(keys)-1 && slices.ContainsFunc(names, subtractedFrom):
		return fmt.Errorf("unknown value %q; to subtract, put spaces around the minus", dotted)
	}
	return fmt.Errorf("unknown value %q: for %q, %s", dotted, key, fault.Suggest(key, names.keys()))
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (v Value) finite(what string) error {
	if !isFinite(v.Error) || slices.ContainsFunc(v.Numbers, func(x float64) bool { return !isFinite(x) }) {
		return fmt.Errorf("%s %w: it is not a finite number", what, errAbsent)
	}
	return nil
}

func (names Names) keys() []string {
	keys := make([]string, len(names))
	for i, n := range names {
		keys[i] = n.Key
	}
	return keys
}

// brief lists some keys, without the middle of a long list.
func brief(keys []string) string {
	const head, tail = 11, 2
	if len(keys) > head+1+tail {
		keys = slices.Concat(keys[:head], []string{"…"}, keys[len(keys)-tail:])
	}
	return strings.Join(keys, ", ")
}
