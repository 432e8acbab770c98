package bibtex

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"agulhas/internal/typeset/prose"
)

// find is the first of the named fields that the entry has, or else inherits.
func (w *wording) find(names ...string) field {
	for _, fields := range w.sources {
		for _, name := range names {
			if strings.Trim(closedUp(fields[name].tex), "{} ?-") != "" { // "??" stands for what is unknown
				return fields[name]
			}
		}
	}
	return field{}
}

func (w *wording) has(names ...string) bool { return w.find(names...).tex != "" }

// field finds a field in order to print it.
func (w *wording) field(names ...string) field {
	f := w.find(names...)
	if f.doubt != "" {
		w.warn(f.place, "%s", f.doubt)
	}
	return f
}

func closedUp(tex string) string { return strings.Join(strings.FieldsFunc(tex, isBlank), " ") }

// tex is a field on one line. The preamble's commands are a last resort, since many only imitate LaTeX's.
func (w *wording) tex(f field) string {
	tex := closedUp(f.tex)
	if _, unread := readTeX(tex, 0, f.place); unread != nil {
		if expanded, err := w.macros.Expand(tex); err == nil {
			return expanded
		}
	}
	return tex
}

func (w *wording) read(f field, face prose.Face) prose.Text {
	text, err := readTeX(w.tex(f), face, f.place)
	if err != nil {
		w.fail(f.place, err)
	}
	return tidied(text)
}

func (w *wording) text(names ...string) prose.Text { return w.read(w.field(names...), 0) }

// inherit adds the fields of the entries that child names, and of those that they name.
func (w *wording) inherit(b *Bibliography, child *entry) {
	const mostSources = 10 // also ends a circle
	for _, name := range []string{"xdata", "crossref"} {
		f := child.fields[name]
		for _, key := range split(f.tex, ",") {
			parent := b.named(strings.TrimSpace(key))
			switch {
			case len(w.sources) == mostSources:
			case parent == nil:
				w.warn(f.place, "%s names %q, which is not in the file, so nothing is inherited; add it", name, key)
			case parent.err != nil:
				w.err = cmp.Or(w.err, parent.err)
			default:
				w.sources = append(w.sources, parent.bequest(w.kind))
				w.inherit(b, parent)
			}
		}
	}
}

// named finds an entry by its key in any case, as BibTeX does for crossref.
func (b *Bibliography) named(key string) *entry {
	if b.Has(key) {
		return b.entries[key][0]
	}
	for _, other := range b.Keys() {
		if strings.EqualFold(other, key) {
			return b.entries[other][0]
		}
	}
	return nil
}

// bequest is the fields that an entry hands down. The title of a whole becomes its parts' booktitle.
func (e *entry) bequest(heir string) map[string]field {
	var whole string
	switch {
	case e.kind == "periodical":
		whole = "journal"
	case slices.Contains(partKinds, heir) && !slices.Contains(partKinds, e.kind):
		whole = "book"
	}
	fields := maps.Clone(e.fields)
	for _, name := range []string{"title", "subtitle"} {
		if f, ok := fields[name]; ok && whole != "" {
			fields[whole+name] = cmp.Or(fields[whole+name], f)
			delete(fields, name)
		}
	}
	return fields
}
