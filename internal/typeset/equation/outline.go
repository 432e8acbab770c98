package equation

import (
	"image/color"
	"slices"

	"agulhas/internal/typeset/ink"
)

var black = color.NRGBA{A: 255}

// outline is a filled shape in ems, with y upwards.
type outline []ink.Segment

func from(x, y float64) outline {
	return outline{{Verb: ink.MoveTo, Points: [3]ink.Point{{X: x, Y: y}}}}
}

func (o outline) line(x, y float64) outline {
	return append(o, ink.Segment{Verb: ink.LineTo, Points: [3]ink.Point{{X: x, Y: y}}})
}

func (o outline) curve(x1, y1, x2, y2, x, y float64) outline {
	return append(o, ink.Segment{Verb: ink.CurveTo, Points: [3]ink.Point{{X: x1, Y: y1}, {X: x2, Y: y2}, {X: x, Y: y}}})
}

func (o outline) mapped(f func(x, y float64) (float64, float64)) outline {
	o = slices.Clone(o)
	for i := range o {
		for j := range used(o[i]) {
			p := &o[i].Points[j]
			p.X, p.Y = f(p.X, p.Y)
		}
	}
	return o
}

// used is how many of its points a segment uses.
func used(s ink.Segment) int {
	if s.Verb == ink.CurveTo {
		return 3
	}
	return 1
}

// withReflection completes a shape that starts and ends on the axis by its mirror image beneath.
func (o outline) withReflection() outline {
	mirror := o.mapped(func(x, y float64) (float64, float64) { return x, -y })
	for i := len(mirror) - 1; i > 0; i-- {
		s, before := mirror[i], mirror[i-1]
		start := before.Points[used(before)-1]
		if s.Verb == ink.CurveTo {
			o = o.curve(s.Points[1].X, s.Points[1].Y, s.Points[0].X, s.Points[0].Y, start.X, start.Y)
		} else {
			o = o.line(start.X, start.Y)
		}
	}
	return o
}

// box is as high and deep as the shape's control points.
func (o outline) box(width, em float64) box {
	b := box{width: width * em}
	o = o.mapped(func(x, y float64) (float64, float64) {
		b.height, b.depth = max(b.height, y*em), max(b.depth, -y*em)
		return x * em, -y * em
	})
	b.marks = []ink.Mark{ink.Path{Segments: o, Fill: black}}
	return b
}

// overbar stands on the baseline. As a stroke it comes out sharp in pixels.
func overbar(width, thickness float64) box {
	line := ink.Polyline(ink.Point{Y: -thickness / 2}, ink.Point{X: width, Y: -thickness / 2})
	path := ink.Path{Segments: line, Stroke: black, Width: thickness}
	return box{width: width, height: thickness, marks: []ink.Mark{path}}
}

// radical is a root sign standing on the baseline, with a bar that runs on
// beyond its width. hook is the height of its short arm.
func radical(height, bar, em float64) (sign box, hook float64) {
	h := height / em
	growth := min(h, 3) - 0.95
	arm, foot, top := 0.5+0.25*growth, 0.37+0.04*growth, 0.7+0.11*growth
	const thin, thick = 0.044, 0.085
	notch := 0.13 + 0.1*growth // where the inner edges of the two strokes meet
	shape := from(0.04, arm-0.085).line(0.2, arm).
		line(foot-0.03+(top-foot)*notch/h, notch).
		line(top-thin+0.012, h).line(top+bar/em, h).line(top+bar/em, h-rule).line(top, h-rule).
		line(foot+0.014, 0).line(foot-0.022, 0).
		line(0.215-thick, arm-0.075).line(0.055, arm-0.112)
	return shape.box(top, em), arm * em
}

func hatAccent(width, em float64) box {
	w := width / em
	h := min(0.13+0.05*w, 0.26)
	return from(0, 0.018).line(w/2, h).line(w, 0.018).line(w-0.01, 0).line(w/2, h-0.062).line(0.01, 0).box(w, em)
}

func tildeAccent(width, em float64) box {
	w := width / em
	h := min(0.11+0.03*w, 0.2)
	const thick = 0.055
	return from(0, 0.02).curve(0.12*w, 0.8*h, 0.2*w, h, 0.3*w, h).curve(0.45*w, h, 0.58*w, thick, 0.72*w, thick).
		curve(0.82*w, thick, 0.9*w, 0.6*h, w-0.012, h).line(w, h-0.02).
		curve(0.88*w, 0.2*h, 0.8*w, 0, 0.7*w, 0).curve(0.55*w, 0, 0.42*w, h-thick, 0.28*w, h-thick).
		curve(0.18*w, h-thick, 0.1*w, 0.4*h, 0.012, 0).box(w, em)
}

// arrowAccent points right. Its length is in ems, and a long one has a larger head.
func arrowAccent(length, em float64) box {
	k := min(length/shortestArrow, 1.7)
	head := 0.08 * k
	half := from(0, 0).line(0, 0.018).line(length-0.11*k, 0.018).line(length-0.16*k, head).line(length, 0)
	return half.withReflection().mapped(func(x, y float64) (float64, float64) { return x, y + head }).box(length, em)
}

// horizontalBrace stands on the baseline and points down, or up.
func horizontalBrace(width, em float64, up bool) box {
	half := max(width/em/2, 0.4)
	shape, height := leftDelimiter('{', half)
	return shape.withReflection().mapped(func(x, y float64) (float64, float64) {
		if up {
			x = height - x
		}
		return y + half, 0.8 * x
	}).box(2*half, em)
}

// verticalRule is a rule that rises from the baseline.
func verticalRule(height, thickness float64) box {
	line := ink.Polyline(ink.Point{}, ink.Point{Y: -height})
	return box{height: height, marks: []ink.Mark{ink.Path{Segments: line, Stroke: black, Width: thickness}}}
}

// integral is drawn, since a text font's is too heavy once enlarged.
type integral struct{ count int }

func (i integral) set(s style) box {
	h, reach, stem, ball := 0.56, 0.27, 0.036, 0.04
	if s.level == display {
		h, reach, stem, ball = 1.08, 0.42, 0.046, 0.05
	}
	// The upper half, about its centre. The lower is the same, turned.
	neck := reach - 2.1*ball
	upper := from(-stem, 0).curve(0.1*reach-stem, 0.45*h, 0.2*reach, h, neck, h).
		curve(reach-0.7*ball, h, reach, h-0.8*ball, reach, h-1.6*ball).
		curve(reach, h-3*ball, neck, h-3*ball, neck, h-1.6*ball).
		curve(neck, h-1.1*ball, neck+0.4*ball, h-0.55*ball, neck, h-0.55*ball).
		curve(0.34*reach, h-0.55*ball, 0.12*reach+stem, 0.45*h, stem, 0)
	lower := upper.mapped(func(x, y float64) (float64, float64) { return -x, -y })
	ontoAxis := func(x, y float64) (float64, float64) { return x + reach + 0.04, y + axis }
	shape := slices.Concat(upper, lower[1:]).mapped(ontoAxis)
	b := repeated(shape.box(1.25*reach+0.08, s.em()), i.count, 0)
	b.plain = false
	b.italic = 0.75 * reach * s.em()
	return b
}
