package figures

import (
	"cmp"
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg/draw"

	"agulhas/internal/typeset/ink"
)

// Distances about a panel, in points.
const (
	// axisOffset stands the axes off from the data, so that a mark on a limit is whole and clear of them.
	axisOffset = 4.5
	tickLength = 3
	tickGap    = 2 // from a tick to its label
	axisDepth  = axisOffset + tickLength + tickGap
	titleGap   = 5.5 // from a title to the tick labels or the data
	letterGap  = 3
	// overhang is the room above and right of the data for a marker, or half a tick label's height.
	overhang = 5
)

// panel is a Panel in its place on the sheet.
type panel struct {
	Panel  // without the letter and axis titles that are not drawn
	traces []*trace
	x, y   extent

	area                          ink.Rect // of the data
	xTicks, yTicks                []plot.Tick
	names                         names
	letter, title, xTitle, yTitle block
	left, top                     float64 // the outer edges of the titles
}

// margins is the room on each side of a data area.
type margins struct{ left, right, top, bottom float64 }

// setText chooses the ticks and breaks the titles for the panel's area, and
// returns the room that they need around it.
func (p *panel) setText(t *typesetter) (margins, error) {
	width := func(label string) float64 { return t.line(label, tickFace).Width }
	p.xTicks = p.X.ticks(p.x, p.area.Width, func(label string) float64 { return width(label) + tickFace.size })
	if p.Names != nil {
		p.xTicks = []plot.Tick{} // names may wrap, and are set apart
	}
	const yLabelRoom = 1.7 // times the size of its type
	p.yTicks = p.Y.ticks(p.y, p.area.Height, func(string) float64 { return yLabelRoom * tickFace.size })
	if p.xTicks == nil || p.yTicks == nil {
		return margins{}, fmt.Errorf("%w for the labels of the ticks", errTooSmall)
	}
	if err := cmp.Or(p.setNames(t), p.setTitles(t)); err != nil {
		return margins{}, err
	}
	m := margins{right: overhang, top: overhang, bottom: p.labelsDepth() + p.xTitleDepth()}
	for _, tick := range p.yTicks {
		m.left = max(m.left, axisDepth+width(tick.Label))
	}
	if p.yTitle.height > 0 {
		m.left += titleGap + p.yTitle.height
	}
	for _, tick := range p.xTicks {
		at := p.x.share(tick.Value) * p.area.Width
		half := width(tick.Label) / 2
		m.left = max(m.left, half-at)
		m.right = max(m.right, at+half-p.area.Width)
	}
	if heading := max(p.letter.height, p.title.height); heading > 0 {
		m.top = heading + titleGap
	}
	return m, nil
}

// labelsDepth is how far the labels of the x axis reach below the data.
func (p *panel) labelsDepth() float64 {
	return axisDepth + max(p.names.depth, (ascent+descent/2)*tickFace.size)
}

func (p *panel) xTitleDepth() float64 {
	if p.xTitle.height == 0 {
		return 0
	}
	return titleGap - 1 + p.xTitle.height
}

func (p *panel) setTitles(t *typesetter) (err error) {
	wrap := func(text string, f face, width float64) block {
		b := t.wrap(text, f, width)
		if b.width > width {
			f.size = smallFace.size
			b = t.wrap(text, f, width)
		}
		if b.width > width && text != "" {
			err = fmt.Errorf("%w for the title %q", errTooSmall, text)
		}
		return b
	}
	across := p.area.Width + 2*axisOffset
	p.letter = wrap(p.Letter, letterFace, across)
	p.title = wrap(p.Title, titleFace, across-p.indent())
	p.xTitle = wrap(p.X.Title, titleFace, across)
	p.yTitle = wrap(p.Y.Title, titleFace, p.area.Height+2*overhang)
	return err
}

// indent is the distance from the start of the letter to that of the title.
func (p *panel) indent() float64 {
	if p.Letter == "" {
		return 0
	}
	return p.letter.width + letterGap
}

func (p *panel) draw(c *canvas) {
	labels := tickText{c}
	g := plot.Plot{
		X: newAxis(p.x, p.xTicks, text.Style{Handler: labels, XAlign: text.XCenter, YAlign: text.YTop}),
		Y: newAxis(p.y, p.yTicks, text.Style{Handler: labels, XAlign: text.XRight, YAlign: text.YCenter}),
	}
	g.Legend.TextStyle.Handler = labels
	g.Add(&plotter.Grid{Horizontal: gridLine}, painter{panel: p, marks: c})
	// The axes go outside the area, by whatever room they take, so that their scale is that of our own marks.
	area := c.over(p.area)
	room := g.DataCanvas(area).Min.Sub(area.Min)
	g.Draw(draw.Crop(area, -room.X, 0, -room.Y, 0))

	p.drawNames(c)
	a := p.area
	baseline := p.top + max(p.letter.firstBaseline(), p.title.firstBaseline())
	c.add(p.letter.at(a.X-axisOffset, baseline-p.letter.firstBaseline(), alignLeft)...)
	c.add(p.title.at(a.X-axisOffset+p.indent(), baseline-p.title.firstBaseline(), alignLeft)...)
	xTitleTop := a.Y + a.Height + p.labelsDepth() + p.xTitleDepth() - p.xTitle.height
	c.add(p.xTitle.at(a.X+a.Width/2, xTitleTop, alignCentre)...)
	if p.yTitle.height > 0 {
		c.add(ink.Group{X: p.left, Y: a.Y + a.Height/2, Turned: true, Marks: p.yTitle.at(0, 0, alignCentre)})
	}
}

func newAxis(r extent, ticks []plot.Tick, labels text.Style) plot.Axis {
	a := plot.Axis{Min: r.lo, Max: r.hi, LineStyle: axisLine, Padding: axisOffset, Scale: linear{}}
	a.Label.TextStyle = labels
	a.Tick.Label = labels
	a.Tick.LineStyle = axisLine
	a.Tick.Length = tickLength
	a.Tick.Marker = plot.ConstantTicks(ticks)
	return a
}

// linear is the plot.Normalizer of every axis.
type linear struct{}

func (linear) Normalize(lo, hi, v float64) float64 { return extent{lo, hi}.share(v) }

// share is how far v lies along s, from 0 to 1 if s holds it. A far value is
// drawn nearer, so that clipping its line loses no precision.
func (s extent) share(v float64) float64 {
	const farthest = 1e6
	share := (v - s.lo) / s.length()
	if s.holds(v) {
		return min(max(share, 0), 1)
	}
	return min(max(share, -farthest), farthest)
}

// shows says whether the axes hold the point.
func (p *panel) shows(x, y float64) bool { return p.x.holds(x) && p.y.holds(y) }

// beyond counts the points that lie outside the axes, themselves or by an end of their interval.
func (p *panel) beyond() int {
	n := 0
	for _, s := range p.Series {
		for i := range s.count() {
			if s.Kind == Interval || s.Kind == Bars && s.Low[i] == s.Y[i] {
				continue // it is counted with its leader, or has no height
			}
			xBeyond := len(s.X) > 0 && !p.x.holds(s.X[i])
			yBeyond := len(s.Y) > 0 && !p.y.holds(s.Y[i])
			endBeyond := len(s.High) > 0 && (!p.y.holds(s.Low[i]) || !p.y.holds(s.High[i]))
			if xBeyond || yBeyond || endBeyond {
				n++
			}
		}
	}
	return n
}
