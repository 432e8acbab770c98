package figures

import (
	"slices"

	"agulhas/internal/typeset/ink"
)

// Distances in the key, in points.
const (
	swatchHeight = 8.5
	swatchGap    = 2  // between the swatches of one entry
	labelGap     = 4  // from the swatches to their label
	entryGap     = 14 // between entries side by side
	keyRowGap    = 4
	shadeWidth   = 21 // of each step of a cloud's scale

	lineSwatchWidth   = 18
	sharedSwatchWidth = 11.2 // of a line, in an entry that has several
	fillSwatchWidth   = 12
)

// key explains the marks of all the panels.
type key struct {
	entries []*entry
	rows    [][]*entry // of a key under the grid
}

// entry is a label, with a swatch for each look that goes by it.
type entry struct {
	text     string
	swatches []swatch
	label    block
	box      ink.Rect
}

// swatch is a sample of a series, or of its interval.
type swatch struct {
	look
	bars  bool // error bars
	depth int  // of an interval within others
}

func swatchOf(t *trace) swatch {
	s := swatch{look: t.look, bars: len(t.Low) > 0}
	s.edged = false
	s.Limits = ""
	return s
}

func newKey(traces []*trace) key {
	var k key
	for _, t := range traces {
		kinds[t.Kind].addToKey(&k, t)
	}
	return k
}

// add lists the swatch. A label that gains a further look moves to the end,
// so that the interval common to several fans follows them all.
func (k *key) add(text string, s swatch) {
	if text == "" {
		return
	}
	e := &entry{text: text}
	if i := slices.IndexFunc(k.entries, func(e *entry) bool { return e.text == text }); i >= 0 {
		e = k.entries[i]
		if slices.Contains(e.swatches, s) {
			return
		}
		k.entries = slices.Delete(k.entries, i, i+1)
	}
	e.swatches = append(e.swatches, s)
	k.entries = append(k.entries, e)
}

func (e *entry) swatchWidth(s swatch) float64 {
	switch {
	case s.kind.traits().swatchWidth > 0:
		return s.kind.traits().swatchWidth
	case len(e.swatches) > 1:
		return sharedSwatchWidth
	}
	return lineSwatchWidth
}

func (e *entry) swatchesWidth() float64 {
	width := -float64(swatchGap)
	for _, s := range e.swatches {
		width += e.swatchWidth(s) + swatchGap
	}
	return width
}

// measure sizes the entry, with its label indent from the left, and says whether it fits the width.
func (e *entry) measure(indent, width float64, t *typesetter) bool {
	e.label = t.wrap(e.text, keyFace, width-indent)
	e.box = ink.Rect{Width: indent + e.label.width, Height: max(e.label.height, swatchHeight)}
	if slices.ContainsFunc(e.swatches, func(s swatch) bool { return s.kind == Cloud }) {
		e.box.Height = max(e.box.Height, swatchHeight+tickGap+smallFace.size)
	}
	return e.box.Width <= width
}

// stackIn lists the entries down the middle of r, and says whether they fit.
func (k *key) stackIn(r ink.Rect, t *typesetter) bool {
	indent := 0.0
	height := -float64(keyRowGap) // there is one gap fewer than entries
	for _, e := range k.entries {
		indent = max(indent, e.swatchesWidth()+labelGap)
	}
	for _, e := range k.entries {
		if !e.measure(indent, r.Width, t) {
			return false
		}
		height += e.box.Height + keyRowGap
	}
	y := r.Y + (r.Height-height)/2
	for _, e := range k.entries {
		e.box.X, e.box.Y = r.X, y
		y += e.box.Height + keyRowGap
	}
	return height <= r.Height
}

// flow breaks the entries into the fewest rows, of about equal length, and returns their height.
func (k *key) flow(width float64, t *typesetter) (height float64, fits bool) {
	for _, e := range k.entries {
		if !e.measure(e.swatchesWidth()+labelGap, width, t) {
			return 0, false
		}
	}
	k.rows = k.fill(width)
	// The narrowest width that needs no more rows makes them most even.
	for narrow := width - entryGap; len(k.rows) > 1 && narrow > 0; narrow -= entryGap {
		rows := k.fill(narrow)
		if len(rows) != len(k.rows) {
			break
		}
		k.rows = rows
	}
	for _, row := range k.rows {
		x, tallest := 0.0, 0.0
		for _, e := range row {
			e.box.X, e.box.Y = x, height
			x = x + e.box.Width + entryGap
			tallest = max(tallest, e.box.Height)
		}
		height += tallest + keyRowGap
	}
	return height - keyRowGap, true
}

// fill puts on each row as many entries as fit.
func (k *key) fill(width float64) [][]*entry {
	var rows [][]*entry
	used := 0.0
	for i, e := range k.entries {
		used += entryGap + e.box.Width
		if i == 0 || used > width {
			rows = append(rows, nil)
			used = e.box.Width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

// centre moves the rows down to top, and each as near to x as the sides allow.
func (k *key) centre(x, top float64, sides extent) {
	for _, row := range k.rows {
		last := row[len(row)-1].box
		width := last.X + last.Width
		left := max(sides.lo, min(x-width/2, sides.hi-width))
		for _, e := range row {
			e.box.X += left
			e.box.Y += top
		}
	}
}

func (k *key) draw(c *canvas) {
	for _, e := range k.entries {
		labelX := e.box.X + e.box.Width - e.label.width
		c.add(e.label.at(labelX, e.box.Y, alignLeft)...)
		r := ink.Rect{X: (e.box.X + labelX - labelGap - e.swatchesWidth()) / 2, Y: e.box.Y, Height: swatchHeight}
		for _, s := range e.swatches {
			r.Width = e.swatchWidth(s)
			kinds[s.kind].drawSwatch(c, s, r)
			r.X += r.Width + swatchGap
		}
	}
}
