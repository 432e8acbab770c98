// Package csvout writes CSV cells that mean the same in R and in a spreadsheet.
// Unlike encoding/csv it guards against formulas, and appends numbers without making strings of them.
package csvout

import (
	"math"
	"strconv"
	"strings"
)

// Text returns a cell that holds s. Text that a spreadsheet would take for a
// formula gets a leading apostrophe.
func Text(s string) string {
	if looksLikeFormula(s) {
		s = "'" + s
	}
	if strings.ContainsAny(s, ",;\t\"\r\n") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

func looksLikeFormula(s string) bool {
	start := strings.TrimLeft(s, " \t\r\n")
	if start == "" || !strings.ContainsAny(start[:1], "=+-@") {
		return false
	}
	_, err := strconv.ParseFloat(s, 64) // a signed number is no formula
	return err != nil
}

// AppendNumber appends x to 9 significant digits, or NA if it is not finite.
func AppendNumber(b []byte, x float64) []byte { return appendFloat(b, x, 9) }

// AppendExact appends x with the digits needed to read the same value back.
func AppendExact(b []byte, x float64) []byte { return appendFloat(b, x, -1) }

func appendFloat(b []byte, x float64, digits int) []byte {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return append(b, "NA"...)
	case x == 0: // of either sign
		return append(b, '0')
	}
	return strconv.AppendFloat(b, x, 'g', digits, 64)
}

// AppendRow appends a line of text cells followed by numbers.
func AppendRow(b []byte, texts []string, numbers ...float64) []byte {
	for _, s := range texts {
		b = append(append(b, Text(s)...), ',')
	}
	for _, x := range numbers {
		b = append(AppendNumber(b, x), ',')
	}
	b[len(b)-1] = '\n' // in place of the last comma
	return b
}
