package web

import (
	"cmp"
	"slices"
	"strings"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

var faces = []struct {
	face    prose.Face
	element string
}{
	{prose.Superscript, "sup"}, {prose.Subscript, "sub"},
	{prose.Bold, "b"}, {prose.Italic, "i"}, {prose.Monospace, "code"},
}

// text makes one link of neighbouring spans that lead to one place.
func (w *writer) text(text prose.Text) {
	link := ""
	for i, span := range text {
		if i > 0 && glued(text[i-1], span) {
			w.markup("&NoBreak;")
		}
		if next := w.address(span); next != link {
			if link != "" {
				w.markup("</a>")
			}
			if next != "" {
				w.open(`<a href="%s">`, next)
			}
			link = next
		}
		w.span(span)
	}
	if link != "" {
		w.markup("</a>")
	}
}

// glued says whether mathematics touches a bracket or the like.
// A browser would break the line there, as beside any picture.
func glued(before, after *prose.Span) bool {
	return before.Maths != nil && strings.IndexAny(after.Text, ")],.;:") == 0 ||
		after.Maths != nil && strings.HasSuffix(before.Text, "(")
}

func (w *writer) address(span *prose.Span) string {
	switch {
	case span.Anchor != "":
		return "#" + w.id(span.Anchor)
	case prose.Linkable(span.URL):
		return span.URL
	}
	return ""
}

func (w *writer) span(span *prose.Span) {
	if span.Note != nil {
		w.notes = append(w.notes, span.Note)
	}
	for _, f := range faces {
		if span.Face&f.face != 0 {
			w.markup("<" + f.element + ">")
		}
	}
	switch {
	case span.Maths != nil:
		w.inlineMaths(span)
	case span.Text == "\n":
		w.markup("<br>")
	default:
		w.words(span)
	}
	for _, f := range slices.Backward(faces) {
		if span.Face&f.face != 0 {
			w.markup("</" + f.element + ">")
		}
	}
}

// words writes a span's text, with the live values in it marked.
func (w *writer) words(span *prose.Span) {
	words, from := span.Words(w.style.NumberSections), 0
	if words == span.Text {
		for _, s := range w.traces.inText[span] {
			s.From, s.To = max(from, s.From), max(from, s.To) // an empty one may have stood within the last
			w.open("%s", words[from:s.From])
			w.traced(s.values, func() { w.open("%s", words[s.From:s.To]) })
			from = s.To
		}
	}
	w.open("%s", words[from:])
}

// traced writes something that holds the given values, if any. What a value was is shown at its first piece.
func (w *writer) traced(values []*Value, write func()) {
	if values == nil {
		write()
		return
	}
	var joined Trace
	var texts, were []string
	for _, v := range values {
		texts = append(texts, v.Text)
		joined.Moved = joined.Moved || v.Moved
		if v.Moved && !w.traces.struck[v] {
			were = append(were, v.Was)
			w.traces.struck[v] = true
		}
	}
	were = slices.DeleteFunc(slices.Compact(were), func(was string) bool { return was == "" })
	joined.Text, joined.Was = strings.Join(texts, "\n\n"), strings.Join(were, ", ")
	w.trace(joined, "0", write)
}

// trace wraps something so that the style sheet shows its trace, when it is pointed at or focused.
func (w *writer) trace(t Trace, tabIndex string, write func()) {
	class := "live"
	if t.Moved {
		class = "live moved"
	}
	if t.Was != "" {
		w.open("<del>%s</del> ", t.Was)
	}
	w.open(`<span class="%s" tabindex="%s" data-trace="%s">`, class, tabIndex, t.Text)
	write()
	w.markup("</span>")
}

func (w *writer) inlineMaths(span *prose.Span) {
	pieces, err := span.Maths.Inline(w.style.Family, typeSize)
	if err != nil {
		w.faults.Add(span.Place.Errorf("%w", err))
		return
	}
	w.traced(w.traces.inMaths[span.Maths], func() { w.maths(span.Maths, pieces...) })
}

// maths draws a formula's pieces as the PDF has them. Its TeX stands in for readers who cannot see it.
func (w *writer) maths(formula *equation.Formula, pieces ...equation.Box) {
	w.open(`<span class="maths" role="img" aria-label="%s">`, cmp.Or(strings.TrimSpace(formula.TeX()), "blank"))
	for _, box := range pieces {
		height := box.Height + box.Depth
		w.open(`<svg style="--width:%s;height:%s;vertical-align:%s" viewBox="0 %s %s %s">`,
			ems(box.Width), ems(height), ems(-box.Depth),
			hundredths(-box.Height), hundredths(box.Width), hundredths(height))
		w.out.Write(ink.SVGElements(box.Marks))
		w.markup("</svg>")
	}
	w.markup("</span>")
}
