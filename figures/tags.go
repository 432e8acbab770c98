package figures

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"agulhas/internal/ink"
)

// tag is a point's name, and the place found for it.
type tag struct {
	label block
	point ink.Point
	box   ink.Rect
	// leader joins the point to a tag that could be taken for another's. It is nil otherwise.
	leader *stroke
}

// stroke is a straight line between two points.
type stroke [2]ink.Point

// clutter is what tags should keep off.
type clutter struct {
	area    ink.Rect
	points  []ink.Point
	strokes []stroke
}

// crossing is the cost of crossing a line, as against a tag's distance from its point.
const crossing = 30

// tagDistances are the gaps tried between a point and its tag.
var tagDistances = []float64{markerReach + 1.5, 11, 17, 25, 35, 48, 64, 85, 110, 140}

// tagBearings are the directions tried, in 32nds of a turn clockwise from the right, best first.
var tagBearings = []float64{
	0, 16, 24, 8, 28, 4, 20, 12, 30, 2, 18, 14, 26, 6, 22, 10,
	31, 1, 17, 15, 29, 3, 19, 13, 27, 5, 21, 11, 25, 7, 23, 9,
}

func (p *panel) drawTags(c *canvas, t *typesetter) error {
	var tags []tag
	for _, s := range p.Series {
		for i, text := range s.Tags {
			if label := t.wrap(text, smallFace, p.area.Width/2); label.height > 0 && p.shows(s.X[i], s.Y[i]) {
				tags = append(tags, tag{label: label, point: inkPoint(p.point(s.X[i], s.Y[i]))})
			}
		}
	}
	if len(tags) == 0 {
		return nil
	}
	if err := p.clutter(c).place(tags); err != nil {
		return err
	}
	for _, g := range tags {
		if g.leader != nil {
			c.add(ink.Path{Segments: ink.Polyline(g.leader[:]...), Stroke: palette["grey"], Width: 0.4})
		}
		c.add(g.label.at(g.box.X, g.box.Y, alignLeft)...)
	}
	return nil
}

func (p *panel) clutter(c *canvas) clutter {
	k := clutter{area: p.area}
	d := c.over(p.area)
	for _, t := range p.traces {
		k.points = append(k.points, p.marked(t)...)
		for _, line := range d.ClipLinesXY(kinds[t.Kind].strokes(p, t)...) {
			for i := 1; i < len(line); i++ {
				k.strokes = append(k.strokes, stroke{inkPoint(line[i-1]), inkPoint(line[i])})
			}
		}
	}
	return k
}

// place keeps the cheapest of a few greedy arrangements. The first starts with
// the most crowded tag, and the others take the tags in seeded random orders.
func (k clutter) place(tags []tag) error {
	slices.SortStableFunc(tags, func(a, b tag) int { return cmp.Compare(k.neighbours(b.point), k.neighbours(a.point)) })
	const effort = 100 // tags placed, over all the arrangements
	trial, least := slices.Clone(tags), math.Inf(1)
	random := rand.New(rand.NewPCG(1, 1))
	for placed := 0; placed < effort && least > crossing*float64(len(tags))/2; placed += len(tags) {
		if cost := k.arrange(trial); cost < least {
			least = cost
			copy(tags, trial)
		}
		random.Shuffle(len(trial), func(i, j int) { trial[i], trial[j] = trial[j], trial[i] })
	}
	if math.IsInf(least, 1) {
		return fmt.Errorf("%w for its %d tags; give it a greater width or height, or fewer or shorter tags", errTooSmall, len(tags))
	}
	return nil
}

// arrange settles the tags in turn, lets each move again now that the others are known, and returns their cost.
func (k clutter) arrange(tags []tag) (cost float64) {
	for i := range tags {
		if math.IsInf(k.settle(&tags[i], tags[:i]), 1) {
			return math.Inf(1)
		}
	}
	for i := range tags {
		cost += k.settle(&tags[i], slices.Concat(tags[:i], tags[i+1:]))
	}
	return cost
}

func (k clutter) neighbours(p ink.Point) int {
	n := 0
	for _, q := range k.points {
		if math.Hypot(p.X-q.X, p.Y-q.Y) < 30 {
			n++
		}
	}
	return n
}

// settle moves g to its cheapest place, and returns its cost.
func (k clutter) settle(g *tag, others []tag) float64 {
	best := math.Inf(1)
	for _, distance := range tagDistances {
		for rank, bearing := range tagBearings {
			cost := distance + float64(rank)/4
			if cost >= best {
				break
			}
			trial := k.try(*g, distance, bearing)
			if cost += k.cost(trial, others); cost < best {
				*g, best = trial, cost
			}
		}
	}
	return best
}

// try puts the tag's nearest side or corner at the distance and bearing from its point.
func (k clutter) try(g tag, distance, bearing float64) tag {
	sin, cos := math.Sincos(bearing * math.Pi / 16)
	along := func(d float64) ink.Point { return ink.Point{X: g.point.X + d*cos, Y: g.point.Y + d*sin} }
	before := func(direction float64) float64 { return (1 - min(max(2*direction, -1), 1)) / 2 }
	at, w, h := along(distance), g.label.width, g.label.height
	g.box, g.leader = ink.Rect{X: at.X - before(cos)*w, Y: at.Y - before(sin)*h, Width: w, Height: h}, nil
	doubtful := slices.ContainsFunc(k.points, func(p ink.Point) bool { return p != g.point && gap(g.box, p) < distance+3 })
	if distance > tagDistances[0] || doubtful {
		g.leader = &stroke{along(markerReach - 0.5), along(distance - 1)}
	}
	return g
}

// cost is infinite if the tag leaves the panel, covers a point or another
// tag, or has no room for its leader. It rises with each line that is crossed.
func (k clutter) cost(g tag, others []tag) float64 {
	room := grown(g.box, 1.5)
	if !contains(k.area, g.box) || g.leader != nil && gap(g.box, g.point) < tagDistances[1]/2 {
		return math.Inf(1)
	}
	cost := 0.0
	for _, p := range k.points {
		if gap(g.box, p) < markerReach {
			return math.Inf(1)
		}
		if g.leader != nil && p != g.point && g.leader.meets(grown(ink.Rect{X: p.X, Y: p.Y}, markerReach-1)) {
			cost += crossing
		}
	}
	for _, other := range others {
		if overlap(room, other.box) {
			return math.Inf(1)
		}
		if other.leader != nil && other.leader.meets(room) || g.leader != nil && g.leader.meets(grown(other.box, 1.5)) {
			cost += 10 * crossing
		}
		if g.leader != nil && other.leader != nil && g.leader.crosses(*other.leader) {
			cost += crossing
		}
	}
	for _, s := range k.strokes {
		if s.meets(room) {
			cost += crossing
		}
	}
	return cost
}

func grown(r ink.Rect, by float64) ink.Rect {
	return ink.Rect{X: r.X - by, Y: r.Y - by, Width: r.Width + 2*by, Height: r.Height + 2*by}
}

func overlap(a, b ink.Rect) bool {
	return a.X < b.X+b.Width && b.X < a.X+a.Width && a.Y < b.Y+b.Height && b.Y < a.Y+a.Height
}

func contains(outer, r ink.Rect) bool {
	return r.X >= outer.X && r.Y >= outer.Y && r.X+r.Width <= outer.X+outer.Width && r.Y+r.Height <= outer.Y+outer.Height
}

// gap is the distance from r to p, which is 0 inside it.
func gap(r ink.Rect, p ink.Point) float64 {
	return math.Hypot(max(r.X-p.X, 0, p.X-r.X-r.Width), max(r.Y-p.Y, 0, p.Y-r.Y-r.Height))
}

// meets says whether s enters r: it then starts inside, ends inside or crosses a diagonal.
func (s stroke) meets(r ink.Rect) bool {
	right, bottom := r.X+r.Width, r.Y+r.Height
	return gap(r, s[0]) == 0 || gap(r, s[1]) == 0 ||
		s.crosses(stroke{{X: r.X, Y: r.Y}, {X: right, Y: bottom}}) || s.crosses(stroke{{X: r.X, Y: bottom}, {X: right, Y: r.Y}})
}

func (s stroke) crosses(t stroke) bool {
	return s.side(t[0])*s.side(t[1]) < 0 && t.side(s[0])*t.side(s[1]) < 0
}

// side has one sign for points to the left of s, and the other for those to its right.
func (s stroke) side(p ink.Point) float64 {
	return (s[1].X-s[0].X)*(p.Y-s[0].Y) - (s[1].Y-s[0].Y)*(p.X-s[0].X)
}
