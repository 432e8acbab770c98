package markdown

import (
	"strconv"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

type footnotes struct {
	source  *source
	names   []string
	defined map[string]*extended.Footnote
	used    map[string]*prose.Note
	inside  bool // a footnote is being read
}

func (s *source) collectFootnotes(root ast.Node) {
	f := &s.footnotes
	*f = footnotes{source: s, defined: map[string]*extended.Footnote{}, used: map[string]*prose.Note{}}
	_ = ast.Walk(root, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if note, ok := n.(*extended.Footnote); ok && entering {
			name := string(note.Ref)
			if f.defined[name] != nil {
				s.fail(s.place(n), "the footnote [^%s] is already defined on line %d", name, s.place(f.defined[name]).Line)
			}
			f.defined[name], f.names = note, append(f.names, name)
		}
		return ast.WalkContinue, nil
	})
}

// footnote adds a footnote's mark. The note goes with its first mark.
func (w *writer) footnote(name string, at fault.Place) {
	f := &w.footnotes
	switch {
	case f.inside:
		w.fail(at, "a footnote cannot have a footnote")
		return
	case f.defined[name] == nil:
		w.fail(at, "the footnote [^%s] is not defined; add a paragraph that starts with [^%[1]s]:", name)
		return
	}
	mark := &prose.Span{Face: prose.Superscript, Place: at}
	if f.used[name] == nil {
		number := strconv.Itoa(len(f.used) + 1)
		f.inside = true
		mark.Note = &prose.Note{Mark: number, Anchor: "note-" + number, Blocks: f.source.blocks(f.defined[name])}
		f.inside = false
		f.used[name] = mark.Note
	}
	mark.Text, mark.Anchor = f.used[name].Mark, f.used[name].Anchor
	if n := len(w.spans); n > 0 && w.spans[n-1].Face&prose.Superscript != 0 {
		w.add(&prose.Span{Text: ",", Face: prose.Superscript, Anchor: mark.Anchor, Place: at})
	}
	w.add(mark)
}

func (r *reading) checkFootnotes() {
	f := &r.footnotes
	for _, name := range f.names {
		if f.used[name] == nil {
			r.warn(f.source.place(f.defined[name]), "the text never uses the footnote [^%s], so it is not printed", name)
		}
	}
}
