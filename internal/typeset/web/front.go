package web

import (
	"slices"
	"strings"

	"agulhas/internal/typeset/prose"
)

// contents lists the papers and their sections. One paper alone also lists its subsections.
func (w *writer) contents(papers []Paper) {
	w.markup(`<nav class="contents" aria-label="Contents"><p class="label">Contents</p><ul>` + "\n")
	for _, paper := range papers {
		w.paper = paper
		w.open(`<li class="paper"><a href="#%s">`, w.id("title"))
		w.text(w.paper.Front.Title.Quoted())
		w.markup("</a></li>\n")
		for _, block := range w.paper.Blocks {
			h, ok := block.(*prose.Heading)
			if !ok || h.Level > 2 || h.Level == 2 && !w.alone {
				continue
			}
			class := "section"
			if h.Level == 2 {
				class = "subsection"
			}
			w.open(`<li class="%s"><a href="#%s">`, class, w.id(h.Anchor))
			w.text(h.Title(w.style.NumberSections).Quoted())
			w.markup("</a></li>\n")
		}
	}
	w.markup("</ul></nav>\n")
}

func (w *writer) cover(r Report) {
	w.markup(`<header class="cover">`)
	w.logo()
	w.open("<h1>%s</h1>", r.Title)
	w.line("subtitle", r.Subtitle)
	w.line("date", r.Date)
	w.line("notice", r.Notice)
	w.markup("</header>\n")
}

func (w *writer) logo() {
	if logo := w.style.Logo; logo != nil {
		width, height := logo.Size(w.style.TextWidth())
		w.open(`<img class="logo" alt="" src="%s" width="%s" height="%s">`,
			imageAddress(logo), pixels(width), pixels(height))
	}
}

// line writes a paragraph of plain words, if there are any.
func (w *writer) line(class, words string) {
	if words != "" {
		w.open(`<p class="%s">%s</p>`, class, words)
	}
}

func (w *writer) article(paper Paper, notice string) {
	w.paper = paper
	w.traces = place(paper)
	w.notes = nil
	if paper.Language == "" {
		w.markup("<article>\n")
	} else {
		w.open(`<article lang="%s">`+"\n", paper.Language)
	}
	w.titleBlock(notice)
	w.blocks(paper.Blocks)
	if len(w.notes) > 0 {
		w.markup(`<div class="notes">` + "\n")
		for _, note := range w.notes {
			w.note(note)
		}
		w.markup("</div>\n")
	}
	w.unplaced()
	w.markup("</article>\n")
}

func (w *writer) titleBlock(notice string) {
	front := w.paper.Front
	w.markup(`<header class="title">`)
	if w.alone {
		w.logo()
	}
	w.line("number", w.paper.Number)
	w.level = 0
	w.heading(0, "title", front.Title)
	for _, text := range []prose.Text{front.Subtitle, front.Authors} {
		w.paragraph("authors", text)
	}
	for i := range front.Affiliations {
		w.note(&front.Affiliations[i])
	}
	w.paragraph("date", front.Correspondence)
	w.line("date", front.Date)
	w.line("notice", notice)
	w.markup("</header>\n")
}

func (w *writer) note(note *prose.Note) {
	w.start("div", "note", note.Anchor)
	w.open("<sup>%s</sup><div>", note.Mark)
	w.blocks(note.Blocks)
	w.markup("</div></div>\n")
}

// unplaced lists the live values that have no words to point at, such as one in a figure's title.
func (w *writer) unplaced() {
	var traces []string
	for _, v := range w.traces.unplaced {
		if !slices.Contains(traces, v.Text) {
			traces = append(traces, v.Text)
		}
	}
	if traces == nil {
		return
	}
	w.markup(`<details class="unplaced"><summary>Live values within figures, tables and the title block</summary><ul>`)
	for _, trace := range traces {
		w.open("<li>%s</li>", strings.ReplaceAll(trace, "\n", "; "))
	}
	w.markup("</ul></details>\n")
}
