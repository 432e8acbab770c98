package tablefile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/numeral"
)

// Aged is a quantity by age: a series for each, from FirstAge on. All have the same draws.
type Aged struct {
	FirstAge int
	Series   []*Series
}

// FindAged returns a quantity by age, or nil.
func (t *Table) FindAged(quantity string) *Aged {
	for _, a := range t.Aged {
		if a.Series[0].Quantity == quantity {
			return a
		}
	}
	return nil
}

const setByAge = "list the quantity in by_age (--by-age)"

var (
	ageNames = []string{"age", "ages"}
	// plusGroup matches the name of the oldest age: 4+, N_4plus, >=4, +gp. Its groups are N_4 and the 4 of >=4.
	plusGroup = regexp.MustCompile(
		`(?i)^(?:(.*\d)[ _.]*(?:\+|plus|p)|[>≥]=? *(\d+)|\+ ?(?:gp|group)?|plus[ _.]?(?:gp|group)?)$`)
)

// cutPlus takes the mark of a plus group from a name that has a number.
func cutPlus(name string) (rest string, plus bool) {
	if match := plusGroup.FindStringSubmatch(strings.TrimSpace(name)); match != nil && match[1]+match[2] != "" {
		return match[1] + match[2], true
	}
	return name, false
}

// ageLabel is an age as a row or a column gives it.
type ageLabel struct {
	age  int
	plus bool
}

// checkAges refuses ages, in rising order, that do not run on by one, or that have a plus group before the last.
func checkAges(labels []ageLabel) error {
	if len(labels) > mostAges {
		return fmt.Errorf("has more than the limit of %s; gather the oldest in a plus group", count(mostAges, "age"))
	}
	for i, next := range labels[1:] {
		switch before := labels[i]; {
		case before.plus:
			return fmt.Errorf("has the plus group %d+, and then age %d; only the last can be one", before.age, next.age)
		case next.age == before.age:
			return fmt.Errorf("has age %d twice; rename or remove one", next.age)
		case next.age > before.age+1:
			return fmt.Errorf("has ages %d and %d, but none between; give every age", before.age, next.age)
		}
	}
	return nil
}

// byAge lists the quantities that have ages.
func (r *reader) byAge() []Quantity {
	return slices.DeleteFunc(slices.Clone(r.quantities), func(q Quantity) bool { return !q.ByAge })
}

// saysAges holds if ages are asked for, and a header has a column of them, a column for each, or a plus group.
func (r *reader) saysAges(columns []column) bool {
	isAge := func(c column) bool { return slices.Contains(ageNames, c.key) }
	return slices.ContainsFunc(r.byAge(), func(q Quantity) bool {
		_, plus := cutPlus(columns[len(columns)-1].name)
		return plus || slices.ContainsFunc(columns, isAge) || len(family(columns, q.Name)) > 1
	})
}

func (p *plan) noAges(quantity string) error {
	return p.headerErrorf("%[1]s is in by_age (--by-age), but has neither a column beside one called age, "+
		"nor a column for each age, such as %[2]s_1. The columns are %[3]s; "+
		"name its own with columns (--column), as in %[1]s=NAME or %[1]s={age}",
		quantity, placeholder.ReplaceAllString(p.columnFor(quantity), ""), listColumns(p.names()))
}

// A column for each age.

// ageColumns returns the columns without the marks of plus groups, and which had one.
func (p *plan) ageColumns() (columns []column, plus []bool) {
	columns, plus = slices.Clone(p.columns), make([]bool, len(p.columns))
	for c, column := range p.columns {
		name, _ := cutUnit(column.name)
		name, plus[c] = cutPlus(name)
		open := spelling{before: column.spelling.before}
		if c > 0 && column.spelling.after == "." && p.columns[c-1].spelling == open { // R writes 4+ as X4.
			name, plus[c] = strings.TrimSuffix(name, "."), true
		}
		if plus[c] {
			columns[c] = newColumn(name)
		}
	}
	return columns, plus
}

// onlyAgeStem returns the stem of a file's numbered columns, if they have just one.
func (p *plan) onlyAgeStem() (stem string, found bool) {
	columns, _ := p.ageColumns()
	for c, column := range columns {
		if column.number < 0 || column.unnamed || p.roles[c] == keyRole || summary.MatchString(column.name) {
			continue
		}
		if found && column.stem != stem {
			return "", false
		}
		stem, found = column.stem, true
	}
	return stem, found
}

// findAges adds a source for each of the columns that a stem or a pattern stands for.
func (p *plan) findAges(q Quantity, name string) error {
	columns, plus := p.ageColumns()
	members := slices.DeleteFunc(family(columns, name), func(m member) bool { return p.roles[m.column] == keyRole })
	if len(members) == 0 {
		return nil
	}
	last := members[len(members)-1]
	spelt := columns[last.column].spelling
	if isYear(last.number) {
		return p.headerErrorf("column %q is named for a year, but %s is by age; give it a column called age",
			p.columns[last.column].name, q.Name)
	}
	if !placeholder.MatchString(name) {
		members = slices.DeleteFunc(members, func(m member) bool { // as ssb0 is no part of ssb_1, ssb_2…
			return columns[m.column].spelling != spelt && p.isQuantity(columns[m.column])
		})
		if err := p.checkAgeColumns(columns, members, spelt); err != nil {
			return err
		}
	}
	if next := last.column + 1; next < len(columns) && !plus[next] {
		if name, _ := cutUnit(columns[next].name); plusGroup.MatchString(strings.TrimPrefix(name, spelt.before)) {
			members = append(members, member{next, last.number + 1})
		}
	}
	labels := make([]ageLabel, len(members))
	for i, m := range members {
		labels[i] = ageLabel{m.number, plus[m.column]}
	}
	if err := checkAges(labels); err != nil {
		return p.headerErrorf("%s %w", q.Name, err)
	}
	if p.year < 0 && p.listing == nil {
		if err := p.checkNoYears(members); err != nil {
			return err
		}
	}
	if p.listing != nil && p.listing.repeated[last.column] {
		return p.headerErrorf("the rows of %s do not say which age they are; add a column called age", q.Name)
	}
	all := source{Quantity: q, shape: long, members: members, ages: len(members)}
	err := p.findScaling(&all)
	for _, m := range members {
		one := all
		one.members, one.age = []member{{column: m.column}}, m.number
		p.sources = append(p.sources, &one)
	}
	return err
}

// checkAgeColumns refuses a column that may or may not be one of the ages, as n3, n_3.5 or n_3-6 beside n_1 and n_2.
func (p *plan) checkAgeColumns(columns []column, members []member, spelt spelling) error {
	isMember := map[int]bool{}
	for _, m := range members {
		isMember[m.column] = true
	}
	head := p.unnumbered(members)
	for c, column := range columns {
		rest, begins := strings.CutPrefix(column.name, spelt.before)
		digits, _ := cutDigits(strings.TrimLeft(rest, "<>=-"))
		alike := begins && digits != "" && p.roles[c] != keyRole && !p.isQuantity(column)
		repeated := c == head && columns[members[0].column].isRepeatInR()
		if isMember[c] && column.spelling != spelt || !isMember[c] && (alike || repeated) {
			return p.headerErrorf("column %q may be an age, but is not written as %q is; "+
				"rename it with a whole number, or set columns (--column) to the pattern %s to leave it out",
				p.columns[c].name, p.columns[members[len(members)-1].column].name, spelt)
		}
	}
	return nil
}

// A row for each age.

// ageOf reads the age column, in which an age may be written 3, 3+ or age 3.
func (rs *records) ageOf(row *rowScanner) (ageLabel, bool) {
	cell := row.cells[rs.age]
	age, err := strconv.Atoi(cell)
	plus := false
	if err != nil {
		var name string
		name, plus = cutPlus(cell)
		c := newColumn(name)
		age = c.number
		if !isBare(c.stem, ageNames) {
			age = -1
		}
	}
	if age >= 0 && age < earliestYear {
		return ageLabel{age, plus}, true
	}
	rs.badRow("rows without an age", row, func() error {
		return fmt.Errorf("%s: %s; write the age in whole years, or put # before a row that holds no estimates",
			rs.place(row.line, rs.age), notA("whole age", cell))
	})
	return ageLabel{}, false
}

// splitAges returns the rows of each age, from the youngest. Without an age column that is all of them, as one.
func (rs *records) splitAges() ([]*records, error) {
	if rs.age < 0 {
		return []*records{rs}, nil
	}
	if err := rs.faults.err(rs.name); err != nil {
		return nil, err
	}
	rowsOf := map[ageLabel][]int{}
	var labels []ageLabel
	for row, label := range rs.ages {
		if rowsOf[label] == nil {
			labels = append(labels, label)
		}
		rowsOf[label] = append(rowsOf[label], row)
	}
	slices.SortStableFunc(labels, func(a, b ageLabel) int { return cmp.Compare(a.age, b.age) })
	if err := checkAges(labels); err != nil {
		return nil, fmt.Errorf("%s: %w", cellPlace(rs.name, 0, rs.columns[rs.age].name), err)
	}
	for _, s := range rs.sources {
		s.ages = len(labels)
	}
	return forEach(len(labels), func(i int) (*records, error) { return rs.ofAge(rowsOf[labels[i]]) })
}

// ofAge copies the rows of one age. Every draw must have some.
func (rs *records) ofAge(rows []int) (*records, error) {
	one := *rs
	one.lines, one.draws, one.years = nil, nil, nil
	one.ages = []ageLabel{rs.ages[rows[0]]}
	one.values = make([][]float64, len(rs.sources))
	has := make([]bool, len(rs.ids.ids))
	for _, row := range rows {
		one.lines = append(one.lines, rs.lines[row])
		one.draws = append(one.draws, rs.draws[row])
		one.years = append(one.years, rs.years[row])
		for i, s := range rs.sources {
			width := len(s.members)
			one.values[i] = append(one.values[i], rs.values[i][row*width:][:width]...)
		}
		has[rs.draws[row]] = true
	}
	if d := slices.Index(has, false); d >= 0 {
		return nil, fmt.Errorf("%s: %s has no row for age %d, as %s has on line %d; every draw needs the same ages",
			rs.name, rs.ids.ids[d], one.ages[0].age, rs.ids.ids[one.draws[0]], one.lines[0])
	}
	return &one, nil
}

// Either way.

// ageFor is the age of a source's values in these records, or -1.
func (rs *records) ageFor(s *source) int {
	switch {
	case rs.age >= 0:
		return rs.ages[0].age
	case s.ByAge:
		return s.age
	}
	return -1
}

// atAge completes a name, unless the age is -1.
func atAge(age int) string {
	if age < 0 {
		return ""
	}
	return fmt.Sprint(" at age ", age)
}

// gatherAges makes one part of each quantity. Beside an age column, one that is not by age must be the same at all.
func (p *plan) gatherAges(parts []part) (gathered []part) {
	for _, q := range p.quantities {
		ages := slices.DeleteFunc(slices.Clone(parts), func(one part) bool { return one.Quantity != q.Name })
		if len(ages) == 0 {
			continue
		}
		whole := ages[0]
		differs := func(one part) bool {
			return one.First != whole.First || slices.Compare(one.Values, whole.Values) != 0
		}
		switch {
		case q.ByAge:
			whole.ages = ages
			whole.names = slices.Compact(slices.Concat(whole.names, ages[len(ages)-1].names))
		case len(ages) < whole.ageCount || slices.ContainsFunc(ages[1:], differs):
			p.note(p.name, "%s, which differs by age; to read it, %s", q.Name, setByAge)
			continue
		}
		gathered = append(gathered, whole)
	}
	return gathered
}

// title is the part's quantity, with its ages if it has any.
func (p part) title() string {
	if p.ages == nil {
		return p.Quantity
	}
	return p.Quantity + " at ages " + numeral.Span(p.age, p.age+len(p.ages)-1)
}
