package formula

import "math"

// year is a year as a formula names it: y, first or last, or none of them, plus an offset.
type year struct {
	anchor string
	offset int
}

// moves says whether the year goes along with y.
func (y year) moves() bool { return y.anchor == thisYear }

// yearOf reads what stands in brackets after a name, or as an end of a range.
func yearOf(n *Node) (year, error) {
	const (
		earliest, latest = 1000, 9999
		longestLag       = 1000
	)
	y, ok := linear(n)
	switch {
	case !ok:
		return y, errorAt(n.At, "write a year as 1994, y, first or last, plus or minus a whole number")
	case y.moves() && y.offset > 0:
		return y, errorAt(n.At, "y+%d is still to come; a formula can only look back, as in y-1", y.offset)
	case y.anchor == "" && (y.offset < earliest || y.offset > latest):
		return y, errorAt(n.At, "%d is not a year; write it in four digits, or a lag as y-1", y.offset)
	case y.anchor != "" && max(y.offset, -y.offset) > longestLag:
		return y, errorAt(n.At, "that is more than the limit of %d years from %s", longestLag, y.anchor)
	}
	return y, nil
}

// linear adds up a tree of whole numbers and at most one anchor. ok is false for any other tree.
func linear(n *Node) (y year, ok bool) {
	const tooLate = 1e6 // beyond any year, and well within an int
	switch {
	case n.Kind == Number:
		return year{offset: int(min(n.Number, tooLate))}, n.Number == math.Trunc(n.Number)
	case n.Kind == Variable:
		isAnchor := n.Word == thisYear || n.Word == firstYear || n.Word == lastYear
		return year{anchor: n.Word}, isAnchor && n.Args == nil
	case len(n.Args) != 2:
		return y, false
	}
	left, leftOK := linear(n.Args[0])
	right, rightOK := linear(n.Args[1])
	switch {
	case n.Word == "+" && (left.anchor == "" || right.anchor == ""):
		return year{left.anchor + right.anchor, left.offset + right.offset}, leftOK && rightOK
	case n.Word == "-" && right.anchor == "":
		return year{left.anchor, left.offset - right.offset}, leftOK && rightOK
	}
	return y, false
}

// yearsOf reads the range of a function over years.
func yearsOf(call *Node) (from, to year, err error) {
	if len(call.Args) == 1 {
		return year{anchor: firstYear}, year{anchor: lastYear}, nil
	}
	if len(call.Args) != 3 {
		const usage = "%[1]s is over years: write %[1]s(x), or %[1]s(x, 1991, 1994) for some of them"
		return from, to, errorAt(call.At, usage, call.Word)
	}
	if from, err = yearOf(call.Args[1]); err != nil {
		return from, to, err
	}
	if to, err = yearOf(call.Args[2]); err != nil {
		return from, to, err
	}
	if from.anchor == to.anchor && from.offset > to.offset {
		return from, to, errorAt(call.Args[1].At, "the years of %s run backwards; put the earlier first", call.Word)
	}
	return from, to, nil
}

// in gives the year when y is now. first and last must have been fixed.
func (y year) in(now int) int {
	if y.moves() {
		return now + y.offset
	}
	return y.offset
}

// YearOf reads a year in brackets, given those that first and last mean. If it moves with y, the year is its offset from y.
func YearOf(n *Node, first, last int) (year int, moves bool, err error) {
	y, err := yearOf(n)
	y = y.between(first, last)
	return y.offset, y.moves(), err
}

// YearNode writes what YearOf reads.
func YearNode(year int, moves bool) *Node {
	if !moves {
		return Constant(float64(year))
	}
	return &Node{Kind: Call, Word: "-", Args: []*Node{{Kind: Variable, Word: thisYear}, Constant(float64(-year))}}
}

// between turns first and last into their years.
func (y year) between(first, last int) year {
	switch y.anchor {
	case firstYear:
		return year{offset: first + y.offset}
	case lastYear:
		return year{offset: last + y.offset}
	}
	return y
}
