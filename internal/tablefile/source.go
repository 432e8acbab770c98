package tablefile

import (
	"cmp"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// source is the column, or the family of columns, that holds a quantity.
type source struct {
	Quantity
	shape   shape
	members []member // numbered by year in a wide table, and by draw in one by year
	bare    bool     // the columns' names do not say what they hold
	age     int      // of a column that holds one
	ages    int      // how many the quantity has in the file, or 0
	scaling
}

type shape int

const (
	long   shape = iota // one column; a row a year, or a draw and year
	wide                // a column a year
	byYear              // a column a draw
)

// findSources looks for the quantities. given is the only one to look for, if not empty.
func (p *plan) findSources(given string) error {
	var faults fault.List
	add := func(q Quantity, s *source, err error) {
		if s != nil && err == nil {
			s.Quantity = q
			p.warnOfRepeats(s)
			p.warnOfAges(s)
			err = errors.Join(p.number(s), p.findScaling(s))
			p.sources = append(p.sources, s)
		}
		faults.Add(err)
	}
	for _, q := range p.quantities {
		switch {
		case given != "" && given != q.Name:
		case q.ByAge && p.age < 0:
			faults.Add(p.findAges(q, p.columnFor(q.Name)))
		default:
			s, err := p.find(p.columnFor(q.Name))
			if s != nil && slices.Contains(drawNames, q.Name) && (s.shape != long || s.members[0].column == p.draw) {
				continue // draw is a quantity only beside a column of simulations
			}
			if s == nil && err == nil && q.MayLackYears {
				s, err = p.yearless(p.columnFor(q.Name))
			}
			add(q, s, err)
		}
	}
	// Failing all that, the file may hold the one quantity that it was given for, or is named for.
	only := cmp.Or(given, quantityOfFile(p.name))
	at := slices.IndexFunc(p.quantities, func(q Quantity) bool { return q.Name == only })
	switch aged := p.byAge(); {
	case len(p.sources) > 0 || faults.Err() != nil || at >= 0 && p.columnFor(only) != only:
	case at >= 0 && (!p.quantities[at].ByAge || p.age >= 0):
		s, err := p.onlySource()
		add(p.quantities[at], s, err)
	case at >= 0:
		if stem, found := p.onlyAgeStem(); found {
			faults.Add(p.findAges(p.quantities[at], stem))
		}
	case len(aged) == 1 && p.age < 0 && p.options.Columns[aged[0].Name] == "": // bare ages can be no other's
		if stem, found := p.onlyAgeStem(); found && isBare(stem, ageNames) {
			faults.Add(p.findAges(aged[0], stem))
		}
	}
	for _, s := range p.sources {
		for _, m := range s.members {
			p.roles[m.column] = valueRole
		}
	}
	return faults.Err()
}

// columnFor is the name, the stem or the pattern under which a quantity is looked for.
func (r *reader) columnFor(quantity string) string {
	return cmp.Or(r.options.Columns[quantity], quantity)
}

// find returns the source that a name, a stem or a pattern stands for, or nil.
func (p *plan) find(name string) (*source, error) {
	if found := named(p.columns, name); found != nil && p.year >= 0 {
		return &source{shape: long, members: []member{{column: found[0]}}}, p.single(found)
	}
	return p.numbered(name)
}

// yearless returns the column of that name in a file whose rows are draws, or nil.
func (p *plan) yearless(name string) (*source, error) {
	found := named(p.columns, name)
	if found == nil || p.roles[found[0]] == keyRole {
		return nil, nil
	}
	if err := p.checkNotListed(found[0]); err != nil {
		return nil, err
	}
	members := []member{{column: found[0]}}
	return &source{shape: long, members: members}, cmp.Or(p.checkNoYears(members), p.single(found))
}

// checkNoYears refuses to take rows for draws if a column, other than these, seems to give their years.
func (p *plan) checkNoYears(members []member) error {
	for c, column := range p.columns {
		isMember := func(m member) bool { return m.column == c }
		if p.roles[c] == unusedRole && p.runsAsYears(c) && !slices.ContainsFunc(members, isMember) {
			return p.headerErrorf("column %q seems to hold years, though it is not named for them; "+
				"set year_column (--year-column) to it, or draw_column (--draw-column) if it numbers draws",
				column.name)
		}
	}
	return nil
}

// runsAsYears holds for a column whose first cells are years a few apart.
func (p *plan) runsAsYears(column int) bool {
	const widestStep = 10
	var years []int
	for _, row := range p.sample {
		if column >= len(row) {
			return false
		}
		year, ok := yearIn(row[column])
		if !ok || years != nil && max(year-years[len(years)-1], years[len(years)-1]-year) > widestStep {
			return false
		}
		years = append(years, year)
	}
	return len(slices.Compact(years)) > 1
}

// isQuantity holds for a column such as ssb0 that is a quantity itself, and so no part of ssb[1], ssb[2]….
func (r *reader) isQuantity(c column) bool {
	return slices.ContainsFunc(r.quantities, func(q Quantity) bool {
		return canonical(r.columnFor(q.Name)) == c.key
	})
}

// numbered returns a family of columns as years or, beside a year column, as draws.
func (p *plan) numbered(name string) (*source, error) {
	members := slices.DeleteFunc(family(p.columns, name), func(m member) bool {
		return p.roles[m.column] == keyRole || !isYear(m.number) && p.isQuantity(p.columns[m.column])
	})
	if len(members) == 0 {
		return nil, nil
	}
	first := p.columns[members[0].column]
	namedForDraws := slices.Contains(drawNames, first.stem)
	isPattern := placeholder.MatchString(name)
	if p.year < 0 && namedForDraws || p.year >= 0 && p.draw >= 0 {
		return nil, nil
	}
	if p.yearsBothWays && dated(members) != nil {
		return nil, p.whichYears()
	}
	if sign := p.signOfAges(members); sign != "" {
		return nil, p.headerErrorf("the columns from %s on are ages, as %q shows, and no draws or years; "+
			"%s, or take one age with columns (--column), as in age%d=%s",
			first.name, sign, setByAge, first.number, first.name)
	}
	var err error
	if !isPattern {
		if members, err = p.oneSeries(members); err != nil {
			return nil, err
		}
	}
	if !isPattern && p.year < 0 {
		if members, err = p.withRepeats(members); err != nil {
			return nil, err
		}
	}
	switch {
	case p.year < 0:
		return &source{shape: wide, members: members, bare: isBare(first.stem, yearNames)}, nil
	case counts(members) || namedForDraws || isPattern:
		return &source{shape: byYear, members: members, bare: isBare(first.stem, drawNames)}, nil
	}
	return nil, nil
}

// onlySource returns the values of a file that holds one quantity, if there is no doubt which they are.
func (p *plan) onlySource() (*source, error) {
	var others []int
	stems := map[string]bool{}
	for i, c := range p.columns {
		marksRows := slices.ContainsFunc(p.omissions, func(o omission) bool { return o.column == i })
		if p.roles[i] == keyRole || c.unnamed || marksRows {
			continue
		}
		namesColumn := func(q Quantity) bool { return q.Name == c.key || q.Name == c.stem }
		if slices.ContainsFunc(p.quantities, namesColumn) && !slices.Contains(drawNames, c.stem) {
			return nil, nil
		}
		others = append(others, i)
		mayBeValues := p.year < 0 || p.yearsBothWays || isBare(c.stem, drawNames) || slices.Contains(ageNames, c.stem)
		if c.number >= 0 && mayBeValues && !summary.MatchString(c.name) {
			stems[c.stem] = true
		}
	}
	keyed := p.year >= 0 || p.age >= 0 && len(stems) == 0
	if len(others) > 1 && keyed {
		others = slices.DeleteFunc(others, p.isEmpty)
	}
	if len(others) == 1 && keyed {
		return &source{shape: long, members: []member{{column: others[0]}}}, nil
	}
	if len(stems) == 1 {
		for stem := range stems {
			return p.numbered(stem)
		}
	}
	return nil, nil
}

var fileSuffix = regexp.MustCompile(`(_?(chain|draws))?_?\d*$`)

// quantityOfFile returns move for move.csv, Move-chain2.csv.gz and the like.
func quantityOfFile(name string) string {
	name = strings.ToLower(path.Base(strings.ReplaceAll(name, `\`, "/")))
	name = strings.TrimSuffix(name, ".gz")
	return fileSuffix.ReplaceAllString(canonical(strings.TrimSuffix(name, path.Ext(name))), "")
}

// number gives the members of a wide source their years, and refuses a number that two members share.
func (p *plan) number(s *source) error {
	if s.shape == wide {
		if err := p.date(s); err != nil {
			return err
		}
	}
	for i, m := range s.members[1:] {
		if before := s.members[i]; before.number == m.number {
			return p.single([]int{before.column, m.column})
		}
	}
	return nil
}

// date keeps the members that are named for years or, if none is, counts their years from first_year.
func (p *plan) date(s *source) error {
	if years := dated(s.members); years != nil {
		s.members = years
		return nil
	}
	first, last := s.members[0], s.members[len(s.members)-1]
	if p.options.FirstYear == nil && p.listing != nil && p.listing.repeated[first.column] {
		return p.headerErrorf("%s are named %s; "+
			"if they are years, set first_year (--first-year) to that of the first, "+
			"and if they are draws, number them in a draw column",
			count(len(s.members), "row"), strings.TrimSuffix(p.columns[first.column].spelling.before, "["))
	}
	if p.options.FirstYear == nil && first.number == 0 && p.columns[first.column].number != 0 {
		return p.headerErrorf("%s are R's names for a series, and are not dated; "+
			"set first_year (--first-year) to the year of %s",
			listColumns(p.memberNames(s)), p.columns[first.column].name)
	}
	if p.options.FirstYear == nil {
		return p.headerErrorf("the columns %s are numbered, not dated; "+
			"set first_year (--first-year) to the year of number %d",
			listColumns(p.memberNames(s)), min(first.number, 1))
	}
	p.usedFirstYear = true
	shift := *p.options.FirstYear - min(first.number, 1)
	if last.number > latestYear-shift {
		return p.headerErrorf("counting from first_year (--first-year), column %s is beyond the year %d",
			p.columns[last.column].name, latestYear)
	}
	if first.number > 1 {
		p.warn(p.name,
			"the first column of %s, %s, is read as %d, because first_year (--first-year) is the year of number 1",
			s.Name, p.columns[first.column].name, first.number+shift)
	}
	for i := range s.members {
		s.members[i].number += shift
	}
	return nil
}

func (p *plan) memberNames(s *source) []string {
	names := make([]string, len(s.members))
	for i, m := range s.members {
		names[i] = p.columns[m.column].name
	}
	return names
}
