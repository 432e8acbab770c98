package figures

import (
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"

	"agulhas/internal/ink"
	"agulhas/internal/numeral"
)

// Distances in the key, in points.
const (
	swatchHeight = 8.5
	swatchGap    = 2  // between the swatches of one entry
	labelGap     = 4  // from the swatches to their label
	entryGap     = 14 // between entries side by side
	keyRowGap    = 4
	shadeWidth   = 21 // of each step of a cloud's scale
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

// swatch is a sample of a series.
type swatch struct {
	look
	interval bool // a fan's, and not its line
	bars     bool
}

func newKey(traces []*trace) key {
	var k key
	for _, t := range traces {
		s := swatch{look: t.look, bars: t.Kind != Fan && len(t.Low) > 0}
		s.edged, s.Limits = false, ""
		if t.Kind == Fan {
			s.kind = Line
		}
		label := t.Label
		if t.Kind == Cloud {
			label = cloudLabel(label)
		}
		k.add(label, s)
		if t.Kind == Fan {
			k.add(t.IntervalLabel, intervalSwatch(t.look))
		}
	}
	return k
}

func cloudLabel(label string) string {
	if label == "" {
		return "Number of overlapping points"
	}
	return label + " (number of overlapping points)"
}

// intervalSwatch keeps only what shows of a fan's interval, so that equal intervals share a swatch.
func intervalSwatch(l look) swatch {
	s := swatch{look: look{Style: Style{Colour: l.Colour, Limits: l.Limits}, kind: Fan, edged: l.edged}, interval: true}
	if l.edged {
		s.Dash = l.Dash
	}
	return s
}

// add lists the swatch. A label that gains a further look moves to the end,
// so that the interval common to several fans follows them all.
func (k *key) add(text string, s swatch) {
	if text == "" {
		return
	}
	e := &entry{text: text}
	if i := slices.IndexFunc(k.entries, func(e *entry) bool { return e.text == text }); i >= 0 {
		if e = k.entries[i]; slices.Contains(e.swatches, s) {
			return
		}
		k.entries = slices.Delete(k.entries, i, i+1)
	}
	e.swatches = append(e.swatches, s)
	k.entries = append(k.entries, e)
}

func (e *entry) swatchWidth(s swatch) float64 {
	switch {
	case s.kind == Cloud:
		return shadeWidth * float64(len(shades{}))
	case s.kind == Points || s.kind == Stems || s.kind == Vertical:
		return 2 * markerReach
	case len(e.swatches) > 1:
		return 11.2
	}
	return 18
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
	indent, height := 0.0, -float64(keyRowGap)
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
	for narrow := width - entryGap; len(k.rows) > 1 && narrow > 0 && len(k.fill(narrow)) == len(k.rows); narrow -= entryGap {
		k.rows = k.fill(narrow)
	}
	for _, row := range k.rows {
		x, tallest := 0.0, 0.0
		for _, e := range row {
			e.box.X, e.box.Y = x, height
			x, tallest = x+e.box.Width+entryGap, max(tallest, e.box.Height)
		}
		height += tallest + keyRowGap
	}
	return height - keyRowGap, true
}

func (k *key) fill(width float64) [][]*entry {
	var rows [][]*entry
	used := 0.0
	for i, e := range k.entries {
		if used += entryGap + e.box.Width; i == 0 || used > width {
			rows, used = append(rows, nil), e.box.Width
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

// centre moves the rows down to top, and each as near to x as the sides allow.
func (k *key) centre(x, top float64, sides span) {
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

func (k *key) draw(c *canvas, t *typesetter, scale shades) {
	for _, e := range k.entries {
		labelX := e.box.X + e.box.Width - e.label.width
		c.add(e.label.at(labelX, e.box.Y, alignLeft)...)
		r := ink.Rect{X: (e.box.X + labelX - labelGap - e.swatchesWidth()) / 2, Y: e.box.Y, Height: swatchHeight}
		for _, s := range e.swatches {
			if r.Width = e.swatchWidth(s); s.kind == Cloud {
				drawShades(c, t, r, s.Colour, scale)
			} else {
				s.draw(c, r)
			}
			r.X += r.Width + swatchGap
		}
	}
}

func (s swatch) draw(c *canvas, r ink.Rect) {
	d := c.over(r)
	mid, lo, hi := d.Center(), d.Min, d.Max
	across := func(y vg.Length) []vg.Point { return []vg.Point{{X: lo.X, Y: y}, {X: hi.X, Y: y}} }
	switch {
	case s.interval && s.Limits != "":
		style, _ := s.bounds()
		d.StrokeLines(style, across(mid.Y-2), across(mid.Y+2))
	case s.interval:
		c.add(ink.Path{Segments: r.Outline(), Fill: s.band()})
		if style, drawn := s.bounds(); drawn {
			d.StrokeLines(style, across(lo.Y), across(hi.Y))
		}
	case s.kind == Vertical:
		d.StrokeLine2(s.line(), mid.X, lo.Y-1.3, mid.X, hi.Y+1.3)
	case s.kind == Stems:
		d.StrokeLine2(s.line(), mid.X, lo.Y, mid.X, hi.Y-2)
		mid.Y = hi.Y - 2
	case s.kind != Points:
		d.StrokeLines(s.line(), across(mid.Y))
	}
	if s.bars {
		d.StrokeLine2(s.errorBar(), mid.X, lo.Y, mid.X, hi.Y)
		d.StrokeLine2(s.errorBar(), mid.X-capReach, lo.Y, mid.X+capReach, lo.Y)
		d.StrokeLine2(s.errorBar(), mid.X-capReach, hi.Y, mid.X+capReach, hi.Y)
	}
	if s.Marker != "" && !s.kind.rule() {
		c.add(ink.Stamps{Shape: s.marker(), At: []ink.Point{inkPoint(mid)}})
	}
}

// drawShades draws a cloud's scale, with each step's least count under its left edge.
func drawShades(c *canvas, t *typesetter, r ink.Rect, colour Colour, scale shades) {
	for i, fewest := range scale {
		c.add(ink.Path{Segments: r.Outline(), Fill: shade(colour, i)})
		count := t.wrap(numeral.Grouped(strconv.Itoa(int(fewest)), thinSpace), smallFace, 2*shadeWidth)
		c.add(count.at(r.X, r.Y+r.Height+tickGap, alignCentre*float64(min(i, 1)))...)
		r.X, r.Width = r.X+shadeWidth, r.Width-shadeWidth // each covers the last, to leave no seam
	}
}
