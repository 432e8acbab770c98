package baseline

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/render/live"
)

// Piece is part of a sentence.
type Piece struct {
	Text string
	// Marked means that this is what changed. Old is then what it was, for a value.
	Marked bool
	Old    string
}

// values pairs the names that the documents read in both runs.
func (p *pairing) values() *Item {
	item := new(Item)
	byName := func(v *Value, old bool) string { return p.renames.dotted(v.Name, old) }
	for _, v := range match(p.old.Values, p.now.Values, byName) {
		var gaps []gap
		switch {
		case v.inBoth() && v.now.Label:
			gaps = []gap{p.labelGap(v.old, v.now)}
		case v.inBoth():
			gaps = p.datumGaps(&v.old.Datum, &v.now.Datum)
		case v.oldAt < 0 && v.now.Label && !p.old.hasLabels():
			gaps = []gap{p.labelGap(p.labelFromSettings(v.now), v.now)}
		default:
			continue
		}
		if len(gaps) == 2 && v.now.interval {
			gaps[0].where, gaps[1].where = "lower end", "upper end"
		}
		item.series = append(item.series, &series{name: v.now.Name, uses: v.now.uses, gaps: gaps})
	}
	return item
}

// said is a quote in its passage.
type said struct {
	Quote
	in *Passage
}

func (s said) text() string { return s.in.shown(s.Quote) }

// saying is a quote that stands alone.
func saying(key, text string) said { return said{Quote{Key: key, To: len(text)}, &Passage{Text: text}} }

func (s *Snapshot) said() (all []said) {
	for _, p := range s.Passages {
		for _, q := range p.Quotes {
			all = append(all, said{q, p})
		}
	}
	return all
}

// pairQuotes gives each present passage's quotes with their old selves, and lists what was added and dropped.
// A quote is known by its expression, so the words around it are free to change.
func (r *Report) pairQuotes() map[*Passage][]pair[said] {
	expression := func(s said, old bool) string { return r.renames.dotted(s.Key, old) }
	olds, nows := r.Old.said(), r.Now.said()
	pairs := match(olds, nows,
		func(s said, old bool) string { return s.in.Document + " " + expression(s, old) + " " + s.in.Text },
		func(s said, old bool) string { return s.in.Document + " " + expression(s, old) + " " + r.frame(s.in) },
		func(s said, old bool) string { return s.in.Document + " " + expression(s, old) + " " + roundingOf(s) },
		func(s said, old bool) string { return s.in.Document + " " + expression(s, old) },
		expression)
	r.Added, r.Dropped = nil, nil
	within := map[*Passage][]pair[said]{}
	for _, q := range pairs {
		if q.nowAt < 0 {
			stillMade := slices.ContainsFunc(nows, func(s said) bool { return s.Key == expression(q.old, true) })
			if q.old.Outcome != "" && !stillMade {
				r.Dropped = append(r.Dropped, q.old.in)
			}
			continue
		}
		if r.unstored(q.now.Quote) {
			if old, changed := r.formerLabel(q.now); changed {
				within[q.now.in] = append(within[q.now.in], pair[said]{old: old, now: q.now})
			}
			continue
		}
		if q.oldAt < 0 { // it may be quoted once more than it was
			q.oldAt = slices.IndexFunc(olds, func(s said) bool { return expression(s, true) == q.now.Key })
		}
		if q.oldAt < 0 {
			r.Added = append(r.Added, q.now.in)
			continue
		}
		q.old = olds[q.oldAt]
		within[q.now.in] = append(within[q.now.in], q)
	}
	r.Added, r.Dropped = slices.Compact(r.Added), slices.Compact(r.Dropped)
	r.findEdits(pairs)
	return within
}

// judgePassages gives a verdict on each passage's claims, and one on its values.
func (r *Report) judgePassages() {
	within := r.pairQuotes()
	r.Claims, r.Values = nil, nil
	for _, p := range r.Now.Passages {
		var claims, values []pair[said]
		for _, q := range within[p] {
			isClaim := q.now.Outcome != ""
			if isClaim {
				claims = append(claims, q)
			}
			// A claim that went the same way may also be a value: an ifelse's chosen arm, or a label.
			hasValue := strings.HasPrefix(q.now.Key, formula.IfElse) || r.printsMovedText(q.now)
			if !isClaim || hasValue && !r.flipped(q) {
				values = append(values, q)
			}
		}
		if claims != nil {
			r.Claims = append(r.Claims, r.judgeClaims(p, claims))
		}
		if values != nil {
			r.Values = append(r.Values, r.judgeValues(p, values))
		}
	}
}

func (r *Report) flipped(q pair[said]) bool {
	return r.renames.dotted(q.old.Outcome, true) != q.now.Outcome
}

// inputs gives the values that a quote reads, if they moved at all.
// If none of them has changed, its combinations follow.
func (r *Report) inputs(q said) []*series {
	inputs := slices.DeleteFunc(slices.Clone(r.values.series), func(s *series) bool {
		return !slices.Contains(q.Reads, s.name) || !slices.ContainsFunc(s.gaps, gap.differs)
	})
	if slices.ContainsFunc(inputs, r.hasChanged) {
		return inputs
	}
	for _, s := range r.combinations.series {
		if slices.ContainsFunc(q.live.Combinations, func(c live.Combination) bool { return c.String() == s.name }) {
			inputs = append(inputs, s)
		}
	}
	return inputs
}

// printsMovedText says whether a quote is a text, and reads one that is not as it was.
func (r *Report) printsMovedText(q said) bool {
	return q.isText && slices.ContainsFunc(r.inputs(q), func(s *series) bool { return s.gaps[0].nowText != "" })
}

func (item *Item) read(inputs []*series) {
	for _, s := range inputs {
		if !slices.Contains(item.series, s) {
			item.series = append(item.series, s)
		}
	}
}

func (item *Item) move(q pair[said]) {
	item.Quotes = append(item.Quotes, MovedQuote{Document: q.now.in.Document, Index: q.now.index, Was: q.old.text()})
}

// judgeClaims finds a flipped claim fragile unless one of its numbers has truly changed.
func (r *Report) judgeClaims(p *Passage, quotes []pair[said]) *Item {
	item := &Item{ID: p.Place, inOld: true, inNow: true}
	for _, q := range quotes {
		if r.flipped(q) {
			item.Was, item.Is = marked(q.old), marked(q.now)
			item.read(r.inputs(q.now))
			item.move(q)
		}
	}
	r.judge(item)
	if item.Verdict == Changed {
		item.Verdict = Flipped
	} else if item.Is != nil {
		item.Verdict = Fragile
	}
	return item
}

func marked(q said) []Piece {
	text := q.in.Text
	return []Piece{{Text: text[:q.From]}, {Text: text[q.From:q.To], Marked: true}, {Text: text[q.To:]}}
}

// judgeValues looks only at values that are printed otherwise than they were.
func (r *Report) judgeValues(p *Passage, quotes []pair[said]) *Item {
	item := &Item{ID: p.Place, inOld: true, inNow: true}
	from := 0 // the text up to here is in item.Is
	for _, q := range quotes {
		if q.old = r.roundedAlike(q); q.old.text() == q.now.text() {
			continue
		}
		inputs := r.inputs(q.now)
		item.read(inputs)
		if q.now.From >= from && len(inputs) > 0 {
			before := Piece{Text: p.Text[from:q.now.From]}
			item.Is = append(item.Is, before, Piece{Text: q.now.text(), Marked: true, Old: q.old.text()})
			item.move(q)
			from = q.now.To
		}
	}
	item.Is = append(item.Is, Piece{Text: p.Text[from:]})
	r.judge(item)
	return item
}
