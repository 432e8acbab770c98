package tablefile

import (
	"slices"
	"strings"
)

// oneSeries keeps the members of a family that are one series. A series spells its index
// one way, so B0 is no part of B[1], B[2]…. Years may be spelt in any way.
func (p *plan) oneSeries(members []member) ([]member, error) {
	var spellings [][]member
	index := map[spelling]int{}
	for _, m := range members {
		s := p.columns[m.column].spelling
		if _, seen := index[s]; !seen {
			index[s] = len(spellings)
			spellings = append(spellings, nil)
		}
		spellings[index[s]] = append(spellings[index[s]], m)
	}
	series := slices.DeleteFunc(slices.Clone(spellings), func(s []member) bool { return len(s) == 1 })
	if len(series) > 1 {
		series = slices.DeleteFunc(series, func(s []member) bool { return !counts(s) })
	}
	years := dated(members)
	switch {
	case len(spellings) == 1, len(years) > 1, years != nil && (len(series) != 1 || !counts(series[0])):
		return members, nil
	case len(series) == 1:
		return series[0], nil
	}
	a, b := p.columns[spellings[0][0].column], p.columns[spellings[1][0].column]
	return nil, p.headerErrorf("%q and %q spell their index in two ways, so either could begin the series; "+
		"set columns (--column) to the pattern %s or %s", a.name, b.name, a.spelling, b.spelling)
}

// unnumbered returns the column x that stands beside members such as x.1 and x.2, or -1.
func (p *plan) unnumbered(members []member) int {
	first := p.columns[members[0].column]
	stem := strings.TrimRight(first.spelling.before, "._- ")
	if first.spelling.after != "" || first.number < 1 || dated(members) != nil {
		return -1
	}
	for c, column := range p.columns {
		name, _ := cutUnit(column.name)
		if strings.TrimSpace(name) == stem && !column.unnamed && p.roles[c] != keyRole {
			return c
		}
	}
	return -1
}

// isRepeatInR holds for x.1, which is what R and pandas call the second of several columns or rows named x.
func (c column) isRepeatInR() bool {
	stem, dotted := strings.CutSuffix(c.spelling.before, ".")
	return c.number == 1 && dotted && c.spelling.after == "" && !strings.HasSuffix(stem, ".")
}

// withRepeats numbers a series of years whose names were all the same until a program made them differ.
// R gives x, x.1, x.2. The tidyverse adds each one's position in the file, as in x...2, x...3.
func (p *plan) withRepeats(members []member) ([]member, error) {
	first := p.columns[members[0].column]
	if strings.HasSuffix(first.spelling.before, "...") && dated(members) == nil {
		for i := range members {
			members[i].number = i + 1
		}
		return members, nil
	}
	head := p.unnumbered(members)
	switch {
	case head < 0:
		return members, nil
	case first.isRepeatInR():
		return slices.Insert(members, 0, member{column: head}), nil
	}
	return nil, p.headerErrorf("%q may be the first year of the series that has %q, or no part of it; "+
		"give it a number too, or set columns (--column) to the pattern %s to leave it out",
		p.columns[head].name, first.name, first.spelling)
}

// warnOfRepeats warns if a source reads only some of the columns x, x.1, x.2, which R names so when they repeat.
func (p *plan) warnOfRepeats(s *source) {
	first := p.columns[s.members[0].column]
	if s.shape == long {
		isRepeat := func(c column) bool { return c.isRepeatInR() && c.stem == first.key && !p.isQuantity(c) }
		if at := slices.IndexFunc(p.columns, isRepeat); at >= 0 {
			p.warn(p.name, "%s is read from %q alone, but R's name %q shows that several columns had that name; "+
				"remove the others or, if they are draws, number them all", s.Name, first.name, p.columns[at].name)
		}
	} else if head := p.unnumbered(s.members); head >= 0 && first.isRepeatInR() {
		p.warn(p.name, "%s begins with %q, but in R's names that is the second, after %q; "+
			"rename the first if it is no part of %[1]s", s.Name, first.name, p.columns[head].name)
	}
}

// signOfAges returns the name of a column which shows that the members are ages, or "".
func (p *plan) signOfAges(members []member) string {
	first, last := p.columns[members[0].column], p.columns[members[len(members)-1].column]
	if dated(members) != nil {
		return ""
	}
	if words := strings.Split(first.stem, "_"); slices.Contains(ageNames, words[len(words)-1]) && p.year >= 0 {
		return first.name
	}
	// R writes 4+ as X4., but it also ends each of B[1], B[2] with a point.
	firstClosed := slices.IndexFunc(members, func(m member) bool { return p.columns[m.column].spelling.after != "" })
	if firstClosed > 0 && firstClosed == len(members)-1 && last.spelling == (spelling{first.spelling.before, "."}) {
		return last.name
	}
	next := members[len(members)-1].column + 1
	if next == len(p.columns) {
		return ""
	}
	name, _ := cutUnit(p.columns[next].name)
	match := plusGroup.FindStringSubmatch(strings.TrimSpace(name))
	if match == nil || match[1] != "" && newColumn(match[1]).stem != last.stem {
		return ""
	}
	return p.columns[next].name
}

// warnOfAges warns of a few bare numbers beside a year column, as those head ages more often than draws.
func (p *plan) warnOfAges(s *source) {
	const fewest, most = 3, 40
	stem := p.columns[s.members[0].column].stem
	saidToBeDraws := placeholder.MatchString(p.columnFor(s.Name))
	n := len(s.members)
	if s.shape == byYear && (stem == "" || stem == "x") && !saidToBeDraws && n >= fewest && n <= most {
		p.warn(p.name, "the columns %s are taken as draws, but may be ages; "+
			"set columns (--column) to %s={draw} if they are draws, or else %s",
			listColumns(p.memberNames(s)), s.Name, setByAge)
	}
}
