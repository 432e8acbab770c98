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
			err = errors.Join(p.number(s), p.findScaling(s))
			p.sources = append(p.sources, s)
		}
		faults.Add(err)
	}
	for _, q := range p.quantities {
		if given == "" || given == q.Name {
			s, err := p.find(cmp.Or(p.options.Columns[q.Name], q.Name))
			if s != nil && slices.Contains(drawNames, q.Name) && (s.shape != long || s.members[0].column == p.draw) {
				continue // draw is a quantity only beside a column of simulations
			}
			if s == nil && q.MayLackYears {
				s, err = p.yearless(cmp.Or(p.options.Columns[q.Name], q.Name))
			}
			add(q, s, err)
		}
	}
	given = cmp.Or(given, quantityOfFile(p.name))
	at := slices.IndexFunc(p.quantities, func(q Quantity) bool { return q.Name == given })
	if len(p.sources) == 0 && faults.Err() == nil && at >= 0 && cmp.Or(p.options.Columns[given], given) == given {
		add(p.quantities[at], p.onlySource(), nil)
	}
	for _, s := range p.sources {
		for _, m := range s.members {
			p.roles[m.column] = valueRole
		}
	}
	return faults.Err()
}

// find returns the source that a name, a stem or a pattern stands for, or nil.
func (p *plan) find(name string) (*source, error) {
	if found := named(p.columns, name); found != nil && p.year >= 0 {
		return &source{shape: long, members: []member{{column: found[0]}}}, p.single(found)
	}
	return p.numbered(name), nil
}

// yearless returns the column of that name in a file whose rows are draws, or nil.
func (p *plan) yearless(name string) (*source, error) {
	found := named(p.columns, name)
	if found == nil || p.roles[found[0]] == keyRole {
		return nil, nil
	}
	for c, column := range p.columns {
		if p.roles[c] == unusedRole && c != found[0] && p.runsAsYears(c) {
			return nil, p.headerErrorf("column %q seems to hold years, though it is not named for them; "+
				"set year_column (--year-column) to it, or draw_column (--draw-column) if it numbers draws", column.name)
		}
	}
	return &source{shape: long, members: []member{{column: found[0]}}}, p.single(found)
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
func (p *plan) isQuantity(c column) bool {
	return slices.ContainsFunc(p.quantities, func(q Quantity) bool {
		return canonical(cmp.Or(p.options.Columns[q.Name], q.Name)) == c.key
	})
}

// numbered returns a family of columns as years or, beside a year column, as draws.
func (p *plan) numbered(name string) *source {
	members := slices.DeleteFunc(family(p.columns, name), func(m member) bool {
		return p.roles[m.column] == keyRole || !isYear(m.number) && p.isQuantity(p.columns[m.column])
	})
	if len(members) == 0 {
		return nil
	}
	stem := p.columns[members[0].column].stem
	switch {
	case p.year < 0 && !slices.Contains(drawNames, stem):
		return &source{shape: wide, members: members, bare: isBare(stem, yearNames)}
	case p.year >= 0 && p.draw < 0 && (counts(members) || slices.Contains(drawNames, stem) || placeholder.MatchString(name)):
		return &source{shape: byYear, members: members, bare: isBare(stem, drawNames)}
	}
	return nil
}

// onlySource returns the values of a file that holds one quantity, if there is no doubt which they are.
func (p *plan) onlySource() *source {
	var others []int
	stems := map[string]bool{}
	for i, c := range p.columns {
		if p.roles[i] == keyRole || c.unnamed {
			continue
		}
		if slices.ContainsFunc(p.quantities, func(q Quantity) bool { return q.Name == c.key || q.Name == c.stem }) && !slices.Contains(drawNames, c.stem) {
			return nil
		}
		others = append(others, i)
		if c.number >= 0 && (p.year < 0 || isBare(c.stem, drawNames)) && !summary.MatchString(c.name) {
			stems[c.stem] = true
		}
	}
	if len(others) > 1 && p.year >= 0 {
		others = slices.DeleteFunc(others, p.isEmpty)
	}
	if len(others) == 1 && p.year >= 0 {
		return &source{shape: long, members: []member{{column: others[0]}}}
	}
	for stem := range stems {
		if len(stems) == 1 {
			return p.numbered(stem)
		}
	}
	return nil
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

func (p *plan) date(s *source) error {
	if years := dated(s.members); years != nil {
		s.members = years
		return nil
	}
	first, last := s.members[0], s.members[len(s.members)-1]
	if p.options.FirstYear == nil {
		return p.headerErrorf("the columns %s are numbered, not dated; set first_year (--first-year) to the year of number %d",
			listColumns(p.memberNames(s)), min(first.number, 1))
	}
	p.usedFirstYear = true
	shift := *p.options.FirstYear - min(first.number, 1)
	if last.number > latestYear-shift {
		return p.headerErrorf("counting from first_year (--first-year), column %s is beyond the year %d", p.columns[last.column].name, latestYear)
	}
	if first.number > 1 {
		p.warn(p.name, "the first column of %s, %s, is read as %d, because first_year (--first-year) is the year of number 1",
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

// noSources explains why a file gave no quantity.
func (p *plan) noSources(given string) error {
	example := cmp.Or(given, p.quantities[0].Name)
	switch only := p.onlySource(); {
	case p.rank < lone && !slices.ContainsFunc(p.header, isText):
		return p.headerErrorf("the table starts with numbers; put a line of column names above them, such as year and %s", example)
	case only != nil && only.bare:
		pattern := "{year}"
		if only.shape == byYear {
			pattern = "{draw}"
		}
		return p.headerErrorf("nothing says which quantity the columns %s hold; name the file for it (%s.csv), or set columns (--column) to %s=%s",
			listColumns(p.memberNames(only)), example, example, pattern)
	case p.year < 0 && !p.hasDatedColumn():
		return p.noYears()
	}
	wanted, name := given, "NAME"
	if given == "" {
		wanted = "any of " + list(p.quantityNames())
	}
	if p.year < 0 {
		name = "PREFIX, where PREFIX is what stands before the years"
	}
	return p.headerErrorf("no column is named for %s; the columns are %s. Name one with columns (--column), as in %s=%s",
		wanted, listColumns(p.names()), example, name)
}

func (s *sheet) hasDatedColumn() bool {
	return slices.ContainsFunc(s.columns, func(c column) bool { return isYear(c.number) })
}

func (p *plan) noYears() error {
	return p.headerErrorf("no year column, and no column named for a year; the columns are %s. Set year_column (--year-column) or, "+
		"if numbered columns stand for years, columns (--column) and first_year (--first-year)", listColumns(p.names()))
}

// sourceNames lists what columns (--column) may name: a column, or the stem of dated ones.
func (s *sheet) sourceNames() []string {
	var names []string
	for _, c := range s.columns {
		if isYear(c.number) && c.stem != "" {
			names = append(names, strings.TrimRight(strings.TrimRight(c.name, "0123456789])"), "_.- [("))
		} else if !c.unnamed {
			names = append(names, c.name)
		}
	}
	return slices.Compact(names)
}
