package estimates

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"agulhas/pipeline/internal/schema/quantity"
)

// Mismatch words a warning if the column has a value in a year that is not the one which its formula derives,
// by more than the rounding of the column and of the formula's inputs can explain. unit is "draw" or "simulation".
func (s *Series) Mismatch(year int, derived []float64, unit string) string {
	const inputsRounding = 0.005 // as of three significant figures
	for i := range max(s.Draws, len(derived)) {
		held, ours := s.At(i, year), derived[i%len(derived)]
		allowed := s.rounding().halfUnit + inputsRounding*max(math.Abs(held), s.rounding().size)
		if math.IsNaN(held) || math.Abs(held-ours) <= allowed {
			continue
		}
		where := ""
		if year != quantity.NoYear {
			where = fmt.Sprintf(" in %d", year)
		}
		if max(s.Draws, len(derived)) > 1 {
			where += fmt.Sprintf(" in %s %d", unit, i+1)
		}
		gives := fmt.Sprintf("%.6g", ours)
		if math.IsNaN(ours) {
			gives = "no value"
		}
		return fmt.Sprintf("the column of %s has %.6g%s, where its formula gives %s. The formula is used; "+
			"to use the column, remove the formula or give it another name", s.Quantity, held, where, gives)
	}
	return ""
}

// mismatchOf is the first Mismatch in any year.
func (s *Series) mismatchOf(derived *Series) string {
	years := s
	if s.Yearless() {
		years = derived
	}
	for year := years.First; year <= years.Last; year++ {
		if warning := s.Mismatch(year, derived.Year(year), "draw"); warning != "" {
			return warning
		}
	}
	return ""
}

// precision is how finely some values are written.
type precision struct {
	halfUnit float64 // of the last decimal place that any of them has
	size     float64 // their mean absolute value
}

func precisionOf(values []float64) (p precision) {
	const mostDecimals = 8
	decimals, present := 0, 0.0
	for _, x := range values {
		if math.IsNaN(x) {
			continue
		}
		present++
		p.size += (math.Abs(x) - p.size) / present
		for decimals < mostDecimals && scalar.Round(x, decimals) != x {
			decimals++
		}
	}
	if decimals > 0 || p.size > 1 { // and so they are no conditions
		p.halfUnit = 0.5 * math.Pow10(-decimals)
	}
	return p
}
