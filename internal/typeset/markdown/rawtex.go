package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// This file reads a ```{=tex} block. Its equations, definitions and page breaks are
// read as they would be without the fences, and the rest is left out. No fault in it stops a run.

func (s *source) rawTeX(n *ast.FencedCodeBlock) (blocks []prose.Block) {
	block := s.declaration(n)
	tex := []byte(block.Text)
	origins := prose.Join(s.segments(n.Lines()), prose.Unsourced("\n")).Origins // the last line may lack its end
	line := 0
	warned := false
	for at := 0; at < len(tex); {
		kind, length := nextPiece(tex[:at], tex[at:])
		typed := string(tex[at : at+length])
		switch kind {
		case readable:
			blocks = append(blocks, s.rawPiece(n, lines(block, line, strings.Split(typed, "\n")), origins[at:])...)
		case unreadable:
			place := block.Place(line + 1)
			s.defineUnprintedIn(typed, place)
			if !warned {
				first, _, _ := bytes.Cut(tex[at:], []byte("\n"))
				s.warn(place, "the TeX %s is left out, with all else in its block but equations; use Markdown",
					fault.Brief(string(first)))
			}
			warned = true
		}
		line += strings.Count(typed, "\n")
		at += length
	}
	return blocks
}

type pieceKind uint8

const (
	unprintedPiece pieceKind = iota // blanks or a comment
	readable
	unreadable
)

var blanksOrComment = regexp.MustCompile(`^(?:\s+|%.*)`)

// nextPiece measures the TeX with which rest starts.
func nextPiece(before, rest []byte) (pieceKind, int) {
	if blanks := blanksOrComment.Find(rest); blanks != nil {
		return unprintedPiece, len(blanks)
	}
	if begin := floatEnvironment.FindSubmatch(rest); begin != nil {
		if length := closedBy(rest, len(begin[0]), `\end{`+string(begin[1])+`}`); length > 0 {
			return unreadable, length
		}
		return unreadable, len(rest)
	}
	if rest[0] != '\\' && rest[0] != '$' {
		return unreadable, 1
	}
	role, length := scan(before, rest)
	switch {
	case role == displayedMaths, role == definitions, role == command && pageBreakPattern.Match(rest[:length]):
		return readable, length
	case length == 0 && rest[0] == '\\':
		return unreadable, min(len(`\%`), len(rest))
	}
	return unreadable, max(1, length)
}

// rawPiece converts a piece of the block, or leaves it out if it has a fault.
func (s *source) rawPiece(n ast.Node, piece fault.Excerpt, origins []prose.Range) []prose.Block {
	if err := s.rehearse(piece); err != nil {
		s.defineUnprintedIn(piece.Text, piece.Place(1))
		s.warn(piece.Place(1), "this TeX is left out, since it has a fault: %w", err)
		return nil
	}
	blocks := s.within(n, piece, origins)
	for _, b := range blocks {
		if d, ok := b.(*prose.Display); ok {
			d.MayShrink = true
		}
	}
	return blocks
}

// rehearse reads a piece apart from the document, so that one with a fault takes no number.
func (s *source) rehearse(piece fault.Excerpt) error {
	apart := newReading(s.document.ID, s.Resources)
	apart.macros = s.macros.Clone()
	held := apart.newSource(piece, prose.Unsourced(piece.Text).Origins)
	for _, b := range held.blocks(held.parse(documentParser())) {
		if d, ok := b.(*prose.Display); ok && d.Maths != nil {
			_, err := d.Maths.Display(s.Style.Family, s.Style.Size)
			apart.faults.Add(err)
		}
	}
	return apart.faults.Err()
}
