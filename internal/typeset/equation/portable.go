package equation

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// edit replaces a stretch of the source. Pandoc, which writes Word's equations, reads less of TeX than
// Parse does, so the parser notes as it goes how to say the same in what pandoc knows.
type edit struct {
	from, to int
	text     string
}

// respell replaces, in the portable TeX, the source from an offset to the present position.
func (p *parser) respell(from int, spelling string) {
	for len(p.edits) > 0 && p.edits[len(p.edits)-1].to > from {
		p.edits = p.edits[:len(p.edits)-1]
	}
	p.edits = append(p.edits, edit{from, p.at, spelling})
}

// omit leaves what was read since an offset out of the portable TeX.
func (p *parser) omit(from int) {
	if t := p.peek(); t == "^" || t == "_" || t == "'" || t == "[" { // it must not join what comes before
		p.respell(from, "{}")
		return
	}
	p.respell(from, " ")
}

// bookmark is a place where something may later be inserted.
type bookmark struct{ offset, edits int }

func (p *parser) mark() bookmark { return bookmark{p.at, len(p.edits)} }

func (p *parser) insert(at bookmark, text string) {
	if p.err == nil {
		p.edits = slices.Insert(p.edits, at.edits, edit{at.offset, at.offset, text})
	}
}

func (p *parser) portable() string {
	if p.err != nil {
		return ""
	}
	var tex strings.Builder
	last := "" // piece written
	copied := 0
	write := func(piece string) {
		if piece != "" {
			tex.WriteString(join(last, piece)[len(last):])
			last = piece
		}
	}
	for _, e := range p.edits {
		write(p.tex[copied:e.from])
		write(e.text)
		copied = e.to
	}
	write(p.tex[copied:])
	return beforeGreek.ReplaceAllString(tex.String(), "$1 $2")
}

// beforeGreek is a command and then a letter such as σ, which pandoc would take as part of its name.
var beforeGreek = regexp.MustCompile(`(\\[A-Za-z]+)([^[:ascii:]])`)

// spelling is the nearest run of TeX's fixed spaces.
func (w space) spelling() string {
	const thinWidth, thinInQuad = 3, 6
	thin := int(math.Round(float64(w) / thinWidth))
	if thin < 0 {
		return strings.Repeat(`\!`, -thin)
	}
	return strings.Repeat(`\quad`, thin/thinInQuad) + strings.Repeat(`\,`, thin%thinInQuad) + " "
}
