package web

import (
	"math"
	"slices"
	"strings"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
)

// placement says where a paper's live values are printed, which the origins of its spans tell.
type placement struct {
	inText   map[*prose.Span][]stretch
	inMaths  map[*equation.Formula][]*Value
	unplaced []*Value
	// struck holds the moved values whose old words have been written.
	struck map[*Value]bool
}

// stretch is some bytes of a span's text, and the values that hold them. It is empty for a claim that says nothing.
type stretch struct {
	prose.Range
	values []*Value
}

func place(paper Paper) placement {
	p := placement{
		inText: map[*prose.Span][]stretch{}, inMaths: map[*equation.Formula][]*Value{}, struck: map[*Value]bool{},
	}
	spans := slices.Concat(slices.Concat(paper.Lines()...)...)
	placed := map[*Value]bool{}
	for _, span := range spans {
		var within []*Value
		for i, v := range paper.Values {
			if v.Overlaps(span.Source) {
				within = append(within, &paper.Values[i])
			}
		}
		if span.Maths != nil {
			p.inMaths[span.Maths] = within
			for _, v := range within {
				placed[v] = true
			}
		} else if within != nil {
			p.inText[span] = stretches(span, within, placed)
		}
	}
	for i := range paper.Values {
		switch v := &paper.Values[i]; {
		case placed[v]:
		case v.Moved && (v.Claim || strings.TrimSpace(paper.Source[v.From:v.To]) == ""):
			p.addBeside(v, spans)
		case !v.Empty():
			p.unplaced = append(p.unplaced, v)
		}
	}
	return p
}

// stretches parts a span wherever the values that hold its bytes change.
func stretches(span *prose.Span, values []*Value, placed map[*Value]bool) (all []stretch) {
	for i, origin := range span.Sourced().Origins {
		var holders []*Value
		for _, v := range values {
			if v.Has(origin.From) {
				holders = append(holders, v)
				placed[v] = true
			}
		}
		if last := len(all) - 1; last >= 0 && all[last].To == i && slices.Equal(all[last].values, holders) {
			all[last].To++
		} else if holders != nil {
			all = append(all, stretch{prose.Range{From: i, To: i + 1}, holders})
		}
	}
	return all
}

// addBeside marks a value that prints no words, at the printed character that was typed nearest to it.
func (p placement) addBeside(v *Value, spans prose.Text) {
	var nearest *prose.Span
	at, least := 0, math.MaxInt
	consider := func(span *prose.Span, offset, distance int) {
		if distance = max(distance, -distance); distance < least {
			nearest, at, least = span, offset, distance
		}
	}
	for _, span := range spans {
		if span.Maths != nil {
			consider(span, 0, max(0, span.Source.From-v.To, v.From-span.Source.To))
		} else if span.Text != "\n" && span.Numbered == "" && !span.Source.Empty() {
			origins := span.Sourced().Origins
			for i := range origins {
				if i == 0 || origins[i] != origins[i-1] {
					consider(span, i, origins[i].From-v.To)
				}
			}
			consider(span, len(origins), v.From-span.Source.To)
		}
	}
	switch {
	case nearest == nil:
	case nearest.Maths != nil:
		p.inMaths[nearest.Maths] = append(p.inMaths[nearest.Maths], v)
	default:
		p.inText[nearest] = append(p.inText[nearest], stretch{prose.Range{From: at, To: at}, []*Value{v}})
		slices.SortStableFunc(p.inText[nearest], func(a, b stretch) int { return a.From + a.To - b.From - b.To })
	}
}
