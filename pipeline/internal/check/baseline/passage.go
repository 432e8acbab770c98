package baseline

import (
	"cmp"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/render/live"
)

// Passage is the sentence that holds some live values, or the sentences that a condition chooses.
type Passage struct {
	Document string  `json:"document"`
	Place    string  `json:"place"`
	Text     string  `json:"text"`
	Quotes   []Quote `json:"quotes"`
}

// Quote is one live value or condition. See live.Quote.
type Quote struct {
	Key     string   `json:"key"`
	Reads   []string `json:"reads"`
	Outcome string   `json:"outcome,omitempty"`
	// From and To bound its bytes in the passage's text.
	From int `json:"from"`
	To   int `json:"to"`

	// The rest are known only in a run that is in memory.
	index        int  // among the document's live quotes
	source       span // in the document's text
	combinations []live.Combination
	onlyLabels   bool // it reads no result
	isText       bool
	// words are those of a claim, in the stretches between any live values that it holds.
	words []string
}

func (p *Passage) shown(q Quote) string { return p.Text[q.From:q.To] }

// span is some bytes of a text.
type span struct{ from, to int }

func (s span) holds(other span) bool { return s.from <= other.from && other.to <= s.to }

// between gives the stretches of a part of a text that lie around some spans, which may hold one another.
func between(text string, part span, spans []span) (stretches []string) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(a.from-b.from, b.to-a.to) })
	from := part.from
	for i, s := range spans {
		if i == 0 || s.to > from {
			stretches = append(stretches, text[from:max(from, s.from)])
			from = s.to
		}
	}
	return append(stretches, text[from:part.to])
}

// indexed is a quote, and its place among those of its document.
type indexed struct {
	live.Quote
	index int
}

func passagesOf(paper Paper) (all []*Passage) {
	source := paper.Source
	var order []span
	within := map[span][]indexed{}
	for i, q := range source.Quotes {
		if q.Reads == nil && q.Labels == nil {
			continue
		}
		// Blanks at its ends are no part of a quote.
		shown := source.Text[q.From:q.To]
		q.To -= len(shown) - len(strings.TrimRight(shown, " \n"))
		q.From = min(q.From+len(shown)-len(strings.TrimLeft(shown, " \n")), q.To)
		around := sentencesAround(source.Text, q)
		if within[around] == nil {
			order = append(order, around)
		}
		within[around] = append(within[around], indexed{q, i})
	}
	slices.SortStableFunc(order, func(a, b span) int { return a.from - b.from })
	file := path.Base(filepath.ToSlash(source.File))
	for _, around := range order {
		p := passageOf(paper, around, within[around])
		p.Document = paper.Name
		p.Place = fault.Place{File: file, Line: within[around][0].Line}.String()
		all = append(all, p)
	}
	return all
}

var (
	// blockEdge parts paragraphs, items of a list, rows of a table and the like.
	blockEdge = regexp.MustCompile(`\n[ \t]*(?:\n|[-*+] |\d+\. |\||#+ |` + "```" + `|~~~|\+\+\+|---(?m:$))|-->`)
	// sentenceEnd runs from a stop to the first character of the next sentence.
	sentenceEnd  = regexp.MustCompile(`[.?!][)"”*]*(?:\[\^[^\]]*\])?\s+[^\s\p{Ll}]`)
	abbreviation = regexp.MustCompile(`(?:^|[^\pL])(?:e\.g|i\.e|al|cf|vs|pp?|Fig|No|\p{Lu})$`)
)

// sentencesAround finds the whole sentences that a quote is part of.
// A condition that says nothing, and stands between two sentences, has none.
func sentencesAround(text string, q live.Quote) span {
	const reach = 2000          // bytes either way
	const abbreviationBytes = 5 // the longest, and the character before it
	around := span{max(0, q.From-reach), min(len(text), q.To+reach)}
	before, after := text[around.from:q.From], text[q.To:around.to]
	if q.InTOML {
		line, _, _ := strings.Cut(after, "\n")
		return span{around.from + strings.LastIndex(before, "\n") + 1, q.To + len(line)}
	}
	if edges := blockEdge.FindAllStringIndex(before, -1); edges != nil {
		around.from += edges[len(edges)-1][1]
	}
	if edge := blockEdge.FindStringIndex(after); edge != nil {
		around.to = q.To + edge[0]
	}
	block := around
	for _, at := range sentenceEnd.FindAllStringIndex(text[block.from:block.to], -1) {
		_, size := utf8.DecodeLastRuneInString(text[:block.from+at[1]])
		stop, next := block.from+at[0], block.from+at[1]-size
		switch {
		case abbreviation.MatchString(text[max(block.from, stop-abbreviationBytes):stop]):
		case stop < q.From:
			around.from = min(next, q.From)
		case next >= q.To:
			around.to = min(around.to, next)
		}
	}
	opensSentence := strings.TrimSpace(text[around.from:q.From]) == ""
	afterStop := strings.HasSuffix(strings.TrimSpace(before), ".")
	if q.From == q.To && (opensSentence || afterStop) {
		return span{q.From, q.From}
	}
	return around
}

// mark stands at each end of a quote while its passage is made plain.
const mark = "\x00"

func passageOf(paper Paper, around span, quotes []indexed) *Passage {
	text := paper.Source.Text
	var ends []int
	for _, q := range quotes {
		ends = append(ends, q.From, q.To)
	}
	ends = slices.Compact(slices.Sorted(slices.Values(ends)))
	var pieces []string
	from := around.from
	for _, to := range append(slices.Clone(ends), around.to) {
		pieces = append(pieces, paper.worded(text[from:to]))
		from = to
	}
	p := new(Passage)
	moved := map[int]int{} // from each end's place in the document to that in the passage
	for i, piece := range strings.Split(plain(strings.Join(pieces, mark)), mark) {
		p.Text += piece
		if i < len(ends) {
			moved[ends[i]] = len(p.Text)
		}
	}
	for _, q := range quotes {
		whole := paper.Source.Quotes[q.index] // with its blanks
		stored := Quote{
			Key: q.Key, Outcome: q.Outcome, From: moved[q.From], To: moved[q.To],
			index: q.index, source: span{whole.From, whole.To}, combinations: q.Combinations,
			onlyLabels: q.Reads == nil, isText: q.Value.Kind == live.TextKind,
		}
		for _, r := range slices.Concat(q.Reads, labelsOf(q.Quote)) {
			stored.Reads = append(stored.Reads, r.Name)
		}
		if q.Condition || stored.isText && q.Outcome != "" {
			stored.words = paper.wordsOf(q.index, p.shown(stored))
		}
		p.Quotes = append(p.Quotes, stored)
	}
	return p
}

// worded is some of the document's text, with its references as they are printed.
func (paper Paper) worded(typed string) string {
	return markdown.WordReferences(markdown.Unguard(strings.ReplaceAll(typed, mark, "")), paper.Document)
}

// wordsOf parts what a claim shows at the live values and conditions within it.
func (paper Paper) wordsOf(index int, shown string) []string {
	claim := paper.Source.Quotes[index]
	whole := span{claim.From, claim.To}
	var within []span
	for _, q := range paper.Source.Quotes[:index] { // a quote comes after those that it holds
		// The conditions of one {{if}} … {{else if}} have the same span, and none holds another.
		if at := (span{q.From, q.To}); claim.Condition && whole.holds(at) && (at != whole || !q.Condition) {
			within = append(within, at)
		}
	}
	if within == nil {
		return []string{shown}
	}
	stretches := between(paper.Source.Text, whole, within)
	for i, stretch := range stretches {
		stretches[i] = paper.worded(stretch)
	}
	// Mathematics that holds a live value goes with it, since its parts may not stand alone.
	typed := markup.ReplaceAllStringFunc(mark+strings.Join(stretches, mark), func(match string) string {
		if strings.Contains(match, mark) {
			return mark
		}
		return match
	})
	return strings.Split(plain(typed), mark)[1:]
}

// markup matches what is not printed as it is typed. No match but mathematics takes in a mark.
var markup = regexp.MustCompile(strings.Join([]string{
	`\\[^\pL\x00]`,        // an escape
	`\$\$?[^$]+\$\$?`,     // mathematics
	`---?`,                // a dash
	`\*+`,                 // emphasis
	`\s*\{#[^}\x00]*\}`,   // a label
	`\[\^[^\]\x00]*\]:?`,  // a footnote's mark
	`^(?:Figure|Table): `, // the opening of a caption
}, "|"))

// plain is Markdown roughly as it is printed.
func plain(typed string) string {
	text := markup.ReplaceAllStringFunc(typed, func(match string) string {
		switch {
		case match[0] == '\\':
			return match[1:]
		case match[0] == '$':
			return plainMaths(strings.Trim(match, "$"))
		case match == "--":
			return "–"
		case match == "---":
			return "—"
		}
		return ""
	})
	words := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\n' || r == '\t' })
	return strings.ToValidUTF8(strings.Join(words, " "), "")
}

// plainMaths gives the characters of each stretch between live values, or its TeX if it cannot stand alone.
func plainMaths(tex string) string {
	stretches := strings.Split(tex, mark)
	for i, stretch := range stretches {
		if maths, err := prose.ParseMaths(stretch); err == nil && strings.Contains(stretch, `\`) {
			trailingBlanks := stretch[len(strings.TrimRight(stretch, " ")):]
			stretches[i] = prose.Text{{Maths: maths}}.Plain() + trailingBlanks
		}
	}
	return strings.Join(stretches, mark)
}
