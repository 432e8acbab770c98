package figures

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"agulhas/internal/typeset/ink"
)

// tag is a point's name, and the place found for it.
type tag struct {
	label block
	point ink.Point
	box   ink.Rect
	// leader joins the point to a tag that could be taken for another's. It is nil otherwise.
	leader *stroke
}

// obstacles are the marks of a panel that tags should not cover.
type obstacles struct {
	area    ink.Rect
	points  []ink.Point
	strokes []stroke
}

// The costs of a place, on the scale of a tag's distance from its point.
const (
	crossing      = 30            // a line, a point or another leader
	strikingOut   = 10 * crossing // a leader through another tag
	ranksPerPoint = 4             // a bearing this far down the list costs as much as a point further off
)

// Distances about a tag, in points.
const (
	tagMargin     = 1.5
	neighbourhood = 30 // within which other points crowd it
	doubtMargin   = 3  // another point that is less than this much further off could be taken for its own
)

// tagDistances are the gaps tried between a point and its tag.
var tagDistances = []float64{markerReach + tagMargin, 11, 17, 25, 35, 48, 64, 85, 110, 140}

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
	if err := p.obstacles(c).place(tags); err != nil {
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

func (p *panel) obstacles(c *canvas) obstacles {
	k := obstacles{area: p.area}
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
func (k obstacles) place(tags []tag) error {
	slices.SortStableFunc(tags, func(a, b tag) int { return cmp.Compare(k.neighbours(b.point), k.neighbours(a.point)) })
	const effort = 100 // tags placed, over all the arrangements
	goodEnough := crossing * float64(len(tags)) / 2
	trial := slices.Clone(tags)
	least := math.Inf(1)
	random := rand.New(rand.NewPCG(1, 1))
	for placed := 0; placed < effort && least > goodEnough; placed += len(tags) {
		if cost := k.arrange(trial); cost < least {
			least = cost
			copy(tags, trial)
		}
		random.Shuffle(len(trial), func(i, j int) { trial[i], trial[j] = trial[j], trial[i] })
	}
	if math.IsInf(least, 1) {
		const remedy = "give it a greater width or height, or fewer or shorter tags"
		return fmt.Errorf("%w for its %d tags; %s", errTooSmall, len(tags), remedy)
	}
	return nil
}

// arrange settles the tags in turn, lets each move again now that the others are known, and returns their cost.
func (k obstacles) arrange(tags []tag) (cost float64) {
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

func (k obstacles) neighbours(p ink.Point) int {
	n := 0
	for _, q := range k.points {
		if math.Hypot(p.X-q.X, p.Y-q.Y) < neighbourhood {
			n++
		}
	}
	return n
}

// settle moves g to its cheapest place, and returns its cost.
func (k obstacles) settle(g *tag, others []tag) float64 {
	best := math.Inf(1)
	for _, distance := range tagDistances {
		for rank, bearing := range tagBearings {
			cost := distance + float64(rank)/ranksPerPoint
			if cost >= best {
				break
			}
			trial := k.try(*g, distance, bearing)
			cost += k.cost(trial, others)
			if cost < best {
				*g = trial
				best = cost
			}
		}
	}
	return best
}

// try puts the tag's nearest side or corner at the distance and bearing from its point.
func (k obstacles) try(g tag, distance, bearing float64) tag {
	sin, cos := math.Sincos(bearing * math.Pi / 16)
	along := func(d float64) ink.Point { return ink.Point{X: g.point.X + d*cos, Y: g.point.Y + d*sin} }
	// before is the share of the box that lies left of, or above, the place where it is held.
	before := func(direction float64) float64 { return (1 - min(max(2*direction, -1), 1)) / 2 }
	at := along(distance)
	w, h := g.label.width, g.label.height
	g.box = ink.Rect{X: at.X - before(cos)*w, Y: at.Y - before(sin)*h, Width: w, Height: h}
	g.leader = nil
	rival := func(p ink.Point) bool { return p != g.point && gap(g.box, p) < distance+doubtMargin }
	if distance > tagDistances[0] || slices.ContainsFunc(k.points, rival) {
		g.leader = &stroke{along(markerReach - 0.5), along(distance - 1)}
	}
	return g
}

// cost is infinite if the tag leaves the panel, covers a point or another
// tag, or has no room for its leader. It rises with each line that is crossed.
func (k obstacles) cost(g tag, others []tag) float64 {
	room := grown(g.box, tagMargin)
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
		struck := other.leader != nil && other.leader.meets(room)
		if struck || g.leader != nil && g.leader.meets(grown(other.box, tagMargin)) {
			cost += strikingOut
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
