package estimates

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/numeral"
	"agulhas/internal/tablefile"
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

// warnOfForecast names the series that run on from history into what their file calls a forecast.
func (t *Table) warnOfForecast() {
	var forecast tablefile.Forecast // the earliest that is taken as history
	var taken, opening []string
	held := slices.Clone(t.Held)
	for _, a := range t.Aged {
		held = append(held, a.Series[0])
	}
	for _, s := range held {
		f := s.Forecast
		if s.First >= f.From || s.Last < f.From {
			continue
		}
		if f.StartIsEstimated {
			opening = append(opening, s.Quantity)
		}
		if f.StartIsEstimated && s.Last == f.From && t.Data.Years != nil {
			continue
		}
		taken = append(taken, s.Quantity+" of "+numeral.Span(f.From, s.Last))
		if forecast.From == 0 || f.From < forecast.From {
			forecast = f
		}
	}
	if taken == nil {
		return
	}
	first, _, _ := t.Extent()
	remedy := fmt.Sprintf("set years (--years) to [%d, %d]", first, forecast.From-1)
	switch {
	case opening == nil:
	case len(opening) == len(slices.DeleteFunc(held, (*Series).Yearless)):
		remedy += fmt.Sprintf(", or to [%d, %d] to keep the stock at the start of %[2]d", first, forecast.From)
	default:
		remedy += fmt.Sprintf(". To keep the stock at the start of %d, read %s as a table of its own",
			forecast.From, strings.Join(opening, " and "))
	}
	verb := "is"
	if len(taken) > 1 {
		verb = "are"
	}
	t.warnf("the forecast begins in %d, as %s shows, but %s %s taken as history; %s",
		forecast.From, forecast.Sign, strings.Join(taken, " and "), verb, remedy)
}
