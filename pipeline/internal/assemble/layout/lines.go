package layout

import (
	"math"
	"slices"
	"strings"

	"agulhas/internal/ink"
	"agulhas/pipeline/internal/assemble/prose"
)

// setting is how and where text is set.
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

// measure is where the line that starts at an atom lies.
func (s setting) measure(first int) (left, width float64) {
	if first == 0 {
		return s.left, s.width
	}
	return s.left + s.hang, s.width - s.hang
}

// A space gives and takes these shares of an em, as in TeX.
const spaceStretch, spaceShrink = 0.125, 0.05

// badness says how ugly a line is that falls short of its measure by excess.
func (s setting) badness(excess float64, spaces int, last bool) float64 {
	switch {
	case excess < -slack && (s.align != justified || -excess > float64(spaces)*spaceShrink*s.size):
		return math.Inf(1)
	case excess < -slack:
		return 50 * cube(-excess/(float64(spaces)*spaceShrink*s.size))
	case last && s.align != centred:
		// A last line of one short word looks forgotten.
		return 150 * max(0, 1-(s.width-excess)/(4*s.size))
	case s.align == justified:
		return 100 * cube(excess/(float64(max(spaces, 1))*spaceStretch*s.size))
	}
	return 100 * excess / s.width
}

func cube(x float64) float64 { return x * x * x }

// breakLines returns where each line ends. As in Knuth and Plass (1981) it
// minimises, over the whole paragraph, the sum of (10 + badness)² + penalty².
func breakLines(atoms []atom, s setting) []int {
	const worst = 3000 // no line is so loose that cutting a word is worse
	demerits, from := make([]float64, len(atoms)+1), make([]int, len(atoms)+1)
	for end := 1; end <= len(atoms); end++ {
		demerits[end], from[end] = math.Inf(1), end-1
		penalty := atoms[end-1].penalty
		last := end == len(atoms) || penalty == forced
		if last {
			penalty = 0
		}
		if penalty == never {
			continue
		}
		natural, spaces := 0.0, 0
		for start := end - 1; start >= 0 && natural < 1.1*s.width; start-- {
			a := &atoms[start]
			if start < end-1 && a.penalty == forced {
				break
			}
			if natural += a.width; start < end-1 && a.space > 0 {
				natural, spaces = natural+a.space, spaces+1
			}
			_, width := s.measure(start)
			badness := s.badness(width-natural, spaces, last)
			if badness > worst {
				badness = worst + math.Log(badness-worst+1)*100
			}
			if d := demerits[start] + (10+badness)*(10+badness) + penalty*penalty; d < demerits[end] {
				demerits[end], from[end] = d, start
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
	atoms = t.loosen(atoms, s.width-s.hang)
	var rows []row
	start := 0
	for _, end := range breakLines(atoms, s) {
		left, width := s.measure(start)
		line := atoms[start:end]
		excess, spaces := width-line[len(line)-1].width, 0
		for _, a := range line[:len(line)-1] {
			if excess -= a.width + a.space; a.space > 0 {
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
		case excess < 0.6*s.size*float64(spaces): // a ragged line is better than a gappy one
			spread = excess / float64(spaces)
		}
		rows, start = append(rows, t.line(line, s, left, spread)), end
	}
	return rows
}

// line draws atoms from x, with spread added to each space.
func (t *typesetter) line(atoms []atom, s setting, x, spread float64) row {
	above := s.leading/2 + 0.28*s.size
	below := s.leading - above
	for _, a := range atoms {
		if a.box != nil {
			above, below = max(above, a.box.Height+0.3), max(below, a.box.Depth+0.3)
		}
	}
	r := row{height: above + below, baseline: above, place: atoms[0].span.Place}
	for len(atoms) > 0 {
		first, start := atoms[0], x
		var words strings.Builder
		for joins := true; joins; {
			a := atoms[0]
			words.WriteString(a.text)
			r.end = x + a.width
			if x = r.end + a.space; a.space > 0 {
				x += spread
			}
			if note := a.span.Note; note != nil && !slices.Contains(r.notes, note) {
				r.notes = append(r.notes, note)
			}
			atoms = atoms[1:]
			if joins = len(atoms) > 0 && continues(a, atoms[0]); joins && a.space > 0 {
				words.WriteByte(' ')
			}
		}
		if first.box != nil {
			r.marks = append(r.marks, ink.Group{X: start, Y: above - first.rise, Marks: first.box.Marks})
		} else if words.Len() > 0 {
			r.marks = append(r.marks, ink.Text{X: start, Y: above - first.rise, Font: first.font, Size: first.size, WordSpacing: spread, String: words.String()})
		}
		if span := first.span; span.Anchor != "" || span.URL != "" {
			r.marks = append(r.marks, ink.Link{Rect: ink.Rect{X: start, Width: r.end - start, Height: r.height}, Anchor: t.anchor(span.Anchor), URL: span.URL})
		}
	}
	return r
}

// continues says whether b can be printed in one string with a.
func continues(a, b atom) bool {
	return a.box == nil && b.box == nil && a.font == b.font && a.size == b.size && a.rise == b.rise &&
		a.span.Anchor == b.span.Anchor && a.span.URL == b.span.URL && (a.space == 0 || a.space == a.font.Width(" ", a.size))
}
