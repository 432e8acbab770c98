package formula

import (
	"fmt"
	"slices"

	"agulhas/pipeline/internal/numeric/vector"
)

// Influence finds how soon a change in a scenario's projected quantities reaches the columns that read them.
type Influence struct {
	// From gives the first year in which a projected quantity changes, or Never.
	From  func(Name) int
	found map[*Column]int
}

// On gives the first year in which a column may change, or Never. A column with no
// years that may change has one before any other.
func (in *Influence) On(c *Column) int {
	if c.isProjected() {
		return in.From(c.name)
	}
	if c.input != nil && c.input.Random {
		return -Never
	}
	if first, ok := in.found[c]; ok {
		return first
	}
	first := Never
	for _, o := range c.reads {
		first = min(first, in.through(o))
	}
	if c.foreseen != nil {
		first = in.through(c.foreseen)
	}
	if c.summed != nil && !c.Yearly {
		first = fixedIn(c.summed.last, first)
	}
	if in.found == nil {
		in.found = map[*Column]int{}
	}
	in.found[c] = first
	return first
}

// through gives the first year in which a reading may change.
func (in *Influence) through(o *operation) int {
	first := in.On(o.column)
	switch {
	case first == Never || !o.column.Yearly:
		return first
	case o.year.moves():
		return first - o.year.offset
	}
	return fixedIn(o.year.offset, first)
}

// fixedIn is the first year in which a value that is fixed in one year may change: either always or never.
func fixedIn(year, changesFrom int) int {
	if changesFrom <= year {
		return -Never
	}
	return Never
}

// MostHeld is the most values that a table's derived quantities, or a scenario under way, may hold.
const MostHeld = 250_000_000

// OverLimit words how far so many values exceed MostHeld.
func OverLimit(values int) string {
	const gigabytesEach = 8e-9
	return fmt.Sprintf("which is %.1f GB, and the limit is %.0f GB", float64(values)*gigabytesEach, MostHeld*gigabytesEach)
}

// HeldOutside is the part of Held that does not come from a pool.
func (e *Evaluator) HeldOutside(pool *vector.Pool) (columns int) {
	if e.Pool != pool {
		return e.Held()
	}
	for _, c := range e.active {
		if c.program != nil {
			columns += len(c.program.invariants)
		}
	}
	return columns
}

// Held is the most columns of Size values that the evaluator holds at once. That is in the first
// year, when each has every earlier year that a lag, a window or a statistic reaches back to.
func (e *Evaluator) Held() int {
	columns := 2 // for a year that a statistic is taking in
	back := map[*Column]int{}
	for _, c := range slices.Backward(e.active) { // each before those that it reads
		reach := back[c]
		if c.Yearly {
			columns += reach + len(slices.Compact(slices.Sorted(slices.Values(c.pinned))))
		}
		columns++
		if c.program != nil {
			columns += len(c.program.invariants)
		}
		if c.summed != nil {
			columns++ // its accumulator
			reach = max(reach, e.First-c.summed.first)
		}
		for _, o := range c.reads {
			if o.yearly {
				back[o.column] = max(back[o.column], reach-o.year.offset)
			}
		}
	}
	return columns
}
