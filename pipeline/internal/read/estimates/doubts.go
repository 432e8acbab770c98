package estimates

import (
	"fmt"

	"agulhas/internal/numeral"
)

// doubt warns of what can be read, and yet is unlikely to be what the author meant.
func (t *Table) doubt() {
	if t.Data.Projections { // simulations are no chains, and a stock may collapse in them
		return
	}
	t.warnOfForecast()
	t.warnOfChains()
	for _, s := range t.Held {
		t.warnOfJump(s)
	}
	t.Warnings = append(t.Warnings, Source{t}.UnitWarnings()...)
}

func (t *Table) warnf(format string, args ...any) {
	t.Warnings = append(t.Warnings, "data "+t.Data.ID+": "+fmt.Sprintf(format, args...))
}

// warnOfForecast warns if a series runs on from history into what its file calls a forecast.
func (t *Table) warnOfForecast() {
	for _, s := range t.Held {
		f := s.Forecast
		lastAllowed := f.From - 1
		if f.StartIsEstimated && t.Data.Years != nil {
			lastAllowed = f.From
		}
		if s.First >= f.From || s.Last <= lastAllowed {
			continue
		}
		first, _, _ := t.Extent()
		remedy := fmt.Sprintf("set years (--years) to [%d, %d]", first, f.From-1)
		if f.StartIsEstimated {
			remedy += fmt.Sprintf(", or to [%d, %d] to keep the stock at the start of %[2]d", first, f.From)
		}
		t.warnf("the forecast begins in %d, as %s shows, but %s of %s is taken as history; %s",
			f.From, f.Sign, s.Quantity, numeral.Span(f.From, s.Last), remedy)
		return
	}
}
