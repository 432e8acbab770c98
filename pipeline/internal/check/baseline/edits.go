package baseline

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"agulhas/internal/typeset/prose"
)

// mark parts the pieces of a key.
const mark = "\x00"

// Edit is a passage in which the author has made the same results say something else:
// a claim has other words for the same outcome, or live values have changed places.
type Edit struct{ Place, Was, Is string }

// findEdits looks past whatever lies within a flipped claim, which is reported as such.
func (r *Report) findEdits(quotes []pair[said]) {
	var flipped []said
	for _, q := range quotes {
		if q.inBoth() && r.flipped(q) {
			flipped = append(flipped, q.now)
		}
	}
	withinFlipped := func(q said) bool {
		return slices.ContainsFunc(flipped, func(claim said) bool {
			return claim.in.Document == q.in.Document && claim.live.Holds(q.live.Range)
		})
	}
	before := map[*Passage]*Passage{}
	for _, p := range r.pairPassages() {
		if !p.inBoth() || slices.Equal(r.keys(p.old, true), r.keys(p.now, false)) {
			continue
		}
		if r.wordedOtherwise() && len(r.keys(p.old, true)) != len(r.keys(p.now, false)) {
			continue // its sentences may have been parted elsewhere
		}
		// A flip brings other quotes, but leaves those outside it in their order.
		unsettled := func(q Quote) bool { return withinFlipped(said{q, p.now}) }
		settled := slices.DeleteFunc(slices.Clone(p.now.Quotes), unsettled)
		if len(settled) == len(p.now.Quotes) || !inOrder(r.keys(&Passage{Quotes: settled}, false), r.keys(p.old, true)) {
			before[p.now] = p.old
		}
	}
	for _, p := range r.Added { // which are listed already
		delete(before, p)
	}
	for _, q := range quotes {
		if q.inBoth() && !withinFlipped(q.now) && r.reworded(q) {
			before[q.now.in] = q.old.in
		}
	}
	r.Edits = nil
	for _, p := range r.Now.Passages {
		if old := before[p]; old != nil && old.Text != p.Text {
			r.Edits = append(r.Edits, Edit{p.Place, cmp.Or(old.Text, nothing), cmp.Or(p.Text, nothing)})
		}
	}
}

// inOrder says whether some keys are all among others, and in their order.
func inOrder(some, all []string) bool {
	for _, key := range some {
		i := slices.Index(all, key)
		if i < 0 {
			return false
		}
		all = all[i+1:]
	}
	return true
}

// pairPassages knows a passage by its words, or else by its expressions.
func (r *Report) pairPassages() []pair[*Passage] {
	inTheirOrder := func(p *Passage, old bool) string { return p.Document + mark + strings.Join(r.keys(p, old), mark) }
	inAnyOrder := func(p *Passage, old bool) string {
		return p.Document + mark + strings.Join(slices.Sorted(slices.Values(r.keys(p, old))), mark)
	}
	words := func(p *Passage, _ bool) string {
		if frame := r.frame(p); strings.Trim(frame, mark) != "" {
			return p.Document + mark + frame
		}
		return ""
	}
	both := func(p *Passage, old bool) string { return words(p, old) + inTheirOrder(p, old) }
	stored := slices.DeleteFunc(slices.Clone(r.Now.Passages), func(p *Passage) bool { return r.keys(p, false) == nil })
	return match(r.Old.Passages, stored, both, words, inTheirOrder, inAnyOrder)
}

// keys lists a passage's expressions, in their order.
func (r *Report) keys(p *Passage, old bool) (keys []string) {
	for _, q := range p.Quotes {
		if !r.unstored(q) {
			keys = append(keys, r.renames.dotted(q.Key, old))
		}
	}
	return keys
}

// frame is a passage's own words, with a mark in place of each quote.
func (r *Report) frame(p *Passage) string {
	var quoted []prose.Range
	for _, q := range p.Quotes {
		if !r.unstored(q) {
			quoted = append(quoted, prose.Range{From: q.From, To: q.To})
		}
	}
	return strings.Join(between(p.Text, prose.Range{To: len(p.Text)}, quoted), mark)
}

// wordedOtherwise is true against a baseline of release 2, whose passages are nearly as they were typed.
func (r *Report) wordedOtherwise() bool { return r.Old.AsPrinted != r.Now.AsPrinted }

// markup matches the blanks and punctuation that may differ between a passage as it is typed and as it is printed.
var markup = regexp.MustCompile("[\\s\\p{Z}\\pP`$^~|]")

// reworded says whether a claim has other words than it had, apart from the live values among them.
func (r *Report) reworded(q pair[said]) bool {
	if q.now.words == nil || r.renames.sameText(q.old.text(), q.now.text()) || r.printsMovedText(q.now) {
		return false
	}
	unspaced := func(text string) string { return strings.Join(strings.Fields(text), "") }
	if r.wordedOtherwise() {
		unspaced = func(text string) string { return markup.ReplaceAllString(text, "") }
		if unspaced(q.now.typed) != unspaced(q.now.text()) {
			return false // it has a citation or the like, which the baseline holds in another form
		}
	}
	words := q.now.words
	rest, opens := strings.CutPrefix(unspaced(q.old.text()), unspaced(words[0]))
	if len(words) == 1 {
		return !opens || rest != ""
	}
	rest, closes := strings.CutSuffix(rest, unspaced(words[len(words)-1]))
	for _, stretch := range words[1 : len(words)-1] {
		var found bool
		if _, rest, found = strings.Cut(rest, unspaced(stretch)); !found {
			return true
		}
	}
	return !opens || !closes
}
