package web

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
)

// placement says where a paper's live values are printed.
//
// Values are filled in before the Markdown is read, and marks around them would
// change how it is read. So they are found afterwards: each span knows its line,
// and the words printed from a line are lined up with the words of that line.
type placement struct {
	inText   map[*prose.Span][]stretch
	inMaths  map[*equation.Formula][]*Value
	unplaced []*Value
	// struck holds the moved values whose old words have been written.
	struck map[*Value]bool
}

// stretch is some bytes of a span's text.
type stretch struct {
	from, to int
	value    *Value
}

// token is a word, a run of digits or a sign, with its bytes in the source or in a span.
type token struct {
	text     string
	from, to int
	span     *prose.Span
}

var tokenPattern = regexp.MustCompile(`\pL+|\d+|[^\s\p{Z}]`)

func tokens(text string, offset int, span *prose.Span) (all []token) {
	for _, at := range tokenPattern.FindAllStringIndex(text, -1) {
		all = append(all, token{text[at[0]:at[1]], offset + at[0], offset + at[1], span})
	}
	return all
}

func place(paper Paper) placement {
	p := placement{
		inText: map[*prose.Span][]stretch{}, inMaths: map[*equation.Formula][]*Value{}, struck: map[*Value]bool{},
	}
	byLine := map[int][]*prose.Span{}
	eachSpan(paper.Document, func(s *prose.Span) {
		if s.Place.File == paper.Source.File {
			byLine[s.Place.Line] = append(byLine[s.Place.Line], s)
		}
	})
	placed := map[*Value]bool{}
	for _, c := range chunks(paper, slices.Sorted(maps.Keys(byLine))) {
		var within []*Value
		for i, v := range paper.Values {
			if v.From < c.to && c.from < v.To {
				within = append(within, &paper.Values[i])
			}
		}
		if within != nil {
			p.match(tokens(paper.Source.Text[c.from:c.to], c.from, nil), printed(byLine[c.line]), within, placed)
		}
	}
	for i, v := range paper.Values {
		if !placed[&paper.Values[i]] && v.From < v.To {
			p.unplaced = append(p.unplaced, &paper.Values[i])
		}
	}
	return p
}

func printed(spans []*prose.Span) (all []token) {
	for _, s := range spans {
		if s.Maths != nil {
			all = append(all, tokens(s.Maths.TeX(), 0, s)...)
		} else {
			all = append(all, tokens(s.Text, 0, s)...)
		}
	}
	return all
}

// chunk is the bytes of the source from which the spans of one line were read.
type chunk struct{ line, from, to int }

// chunks starts one at each of the given lines. It runs to the next, or to a blank line or a fence.
func chunks(paper Paper, starts []int) (all []chunk) {
	from, number, open := 0, 0, false
	for text := range strings.Lines(paper.Source.Text) {
		number++
		line := paper.Source.Place(number).Line
		_, starting := slices.BinarySearch(starts, line)
		switch bare := strings.TrimSpace(text); {
		case starting:
			all, open = append(all, chunk{line, from, from + len(text)}), true
		case bare == "" || strings.HasPrefix(bare, "```") || strings.HasPrefix(bare, "~~~"):
			open = false
		case open:
			all[len(all)-1].to += len(text)
		}
		from += len(text)
	}
	return all
}

// match gives each printed token to the shortest value that holds its twin in the source.
func (p placement) match(source, printed []token, values []*Value, placed map[*Value]bool) {
	var previous *Value
	for _, twin := range twins(source, printed) {
		var owner *Value
		for _, v := range values {
			holds := v.From < twin.source.to && twin.source.from < v.To
			if holds && (owner == nil || v.To-v.From < owner.To-owner.From) {
				owner = v
			}
		}
		if owner != nil {
			p.add(twin.printed, owner, owner == previous)
			placed[owner] = true
		}
		previous = owner
	}
}

func (p placement) add(t token, v *Value, continues bool) {
	stretches := p.inText[t.span]
	switch maths := t.span.Maths; {
	case maths != nil && !slices.Contains(p.inMaths[maths], v):
		p.inMaths[maths] = append(p.inMaths[maths], v)
	case maths != nil:
	case continues && stretches != nil && stretches[len(stretches)-1].value == v:
		stretches[len(stretches)-1].to = t.to
	default:
		p.inText[t.span] = append(stretches, stretch{t.from, t.to, v})
	}
}

type twin struct{ source, printed token }

// twins pairs the tokens of a longest common subsequence, as early as they come.
func twins(source, printed []token) (all []twin) {
	const mostPairs = 1 << 24
	if len(source)*len(printed) > mostPairs {
		return nil
	}
	// longest[i][j] is its length for source[i:] and printed[j:].
	longest := make([][]uint16, len(source)+1)
	longest[len(source)] = make([]uint16, len(printed)+1)
	for i := len(source) - 1; i >= 0; i-- {
		longest[i] = make([]uint16, len(printed)+1)
		for j := len(printed) - 1; j >= 0; j-- {
			if source[i].text == printed[j].text {
				longest[i][j] = 1 + longest[i+1][j+1]
			} else {
				longest[i][j] = max(longest[i+1][j], longest[i][j+1])
			}
		}
	}
	for i, j := 0, 0; i < len(source) && j < len(printed); {
		switch {
		case source[i].text == printed[j].text:
			all = append(all, twin{source[i], printed[j]})
			i, j = i+1, j+1
		case longest[i+1][j] > longest[i][j+1]:
			i++
		default:
			j++
		}
	}
	return all
}
