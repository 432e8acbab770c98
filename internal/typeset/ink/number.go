package ink

import (
	"math"
	"strconv"
)

// appendNumber writes x to three decimals, with no trailing zeros. It is
// several times faster than strconv's fixed notation.
func appendNumber(b []byte, x float64) []byte {
	thousandths := int64(math.Round(x * 1000))
	if thousandths < 0 {
		b = append(b, '-')
		thousandths = -thousandths
	}
	b = strconv.AppendInt(b, thousandths/1000, 10)
	fraction := thousandths % 1000
	if fraction > 0 {
		b = append(b, '.')
	}
	for fraction > 0 {
		b = append(b, byte('0'+fraction/100))
		fraction = fraction % 100 * 10 // the next digit moves to the front
	}
	return b
}

// appendNumbers writes each number and a space.
func appendNumbers(b []byte, xs ...float64) []byte {
	for _, x := range xs {
		b = append(appendNumber(b, x), ' ')
	}
	return b
}

// rounded rounds to a hundredth of a point, which no printer resolves, to keep files small.
func (p Point) rounded() Point { return Point{math.Round(p.X*100) / 100, math.Round(p.Y*100) / 100} }
