package prose

import "slices"

// Line is what is read in one run: a paragraph, a heading, a caption, a displayed equation or a line of code,
// each of which has one text; or a row of a table, which has one for each cell.
type Line []Text

// Lines gives all that the author wrote. A footnote's lines follow the one that has its mark.
func (d *Document) Lines() []Line {
	var all lines
	for _, text := range []Text{d.Front.Title, d.Front.Subtitle, d.Front.Authors} {
		all.add(text)
	}
	for _, note := range d.Front.Affiliations {
		all.blocks(note.Blocks)
	}
	all.add(d.Front.Correspondence)
	all.blocks(d.Blocks)
	return all
}

type lines []Line

func (all *lines) add(texts ...Text) {
	*all = append(*all, texts)
	for _, span := range slices.Concat(texts...) {
		if span.Note != nil {
			all.blocks(span.Note.Blocks)
		}
	}
}

func (all *lines) blocks(blocks []Block) {
	for _, block := range blocks {
		switch b := block.(type) {
		case *Heading:
			all.add(b.Text)
		case *Paragraph:
			if b.Reference == "" {
				all.add(b.Text)
			}
		case *Display:
			all.add(Text{{Maths: b.Maths, Place: b.Place, Source: b.Source}})
		case *List:
			all.blocks(slices.Concat(b.Items...))
		case *Quote:
			all.blocks(b.Blocks)
		case *Code:
			for _, line := range b.Lines {
				all.add(Text{line})
			}
		case *Figure:
			all.add(b.Caption)
		case *Table:
			all.table(b)
		}
	}
}

func (all *lines) table(t *Table) {
	all.add(t.Caption)
	if t.Generated {
		return
	}
	for _, group := range t.Groups {
		all.add(group.Text)
	}
	all.add(t.Header...)
	for _, row := range t.Rows {
		all.add(row...)
	}
}
