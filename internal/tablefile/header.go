package tablefile

import (
	"errors"
	"slices"
	"strings"
)

// rank says how much a line looks like the header.
type rank int

const (
	unlikely  rank = iota
	undated        // names above numbers, but nothing says years
	lone           // says years, but no numbers follow
	listed         // has a column of names that say years, and one of values
	ragged         // says years, and numbers follow
	shifted        // … that fit it but for row names or empty cells
	exact          // … as many as it has cells
	oversized      // has more cells than the limit
)

var errEmpty = errors.New("is empty; it should hold a header and rows of numbers")

// findTable finds the header and the delimiter together, as the first line that
// says where the years are and has numbers below it. It returns nil for no text.
func (r *reader) findTable(name, text string, delimiters []byte) *sheet {
	if r.anyTable {
		return findAnyTable(name, text, delimiters)
	}
	const mostTitleLines, longestTitle = 100, 1 << 16
	var best *sheet
	var titles []int
	var comment rowScanner // at the text of the latest comment
	comments := 0
	for at, passed := 0, 0; at < len(text) && len(titles) < mostTitleLines; passed++ {
		line := firstLine(text[at:])
		here := rowScanner{text: text, at: at, passed: passed}
		at += len(line) + 1
		if isComment(line) {
			comments++
			comment = here
			comment.at += len(line) - len(strings.TrimLeft(line, " #"))
			continue
		}
		if strings.TrimFunc(line, isFiller) == "" {
			continue
		}
		s := r.asHeader(here, delimiters, best == nil || best.rank == unlikely)
		s.titleLines, s.comments = titles, comments
		if s.rank < lone && comment.passed == passed-1 && comment.text != "" {
			// NumPy and ADMB put # before the header.
			if above := r.asHeader(comment, delimiters, true); above.rank >= shifted {
				s = above
				s.titleLines, s.comments = titles, comments-1
			}
		}
		if best != nil && best.heads(s.header) {
			break
		}
		if best == nil || s.rank > best.rank {
			best = s
		}
		if s.rank >= listed || len(line) > longestTitle {
			break
		}
		titles = append(titles, passed+1)
	}
	if best == nil || best.header == nil {
		return nil
	}
	best.name = name
	if best.rank != oversized {
		best.cutNotes()
		best.measure()
	}
	return best
}

// heads holds if a row is the first of values below this header and its further rows of words.
// Such a row is no header itself, even if its values run 1, 2, 3.
func (s *sheet) heads(row []string) bool {
	notYear := func(cell string) bool { _, year := yearIn(cell); return cell != "" && !year }
	return s.rank == lone && len(row) == len(s.header) && row[0] != "" &&
		!slices.ContainsFunc(row, isText) && slices.ContainsFunc(row, notYear)
}

// isFiller holds for what a spreadsheet leaves in an empty row.
func isFiller(r rune) bool { return isInvisible(r) || strings.ContainsRune(`,;|"`, r) }

// asHeader takes a line for the header, with the delimiter that suits that best.
// early says that no line above could be the header.
func (r *reader) asHeader(line rowScanner, delimiters []byte, early bool) *sheet {
	best := &sheet{}
	for _, delimiter := range delimiters {
		s := &sheet{body: line}
		s.body.delimiter = delimiter
		if !s.body.next() || s.body.line != line.passed+1 {
			continue
		}
		s.header, s.headerLine = s.body.cells, s.body.line
		if n := len(s.header); delimiter == blanks && n > 2 && s.header[n-2] == "std" && s.header[n-1] == "dev" {
			s.header = append(s.header[:n-2], "std dev") // as older ADMB heads its last column
		}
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

// rankHeader judges a header by its own cells, and by the row below it.
func (r *reader) rankHeader(s *sheet, early bool) rank {
	rows := s.rows()
	more := rows.next()
	numbers := more && slices.ContainsFunc(rows.cells, isNumber)
	fits := more && len(rows.cells) >= filled(s.header) && filled(rows.cells) <= len(s.header)+1
	years := r.saysYears(s.header, early)
	switch {
	case !years && fits && r.listsYears(s):
		return listed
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
	if r.asksFor(columns) || r.saysAges(columns) {
		return true
	}
	numbers := 0     // names that are bare numbers
	steps := 0       // names whose number is next to that of the one before
	stemmed := false // some name is like move_1994, or like move[2] beside move[1]
	previous := column{number: -1}
	for _, c := range columns {
		if slices.Contains(yearNames, c.key) {
			return true
		}
		adjacent := c.number == previous.number+1 || c.number == previous.number-1
		step := previous.number >= 0 && c.stem == previous.stem && adjacent
		if step {
			steps++
		}
		if isNumber(c.name) {
			numbers++
		}
		if c.stem != "" && (step || isYear(c.number)) {
			stemmed = true
		}
		previous = c
	}
	hasYearColumn := named(columns, r.options.YearColumn) != nil
	runsOn := 2*steps >= numbers && (steps >= 2 || steps == 1 && early)
	return hasYearColumn || stemmed && numbers == 0 || runsOn || early && allYears(columns)
}

// asksFor holds if the setting of columns names a numbered family among these.
func (r *reader) asksFor(columns []column) bool {
	for _, pattern := range r.options.Columns {
		if placeholder.FindString(pattern) != pattern && len(family(columns, pattern)) > 0 {
			return true
		}
	}
	return false
}

// allYears holds for bare years in any order, beside at most a draw and a chain column.
func allYears(columns []column) bool {
	years := 0
	first, last := latestYear, earliestYear
	for _, c := range columns {
		if isYear(c.number) {
			years++
			first, last = min(first, c.number), max(last, c.number)
		} else if !c.unnamed && !slices.Contains(drawNames, c.key) && !slices.Contains(chainNames, c.key) {
			return false
		}
	}
	return years > 2 && last-first < 2*years // values that merely look like years are further apart
}
