package tablefile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Forecast is a file's own sign that its later years are no history.
type Forecast struct {
	From int
	Sign string // completes "as … shows"
	// StartIsEstimated means that the value in From is still an estimate. Stock Synthesis's biomass is,
	// being that at the start of the year. Its recruits and its rates of fishing are not.
	StartIsEstimated bool
}

var (
	// forecastWord matches what JABBA, Stock Synthesis and people call a forecast's rows.
	forecastWord = regexp.MustCompile(`(?i)^(is[_.]?)?(prj|proj(ect(ed|ions?))?|fore(cast(s|ed)?)?|fcast|future)$`)
	// forecastStem matches the names that Stock Synthesis gives only to forecast years.
	forecastStem = regexp.MustCompile(`^(forecatch|oflcatch|forerecr)`)
	// openingBiomass matches its names for a biomass at the start of a year, and for ratios of those.
	openingBiomass = regexp.MustCompile(`^(ln_?)?(ssb|spb|bratio|dyn_bzero|depletion|spawn)|bio`)
)

var yesWords = []string{"1,0", "t", "true", "y", "yes"}

func isYes(cell string) bool {
	x, isNumber := parseShortDecimal(cell, '.')
	return x == 1 || !isNumber && slices.Contains(yesWords, strings.ToLower(cell))
}

// forecastInNames finds the first year of columns such as ForeCatch_2021.
func (p *plan) forecastInNames() (f Forecast) {
	for _, c := range p.columns {
		if isYear(c.number) && forecastStem.MatchString(c.stem) && (f.From == 0 || c.number < f.From) {
			f = Forecast{From: c.number, Sign: c.name, StartIsEstimated: true}
		}
	}
	return f
}

// phaseColumns lists the unused columns that hold words, or that are named for a forecast.
func (p *plan) phaseColumns() (columns []int) {
	for c, role := range p.roles {
		notNumber := func(row []string) bool { return c < len(row) && !isNumber(row[c]) }
		if p.year >= 0 && role == unusedRole &&
			(slices.ContainsFunc(p.sample, notNumber) || forecastWord.MatchString(p.columns[c].key)) {
			columns = append(columns, c)
		}
	}
	return columns
}

// noteForecast keeps the earliest year whose row says that it is a forecast.
func (rs *records) noteForecast(cells []string, year int) {
	if rs.forecast.From != 0 && year >= rs.forecast.From {
		return
	}
	for _, c := range rs.phases {
		cell := cells[c]
		if cell == rs.history[c] {
			continue
		}
		if forecastWord.MatchString(cell) || isYes(cell) && forecastWord.MatchString(rs.columns[c].key) {
			rs.forecast = Forecast{From: year, Sign: fmt.Sprintf("%q in column %s", cell, rs.columns[c].name)}
			rs.forecast.StartIsEstimated = rs.columns[c].key == "era" && strings.EqualFold(cell, "FORE")
			return
		}
		rs.history[c] = cell
	}
}
