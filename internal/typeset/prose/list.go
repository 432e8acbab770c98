package prose

import (
	"strconv"
	"strings"
)

// List is bulleted or numbered items.
type List struct {
	Ordered   bool
	Start     int
	Counting  Counting
	Delimiter Delimiter
	Tight     bool
	Items     [][]Block
}

// Counting is how the items of an ordered list are counted.
type Counting uint8

// The ways to count.
const (
	Arabic     Counting = iota // 1, 2, 3
	LowerAlpha                 // a, b, c
	UpperAlpha                 // A, B, C
	LowerRoman                 // i, ii, iii
	UpperRoman                 // I, II, III
)

// Delimiter is the punctuation of an item's number.
type Delimiter uint8

// The delimiters.
const (
	Period    Delimiter = iota // a.
	OneParen                   // a)
	TwoParens                  // (a)
)

// Marker is what stands before an item of an ordered list. The first item is 0.
func (l *List) Marker(item int) string {
	numeral := l.Counting.Numeral(l.Start + item)
	switch l.Delimiter {
	case OneParen:
		return numeral + ")"
	case TwoParens:
		return "(" + numeral + ")"
	}
	return numeral + "."
}

// Numeral writes n. Letters and Roman numerals start from 1, and z is followed by aa and bb.
func (c Counting) Numeral(n int) string {
	switch c {
	case LowerAlpha:
		const letters = 26
		letter := rune('a' + (n-1)%letters)
		return strings.Repeat(string(letter), 1+(n-1)/letters)
	case UpperAlpha:
		return strings.ToUpper(LowerAlpha.Numeral(n))
	case LowerRoman:
		return roman(n)
	case UpperRoman:
		return strings.ToUpper(roman(n))
	}
	return strconv.Itoa(n)
}

func roman(n int) string {
	var b strings.Builder
	for _, digit := range []struct {
		value   int
		letters string
	}{
		{1000, "m"}, {900, "cm"}, {500, "d"}, {400, "cd"}, {100, "c"}, {90, "xc"}, {50, "l"}, {40, "xl"},
		{10, "x"}, {9, "ix"}, {5, "v"}, {4, "iv"}, {1, "i"},
	} {
		b.WriteString(strings.Repeat(digit.letters, n/digit.value))
		n %= digit.value
	}
	return b.String()
}
