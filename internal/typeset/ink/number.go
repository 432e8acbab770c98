package ink

import (
	"math"
	"strconv"
)

// appendNumber writes x to three decimals, with no trailing zeros.
func appendNumber(b []byte, x float64) []byte {
	thousandths := int64(math.Round(x * 1000)) // an integer, so that there is no −0
	return strconv.AppendFloat(b, float64(thousandths)/1000, 'f', -1, 64)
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
