package web

import (
	"strconv"
	"unicode/utf8"

	"agulhas/internal/typeset/prose"
)

var alignments = [...]string{prose.Left: "left", prose.Centre: "centre", prose.Right: "right", prose.Decimal: "decimal"}

// table puts the caption outside the part that scrolls sideways on a phone.
func (w *writer) table(t *prose.Table) {
	name := "Table"
	w.start("figure", "table", t.Anchor)
	if caption := t.FullCaption(); caption != nil {
		name = t.Name()
		w.markup("<figcaption>")
		w.text(caption)
		w.markup("</figcaption>")
	}
	w.open(`<div class="scroll" tabindex="0" role="group" aria-label="%[1]s"><table aria-label="%[1]s">`+"\n", name)
	w.header(t)
	widths := make([]decimalWidth, len(t.Align))
	for c, align := range t.Align {
		if align == prose.Decimal {
			widths[c] = widest(t, c)
		}
	}
	w.markup("<tbody>\n")
	for r, row := range t.Rows {
		w.markup("<tr>")
		for c := range row {
			w.cell(Cell{t, r, c}, widths[c])
		}
		w.markup("</tr>\n")
	}
	w.markup("</tbody></table></div></figure>\n")
}

func (w *writer) header(t *prose.Table) {
	heading := func(text prose.Text, class string, columns int) {
		element := "td"
		if text.Plain() == "" {
			w.markup("<td")
		} else {
			element = "th"
			w.open(`<th scope="col" class="%s"`, class)
		}
		if columns > 1 {
			w.open(` colspan="%s"`, strconv.Itoa(columns))
		}
		w.markup(">")
		w.text(text)
		w.markup("</" + element + ">")
	}
	w.markup("<thead>")
	if t.Groups != nil {
		w.markup("<tr>")
		for _, group := range t.Groups {
			heading(group.Text, "group", group.Columns)
		}
		w.markup("</tr>\n")
	}
	w.markup("<tr>")
	for c, text := range t.Header {
		heading(text, alignments[t.Align[c]], 1)
	}
	w.markup("</tr></thead>\n")
}

// decimalWidth is the characters of a number before its decimal point, and from there on.
type decimalWidth struct{ before, after int }

func widthOf(cell prose.Text) decimalWidth {
	before := utf8.RuneCountInString(prose.WholePart(cell))
	return decimalWidth{before, utf8.RuneCountInString(cell.Plain()) - before}
}

func widest(t *prose.Table, column int) (most decimalWidth) {
	for _, row := range t.Rows {
		if width := widthOf(row[column]); width.before > 0 {
			most = decimalWidth{max(most.before, width.before), max(most.after, width.after)}
		}
	}
	return most
}

// cell lines up decimal points by giving each number of a column the same box. A row's first cell heads it.
func (w *writer) cell(at Cell, column decimalWidth) {
	text, element := at.Table.Rows[at.Row][at.Column], "td"
	width, class := widthOf(text), alignments[at.Table.Align[at.Column]]
	const mostOnOneLine = 16 // characters
	if width.before+width.after > mostOnOneLine {
		class += " long"
	}
	if at.Column == 0 && text.Plain() != "" {
		element = "th"
		w.open(`<th scope="row" class="%s">`, class)
	} else {
		w.open(`<td class="%s">`, class)
	}
	boxed := column.before > 0 && width.before > 0
	if boxed {
		// About a third of what follows the whole part is points, spaces and brackets, at half a digit's width.
		const averageWidth = 0.82
		box := float64(column.before) + averageWidth*float64(column.after)
		w.open(`<span class="box" style="padding-left:%sch;min-width:%sch">`,
			strconv.Itoa(column.before-width.before), strconv.FormatFloat(box, 'f', 1, 64))
	}
	if trace, ok := w.paper.Cells[at]; ok {
		// A table's many cells can be tapped, but are no stops for the Tab key.
		w.trace(trace, "-1", func() { w.text(text) })
	} else {
		w.text(text)
	}
	if boxed {
		w.markup("</span>")
	}
	w.markup("</" + element + ">")
}
