package layout

import (
	"strings"

	"pgregory.net/rapid"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/style"
)

// typeset sets a body of Markdown, which starts on line 4. A figure's block
// gives its size in mm, and it is drawn as a box.
func typeset(toml, body string) (*Pages, error) {
	s, err := style.Parse(fault.Excerpt{Text: toml}, nil)
	if err != nil {
		return nil, err
	}
	bibliography, err := bibtex.Parse(fault.Excerpt{Text: "@misc{a, author = {Aa}, title = {T}} @misc{b, author = {Bb}, title = {T}}"})
	if err != nil {
		return nil, err
	}
	d, err := markdown.Parse("a", fault.Excerpt{File: "a.md", Text: "+++\ntitle = 'Title'\n+++\n" + body}, markdown.Resources{Bibliography: bibliography})
	if err != nil {
		return nil, err
	}
	for _, f := range d.Figures {
		var size struct {
			MM []float64 `toml:"mm,required"`
		}
		if _, err := tomlfile.Decode(f.Declaration, &size); err != nil {
			return nil, err
		}
		box := ink.Rect{Width: size.MM[0] * ink.MM, Height: size.MM[1] * ink.MM}
		f.Picture = ink.Picture{Width: box.Width, Height: box.Height, Marks: []ink.Mark{ink.Image{Rect: box}}}
	}
	return Typeset(d, s)
}

// item is a word, or a picture, where it lies on paper.
type item struct {
	ink.Rect
	word     string // empty for a picture
	page     int
	baseline float64
	font     *ink.Font
	size     float64
}

func (i item) right() float64  { return i.X + i.Width }
func (i item) bottom() float64 { return i.Y + i.Height }

// reader reads pages back from their marks alone.
type reader struct {
	*Pages
	items          []item
	where          map[string][]item
	anchors, links []string
}

func readBack(t rapid.TB, toml, body string) *reader {
	t.Helper()
	pages, err := typeset(toml, body)
	if err != nil {
		t.Fatal(err)
	}
	r := &reader{Pages: pages, where: map[string][]item{}}
	for i, p := range pages.pages {
		r.walk(i, ink.Group{Scale: 1, Marks: p.Marks})
	}
	for _, i := range r.items {
		r.where[i.word] = append(r.where[i.word], i)
	}
	return r
}

func (r *reader) walk(page int, g ink.Group) {
	for _, m := range g.Marks {
		switch m := m.(type) {
		case ink.Group:
			if m.Scale == 0 {
				m.Scale = 1
			}
			r.walk(page, ink.Group{X: g.X + g.Scale*m.X, Y: g.Y + g.Scale*m.Y, Scale: g.Scale * m.Scale, Marks: m.Marks})
		case ink.Image:
			r.items = append(r.items, item{page: page, Rect: ink.Rect{X: g.X, Y: g.Y, Width: g.Scale * m.Width, Height: g.Scale * m.Height}})
		case ink.Anchor:
			r.anchors = append(r.anchors, m.Name)
		case ink.Link:
			r.links = append(r.links, m.Anchor)
		case ink.Text:
			x, y, size := g.X+g.Scale*m.X, g.Y+g.Scale*m.Y, g.Scale*m.Size
			for word := range strings.SplitSeq(m.String, " ") {
				box := ink.Rect{X: x, Y: y - 0.68*size, Width: m.Font.Width(word, size), Height: 0.88 * size}
				if word != "" {
					r.items = append(r.items, item{box, word, page, y, m.Font, size})
				}
				x += box.Width + m.Font.Width(" ", size) + m.WordSpacing
			}
		}
	}
}

// once is the only place of a word.
func (r *reader) once(t rapid.TB, word string) item {
	t.Helper()
	if len(r.where[word]) != 1 {
		t.Fatalf("%q is printed %d times", word, len(r.where[word]))
	}
	return r.where[word][0]
}

// checkInk fails if anything leaves the margins or lies on something else.
func (r *reader) checkInk(t rapid.TB) {
	t.Helper()
	const hair = 0.01
	s := r.style
	for i, a := range r.items {
		p := r.pages[a.page]
		if a.X < s.Left-hair || a.Y < s.Top-hair || a.right() > p.Width-s.Right+hair || a.bottom() > p.Height-s.Bottom+hair {
			t.Fatalf("%q is outside the margins of page %d: %v", a.word, a.page+1, a.Rect)
		}
		for j := i + 1; j < len(r.items) && r.items[j].page == a.page; j++ {
			if b := &r.items[j]; a.Y < b.bottom()-hair && b.Y < a.bottom()-hair && a.X < b.right()-hair && b.X < a.right()-hair {
				t.Fatalf("%q lies on %q on page %d", a.word, b.word, a.page+1)
			}
		}
	}
}
