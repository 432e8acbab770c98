package table

import (
	"errors"
	"slices"
	"strings"
)

// sheet is a file, or a workbook's sheet, in which the table has been found.
type sheet struct {
	name     string
	form     string // how a text file was stored
	workbook bool
	title    string // of a workbook's sheet

	rank       rank
	header     []string
	headerLine int
	body       scanner // at the line after the header
	columns    []column
	width      int // cells in each row

	titleLines, noteLines []int // above and below the table
	comments              int   // above and below it
}

// rank says how much a line looks like the header.
type rank int

const (
	unlikely  rank = iota
	undated        // names above numbers, but nothing says years
	lone           // says years, but no numbers follow
	ragged         // says years, and numbers follow
	shifted        // … that fit it but for row names or empty cells
	exact          // … as many as it has cells
	oversized      // has more cells than the limit
)

var errEmpty = errors.New("is empty; it should hold a header and rows of numbers")

// findTable finds the header and the delimiter together, as the first line that
// says where the years are and has numbers below it. It returns nil for no text.
func (r *reader) findTable(name, text string, delimiters []byte) *sheet {
	const mostTitleLines = 100
	var best *sheet
	var titles []int
	var comment scanner // at the text of the latest comment
	comments := 0
	for at, passed := 0, 0; at < len(text) && len(titles) < mostTitleLines; passed++ {
		line := firstLine(text[at:])
		here := scanner{text: text, at: at, passed: passed}
		at += len(line) + 1
		if isComment(line) {
			comments++
			comment = here
			comment.at += len(line) - len(strings.TrimLeft(line, " #"))
			continue
		}
		if strings.TrimFunc(line, func(r rune) bool { return isInvisible(r) || strings.ContainsRune(`,;|"`, r) }) == "" {
			continue
		}
		s := r.asHeader(here, delimiters, best == nil || best.rank == unlikely)
		s.titleLines, s.comments = titles, comments
		if s.rank < lone && comment.passed == passed-1 && comment.text != "" {
			// NumPy and ADMB put # before the header.
			if above := r.asHeader(comment, delimiters, true); above.rank >= shifted {
				s, above.titleLines, above.comments = above, titles, comments-1
			}
		}
		if best == nil || s.rank > best.rank {
			best = s
		}
		if s.rank >= ragged {
			break
		}
		titles = append(titles, passed+1)
	}
	if best == nil || best.header == nil {
		return nil
	}
	if best.name = name; best.rank != oversized {
		best.cutNotes()
		best.measure()
	}
	return best
}

// asHeader takes a line for the header, with the delimiter that suits that best.
// early says that no line above could be the header.
func (r *reader) asHeader(line scanner, delimiters []byte, early bool) *sheet {
	best := &sheet{}
	for _, delimiter := range delimiters {
		s := &sheet{body: line}
		s.body.delimiter = delimiter
		if !s.body.next() || s.body.line != line.passed+1 {
			continue
		}
		s.header, s.headerLine = s.body.cells, s.body.line
		if len(s.header) > mostColumns {
			s.rank = oversized
			return s
		}
		s.rank = r.rankHeader(s, early)
		if s.rank > best.rank || best.rank == unlikely && len(s.header) > len(best.header) {
			best = s
		}
	}
	return best
}

func (r *reader) rankHeader(s *sheet, early bool) rank {
	rows := s.rows()
	more := rows.next()
	numbers := more && slices.ContainsFunc(rows.cells, isNumber)
	fits := more && len(rows.cells) >= filled(s.header) && filled(rows.cells) <= len(s.header)+1
	switch years := r.saysYears(s.header, early); {
	case !years && numbers && fits && len(rows.cells) > 1 && slices.ContainsFunc(s.header, isText):
		return undated
	case !years:
		return unlikely
	case numbers && len(rows.cells) == len(s.header):
		return exact
	case numbers && fits && !r.saysYears(rows.cells, false):
		return shifted
	case numbers && !r.saysYears(rows.cells, true):
		return ragged
	case fits || !more:
		return lone
	}
	return unlikely
}

// saysYears holds for a header with a year column or with numbered columns. Bare
// numbers must run on by one, as values seldom do; two are enough only early on.
func (r *reader) saysYears(header []string, early bool) bool {
	if filled(header) < 2 {
		return false
	}
	columns := newColumns(header)
	for _, pattern := range r.options.Columns {
		if placeholder.FindString(pattern) != pattern && len(family(columns, pattern)) > 0 {
			return true
		}
	}
	numbers, steps, stemmed, previous := 0, 0, false, column{number: -1}
	for _, c := range columns {
		if slices.Contains(yearNames, c.key) {
			return true
		}
		step := previous.number >= 0 && c.stem == previous.stem && (c.number == previous.number+1 || c.number == previous.number-1)
		if step {
			steps++
		}
		if isNumber(c.name) {
			numbers++
		}
		stemmed, previous = stemmed || c.stem != "" && (step || isYear(c.number)), c
	}
	return named(columns, r.options.YearColumn) != nil || stemmed && numbers == 0 ||
		2*steps >= numbers && (steps >= 2 || steps == 1 && early) || early && allYears(columns)
}

// allYears holds for bare years in any order, beside at most a draw and a chain column.
func allYears(columns []column) bool {
	years, first, last := 0, latestYear, earliestYear
	for _, c := range columns {
		if isYear(c.number) {
			years, first, last = years+1, min(first, c.number), max(last, c.number)
		} else if !c.unnamed && !slices.Contains(drawNames, c.key) && !slices.Contains(chainNames, c.key) {
			return false
		}
	}
	return years > 2 && last-first < 2*years
}

// rows returns a scanner at the start of the body.
func (s *sheet) rows() scanner {
	rows := s.body
	rows.cells = nil
	return rows
}

// sample returns the first rows of the body, and whether the very first starts with a quote.
func (s *sheet) sample() (sample [][]string, quoted bool) {
	const sampled = 20
	for rows := s.rows(); len(sample) < sampled && rows.next(); rows.cells = nil {
		quoted = quoted || rows.quoted && len(sample) == 0
		sample = append(sample, rows.cells)
	}
	return sample, quoted
}

// measure settles the columns and the width that every row must have.
func (s *sheet) measure() {
	s.width = len(s.header)
	sample, quoted := s.sample()
	if len(sample) > 0 && !slices.ContainsFunc(sample, func(row []string) bool { return len(row) == s.width }) {
		if s.hasRowNames(sample, quoted) {
			s.header = slices.Insert(s.header, 0, "")
		}
		s.width = max(len(sample[0]), filled(s.header))
	}
	s.columns = newColumns(s.header[:min(len(s.header), s.width)])
}

// hasRowNames holds if the rows have the one unheaded cell in front that R's
// write.table gives them, and not a number split in two or an unheaded last column.
func (s *sheet) hasRowNames(sample [][]string, quoted bool) bool {
	if _, year := yearIn(sample[0][0]); year && !quoted && slices.Contains(yearNames, canonical(s.header[0])) {
		return false
	}
	seen, longer, previous := map[string]bool{}, 0, 0
	for i, row := range sample {
		n, whole := wholeNumber(row[0])
		counted := whole && (s.body.delimiter != ',' || i == 0 || n == previous+1)
		if seen[row[0]] || !quoted && !counted && !isText(row[0]) {
			return false
		}
		if filled(row) == len(s.header)+1 {
			longer++
		}
		seen[row[0]], previous = true, n
	}
	return 2*longer > len(sample) || quoted && longer > 0
}

// cutNotes drops the rules and lines of prose below the table, such as its source.
func (s *sheet) cutNotes() {
	text := s.body.text
	line := 1 + strings.Count(text, "\n")
	for end := len(text); end > s.body.at; line-- {
		start := strings.LastIndexByte(text[:end], '\n') + 1
		row := scanner{text: text[start:end], delimiter: s.body.delimiter}
		if row.next() {
			if !isNote(row.cells) {
				break
			}
			s.noteLines = append(s.noteLines, line)
		}
		s.comments += row.comments
		s.body.text, end = text[:start], start-1
	}
	slices.Reverse(s.noteLines)
}

func isNote(cells []string) bool {
	cells = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
	if strings.HasSuffix(cells[0], ":") || len(cells[0]) > 2 && strings.Trim(strings.Join(cells, ""), "-=_*`") == "" {
		return true
	}
	return (len(cells) > 1 || strings.Contains(cells[0], " ")) && !slices.ContainsFunc(cells, func(cell string) bool {
		digits, _ := cutDigits(cell)
		return digits != "" || !isText(cell) || errorCell.MatchString(cell)
	})
}

func (s *sheet) place(line, column int) string {
	return cellPlace(s.name, line, s.columns[column].name)
}

// names returns the names of the columns, but for those that have none.
func (s *sheet) names() []string {
	var names []string
	for _, c := range s.columns {
		if !c.unnamed {
			names = append(names, c.name)
		}
	}
	return names
}
