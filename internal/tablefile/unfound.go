package tablefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// noSources explains why a file gave no quantity.
func (p *plan) noSources(given string) error {
	example := cmp.Or(given, p.quantities[0].Name)
	only, err := p.onlySource()
	switch {
	case err != nil:
		return err
	case p.rank < lone && !slices.ContainsFunc(p.header, isText):
		return p.headerErrorf("the table starts with numbers; "+
			"put a line of column names above them, such as year and %s", example)
	case only != nil && only.bare:
		pattern := "{year}"
		if only.shape == byYear {
			pattern = "{draw}"
		}
		return p.headerErrorf("nothing says which quantity the columns %s hold; "+
			"name the file for it (%s.csv), or set columns (--column) to %s=%s",
			listColumns(p.memberNames(only)), example, example, pattern)
	case p.year < 0 && !p.hasDatedColumn():
		return p.noYears()
	}
	wanted := given
	if given == "" {
		wanted = "any of " + list(p.quantityNames())
	}
	name := "NAME"
	if p.year < 0 {
		name = "PREFIX, where PREFIX is what stands before the years"
	}
	return p.headerErrorf("no column is named for %s; "+
		"the columns are %s. Name one with columns (--column), as in %s=%s",
		wanted, listColumns(p.names()), example, name)
}

func (s *sheet) hasDatedColumn() bool {
	return slices.ContainsFunc(s.columns, func(c column) bool { return isYear(c.number) })
}

func (p *plan) noYears() error {
	return p.headerErrorf("no year column, and no column named for a year; the columns are %s. "+
		"Set year_column (--year-column) or, if numbered columns stand for years, "+
		"columns (--column) and first_year (--first-year)", listColumns(p.names()))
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

// notFound explains why no file gave a quantity from the column, the stem or the pattern that was named for it.
func notFound(plans []*plan, quantity, name string) error {
	hasName := func(p *plan) bool { return named(p.columns, name) != nil || family(p.columns, name) != nil }
	at := slices.IndexFunc(plans, hasName)
	if at < 0 && len(plans) == 1 && plans[0].hasIndices(name) {
		return plans[0].headerErrorf("the columns of %q have several indices; in columns (--column), "+
			"write a column's name with {i} for the index of the year, as in %s=%s.{i}.1", name, quantity, name)
	}
	if at < 0 {
		sheets := make([]*sheet, len(plans))
		for i, p := range plans {
			sheets[i] = p.sheet
		}
		return noSuchColumn(sheets, "columns (--column)", name, (*sheet).sourceNames)
	}
	p := plans[at]
	switch {
	case p.year < 0 && !p.hasDatedColumn():
		return p.noYears()
	case p.year < 0 && named(p.columns, name) != nil:
		return p.headerErrorf("column %q has no years, and %s needs them; "+
			"give it to a quantity of your own, as in b0=%s", name, quantity, name)
	}
	return p.headerErrorf("%q is neither a column beside a year column, "+
		"nor what stands before the years or draws 1, 2, 3… in columns' names; "+
		"change columns (--column) for %s. The columns are %s", name, quantity, listColumns(p.names()))
}

// hasIndices holds for z if there are columns such as z.1.2 or z[1,2].
func (s *sheet) hasIndices(name string) bool {
	return slices.ContainsFunc(s.columns, func(c column) bool {
		stem, n := cutNumber(strings.TrimRight(c.stem, ",_"))
		return c.number >= 0 && !isYear(c.number) && n >= 0 && stem == canonical(name)
	})
}

func noSuchColumn(sheets []*sheet, setting, name string, namesOf func(*sheet) []string) error {
	var files, names []string
	for _, s := range sheets {
		files = append(files, fault.Place{File: s.name, Line: s.headerLine}.String())
		names = append(names, namesOf(s)...)
	}
	return fmt.Errorf("%s: no column %q, which %s names; %s", list(files), name, setting, fault.Suggest(name, names))
}
