package web

import (
	"slices"

	"agulhas/internal/typeset/prose"
)

// eachSpan visits all that an author wrote, in the order of reading. A displayed equation counts as a span.
func eachSpan(d *prose.Document, visit func(*prose.Span)) {
	v := visitor(visit)
	v.texts(d.Front.Title, d.Front.Subtitle, d.Front.Authors, d.Front.Correspondence)
	v.blocks(d.Blocks)
}

type visitor func(*prose.Span)

func (visit visitor) texts(texts ...prose.Text) {
	for _, span := range slices.Concat(texts...) {
		visit(span)
		if span.Note != nil {
			visit.blocks(span.Note.Blocks)
		}
	}
}

func (visit visitor) blocks(blocks []prose.Block) {
	for _, block := range blocks {
		switch b := block.(type) {
		case *prose.Heading:
			visit.texts(b.Text)
		case *prose.Paragraph:
			if b.Reference == "" {
				visit.texts(b.Text)
			}
		case *prose.Display:
			visit(&prose.Span{Maths: b.Maths, Place: b.Place})
		case *prose.List:
			visit.blocks(slices.Concat(b.Items...))
		case *prose.Quote:
			visit.blocks(b.Blocks)
		case *prose.Code:
			visit.texts(b.Lines)
		case *prose.Figure:
			visit.texts(b.Caption)
		case *prose.Table:
			visit.table(b)
		}
	}
}

func (visit visitor) table(t *prose.Table) {
	visit.texts(t.Caption)
	for _, group := range t.Groups {
		visit.texts(group.Text)
	}
	visit.texts(t.Header...)
	if !t.Generated {
		visit.texts(slices.Concat(t.Rows...)...)
	}
}
