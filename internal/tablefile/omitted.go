package tablefile

import (
	"fmt"
	"regexp"
	"slices"
)

// omission is a kind of row that the file itself marks as no estimate of a draw or a year.
type omission struct {
	column  int // that has the mark
	marks   func(cells []string) bool
	meaning string // completes "line 7, which column Era marks as …"
}

const warmUp = "the sampler's warm-up"

var (
	// summaryWord matches a label such as "Mean 2010–2014" or "Grand total".
	summaryWord = regexp.MustCompile(`(?i)\b(means?|averages?|avg|ave|median|(sub)?totals?|sum|all|overall|` +
		`min(imum)?|max(imum)?|st(an)?d?(ard)?[ ._]*(dev(iation)?|err(or)?)|variance|gemiddelde?|totaal)\b`)
	// oneYear matches a label such as "2015 (total)", which may well head that year's estimate.
	oneYear = regexp.MustCompile(`^\D*\d{4}\D*$`)

	equilibriumWord = regexp.MustCompile(`(?i)^(virg(in)?|init(ial)?|equil(ibrium)?|unfished|bench(mark)?)$`)
	warmUpWord      = regexp.MustCompile(`(?i)^(is[ _]?)?(warm[ _-]?up|burn[ _-]?in)$`)
	eraNames        = []string{"era", "period"}
)

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// isSummary holds for the label of a row of means, totals or the like.
func isSummary(label string) bool {
	if label == "" || isDigit(label[0]) && isDigit(label[len(label)-1]) { // as nearly every year and draw is
		return false
	}
	return summary.MatchString(label) || summaryWord.MatchString(label) && !oneYear.MatchString(label)
}

// labelOf returns a row's cell in a key column or, if that is empty, its first that is not.
func labelOf(cells []string, key int) string {
	if key < len(cells) && cells[key] != "" {
		return cells[key]
	}
	return cells[slices.IndexFunc(cells, func(cell string) bool { return cell != "" })]
}

// findOmissions looks for summaries among the years or draws, for Stock Synthesis's equilibria,
// and for a sampler's warm-up. A column that where chooses by is left to that setting.
func (p *plan) findOmissions() {
	for c, column := range p.columns {
		if slices.ContainsFunc(p.filters, func(f filter) bool { return f.column == c }) || p.isQuantity(column) {
			continue
		}
		add := func(meaning string, is func(cell string) bool) {
			marks := func(cells []string) bool { return c < len(cells) && is(cells[c]) }
			p.omissions = append(p.omissions, omission{c, marks, meaning})
		}
		starts := func(word *regexp.Regexp) bool {
			return p.sample != nil && c < len(p.sample[0]) && word.MatchString(p.sample[0][c])
		}
		if c == p.year || c == p.draw || c == p.age {
			marks := func(cells []string) bool { return isSummary(labelOf(cells, c)) }
			if slices.ContainsFunc(p.sample, func(row []string) bool { return !marks(row) }) {
				p.omissions = append(p.omissions, omission{c, marks, "a summary"})
			}
		}
		switch {
		case p.year >= 0 && (slices.Contains(eraNames, column.key) || c == p.year && starts(equilibriumWord)):
			add("an equilibrium and no year", equilibriumWord.MatchString)
		case warmUpWord.MatchString(column.key):
			add(warmUp, isYes)
		case c != p.draw && slices.Contains([]string{"phase", "stage"}, column.key):
			add(warmUp, warmUpWord.MatchString)
		}
	}
	p.sample = slices.DeleteFunc(p.sample, func(row []string) bool { return p.omissionOf(row) >= 0 && !p.fits(row) })
}

// omissionOf returns the index of the omission that a row belongs to, or -1.
func (p *plan) omissionOf(cells []string) int {
	for i := range p.omissions {
		if p.omissions[i].marks(cells) {
			return i
		}
	}
	return -1
}

// omittedLines words each kind of row that is left out. lines has them by omission.
func (p *plan) omittedLines(lines [][]int) (words []string) {
	for i, o := range p.omissions {
		if lines[i] != nil {
			name := p.columns[o.column].name
			words = append(words, fmt.Sprintf("%s, which column %s marks as %s", listLines(lines[i]), name, o.meaning))
		}
	}
	return words
}

func (rs *records) noteOmissions() {
	for _, words := range rs.omittedLines(rs.omitted) {
		rs.note(rs.name, "%s", words)
	}
	for i, o := range rs.omissions {
		if o.meaning == warmUp && rs.omitted[i] != nil && rs.options.BurnIn > 0 {
			rs.warn(rs.name, "the warm-up is left out already, and burn_in (--burn-in) drops %s more from each chain",
				count(rs.options.BurnIn, "draw"))
		}
	}
}
