package layout

import (
	"math"
	"slices"
	"strings"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// setting is the position, width, type size and alignment of a block of text.
type setting struct {
	size, leading float64
	face          prose.Face
	left, width   float64
	hang          float64 // how far the lines after the first are indented
	align         alignment
}

type alignment uint8

const (
	flushLeft alignment = iota
	justified
	centred
	flushRight
)

func (s setting) indented(left, right float64) setting {
	s.left += left
	s.width -= left + right
	return s
}

// measure returns the left edge and the width of the line that starts at an atom.
func (s setting) measure(first int) (left, width float64) {
	if first == 0 {
		return s.left, s.width
	}
	return s.left + s.hang, s.width - s.hang
}

// A space gives and takes these shares of an em, as in TeX.
const spaceStretch, spaceShrink = 0.125, 0.05

// The badness of a line at each extreme. TeX gives 100 to spaces that are fully stretched.
const (
	fullyStretched = 100
	fullyShrunk    = 50
	emptyLine      = 100 // of ragged text
	emptyLastLine  = 150
)

// badness returns TeX's measure of how far a line's spaces must stretch or shrink, given the excess of its measure
// over its width.
func (s setting) badness(excess float64, spaces int, last bool) float64 {
	switch {
	case excess < -slack && (s.align != justified || -excess > float64(spaces)*spaceShrink*s.size):
		return math.Inf(1)
	case excess < -slack:
		return fullyShrunk * cube(-excess/(float64(spaces)*spaceShrink*s.size))
	case last && s.align != centred:
		// A last line of one short word looks forgotten.
		const shortWord = 4 // ems
		return emptyLastLine * max(0, 1-(s.width-excess)/(shortWord*s.size))
	case s.align == justified:
		return fullyStretched * cube(excess/(float64(max(spaces, 1))*spaceStretch*s.size))
	}
	return emptyLine * excess / s.width
}

func cube(x float64) float64 { return x * x * x }

// breakLines returns where each line ends. As in Knuth and Plass (1981) it
// minimises, over the whole paragraph, the sum of (10 + badness)² + penalty².
func breakLines(atoms []atom, s setting) []int {
	const (
		perLine = 10 // favours fewer lines
		// Above worst, badness grows only as its logarithm, so that a loose line beats a cut word.
		worst, beyondWorst = 3000, 100
		longest            = 1.1 // no shrinking fits a line of this many measures
	)
	// For the best breaks of atoms[:end]: their sum, and where their last line starts.
	demerits := make([]float64, len(atoms)+1)
	from := make([]int, len(atoms)+1)
	for end := 1; end <= len(atoms); end++ {
		demerits[end] = math.Inf(1)
		from[end] = end - 1
		penalty := atoms[end-1].penalty
		last := end == len(atoms) || penalty == forced
		if last {
			penalty = 0
		}
		if penalty == never {
			continue
		}
		natural, spaces := 0.0, 0
		for start := end - 1; start >= 0 && natural < longest*s.width; start-- {
			a := &atoms[start]
			if start < end-1 && a.penalty == forced {
				break
			}
			natural += a.width
			if start < end-1 && a.space > 0 {
				natural += a.space
				spaces++
			}
			_, width := s.measure(start)
			badness := s.badness(width-natural, spaces, last)
			if badness > worst {
				badness = worst + math.Log(badness-worst+1)*beyondWorst
			}
			if d := demerits[start] + (perLine+badness)*(perLine+badness) + penalty*penalty; d < demerits[end] {
				demerits[end] = d
				from[end] = start
			}
		}
	}
	var ends []int
	for end := len(atoms); end > 0; end = from[end] {
		ends = append(ends, end)
	}
	slices.Reverse(ends)
	return ends
}

// lines sets text as a row a line.
func (t *typesetter) lines(text prose.Text, s setting) []row {
	return t.setAtoms(t.atoms(text, s.size, s.face), s)
}

func (t *typesetter) setAtoms(atoms []atom, s setting) []row {
	const widestSpread = 0.6 // ems added to a space; a ragged line is better than a gappy one
	atoms = t.allowBreaksInLongWords(atoms, s.width-s.hang)
	var rows []row
	start := 0
	for _, end := range breakLines(atoms, s) {
		left, width := s.measure(start)
		line := atoms[start:end]
		excess := width - line[len(line)-1].width
		spaces := 0
		for _, a := range line[:len(line)-1] {
			excess -= a.width + a.space
			if a.space > 0 {
				spaces++
			}
		}
		spread := 0.0
		switch last := end == len(atoms) || line[len(line)-1].penalty == forced; {
		case s.align == centred:
			left += excess / 2
		case s.align == flushRight:
			left += excess
		case s.align != justified || spaces == 0 || last && excess > 0:
		case excess < widestSpread*s.size*float64(spaces):
			spread = excess / float64(spaces)
		}
		rows = append(rows, t.line(line, s, left, spread))
		start = end
	}
	return rows
}

// line draws atoms from x, with spread added to each space.
func (t *typesetter) line(atoms []atom, s setting, x, spread float64) row {
	const (
		baselineDrop = 0.28 // ems below the middle of the line
		clearance    = 0.3  // points around a tall formula
	)
	above := s.leading/2 + baselineDrop*s.size
	below := s.leading - above
	for _, a := range atoms {
		if a.box != nil {
			above = max(above, a.box.Height+clearance)
			below = max(below, a.box.Depth+clearance)
		}
	}
	r := row{height: above + below, baseline: above, place: atoms[0].span.Place}
	for len(atoms) > 0 {
		first := atoms[0]
		start := x
		var words strings.Builder
		for joins := true; joins; {
			a := atoms[0]
			words.WriteString(a.text)
			r.end = x + a.width
			x = r.end + a.space
			if a.space > 0 {
				x += spread
			}
			if note := a.span.Note; note != nil && !slices.Contains(r.notes, note) {
				r.notes = append(r.notes, note)
			}
			atoms = atoms[1:]
			joins = len(atoms) > 0 && continues(a, atoms[0])
			if joins && a.space > 0 {
				words.WriteByte(' ')
			}
		}
		y := above - first.rise
		if first.box != nil {
			r.marks = append(r.marks, ink.Group{X: start, Y: y, Marks: first.box.Marks})
		} else if words.Len() > 0 {
			r.marks = append(r.marks, ink.Text{
				X: start, Y: y, Font: first.font, Size: first.size, WordSpacing: spread, String: words.String(),
			})
		}
		if span := first.span; span.Anchor != "" || span.URL != "" {
			area := ink.Rect{X: start, Width: r.end - start, Height: r.height}
			r.marks = append(r.marks, ink.Link{Rect: area, Anchor: t.anchor(span.Anchor), URL: span.URL})
		}
	}
	return r
}

// continues says whether b can be printed in one string with a.
func continues(a, b atom) bool {
	sameType := a.box == nil && b.box == nil && a.font == b.font && a.size == b.size && a.rise == b.rise
	sameLink := a.span.Anchor == b.span.Anchor && a.span.URL == b.span.URL
	return sameType && sameLink && (a.space == 0 || a.space == a.font.Width(" ", a.size))
}
