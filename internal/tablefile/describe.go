package tablefile

import (
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/numeral"
)

var delimiterNames = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "bars", blanks: "blanks"}

// describe says what the file was taken to be.
func (rs *records) describe(parts []part) string {
	decimal := "decimal " + rs.decimal.name()
	if rs.thousands != "" {
		decimal += " (so " + rs.thousands + ")"
	}
	form := []string{rs.form, "separated by " + delimiterNames[rs.body.delimiter], decimal}
	if rs.workbook {
		form = []string{fmt.Sprintf("sheet %q of a workbook", rs.title)}
	}
	draws := 0
	first, last := latestYear, earliestYear
	var quantities []string
	for _, p := range parts {
		draws = max(draws, p.Draws)
		if !p.Yearless() {
			first, last = min(first, p.First), max(last, p.Last)
		}
		quantity := p.title()
		if columns := p.names; len(columns) > 1 || columns[0] != p.Quantity {
			ends := slices.Compact([]string{columns[0], columns[len(columns)-1]})
			quantity += " (from " + strings.Join(ends, " … ") + ")"
		}
		if factor, scaled := rs.options.Scale[p.Quantity]; scaled {
			quantity += fmt.Sprintf(" times %g", factor)
		}
		if p.Yearless() && p.ages == nil {
			quantity += ", one value a draw"
		}
		quantities = append(quantities, quantity)
	}
	size := count(draws, "draw")
	if rs.projections {
		size = count(draws, "simulation")
	}
	if chains := len(rs.ids.chains); chains > 1 {
		size += " in " + count(chains, "chain")
	}
	years := numeral.Span(first, last)
	if first > last {
		years = "no years"
	}
	return fmt.Sprintf("%s: %s, header on line %d. %s: %s, %s, of %s.",
		rs.name, strings.Join(form, ", "), rs.headerLine, rs.shapeName(), size, years, list(quantities))
}

func (p *plan) shapeName() string {
	switch {
	case p.chosen != nil:
		names, values := p.columns[p.chosen.name], p.columns[p.chosen.value]
		return fmt.Sprintf("Names in column %s and values in %s", names.name, values.name)
	case p.age >= 0:
		return "A row for each " + p.keyNames()
	case p.year < 0 && !slices.ContainsFunc(p.sources, func(s *source) bool { return s.shape == wide }):
		return "A row a draw"
	case p.year < 0:
		return "A row a draw and a column a year"
	case slices.ContainsFunc(p.sources, func(s *source) bool { return s.shape == byYear }):
		return "A row a year and a column a draw"
	case p.draw < 0:
		return "An annual series"
	}
	return fmt.Sprintf("A row for each %s and %s", p.columns[p.draw].name, p.columns[p.year].name)
}

func (p *plan) leaveOutLines(lines []int, where string) {
	if len(lines) > 0 {
		p.leaveOut(p.name, "%s, %s", listLines(lines), where)
	}
}

// noteLeftOut lists the lines, rows and columns that were not used.
func (rs *records) noteLeftOut() {
	rs.leaveOutLines(rs.titleLines, "above the header")
	rs.leaveOutLines(rs.noteLines, "below the table")
	if rs.comments > 0 {
		rs.leaveOut(rs.name, "%s", count(rs.comments, "comment line"))
	}
	if rs.filteredOut > 0 {
		rs.leaveOut(rs.name, "%s that where (--where) does not choose", count(rs.filteredOut, "row"))
	}
	var unused []string
	for c, role := range rs.roles {
		holdsSomething := func(row []string) bool { return row[c] != "" }
		switch {
		case role != unusedRole, rs.columns[c].unnamed && !slices.ContainsFunc(rs.sample, holdsSomething):
		case c == rs.rowNames:
			rs.leaveOut(rs.name, "the row names")
		default:
			unused = append(unused, rs.columns[c].name)
		}
	}
	if len(unused) == 1 {
		rs.leaveOut(rs.name, "column %s", unused[0])
	} else if len(unused) > 1 {
		rs.leaveOut(rs.name, "columns %s", listColumns(unused))
	}
}
