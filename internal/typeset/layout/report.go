package layout

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// Cover is the text of a report's title page; any of it may be empty.
type Cover struct{ Title, Subtitle, Date, Notice string }

// WriteReport binds documents behind a title page and contents, with bookmarks.
func WriteReport(w io.Writer, cover Cover, s *style.Style, documents []*Pages) error {
	pictures, err := bind(cover, s, documents)
	if err != nil {
		return err
	}
	info := ink.Info{Title: cover.Title, Subject: cover.Subtitle, Language: s.Language}
	if len(documents) > 0 {
		info.Language = documents[0].document.Language
	}
	return ink.WritePDF(w, info, pictures)
}

func bind(cover Cover, s *style.Style, documents []*Pages) ([]ink.Picture, error) {
	t := newTypesetter(s, "", fault.Place{File: "the report's title page"})
	title := prose.Literal(cover.Title, 0, fault.Place{})
	if len(documents) > 0 && cover.Title == documents[0].document.Title {
		title = documents[0].document.Front.Title.Quoted() // with its italics
	}
	pictures := []ink.Picture{t.titlePage(title, cover)}
	// The length of the contents does not depend on the numbers in it.
	const contentsPage = 2
	first := contentsPage + len(t.contents(documents, 0))
	for i, sheet := range t.contents(documents, first) {
		page := t.draw(sheet).Picture
		header, footer := t.running(page, &prose.Document{Front: prose.Front{Date: cover.Date}}, contentsPage+i)
		page.Marks = slices.Concat(header, page.Marks, footer)
		pictures = append(pictures, page)
	}
	pictures[1].Marks = append(pictures[1].Marks, ink.Bookmark{Title: "Contents"})
	ids := map[string]bool{}
	for _, p := range documents {
		if ids[p.document.ID] {
			return nil, fmt.Errorf("the report has two documents called %q", p.document.ID)
		}
		ids[p.document.ID] = true
		pages := p.bound(len(pictures)+1, 1)
		pages[0].Marks = slices.Insert(pages[0].Marks, 0, ink.Mark(ink.Bookmark{Title: p.document.Title}))
		pictures = append(pictures, pages...)
	}
	return pictures, t.faults.Err()
}

func (t *typesetter) titlePage(title prose.Text, cover Cover) ink.Picture {
	size, width := t.style.Size, t.style.TextWidth()
	words := func(s string) prose.Text { return prose.Literal(s, 0, fault.Place{}) }
	rows := slices.Concat(
		t.logo(),
		t.centredLines(title, 2.2*size, prose.Bold, 3*size),
		[]row{{gap: 1.6 * size, height: 1, marks: []ink.Mark{rule(0.4*width, 0.2*width, 0.5, heavyRule)}}},
		t.centredLines(words(cover.Subtitle), 1.3*size, 0, 1.6*size),
		t.centredLines(words(cover.Date), 1.1*size, 0, 1.6*size),
		spaced(6*size, t.notice(cover.Notice, fault.Place{})),
	)
	const spareAbove = 0.36 // the block stands a little above the middle of the page
	spare := t.frame(false).Height - heightOf(rows)
	if spare < 0 {
		t.fail(fault.Place{}, "the text does not fit on one page; shorten it")
	}
	return t.draw(sheet{rows: spaced(spareAbove*spare, rows)}).Picture
}

// contents lists each document, and its main sections unless they would take a
// second page; first is the first document's page.
func (t *typesetter) contents(documents []*Pages, first int) []sheet {
	if sheets := t.listing(documents, first, 1); len(sheets) == 1 {
		return sheets
	}
	return t.listing(documents, first, 0)
}

// listing lists the documents and their sections down to a level.
func (t *typesetter) listing(documents []*Pages, first, level int) []sheet {
	size := t.style.Size
	const headingScale, documentGap, sectionIndent = 1.5, 1.1, 1.5 // ems
	headingType := t.setting(headingScale*size, flushLeft)
	headingType.face = prose.Bold
	titleType := t.setting(size, flushLeft)
	titleType.face = prose.Bold
	numberType := t.setting(t.smaller(2), flushLeft)
	sectionType := t.setting(t.smaller(1), flushLeft).indented(sectionIndent*size, 0)
	galley := keptTogether(t.lines(prose.Text{{Text: "Contents"}}, headingType), true)
	for _, p := range documents {
		d := p.document
		entry := spaced(documentGap*size, t.entry(d.Front.Title, titleType, d.ID+"/"+startAnchor, first))
		entry = append(entry, t.lines(prose.Literal(d.Number, 0, fault.Place{}), numberType)...)
		for i, page := range p.pages {
			for _, section := range page.sections {
				if section.Level <= level {
					title := section.Title(t.style.NumberSections)
					entry = append(entry, t.entry(title, sectionType, d.ID+"/"+section.Anchor, first+i)...)
				}
			}
		}
		if heightOf(entry) < t.frame(false).Height/4 {
			keptTogether(entry, false)
		}
		galley = append(galley, withoutWidows(entry)...)
		first += len(p.pages)
	}
	return t.paginate(galley)
}

// entry sets a title, and dots that lead to its page number, all as a link.
func (t *typesetter) entry(title prose.Text, s setting, anchor string, number int) []row {
	const numberRoom = 3.5 // ems that the title leaves free
	rows := t.lines(title.Quoted(), s.indented(0, numberRoom*s.size))
	if len(rows) == 0 {
		return nil
	}
	last := &rows[len(rows)-1]
	font := t.font(s.face)
	digits := strconv.Itoa(number)
	right := s.left + s.width
	page := ink.Text{X: right - font.Width(digits, s.size), Y: last.baseline, Font: font, Size: s.size, String: digits}
	last.marks = append(last.marks, t.leader(*last, right), page)
	for i := range rows {
		r := &rows[i]
		area := ink.Rect{X: s.left, Width: s.width, Height: r.height}
		r.marks = append(r.marks, ink.Link{Rect: area, Anchor: anchor})
	}
	return keptTogether(rows, false)
}

// leader is the dots from the end of a line towards the right margin. They are
// counted from the right, so that those of all lines stand in columns.
func (t *typesetter) leader(line row, right float64) ink.Text {
	const spread, numberRoom = 0.15, 2 // ems
	dots := ink.Text{Y: line.baseline, Font: t.font(0), Size: t.smaller(1)}
	dots.WordSpacing = spread * dots.Size
	step := dots.Font.Width(" .", dots.Size) + dots.WordSpacing
	end := right - numberRoom*dots.Size
	count := max(0, int((end-line.end)/step))
	dots.X = end - float64(count)*step
	dots.String = strings.Repeat(" .", count)
	return dots
}
