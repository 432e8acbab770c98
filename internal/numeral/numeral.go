// Package numeral writes numbers and ranges for people to read.
package numeral

import (
	"fmt"
	"strconv"
	"strings"
)

// Span writes a range, as of years: "1994–2011", or "1994" alone.
func Span(first, last int) string {
	if first == last {
		return strconv.Itoa(first)
	}
	return fmt.Sprintf("%d–%d", first, last)
}

// Grouped separates the thousands of an unsigned number. What follows the
// whole part, such as decimals or a percent sign, stays as it is.
func Grouped(number, separator string) string {
	whole := len(number) - len(strings.TrimLeft(number, "0123456789"))
	for at := whole - 3; at > 0; at -= 3 {
		number = number[:at] + separator + number[at:]
	}
	return number
}

// Count writes a number of things: "1 draw", or "2 draws".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
