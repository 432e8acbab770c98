package web

import (
	"bytes"
	"strconv"

	"agulhas/internal/typeset/prose"
)

func (w *writer) blocks(blocks []prose.Block) {
	for _, block := range blocks {
		switch b := block.(type) {
		case *prose.Heading:
			w.heading(b.Level, b.Anchor, b.Title(w.style.NumberSections))
		case *prose.Paragraph:
			w.running(b)
		case *prose.Display:
			w.display(b)
		case *prose.List:
			w.list(b)
		case *prose.Quote:
			w.markup("<blockquote>")
			w.blocks(b.Blocks)
			w.markup("</blockquote>\n")
		case *prose.Code:
			w.markup("<pre>")
			for _, line := range b.Lines {
				w.words(line)
				w.markup("\n")
			}
			w.markup("</pre>\n")
		case *prose.Rule:
			w.markup("<hr>\n")
		case *prose.Figure:
			w.figure(b)
		case *prose.Table:
			w.table(b)
		}
	}
}

// heading takes depth 0 for a paper's title. It skips no level, since readers who cannot see go by them.
func (w *writer) heading(depth int, anchor string, text prose.Text) {
	const deepest = 6
	top := 2
	if w.alone {
		top = 1
	}
	w.level = min(top+depth, max(top, w.level+1), deepest)
	element := "h" + strconv.Itoa(w.level)
	w.start(element, "depth-"+strconv.Itoa(min(depth, 3)), anchor)
	w.text(text)
	w.markup("</" + element + ">\n")
}

func (w *writer) paragraph(class string, text prose.Text) {
	if len(text) > 0 {
		w.start("p", class, "")
		w.text(text)
		w.markup("</p>\n")
	}
}

func (w *writer) running(p *prose.Paragraph) {
	class := ""
	if p.Reference != "" {
		class = "reference"
	}
	w.start("p", class, p.Reference)
	w.text(p.Text)
	w.markup("</p>\n")
}

func (w *writer) display(d *prose.Display) {
	box, err := d.Maths.Display(w.style.Family, typeSize)
	if err != nil {
		w.faults.Add(d.Place.Errorf("%w", err))
		return
	}
	w.start("div", "display", d.Anchor)
	w.markup(`<div class="scroll" tabindex="0" role="group" aria-label="Equation">`)
	w.traced(w.traces.inMaths[d.Maths], func() { w.maths(d.Maths, box) })
	w.open("</div><span>%s</span></div>\n", d.Tag())
}

func (w *writer) list(l *prose.List) {
	element, class := "ul", "loose"
	if l.Tight {
		class = "tight"
	}
	if l.Ordered {
		element = "ol"
	}
	w.start(element, class, "")
	for i, item := range l.Items {
		if l.Ordered {
			w.open(`<li data-marker="%s">`, l.Marker(i))
		} else {
			w.markup("<li>")
		}
		w.blocks(item)
		w.markup("</li>")
	}
	w.markup("</" + element + ">\n")
}

func (w *writer) figure(f *prose.Figure) {
	drawing, width, height := w.paper.Drawings[f], f.Picture.Width, f.Picture.Height
	if f.Image != nil {
		drawing.Picture = imageAddress(f.Image)
		width, height = f.Image.Size(w.style.TextWidth())
	}
	picture := func(address, alt string) {
		w.open(`<img src="%s" alt="%s" width="%s" height="%s">`, address, alt, pixels(width), pixels(height))
	}
	class := ""
	if drawing.Was != "" {
		class = "moved"
	}
	w.start("figure", class, f.Anchor)
	picture(drawing.Picture, f.Alt)
	if drawing.Was != "" {
		w.markup("<details><summary>This figure has changed. Show it as it was</summary>")
		picture(drawing.Was, "As it was: "+f.Alt)
		w.markup("</details>")
	}
	w.markup("<figcaption>")
	w.text(f.FullCaption())
	if drawing.Numbers != "" {
		w.open(` <a class="download" href="%s" download="%s">Numbers of %s</a>`,
			drawing.Numbers, drawing.File, f.Name())
	}
	w.markup("</figcaption></figure>\n")
}

// imageAddress holds an image, which has been read as PNG or JPEG.
func imageAddress(image *prose.Image) string {
	if bytes.HasPrefix(image.File, []byte("\x89PNG")) {
		return Embed("image/png", image.File)
	}
	return Embed("image/jpeg", image.File)
}
