package tablefile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/fault"
)

// records are the rows that a plan keeps, as numbers, in the order of the file.
type records struct {
	*plan
	lines   []int32
	draws   []int32     // indices of ids
	years   []int16     // 0 in a wide table
	ages    []ageLabel  // nil without an age column. Once the ages are split, it has just the one
	values  [][]float64 // by source, then row, then member
	ids     drawIndex
	counted bool // the year column counts from first_year

	phases   []int    // the columns that may tell history from forecast
	history  []string // by column: the latest cell that was no sign of one
	forecast Forecast

	divergence int            // the column that marks divergent transitions, or -1
	divergent  map[int32]bool // by index of ids

	faults      faultLog
	omitted     [][]int // lines, by omission
	misshapen   bool    // some row could not be placed
	filteredOut int     // rows
	thousands   string  // the first value whose point or comma was taken to separate thousands
}

// readRows reads the body. Faults in rows and cells are left in the fault log.
func (p *plan) readRows() (*records, error) {
	n, err := p.countRows()
	if err != nil {
		return nil, err
	}
	rs := &records{plan: p, lines: make([]int32, 0, n), draws: make([]int32, 0, n), years: make([]int16, 0, n)}
	rs.counted = p.countsYears()
	rs.phases = p.phaseColumns()
	rs.omitted = make([][]int, len(p.omissions))
	rs.divergence, rs.divergent = p.divergenceColumn(), map[int32]bool{}
	rs.history = make([]string, len(p.columns))
	for _, s := range p.sources {
		rs.values = append(rs.values, make([]float64, 0, n*len(s.members)))
	}
	rows := p.rows()
	for rows.next() {
		fits, omission := p.fits(rows.cells), p.omissionOf(rows.cells)
		switch {
		case fits && !p.chooses(rows.cells):
			rs.filteredOut++
		case omission >= 0:
			rs.omitted[omission] = append(rs.omitted[omission], rows.line)
		case !fits:
			rs.badRow("rows of the wrong length", &rows, func() error { return p.wrongLength(&rows) })
		case p.chosen.has(rows.line):
			rs.add(&rows)
			if p.tooManyDraws(&rs.ids) {
				return nil, p.drawLimit(p.name)
			}
		}
	}
	p.comments += rows.comments
	if len(rs.lines) == 0 && !rs.misshapen {
		return nil, p.nothingKept(rs.omitted)
	}
	return rs, nil
}

// countRows bounds the number of rows, and refuses too many before memory is taken for them.
func (p *plan) countRows() (int, error) {
	body := p.body.text[p.body.at:]
	bound := min(strings.Count(body, "\n"), len(body)/p.width) + 1 // each cell takes at least a byte
	widest := 1
	for _, s := range p.sources {
		widest = max(widest, len(s.members))
	}
	most := mostValues / widest
	if bound <= most {
		return bound, nil
	}
	n := 0
	for range p.kept {
		n++
		if n > most {
			return 0, valueLimit(p.name)
		}
	}
	return n, nil
}

func (rs *records) add(row *rowScanner) {
	year, ok := rs.yearOf(row)
	if !ok {
		return
	}
	draw, ok := rs.drawOf(row)
	if !ok || rs.refuseRemark(row) {
		return
	}
	if rs.age >= 0 {
		age, ok := rs.ageOf(row)
		if !ok {
			return
		}
		rs.ages = append(rs.ages, age)
	}
	rs.lines = append(rs.lines, int32(row.line))
	rs.draws = append(rs.draws, draw)
	rs.years = append(rs.years, int16(year))
	rs.noteForecast(row.cells, year)
	if rs.divergence >= 0 && isYes(row.cells[rs.divergence]) {
		rs.divergent[draw] = true
	}
	mark := rs.decimal.mark
	for i, s := range rs.sources {
		for _, m := range s.members {
			// Nearly every cell is a short number that can be used as it stands.
			x, ok := parseShortDecimal(row.cells[m.column], mark)
			if !ok || s.percent || s.times != s.over || x < s.Min || x > s.Max {
				x = rs.value(s, row, m.column)
			}
			rs.values[i] = append(rs.values[i], x)
		}
	}
}

// yearOf reads the year column. With first_year it may count the years from 1.
func (rs *records) yearOf(row *rowScanner) (int, bool) {
	if rs.year < 0 {
		return 0, true
	}
	if rs.chosen != nil && rs.year == rs.chosen.name {
		return rs.chosen.number(row.line), true
	}
	cell := row.cells[rs.year]
	if year, ok := yearIn(cell); ok {
		return year, true
	}
	if n, ok := wholeNumber(cell); ok && rs.counted && n >= 1 && isYear(n-1+*rs.options.FirstYear) {
		return n - 1 + *rs.options.FirstYear, true
	}
	rs.badRow("rows without a year", row, func() error {
		remedy := "write the year in four digits, or put # before a row that holds no estimates"
		if cell == "1" {
			remedy = "if the column counts years from 1, set first_year (--first-year)"
		}
		return fmt.Errorf("%s: %s; %s", rs.place(row.line, rs.year), notA("year", cell), remedy)
	})
	return 0, false
}

// countsYears holds if first_year is set and the year column has a 1. Two-digit
// years such as 94 are no count.
func (p *plan) countsYears() bool {
	if p.options.FirstYear == nil || p.year < 0 {
		return false
	}
	for _, cells := range p.kept {
		if cells[p.year] == "1" {
			p.usedFirstYear = true
			return true
		}
	}
	return false
}

// value reads any cell, and gives NaN for a missing one.
func (rs *records) value(s *source, row *rowScanner, column int) float64 {
	cell := s.withPercent(row.cells[column])
	x, ok := rs.numberIn(cell)
	if !ok && isMissing(cell) {
		return math.NaN()
	}
	if !ok {
		rs.faults.add("cells of "+s.Name+" that are not numbers", func() error {
			if slices.Equal(row.cells, rs.header) {
				return rs.repeatedHeader(row)
			}
			return fmt.Errorf("%s: %s", rs.place(row.line, column), rs.notNumber(row.cells[column]))
		})
		return 0
	}
	if rs.thousands == "" && strings.IndexByte(cell, rs.decimal.separator()) >= 0 && !rs.workbook {
		rs.thousands = fmt.Sprintf("%q on line %d is %g", cell, row.line, x)
	}
	x = x * s.times / s.over
	if x < s.Min || x > s.Max || math.IsInf(x, 0) {
		rs.faults.add("impossible values of "+s.Name, func() error {
			return fmt.Errorf("%s: %s", rs.place(row.line, column), s.outside(cell, x))
		})
	}
	return x
}

// date matches the start of 2015-03-01, 1/3, 1 Mar, Mar-15, 12:30 and the like.
var date = regexp.MustCompile(`^\d{1,4}[-/]\d\d?([-/]\d+)?\b|^\d\d?[- ]\pL{3}\b|^\pL{3}-\d\d$|^\d\d?:\d\d`)

func notA(what, cell string) string {
	switch {
	case cell == "":
		return "the cell has no " + what
	case errorCell.MatchString(cell):
		return fmt.Sprintf("%s is a spreadsheet's error, not a %s", shown(cell), what)
	case date.MatchString(cell):
		return fmt.Sprintf("%q is a date or a time, not a %s", shown(cell), what)
	}
	return fmt.Sprintf("%q is not a %s", shown(cell), what)
}

// badRow records the fault of a row that cannot be placed.
func (rs *records) badRow(kind string, row *rowScanner, word func() error) {
	rs.misshapen = true
	if slices.Equal(row.cells, rs.header) {
		kind = "headers"
		word = func() error { return rs.repeatedHeader(row) }
	}
	rs.faults.add(kind, word)
}

func (p *plan) repeatedHeader(row *rowScanner) error {
	return fault.Place{File: p.name, Line: row.line}.Errorf("the header comes again; " +
		"give each chain or table as a file of its own")
}

func (p *plan) wrongLength(row *rowScanner) error {
	has, wanted := len(row.cells), p.width
	others := "the header has"
	if filled(row.cells) > len(p.columns) {
		has, wanted = filled(row.cells), len(p.columns)
	} else if p.width != len(p.columns) {
		others = "the first row has"
	}
	remedy := "give it one cell a column, with NA where there is no value"
	switch {
	case has < wanted && row.at >= len(row.text):
		remedy = "the file seems to be cut short: copy it again, or remove the row"
	case has > wanted && p.body.delimiter == ',':
		remedy = "if its numbers have commas in them, quote them or put semicolons between the cells"
	case has > wanted && p.body.delimiter == blanks:
		remedy = "if its cells have blanks in them, quote them or put tabs between the cells"
	}
	return fault.Place{File: p.name, Line: row.line}.Errorf("the row has %s, but %s %d; %s",
		count(has, "cell"), others, wanted, remedy)
}
