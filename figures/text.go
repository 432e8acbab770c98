package figures

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"
	"strings"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
)

// face is a size of type, in points, with its weight and shade.
type face struct {
	size       float64
	bold, grey bool
}

var (
	letterFace = face{size: 9.5, bold: true}
	titleFace  = face{size: 9.5}
	keyFace    = face{size: 9}
	tickFace   = face{size: 8.5}
	smallFace  = face{size: 8}
	noteFace   = face{size: 8, grey: true}
)

// Proportions of a line of type to its size.
const capHeight, ascent, descent, leading = 0.66, 0.72, 0.22, 0.2

// typesetter sets the text of one figure, each phrase once.
type typesetter struct {
	family *ink.Family
	boxes  map[phrase]equation.Box
	err    error // the first that line met
}

type phrase struct {
	text string
	face face
}

func (t *typesetter) set(text string, f face) (equation.Box, error) {
	if box, ok := t.boxes[phrase{text, f}]; ok || text == "" {
		return box, nil
	}
	font := t.family.Regular
	if f.bold {
		font = t.family.Bold
	}
	box, err := equation.Label(text, font, t.family, f.size)
	if err != nil {
		return box, err
	}
	if f.grey {
		box.Marks = recolour(box.Marks, palette["grey"])
	}
	t.boxes[phrase{text, f}] = box
	return box, nil
}

func (t *typesetter) check(what, text string, f face) error {
	if _, err := t.set(strings.Join(words(text), " "), f); err != nil {
		return fmt.Errorf("%s %q: %w", what, text, err)
	}
	return nil
}

// line sets text that has been checked, or that this package wrote.
func (t *typesetter) line(text string, f face) equation.Box {
	box, err := t.set(text, f)
	t.err = cmp.Or(t.err, err)
	return box
}

func recolour(marks []ink.Mark, colour color.NRGBA) []ink.Mark {
	marks = slices.Clone(marks)
	for i, mark := range marks {
		switch m := mark.(type) {
		case ink.Text:
			m.Colour = colour
			marks[i] = m
		case ink.Path: // a fraction's bar, or a root
			if m.Fill.A > 0 {
				m.Fill = colour
			}
			if m.Stroke.A > 0 {
				m.Stroke = colour
			}
			marks[i] = m
		case ink.Group:
			m.Marks = recolour(m.Marks, colour)
			marks[i] = m
		}
	}
	return marks
}

// words splits text at the white space outside its mathematics.
func words(text string) []string {
	var inMaths, escaped bool
	var list []string
	start := 0
	for i, r := range text + " " {
		if r == '$' && !escaped {
			inMaths = !inMaths
		}
		escaped = r == '\\' && !escaped
		if i == len(text) || !inMaths && strings.ContainsRune(" \t\r\n", r) {
			if i > start {
				list = append(list, text[start:i])
			}
			start = i + 1
		}
	}
	return list
}

// keepEquations joins the words on either side of an equals sign, so that no line breaks there.
func keepEquations(words []string) (joined []string) {
	for i, word := range words {
		if i > 0 && (word == "=" || words[i-1] == "=") {
			joined[len(joined)-1] += " " + word
		} else {
			joined = append(joined, word)
		}
	}
	return joined
}

// block is lines of text, one under another.
type block struct {
	lines         []equation.Box
	baselines     []float64 // from the top
	width, height float64
}

// wrap breaks text into the fewest lines no wider than width, of about equal
// length. The block is wider only if one of its words is.
func (t *typesetter) wrap(text string, f face, width float64) block {
	list := keepEquations(words(text))
	if len(list) == 0 {
		return block{}
	}
	lines := []string{strings.Join(list, " ")}
	if whole := t.line(lines[0], f).Width; whole > width {
		lines = t.fill(list, f, width)
		for narrow := whole / float64(len(lines)); narrow < width; narrow += f.size {
			if even := t.fill(list, f, narrow); len(even) == len(lines) {
				lines = even
				break
			}
		}
	}
	var b block
	for i, line := range lines {
		box := t.line(line, f)
		if i > 0 {
			b.height += leading * f.size
		}
		b.height += max(ascent*f.size, box.Height)
		b.lines = append(b.lines, box)
		b.baselines = append(b.baselines, b.height)
		b.height += max(descent*f.size, box.Depth)
		b.width = max(b.width, box.Width)
	}
	return b
}

// fill puts on each line as many words as fit.
func (t *typesetter) fill(words []string, f face, width float64) []string {
	var lines []string
	space := t.family.Regular.Width(" ", f.size)
	used := 0.0
	for i, word := range words {
		w := t.line(word, f).Width
		used += space + w
		if i == 0 || used > width {
			lines = append(lines, word)
			used = w
		} else {
			lines[len(lines)-1] += " " + word
		}
	}
	return lines
}

func (b block) firstBaseline() float64 {
	if len(b.baselines) == 0 {
		return 0
	}
	return b.baselines[0]
}

// The share of a line's width that lies left of its anchor.
const alignLeft, alignCentre, alignRight = 0, 0.5, 1

func (b block) at(x, top, align float64) []ink.Mark {
	marks := make([]ink.Mark, len(b.lines))
	for i, line := range b.lines {
		marks[i] = ink.Group{X: x - align*line.Width, Y: top + b.baselines[i], Marks: line.Marks}
	}
	return marks
}
