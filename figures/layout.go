package figures

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
)

// Distances on the sheet, in points.
const (
	edge      = 1.5 // left blank all round
	columnGap = 8
	rowGap    = 11
	keyGap    = 8 // above the key
	noteGap   = 5 // above the note

	leastAreaWidth, leastAreaHeight = 14 * ink.MM, 10 * ink.MM
)

var errTooSmall = errors.New("the figure is too small")

// sheet is a figure's layout: its size, and the position of each panel, the key and the note.
type sheet struct {
	width, height float64
	text          *typesetter
	panels        []panel
	// columns and rows hold the widest margins of their panels.
	columns, rows []margins
	key           key
	note          block
	warnings      []string
}

func arrange(f Figure, family *ink.Family, textWidth float64) (*sheet, error) {
	s := &sheet{width: f.Width * ink.MM, text: &typesetter{family: family, boxes: map[phrase]equation.Box{}}}
	if f.Width == 0 {
		s.width = textWidth
		f.Width = textWidth / ink.MM // so that it is checked too
	}
	if err := f.check(); err != nil {
		return nil, err
	}
	if err := f.checkText(s.text); err != nil {
		return nil, err
	}
	f = f.plotted()
	traces := f.traces()
	s.warnings = f.lookalikes(traces)
	s.panels = f.panels(traces)
	s.key = newKey(traces)
	err := s.arrange(f)
	if errors.Is(err, errTooSmall) {
		err = fmt.Errorf("%w; give it a greater width or height, another number of columns, or less to show", err)
	}
	return s, err
}

// panels leaves out a lone panel's letter, and an axis title that the panel
// to the left, or the one below, repeats.
func (f Figure) panels(traces []*trace) []panel {
	xs, ys := f.extents()
	columns := f.columns()
	panels := make([]panel, len(f.Panels))
	for i, p := range f.Panels {
		p.Letter = f.letter(i) + ")"
		if len(panels) == 1 {
			p.Letter = ""
		}
		if i%columns > 0 && f.Panels[i-1].Y.Title == p.Y.Title {
			p.Y.Title = ""
		}
		if below := i + columns; below < len(panels) && f.Panels[below].X.Title == p.X.Title {
			p.X.Title = ""
		}
		panels[i] = panel{Panel: p, x: xs[i], y: ys[i]}
	}
	for _, t := range traces {
		panels[t.panel].traces = append(panels[t.panel].traces, t)
	}
	return panels
}

// arrange puts the key in the grid's empty cells if it fits there, and else under the grid.
func (s *sheet) arrange(f Figure) error {
	inner := s.width - 2*edge
	if inner < leastAreaWidth {
		return fmt.Errorf("%w at %.0f mm wide", errTooSmall, s.width/ink.MM)
	}
	s.note = s.text.wrap(f.Note, noteFace, inner)
	if s.note.width > inner {
		return fmt.Errorf("%w for its note", errTooSmall)
	}
	foot := 0.0
	if s.note.height > 0 {
		foot = noteGap + s.note.height
	}
	if err := s.fitGrid(f, foot); err != nil || len(s.key.entries) == 0 {
		return err
	}
	if len(s.panels)%len(s.columns) > 0 && s.key.stackIn(s.emptyCells(), s.text) {
		return nil
	}
	height, fits := s.key.flow(inner, s.text)
	if !fits {
		return fmt.Errorf("%w for its key", errTooSmall)
	}
	if err := s.fitGrid(f, foot+keyGap+height); err != nil {
		return err
	}
	first, last := s.panels[0].area, s.panels[len(s.columns)-1].area
	s.key.centre((first.X+last.X+last.Width)/2, s.height-edge-foot-height, extent{edge, s.width - edge})
	return nil
}

// fitGrid sizes the panels, leaving foot points below them. Their text
// depends on their size, and their size on the margins that the text needs,
// so the margins grow until they suffice.
func (s *sheet) fitGrid(f Figure, foot float64) error {
	columns := f.columns()
	rows := (len(s.panels) + columns - 1) / columns
	s.columns = make([]margins, columns)
	s.rows = make([]margins, rows)
	for {
		if err := s.placeAreas(f.Height*ink.MM, foot); err != nil {
			return err
		}
		before := slices.Concat(s.columns, s.rows)
		for i := range s.panels {
			need, err := s.panels[i].setText(s.text)
			if err != nil {
				return f.inPanel(i, err)
			}
			aboveEmptyCell := i+columns >= len(s.panels) && i/columns < rows-1
			if aboveEmptyCell && s.panels[i].xTitleDepth() < leastAreaHeight {
				need.bottom = s.panels[i].labelsDepth() // its title hangs into the empty cell below
			}
			column, row := &s.columns[i%columns], &s.rows[i/columns]
			grow(&column.left, need.left)
			grow(&column.right, need.right)
			grow(&row.top, need.top)
			grow(&row.bottom, need.bottom)
		}
		if slices.Equal(before, slices.Concat(s.columns, s.rows)) {
			return nil
		}
	}
}

// grow widens a margin in quarter points, so that fitGrid soon ends.
func grow(margin *float64, need float64) { *margin = max(*margin, math.Ceil(4*need)/4) }

// placeAreas shares what the margins leave equally among the panels. A height of 0 is chosen to suit them.
func (s *sheet) placeAreas(height, foot float64) error {
	columns, rows := float64(len(s.columns)), float64(len(s.rows))
	// across and down are the room that is not for data.
	across := 2*edge + (columns-1)*columnGap
	down := 2*edge + (rows-1)*rowGap + foot
	for _, m := range s.columns {
		across += m.left + m.right
	}
	for _, m := range s.rows {
		down += m.top + m.bottom
	}
	area := ink.Rect{Width: (s.width - across) / columns}
	s.height = height
	if height == 0 {
		s.height = min(down+rows*s.suitedHeight(area.Width), s.tallest())
	}
	area.Height = (s.height - down) / rows
	if area.Width < leastAreaWidth || area.Height < leastAreaHeight {
		size := fmt.Sprintf("%.0f × %.0f mm", s.width/ink.MM, s.height/ink.MM)
		return fmt.Errorf("%w at %s for its %d × %d panels", errTooSmall, size, len(s.rows), len(s.columns))
	}
	top := edge
	for r, row := range s.rows {
		left := edge
		for c, column := range s.columns {
			area.X, area.Y = left+column.left, top+row.top
			if i := r*len(s.columns) + c; i < len(s.panels) {
				p := &s.panels[i]
				p.area = area
				p.left, p.top = left, top
			}
			left = area.X + area.Width + column.right + columnGap
		}
		top = area.Y + area.Height + row.bottom + rowGap
	}
	return nil
}

// suitedHeight is that of a data area of the given width: squarer when it is narrow, and lower among several rows.
func (s *sheet) suitedHeight(width float64) float64 {
	const (
		base, growth     = 24 * ink.MM, 0.3 // the usual height is base + growth × width
		tallestAmongRows = 48 * ink.MM
		tallestAlone     = 90 * ink.MM
		squarish         = 0.8 // a lone row is at least this share of the width, up to tallestSquarish
		tallestSquarish  = 52 * ink.MM
	)
	height := min(width, base+growth*width)
	if len(s.rows) > 1 {
		return min(height, tallestAmongRows)
	}
	lowestAlone := min(squarish*width, tallestSquarish)
	return min(max(height, lowestAlone), tallestAlone)
}

// tallest is the height that leaves room for a caption on A4, which a figure wider than 200 mm turns to landscape.
func (s *sheet) tallest() float64 {
	const widestUpright, onLandscape, onPortrait = 200 * ink.MM, 135 * ink.MM, 190 * ink.MM
	if s.width > widestUpright {
		return onLandscape
	}
	return onPortrait
}

// emptyCells is the part of an incomplete last row that is clear of all panels and their titles.
func (s *sheet) emptyCells() ink.Rect {
	last := s.panels[len(s.panels)-1].area
	above := s.panels[len(s.panels)-len(s.columns) : (len(s.rows)-1)*len(s.columns)]
	top := last.Y
	for _, p := range above {
		top = max(top, p.area.Y+p.area.Height+p.labelsDepth()+p.xTitleDepth()+keyGap)
	}
	left := above[0].area.X
	return ink.Rect{X: left, Y: top, Width: s.width - edge - left, Height: last.Y + last.Height - top}
}
