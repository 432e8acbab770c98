package tablefile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// plan says what each column of a sheet is for.
type plan struct {
	*sheet
	*reader
	year, draw, chain, age int  // columns, or -1
	rowNames               int  // the unnamed column before the named ones, or -1
	yearsBothWays          bool // the row names are taken for years, though the header has years too
	filters                []filter
	omissions              []omission
	remarks                []int // unused columns in which a word sets its row apart from the draws
	sources                []*source
	roles                  []role // by column
	decimal                decimalMark
	// listing is nil unless a column holds the names. The plan's columns then go on with those names.
	listing *listing
	// chosen is nil unless the plan reads only one source's rows of a listing.
	chosen *choice
}

type role uint8

const (
	unusedRole role = iota
	keyRole         // says which draw or year a row is, or whether it is kept
	valueRole
)

// filter keeps the rows that have a value in a column.
type filter struct {
	column int
	value  string
}

func (f filter) keeps(cell string) bool {
	if strings.EqualFold(cell, f.value) {
		return true
	}
	want, isNumber := number(f.value, '.')
	if !isNumber {
		return false
	}
	x, ok := anyNumber(cell)
	return ok && x == want
}

// newPlan finds the columns that tell rows apart, and then those of each quantity.
func (r *reader) newPlan(s *sheet, given string) (*plan, error) {
	p := &plan{sheet: s, reader: r, roles: make([]role, len(s.columns))}
	var faults fault.List
	p.year = p.keyColumn(r.options.YearColumn, yearNames, &faults)
	p.draw = p.keyColumn(r.options.DrawColumn, drawNames, &faults)
	p.rowNames = slices.IndexFunc(s.columns, func(c column) bool { return !c.unnamed }) - 1
	p.age = -1
	if len(r.byAge()) > 0 {
		p.age = p.keyColumn("", ageNames, &faults)
	}
	if p.year < 0 && p.age < 0 && p.rowNames >= 0 {
		p.useRowNames()
	}
	p.chain = -1
	if p.draw >= 0 || p.year < 0 {
		p.chain = p.keyColumn("", chainNames, &faults)
	}
	for _, name := range slices.Sorted(maps.Keys(r.options.Where)) {
		if c := p.keyColumn(name, nil, &faults); c >= 0 {
			p.filters = append(p.filters, filter{c, r.options.Where[name]})
		}
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	p.findOmissions()
	if err := p.findSources(given); err != nil || p.sources != nil {
		p.findRemarks()
		return p, err
	}
	listed, err := p.asListing()
	if listed == nil {
		return p, err
	}
	return listed, listed.findSources(given)
}

// keyColumn returns the column that a setting names, or else the first of the usual names that is not empty, or -1.
func (p *plan) keyColumn(setting string, usual []string, faults *fault.List) int {
	for _, name := range append([]string{setting}, usual...) {
		found := named(p.columns, name)
		if name != setting {
			found = slices.DeleteFunc(found, p.isEmpty)
		}
		if len(found) > 0 {
			faults.Add(p.single(found))
			p.roles[found[0]] = keyRole
			return found[0]
		}
	}
	return -1
}

// single refuses more than one column of a name.
func (s *sheet) single(found []int) error {
	if len(found) == 1 {
		return nil
	}
	a, b := found[0], found[1]
	return s.headerErrorf("columns %d and %d are named %q and %q, so either could be meant; rename or remove one",
		a+1, b+1, s.columns[a].name, s.columns[b].name)
}

// useRowNames takes row names for the years or the draws, if that is what they look like.
func (p *plan) useRowNames() {
	numbered := slices.IndexFunc(p.columns, func(c column) bool { return isYear(c.number) })
	yearsInHeader := numbered >= 0 && dated(family(p.columns, p.columns[numbered].stem)) != nil
	years := p.draw != p.rowNames && (!yearsInHeader || p.draw < 0 && p.rowNamesMayBeYears())
	draws := true
	for i, row := range p.sample {
		if i > 0 && isSummary(labelOf(row, p.rowNames)) {
			continue
		}
		if p.rowNames >= len(row) {
			return
		}
		_, year := yearIn(row[p.rowNames])
		_, whole := wholeNumber(row[p.rowNames])
		stem, n := cutNumber(row[p.rowNames])
		years = years && year
		draws = draws && (whole || n >= 0 && isBare(stem, drawNames))
	}
	switch {
	case years:
		p.year = p.rowNames
		p.yearsBothWays = yearsInHeader
	case draws && p.draw < 0:
		p.draw = p.rowNames
	default:
		return
	}
	p.roles[p.rowNames] = keyRole
}

// rowNamesMayBeYears holds unless the row names run on beyond any assessment's years, as a sampler's iterations do.
func (p *plan) rowNamesMayBeYears() bool {
	const latestLikely = 2200
	for rows := p.rows(); rows.next(); {
		if n, whole := wholeNumber(labelOf(rows.cells, p.rowNames)); whole && (n < earliestYear || n > latestLikely) {
			return false
		}
	}
	return true
}

func (p *plan) whichYears() error {
	return p.headerErrorf("both the row names and the header look like years; "+
		"name one column with columns (--column), "+
		"or set draw_column (--draw-column) to %q if the rows are draws", p.columns[p.rowNames].name)
}

func (s *sheet) headerErrorf(format string, args ...any) error {
	return fault.Place{File: s.name, Line: s.headerLine}.Errorf(format, args...)
}

// fits holds for a row with a cell for each column, and nothing beyond them.
func (p *plan) fits(cells []string) bool {
	return len(cells) == p.width && (p.width == len(p.columns) || filled(cells) <= len(p.columns))
}

// chooses holds for a row that passes the filters.
func (p *plan) chooses(cells []string) bool {
	for _, f := range p.filters {
		if !f.keeps(cells[f.column]) {
			return false
		}
	}
	return true
}

// kept yields the line and the cells of each row that is read.
func (p *plan) kept(yield func(int, []string) bool) {
	for rows := p.rows(); rows.next(); {
		wanted := p.fits(rows.cells) && p.chooses(rows.cells) && p.omissionOf(rows.cells) < 0
		if wanted && p.chosen.has(rows.line) && !yield(rows.line, rows.cells) {
			return
		}
	}
}

// nothingKept explains why no row is left.
func (p *plan) nothingKept(omitted [][]int) error {
	if words := p.omittedLines(omitted); words != nil {
		return fmt.Errorf("%s: has only %s; to read such rows, choose them with where (--where)", p.name, list(words))
	}
	const mostCompared = 1000
	var conditions []string
	for _, f := range p.filters {
		var values []string
		matched := false
		for rows := p.rows(); rows.next() && !matched; {
			if !p.fits(rows.cells) {
				continue
			}
			cell := shown(rows.cells[f.column])
			matched = f.keeps(rows.cells[f.column])
			if len(values) < mostCompared && !slices.Contains(values, cell) {
				values = append(values, cell)
			}
		}
		condition := fmt.Sprintf("%s = %q", p.columns[f.column].name, f.value)
		if !matched {
			return fmt.Errorf("%s: no row has %s, which where (--where) asks for; %s",
				p.name, condition, fault.Suggest(f.value, values))
		}
		conditions = append(conditions, condition)
	}
	return fmt.Errorf("%s: no row has both %s; change where (--where)", p.name, list(conditions))
}
