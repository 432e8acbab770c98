// Package layout sets a document as pages of marks: text becomes lines, blocks
// become a galley of rows, and the galley is poured into pages. It is written
// here so that a PDF needs no TeX installed, and has the same bytes on every run.
package layout

import (
	"cmp"
	"io"
	"slices"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// Pages is a typeset document.
type Pages struct {
	Warnings []string

	document *prose.Document
	style    *style.Style
	pages    []unboundPage
}

// unboundPage is a page without its header, footer and bookmarks, which depend on its place in a report.
type unboundPage struct {
	ink.Picture
	sections []section
}

type section struct {
	*prose.Heading
	y float64
}

type typesetter struct {
	style     *style.Style
	id        string
	fallback  fault.Place // for faults in text that has no place of its own
	notes     map[*prose.Note][]row
	listDepth int
	faults    fault.List
	warnings  []string
}

func newTypesetter(s *style.Style, id string, at fault.Place) *typesetter {
	return &typesetter{style: s, id: id, fallback: at, notes: map[*prose.Note][]row{}}
}

func (t *typesetter) fail(at fault.Place, format string, args ...any) {
	t.faults.Add(cmp.Or(at, t.fallback).Errorf(format, args...))
}

func (t *typesetter) warn(at fault.Place, format string, args ...any) {
	t.warnings = append(t.warnings, at.Errorf(format, args...).Error())
}

// anchor makes a name unique among the documents of a report.
func (t *typesetter) anchor(name string) string {
	if name == "" {
		return ""
	}
	return t.id + "/" + name
}

// smallestType is the least size that stays legible in print.
const smallestType = 8

// smaller is a type size some points below the text's.
func (t *typesetter) smaller(points float64) float64 { return max(smallestType, t.style.Size-points) }

// setting is single-spaced type across the text.
func (t *typesetter) setting(size float64, align alignment) setting {
	const singleSpacing = 1.22
	return setting{size: size, leading: singleSpacing * size, width: t.style.TextWidth(), align: align}
}

func (t *typesetter) bodyAlignment() alignment {
	if t.style.Justify {
		return justified
	}
	return flushLeft
}

func (t *typesetter) paper(landscape bool) ink.Picture {
	if landscape {
		return ink.Picture{Width: t.style.Height, Height: t.style.Width}
	}
	return ink.Picture{Width: t.style.Width, Height: t.style.Height}
}

// frame is the part of a page within the margins.
func (t *typesetter) frame(landscape bool) ink.Rect {
	s, paper := t.style, t.paper(landscape)
	return ink.Rect{X: s.Left, Y: s.Top, Width: paper.Width - s.Left - s.Right, Height: paper.Height - s.Top - s.Bottom}
}

// Typeset lays the document out.
func Typeset(d *prose.Document, s *style.Style) (*Pages, error) {
	t := newTypesetter(s, d.ID, d.Front.Place)
	body := t.setting(s.Size, t.bodyAlignment())
	body.leading = s.LineSpacing * s.Size
	const underTitle = 1.6 // ems
	title := anchored(startAnchor, t.titleBlock(d))
	galley := slices.Concat(title, spaced(underTitle*s.Size, t.galley(d.Blocks, body)))
	p := &Pages{document: d, style: s}
	for _, sheet := range t.paginate(galley) {
		p.pages = append(p.pages, t.draw(sheet))
	}
	t.running(t.paper(false), d, len(p.pages)) // to report its faults now
	if err := t.faults.Err(); err != nil {
		return nil, err
	}
	p.Warnings = t.warnings
	return p, nil
}

const startAnchor = "start"

func (t *typesetter) draw(s sheet) unboundPage {
	p := unboundPage{Picture: t.paper(s.landscape)}
	frame := t.frame(s.landscape)
	y := frame.Y
	put := func(rows []row, gapScale float64) {
		for _, r := range rows {
			y += gapScale * r.gap
			if r.anchor != "" {
				p.Marks = append(p.Marks, ink.Anchor{Name: t.anchor(r.anchor), Y: y})
			}
			if r.heading != nil {
				p.sections = append(p.sections, section{r.heading, y})
			}
			p.Marks = append(p.Marks, ink.Group{X: frame.X, Y: y, Marks: r.marks})
			y += r.height
		}
	}
	gapScale := 1.0
	if excess := s.used - frame.Height; excess > slack {
		gapScale -= excess / s.gaps
	}
	put(s.rows, gapScale)
	if len(s.notes) > 0 {
		y = frame.Y + frame.Height - heightOf(s.notes) - s.notes[0].gap
		p.Marks = append(p.Marks, rule(frame.X, t.style.TextWidth()/3, y-tightGap*t.style.Size, hairline))
		put(s.notes, 1)
	}
	return p
}

// bound returns the pages numbered from first, with a bookmark for each
// section, the topmost at the given level.
func (p *Pages) bound(first, level int) []ink.Picture {
	t := newTypesetter(p.style, p.document.ID, p.document.Front.Place)
	pictures := make([]ink.Picture, len(p.pages))
	var open []int // the levels of the enclosing headings, as an author may skip one
	for i, page := range p.pages {
		header, footer := t.running(page.Picture, p.document, first+i)
		page.Marks = slices.Concat(header, page.Marks, footer)
		for _, s := range page.sections {
			open = slices.DeleteFunc(open, func(l int) bool { return l >= s.Level })
			title := s.Title(p.style.NumberSections).Plain()
			page.Marks = append(page.Marks, ink.Bookmark{Title: title, Level: level + len(open), Y: s.y})
			open = append(open, s.Level)
		}
		pictures[i] = page.Picture
	}
	return pictures
}

// WritePDF writes the document on its own.
func (p *Pages) WritePDF(w io.Writer) error {
	d := p.document
	info := ink.Info{Title: d.Title, Author: d.Front.Names, Subject: d.Number, Language: d.Language}
	return ink.WritePDF(w, info, p.bound(1, 0))
}
