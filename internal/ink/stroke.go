package ink

import (
	"image"
	"math"
	"slices"
)

// stroke covers each pixel by its distance from the nearest piece of the line.
// Taking the nearest, and not the sum, keeps joins and crossings from darkening.
func (s *scanner) stroke(p Path, at placement, clip image.Rectangle) []span {
	s.begin(clip)
	half := p.Width * at.scale / 2
	dashes := p.dashes(at.scale)
	s.flatten(p.Segments, at, func(line []Point, closed bool) {
		if dashes == nil {
			s.polyline(line, half, closed)
		} else {
			dash(line, dashes, func(piece []Point) { s.polyline(piece, half, false) })
		}
	})
	s.covers = slices.Grow(s.covers[:0], clip.Dx())[:clip.Dx()]
	left := int32(clip.Min.X)
	for y := s.top; y < s.bottom; y++ {
		row := s.rows[y]
		for _, c := range row {
			if c.value > s.covers[c.x-left] {
				s.covers[c.x-left] = c.value
			}
		}
		for _, c := range row {
			s.emit(y, c.x, c.x+1, s.covers[c.x-left])
			s.covers[c.x-left] = 0 // so a pixel with several cells is emitted once
		}
		s.rows[y] = row[:0]
	}
	return s.spans
}

// dash calls visit with each piece of the line that the pattern has on.
func dash(line []Point, pattern []float64, visit func([]Point)) {
	piece := []Point{line[0]}
	turn := 0 // even turns are on
	remaining := pattern[0]
	for i, to := range line[1:] {
		from := line[i]
		total := length(to.X-from.X, to.Y-from.Y)
		done := 0.0
		for total-done > remaining {
			done += remaining
			end := between(from, to, done/total)
			if turn%2 == 0 {
				visit(append(piece, end))
			}
			turn++
			piece = append(piece[:0], end)
			remaining = pattern[turn%len(pattern)]
		}
		piece = append(piece, to)
		remaining -= total - done
	}
	if turn%2 == 0 {
		visit(piece)
	}
}

func (s *scanner) polyline(line []Point, half float64, closed bool) {
	line = slices.Compact(line)
	for i := 1; i < len(line); i++ {
		s.bar(line[i-1], line[i], half, closed || i > 1, closed || i < len(line)-1)
	}
}

// bar adds a straight piece, each end of which is either round or cut square.
func (s *scanner) bar(a, b Point, half float64, roundA, roundB bool) {
	long := length(b.X-a.X, b.Y-a.Y)
	if long < negligible {
		return
	}
	ux, uy := (b.X-a.X)/long, (b.Y-a.Y)/long
	// With edges this soft, the covers across the line add up to its width at any angle.
	soft := max(math.Abs(ux), math.Abs(uy))
	reach := half + soft/2 // no pixel whose centre is further than this is touched
	leftmost := max(min(a.X, b.X)-reach, float64(s.clip.Min.X))
	rightmost := min(max(a.X, b.X)+reach, float64(s.clip.Max.X))
	level := math.Abs(uy) <= 1e-6
	first, end := s.rowsBetween(min(a.Y, b.Y)-half, max(a.Y, b.Y)+half)
	for y := first; y < end; y++ {
		dy := float64(y) + 0.5 - a.Y
		left, right := leftmost, rightmost
		if !level {
			centre := a.X + dy*ux/uy
			spread := reach / math.Abs(uy)
			left, right = max(left, centre-spread), min(right, centre+spread)
		}
		row := s.rows[y-s.clip.Min.Y]
		for x := math.Ceil(left - 0.5); x+0.5 < right; x++ {
			dx := x + 0.5 - a.X
			along := dx*ux + dy*uy
			distance := math.Abs(dx*uy - dy*ux)
			cut := 1.0
			if along < 0.5 || along > long-0.5 {
				distance, cut = nearEnd(along, distance, long, roundA, roundB)
			}
			if cover := reach - distance; cover > 0 && cut > 0 {
				row = append(row, cell{int32(x), float32(min(cover, soft, 2*half) / soft * cut)})
			}
		}
		s.rows[y-s.clip.Min.Y] = row
	}
}

// nearEnd gives a pixel's distance from a bar with round ends, and the share of it that square ends leave.
func nearEnd(along, across, long float64, roundA, roundB bool) (distance, cut float64) {
	distance = across
	from, to := along-0.5, along+0.5
	if !roundA {
		from = max(from, 0)
	} else if along < 0 {
		distance = length(along, across)
	}
	if !roundB {
		to = min(to, long)
	} else if along > long {
		distance = length(along-long, across)
	}
	return distance, to - from
}
