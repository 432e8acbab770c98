package markdown

import (
	"strconv"

	"github.com/yuin/goldmark/ast"
	extended "github.com/yuin/goldmark/extension/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

type footnotes struct {
	source  *source
	names   []string
	defined map[string]*extended.Footnote
	used    map[string]*prose.Note
	count   int
	inside  bool // a footnote is being read
}

func (s *source) collectFootnotes(root ast.Node) {
	f := &s.footnotes
	*f = footnotes{source: s, defined: map[string]*extended.Footnote{}, used: map[string]*prose.Note{}}
	_ = ast.Walk(root, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if note, ok := n.(*extended.Footnote); ok && entering {
			name := string(note.Ref)
			if f.defined[name] != nil {
				s.fail(s.place(n), "the footnote [^%s] is already defined on line %d",
					name, s.place(f.defined[name]).Line)
			}
			f.defined[name] = note
			f.names = append(f.names, name)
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
	if f.used[name] != nil {
		w.markNote(f.used[name], at)
		return
	}
	f.used[name] = w.addNote(at, func() []prose.Block { return f.source.blocks(f.defined[name]) })
}

// inlineNote adds a footnote that is written where its mark stands.
func (w *writer) inlineNote(markdown prose.Sourced, at fault.Place) {
	if w.footnotes.inside {
		w.warn(at, "a footnote cannot have a footnote, so this is printed in parentheses; write them yourself")
		w.read(prose.Join(prose.Unsourced(" ("), markdown, prose.Unsourced(")")), 0, at)
		return
	}
	w.addNote(at, func() []prose.Block { return asParagraph(w.sourcedPhrase(markdown, at)) })
}

func (w *writer) addNote(at fault.Place, read func() []prose.Block) *prose.Note {
	f := &w.footnotes
	f.count++
	number := strconv.Itoa(f.count)
	f.inside = true
	note := &prose.Note{Mark: number, Anchor: "note-" + number, Blocks: read()}
	f.inside = false
	w.markNote(note, at).Note = note
	return note
}

func (w *writer) markNote(note *prose.Note, at fault.Place) *prose.Span {
	if n := len(w.spans); n > 0 && w.spans[n-1].Face&prose.Superscript != 0 {
		w.add(&prose.Span{Text: ",", Face: prose.Superscript, Anchor: note.Anchor, Place: at})
	}
	mark := &prose.Span{Text: note.Mark, Face: prose.Superscript, Anchor: note.Anchor, Place: at}
	w.add(mark)
	return mark
}

func (r *reading) checkFootnotes() {
	f := &r.footnotes
	for _, name := range f.names {
		if f.used[name] == nil {
			r.warn(f.source.place(f.defined[name]), "the text never uses the footnote [^%s], so it is not printed",
				name)
		}
	}
}
