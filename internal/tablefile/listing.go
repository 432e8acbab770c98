package tablefile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Names of a listing's two columns, in canonical form.
var (
	nameNames  = []string{"parameter", "label", "variable", "name", "quantity", "qname", "term", "param", "par", "node"}
	valueNames = []string{"value", "estimate", "est", "val", "data"}
	// centreNames stand in for those in a summary, if it has only one of them.
	centreNames = []string{"median", "mean", "mode", "mle", "50%"}
)

// listing is a table with a value a row, and its name in another column, as
// ggmcmc, Stock Synthesis and ADMB write. Each name counts as a further column, so that
// quantities are found as in any other table. Their rows are then read a quantity at a time.
type listing struct {
	file        *plan   // with the file's own columns only
	name, value int     // among those
	columnAt    []int32 // by line: the column that stands for its name, or 0
	// repeated marks the columns that stand for one of several rows with the same name.
	repeated map[int]bool
}

// listingColumns returns the column of names, and those that could hold their values, if there are any.
func listingColumns(columns []column) (name int, values []int) {
	among := func(names []string) (found []int) {
		for _, want := range names {
			for c, column := range columns {
				if column.key == want || column.name == want {
					found = append(found, c)
				}
			}
		}
		return found
	}
	names, values := among(nameNames), among(valueNames)
	if names == nil && len(columns) > 0 && columns[0].unnamed {
		names = []int{0}
	}
	if values == nil {
		values = among(centreNames)
	}
	if values == nil && len(columns) == 2 && columns[1].name == "x" { // as R writes a vector with names
		values = []int{1}
	}
	if names == nil {
		return 0, nil
	}
	return names[0], values
}

// listsYears tells a listing's header from that of a few settings above a table:
// it numbers its draws, or its names soon have years or indices, or are those that a setting asks for.
func (r *reader) listsYears(s *sheet) bool {
	const mostRows = 1000
	columns := newColumns(s.header)
	name, values := listingColumns(columns)
	if values == nil {
		return false
	}
	if slices.ContainsFunc(columns, func(c column) bool { return slices.Contains(drawNames, c.key) }) {
		return true
	}
	numbered := 0
	for rows, n := s.rows(), 0; n < mostRows && rows.next() && len(rows.cells) == len(columns); n++ {
		c := newColumn(rows.cells[name])
		if c.hasIndex() {
			numbered++
		}
		if numbered == 2 || isNumber(rows.cells[values[0]]) && r.asksFor([]column{c}) {
			return true
		}
	}
	return false
}

// hasIndex holds for SSB_1994 and ssb[1], but not for B0 or F40, whose numbers may be part of the name.
func (c column) hasIndex() bool {
	return c.stem != "" && (isYear(c.number) || c.spelling.after != "")
}

// checkNotListed refuses to take the values of a listing for draws, unless it numbers them.
func (p *plan) checkNotListed(column int) error {
	name, values := listingColumns(p.columns)
	if p.draw >= 0 || p.chain >= 0 || p.age >= 0 || !slices.Contains(values, column) {
		return nil
	}
	first := ""
	for _, cells := range p.kept {
		if first == cells[name] && isText(first) {
			return p.headerErrorf("the rows named %s may be years or draws; "+
				"for years, give that name in columns (--column) and set first_year (--first-year); "+
				"for draws, number them in a draw column", shown(first))
		}
		first = cmp.Or(first, cells[name])
	}
	return nil
}

// headRepeatedNames gives a column to the row names of a listing that R's write.table saved.
// They have no cell in the header and, unlike other row names, may repeat.
func (s *sheet) headRepeatedNames() {
	header := slices.Insert(slices.Clone(s.header), 0, "")
	columns := newColumns(header)
	lacksName := func(row []string) bool { return filled(row) != len(header) || !isText(row[0]) }
	if name, values := listingColumns(columns); name == 0 && values != nil &&
		s.width == len(header) && !slices.ContainsFunc(s.sample, lacksName) {
		s.header, s.columns = header, columns
	}
}

// asListing returns a plan whose columns go on with the names in the file's rows, or nil if it is no listing.
func (p *plan) asListing() (*plan, error) {
	name, values := listingColumns(p.columns)
	isName := func(row []string) bool { return name < len(row) && isText(row[name]) }
	if values == nil || !slices.ContainsFunc(p.sample, isName) {
		return nil, nil
	}
	if len(values) > 1 && p.year >= 0 { // then columns and where can choose
		return nil, nil
	}
	if len(values) > 1 {
		return nil, p.headerErrorf("the values of the names in column %s could be either of %s and %s; "+
			"rename one as value",
			p.columns[name].name, p.columns[min(values[0], values[1])].name, p.columns[max(values[0], values[1])].name)
	}
	value := values[0]
	if p.draw == p.rowNames && p.options.DrawColumn == "" { // R numbers the rows of anything
		p.draw = -1
	}
	p.roles[name], p.roles[value] = keyRole, valueRole
	l := &listing{file: p, name: name, value: value, repeated: map[int]bool{}}
	lines := strings.Count(p.body.text, "\n") + 1
	l.columnAt = make([]int32, lines+1) // lines count from 1
	names := l.findNames()
	if len(names) == 0 || len(names) > mostColumns {
		return nil, nil
	}
	whole := *p.sheet
	whole.columns = slices.Clone(p.columns)
	for _, name := range names {
		c := newColumn(name)
		if c.unit == "" {
			c.unit = p.columns[value].unit
		}
		whole.columns = append(whole.columns, c)
	}
	extended := *p
	extended.sheet = &whole
	extended.listing = l
	extended.roles = append(slices.Clone(p.roles), make([]role, len(names))...)
	return &extended, nil
}

// findNames lists the names in order, and fills columnAt. ADMB and TMB repeat a vector's
// name for each element, so where no column gives a year or a draw, such names get an index.
func (l *listing) findNames() (names []string) {
	p := l.file
	elements := map[string]int{}
	if p.year < 0 && p.draw < 0 && p.chain < 0 && p.age < 0 {
		for _, cells := range p.kept {
			elements[cells[l.name]]++
		}
	}
	columns := map[string]int32{}
	passed := map[string]int{} // elements of each vector so far
	for line, cells := range p.kept {
		name := cells[l.name]
		if elements[name] > 1 && !newColumn(name).hasIndex() {
			passed[name]++
			l.repeated[len(p.columns)+len(names)] = true
			name = fmt.Sprintf("%s[%d]", name, passed[name])
		}
		if columns[name] == 0 {
			columns[name] = int32(len(p.columns) + len(names))
			names = append(names, name)
		}
		l.columnAt[line] = columns[name]
	}
	return names
}

// choice is the rows of a listing that belong to one source.
type choice struct {
	*listing
	names   []string
	numbers map[int32]int // of the source's members, by column
	first   bool          // of the file's sources
	// byPosition means that the rows have one name, and only their order gives their years.
	byPosition bool
}

// has holds for the line of a chosen row. A nil choice has every row.
func (c *choice) has(line int) bool {
	if c == nil {
		return true
	}
	_, found := c.numbers[c.columnAt[line]]
	return found
}

// number is the year, or the draw, that the name on a line has.
func (c *choice) number(line int) int { return c.numbers[c.columnAt[line]] }

// passes returns a plan for each time that the rows are read: once, or for each source of a listing.
func (p *plan) passes() (passes []*plan) {
	l := p.listing
	if l == nil {
		return []*plan{p}
	}
	for i, s := range p.sources {
		pass := *l.file
		pass.chosen = &choice{listing: l, names: p.memberNames(s), numbers: map[int32]int{}, first: i == 0}
		pass.chosen.byPosition = l.repeated[s.members[0].column]
		for _, m := range s.members {
			pass.chosen.numbers[int32(m.column)] = m.number
		}
		switch s.shape {
		case wide:
			pass.year = l.name
		case byYear:
			pass.draw = l.name
		}
		values := *s
		values.shape, values.members, values.bare = long, []member{{column: l.value}}, false
		pass.sources = []*source{&values}
		passes = append(passes, &pass)
	}
	return passes
}

// noteUnusedNames lists the names of a listing that are no quantity's.
func (p *plan) noteUnusedNames() {
	if p.listing == nil {
		return
	}
	var unused []string
	for c := len(p.listing.file.columns); c < len(p.columns); c++ {
		if p.roles[c] == unusedRole {
			unused = append(unused, p.columns[c].name)
		}
	}
	if unused != nil {
		p.leaveOut(p.name, "the rows of %s", listColumns(unused))
	}
}
