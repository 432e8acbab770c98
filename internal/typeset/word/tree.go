package word

import (
	"fmt"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/prose"
)

// node is an element of pandoc's tree. Its content is a string, a list or a
// tuple, according to its type.
type node struct {
	Type    string `json:"t"`
	Content any    `json:"c,omitempty"`
}

type tuple []any

// list keeps an empty list from being written as null.
func list[T any](items ...T) []T { return append([]T{}, items...) }

// attributes is an identifier, no classes, and pairs of key and value.
func attributes(id string, pairs ...[2]string) tuple { return tuple{id, tuple{}, list(pairs...)} }

// styled is blocks in one of the template's paragraph styles.
func styled(name string, blocks ...node) node {
	return node{"Div", tuple{attributes("", [2]string{"custom-style", name}), list(blocks...)}}
}

// anchored lets inlines be linked to by an anchor, if there is one.
func anchored(anchor string, inlines []node) []node {
	if anchor == "" {
		return inlines
	}
	return append(list(node{"Span", tuple{attributes(anchor), tuple{}}}), inlines...)
}

func paragraph(anchor string, inlines []node) node { return node{"Para", anchored(anchor, inlines)} }

// formatted is a paragraph whose properties are given as Word's XML. They replace pandoc's: see ownFormats.
func formatted(properties, anchor string, inlines []node) node {
	own := node{"RawInline", tuple{"openxml", "<w:pPr>" + properties + "</w:pPr>"}}
	return node{"Para", append(list(own), anchored(anchor, inlines)...)}
}

func rawXML(format string, arguments ...any) node {
	return node{"RawBlock", tuple{"openxml", fmt.Sprintf(format, arguments...)}}
}

func maths(kind string, formula *equation.Formula) node {
	return node{"Math", tuple{node{Type: kind}, formula.TeX()}}
}

func (c *converter) inlines(text prose.Text) []node {
	inlines := list[node]()
	for _, span := range text {
		inlines = append(inlines, c.inline(span))
	}
	return inlines
}

func (c *converter) inline(span *prose.Span) node {
	n := node{"Str", span.Words(c.style.NumberSections)}
	switch {
	case span.Note != nil:
		return node{"Note", c.blocks(span.Note.Blocks)}
	case span.Maths != nil:
		return maths("InlineMath", span.Maths)
	case span.Text == "\n":
		return node{Type: "LineBreak"}
	case span.Face&prose.Monospace != 0:
		n = node{"Code", tuple{attributes(""), span.Text}}
	}
	for _, style := range []struct {
		face prose.Face
		name string
	}{
		{prose.Italic, "Emph"}, {prose.Bold, "Strong"},
		{prose.Superscript, "Superscript"}, {prose.Subscript, "Subscript"},
	} {
		if span.Face&style.face != 0 {
			n = node{style.name, list(n)}
		}
	}
	target := span.URL
	if span.Anchor != "" && span.Face&prose.Superscript == 0 {
		target = "#" + span.Anchor
	}
	if target != "" {
		n = node{"Link", tuple{attributes(""), list(n), tuple{target, ""}}}
	}
	return n
}
