package baseline

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/render/live"
)

// Passage is the sentence that holds some live values, or the sentences that a condition chooses,
// as they are printed. What is in no sentence, such as a figure's title, has its line as it is typed.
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
	index      int // among the document's live quotes
	live       live.Quote
	typed      string // what it filled in
	onlyLabels bool   // it reads no result
	isText     bool
	// words are those of a claim, in the stretches between any live values that it holds.
	words []string
}

func (p *Passage) shown(q Quote) string { return p.Text[q.From:q.To] }

// between gives the stretches of a part of a text that lie around some ranges, which may hold one another.
func between(text string, part prose.Range, ranges []prose.Range) (stretches []string) {
	slices.SortFunc(ranges, func(a, b prose.Range) int { return cmp.Or(a.From-b.From, b.To-a.To) })
	from := part.From
	for i, r := range ranges {
		if i == 0 || r.To > from {
			stretches = append(stretches, text[from:max(from, r.From)])
			from = r.To
		}
	}
	return append(stretches, text[from:part.To])
}

// location is some of a printout. A quote that is in none has its range of the source.
type location struct {
	in *printout
	prose.Range
}

// locate finds each of a paper's quotes as it is printed, or else as it is typed.
func (paper Paper) locate() []location {
	source := paper.Source.Text
	printed := paper.printout()
	typed := newPrintout(markdown.Unguard(prose.Source(source)), source)
	all := make([]location, len(paper.Source.Quotes))
	for i, q := range paper.Source.Quotes {
		all[i] = location{Range: q.Range}
		if at, found := printed.find(q); found {
			all[i] = location{printed, at}
		} else if at, found := typed.find(q); found && (q.InTOML || !at.Empty()) {
			all[i] = location{typed, at}
		}
	}
	return all
}

func passagesOf(paper Paper) (all []*Passage) {
	file := path.Base(filepath.ToSlash(paper.Source.File))
	locations := paper.locate()
	passages := map[location]*Passage{}
	for i, q := range paper.Source.Quotes {
		if q.Reads == nil && q.Labels == nil {
			continue
		}
		at, around := locations[i], locations[i]
		if at.in != nil {
			around.Range = at.in.sentences(at.Range)
		}
		p := passages[around]
		if p == nil {
			p = &Passage{Document: paper.Name, Place: fault.Place{File: file, Line: q.Line}.String(), Text: around.text()}
			passages[around] = p
			all = append(all, p)
		}
		stored := Quote{
			Key: q.Key, Outcome: q.Outcome, From: at.From - around.From, index: i, live: q,
			typed: paper.Source.Text[q.From:q.To], onlyLabels: q.Reads == nil, isText: q.Value.Kind == live.TextKind,
		}
		stored.To = stored.From + len(at.text())
		for _, r := range slices.Concat(q.Reads, labelsOf(q)) {
			stored.Reads = append(stored.Reads, r.Name)
		}
		if q.Condition || stored.isText && q.Outcome != "" {
			stored.words = wordsOf(paper.Source.Quotes[:i+1], locations)
		}
		p.Quotes = append(p.Quotes, stored)
	}
	slices.SortStableFunc(all, func(a, b *Passage) int { return a.Quotes[0].live.From - b.Quotes[0].live.From })
	return all
}

func (l location) text() string {
	if l.in == nil {
		return ""
	}
	return strings.ReplaceAll(l.in.Text[l.From:l.To], "\n", " ")
}

// wordsOf parts what the last of some quotes shows at those that it holds, which come before it.
func wordsOf(quotes []live.Quote, locations []location) []string {
	last := len(quotes) - 1
	claim, whole := quotes[last], locations[last]
	if whole.in == nil {
		return []string{""}
	}
	var within []prose.Range
	for i, q := range quotes[:last] {
		// The conditions of one {{if}} … {{else if}} have the same range, and none holds another.
		holds := claim.Condition && claim.Holds(q.Range) && (q.Range != claim.Range || !q.Condition)
		if holds && locations[i].in == whole.in && whole.Holds(locations[i].Range) {
			within = append(within, locations[i].Range)
		}
	}
	return between(whole.in.Text, whole.Range, within)
}
