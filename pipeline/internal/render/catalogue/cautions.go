package catalogue

import (
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// intervalOverYears matches a comment, which is passed over, or a name such as scenario.ID.tac.average.interval.
var intervalOverYears = regexp.MustCompile(
	`(?s)<!--.*?-->|\b(?:data|scenario|grid\.[\pL\pN_-]+\.[\pL\pN_-]+)\.[\pL\pN_-]+` +
		`\.([\pL\pN_]+)\.(lowest|highest|average)\.interval\d*`)

// Cautions warns of each interval of a summary over years in a document. It is made of the yearly
// quantiles, and a reader would take it for the interval of each trajectory's own lowest or average.
func Cautions(document fault.Excerpt) (warnings []string) {
	text := document.Text
	occurs := func(summary string) bool { return strings.Contains(text, summary+".interval") }
	if !slices.ContainsFunc([]string{"lowest", "highest", "average"}, occurs) { // far quicker than the pattern
		return nil
	}
	for _, at := range intervalOverYears.FindAllStringSubmatchIndex(text, -1) {
		if at[2] < 0 { // a comment
			continue
		}
		name, quantity, summary := text[at[0]:at[1]], text[at[2]:at[3]], text[at[4]:at[5]]
		place := document.Place(1 + strings.Count(text[:at[0]], "\n"))
		caution := place.Errorf("%s is the %s of the yearly limits, "+
			"and not the interval of each simulation's or draw's %[2]s; "+
			`for that, declare a quantity with formula = "%[2]s(%s)" and quote its interval`, name, summary, quantity)
		warnings = append(warnings, caution.Error())
	}
	return warnings
}
