package baseline

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/render/live"
)

// printout is a document as plain text, with a line for each paragraph, heading, row of a table and the like.
type printout struct {
	prose.Sourced
	source string
	// printedAt has, for each byte of the source, the first byte of the text that starts there, or else -1.
	printedAt []int
}

var blanks = regexp.MustCompile(`[ \t\x{a0}]{2,}|[\t\x{a0}]`)

func newPrintout(text prose.Sourced, source string) *printout {
	text = text.Rewrite(blanks, func(run prose.Sourced) prose.Sourced { return run.Slice(0, 1).As(" ") })
	p := &printout{Sourced: text, source: source, printedAt: slices.Repeat([]int{-1}, len(source))}
	for i, origin := range slices.Backward(text.Origins) {
		if !origin.Empty() {
			p.printedAt[origin.From] = i
		}
	}
	return p
}

// printout gives what the author wrote, in the order in which it was typed and without footnotes' marks.
func (paper Paper) printout() *printout {
	var lines []prose.Sourced
	typed := paper.Lines()
	start := func(line prose.Line) int { return slices.Concat(line...).Source().From }
	slices.SortStableFunc(typed, func(a, b prose.Line) int { return start(a) - start(b) })
	for _, line := range typed {
		var parts []prose.Sourced
		for _, cell := range line {
			if len(cell) > 0 && parts != nil {
				parts = append(parts, prose.Unsourced("; "))
			}
			for _, span := range cell.Quoted() {
				parts = append(parts, paper.printed(span))
			}
		}
		lines = append(lines, prose.Join(append(parts, prose.Unsourced("\n"))...))
	}
	return newPrintout(prose.Join(lines...), paper.Source.Text)
}

// printed gives a span's characters. Those of a formula have only the whole formula for their origin,
// so a value in one is known by its digits, and by how often they are typed before it.
func (paper Paper) printed(span *prose.Span) prose.Sourced {
	printed := span.Printed(paper.NumberedSections).ReplaceAll("\n", " ")
	if span.Maths == nil {
		return printed
	}
	for _, q := range paper.Source.Quotes {
		if q.Condition || q.Empty() || !span.Source.Holds(q.Range) || q.Range == span.Source {
			continue
		}
		typed := paper.Source.Text[q.From:q.To]
		characters := strings.Split(strings.Join(strings.Fields(typed), ""), "")
		for i, c := range characters {
			characters[i] = regexp.QuoteMeta(c)
		}
		// TeX chooses its own spaces, as after the sign of −1.18.
		spaced, err := regexp.Compile(strings.Join(characters, `[ \x{202f}]?`))
		if err != nil || len(characters) == 0 {
			continue
		}
		if matches := spaced.FindAllStringIndex(printed.Text, -1); matches != nil {
			nth := min(strings.Count(paper.Source.Text[span.Source.From:q.From], typed), len(matches)-1)
			from, to := matches[nth][0], matches[nth][1]
			printed = prose.Join(printed.Slice(0, from), prose.Standing(typed, q.Range), printed.From(to))
		}
	}
	return printed
}

// run gives the text from a byte on that was typed within a range of the source, without blanks at its ends.
func (p *printout) run(from int, typed prose.Range) prose.Range {
	to := from
	for i := from; i < len(p.Text) && (p.Origins[i].Empty() || typed.Has(p.Origins[i].From)); i++ {
		if !p.Origins[i].Empty() {
			to = i + 1
		}
	}
	return p.trimmed(prose.Range{From: from, To: to})
}

func (p *printout) trimmed(r prose.Range) prose.Range {
	r.From = r.To - len(strings.TrimLeft(p.Text[r.From:r.To], " \n"))
	r.To = r.From + len(strings.TrimRight(p.Text[r.From:r.To], " \n"))
	return r
}

// find gives where a quote is printed, if it is. One within something that is printed as a whole, such as a macro,
// has all of that. One that is blank stands after what was typed before it, if that is in its paragraph.
func (p *printout) find(q live.Quote) (at prose.Range, found bool) {
	isPrinted := func(at int) bool { return at >= 0 }
	if i := slices.IndexFunc(p.printedAt[q.From:q.To], isPrinted); i >= 0 {
		return p.run(p.printedAt[q.From+i], q.Range), true
	}
	if !isBlank(p.source[q.From:q.To]) {
		from := slices.IndexFunc(p.Origins, func(origin prose.Range) bool { return origin.Holds(q.Range) })
		if from < 0 {
			return at, false
		}
		return p.run(from, p.Origins[from]), true
	}
	last := q.From - 1
	for last >= 0 && !isPrinted(p.printedAt[last]) {
		last--
	}
	if last < 0 {
		return at, false
	}
	from := p.printedAt[last]
	origin := p.Origins[from]
	before := p.run(from, origin)
	return prose.Range{From: before.To, To: before.To}, !strings.Contains(p.source[min(origin.To, q.From):q.From], "\n")
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

var (
	// sentenceEnd runs from a stop to the first character of the next sentence.
	sentenceEnd  = regexp.MustCompile(`[.?!][)"”’]* [^\s\p{Ll}]`)
	abbreviation = regexp.MustCompile(`(?:^|[^\pL])(?:e\.g|i\.e|al|cf|vs|pp?|Fig|No|\p{Lu})$`)
)

// sentences gives the whole sentences that some of the text is part of. Nothing, between two sentences, has none.
func (p *printout) sentences(at prose.Range) prose.Range {
	const reach = 2000          // bytes either way
	const abbreviationBytes = 5 // the longest, and the character before it
	start, end := max(0, at.From-reach), min(len(p.Text), at.To+reach)
	for start < at.From && !utf8.RuneStart(p.Text[start]) {
		start++
	}
	start += strings.LastIndex(p.Text[start:at.From], "\n") + 1
	after, _, _ := strings.Cut(p.Text[at.To:end], "\n")
	around := prose.Range{From: start, To: at.To + len(strings.ToValidUTF8(after, ""))}
	for _, match := range sentenceEnd.FindAllStringIndex(p.Text[start:around.To], -1) {
		_, size := utf8.DecodeLastRuneInString(p.Text[:start+match[1]])
		stop, next := start+match[0], start+match[1]-size
		switch {
		case abbreviation.MatchString(p.Text[max(start, stop-abbreviationBytes):stop]):
		case stop < at.From:
			around.From = min(next, at.From)
		case next >= at.To:
			around.To = min(around.To, next)
		}
	}
	before := strings.TrimSpace(p.Text[around.From:at.From])
	if at.Empty() && (before == "" || strings.HasSuffix(before, ".")) {
		return at
	}
	around = p.trimmed(around)
	return prose.Range{From: min(around.From, at.From), To: max(around.To, at.To)}
}
