package word

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// converter turns prose into pandoc's tree, and its pictures into files in dir.
type converter struct {
	style  *style.Style
	page   page // that is being filled
	dir    string
	images int
	err    error
}

func (c *converter) front(d *prose.Document) []node {
	blocks := list[node]()
	add := func(style string, text prose.Text) {
		if len(text) > 0 {
			blocks = append(blocks, styled(style, paragraph("", c.inlines(text))))
		}
	}
	if logo := c.style.Logo; logo != nil {
		width, height := logo.Size(c.style.TextWidth())
		blocks = append(blocks, styled("Figure", paragraph("", list(c.image(upright(logo), width, height, "Logo")))))
	}
	front := d.Front
	blocks = append(blocks, c.title(front.Title))
	add("Subtitle", front.Subtitle)
	add("Author", front.Authors)
	// Word numbers every footnote, so affiliations stand under the authors.
	for _, note := range front.Affiliations {
		add("Date", note.Blocks[0].(*prose.Paragraph).Text.After(note.Mark, prose.Superscript))
	}
	add("Date", front.Correspondence)
	add("Date", prose.Literal(front.Date, 0, front.Place))
	add("Notice", prose.Literal(d.Notice, 0, front.Place))
	return blocks
}

// title is indented so that its lines are of about one length, and no word is left alone on the last.
func (c *converter) title(text prose.Text) node {
	const scale, spareEms = 1.5, 6
	size := scale * c.style.Size
	room := c.style.TextWidth()
	width := ink.Serif().Bold.Width(text.Plain(), size)
	indent := 0
	if lines := math.Ceil(width / room); lines > 1 {
		indent = twips(max(0, room-width/lines-spareEms*size) / 2)
	}
	properties := fmt.Sprintf(`<w:pStyle w:val="Title"/><w:ind w:left="%d" w:right="%[1]d"/>`, indent)
	return formatted(properties, "", c.inlines(text))
}

func (c *converter) blocks(blocks []prose.Block) []node {
	nodes := list[node]()
	for _, b := range blocks {
		nodes = append(nodes, c.block(b)...)
	}
	return nodes
}

func (c *converter) block(b prose.Block) []node {
	switch b := b.(type) {
	case *prose.Heading:
		return list(node{"Header", tuple{b.Level, attributes(b.Anchor), c.inlines(b.Title(c.style.NumberSections))}})
	case *prose.Paragraph:
		if b.Reference != "" {
			return list(styled("Bibliography", paragraph(b.Reference, c.inlines(b.Text))))
		}
		return list(paragraph("", c.inlines(b.Text)))
	case *prose.Display:
		return c.display(b)
	case *prose.List:
		return list(c.list(b))
	case *prose.Quote:
		return list(node{"BlockQuote", c.blocks(b.Blocks)})
	case *prose.Code:
		var typed strings.Builder
		for _, line := range b.Lines {
			typed.WriteString(line.Text + "\n")
		}
		return list(node{"CodeBlock", tuple{attributes(""), strings.TrimSuffix(typed.String(), "\n")}})
	case *prose.Figure:
		return c.figure(b)
	case *prose.Table:
		return c.table(b)
	}
	return list(node{Type: "HorizontalRule"})
}

// Pandoc's names for the ways to number a list.
var (
	countings = map[prose.Counting]string{
		prose.Arabic: "Decimal", prose.LowerAlpha: "LowerAlpha", prose.UpperAlpha: "UpperAlpha",
		prose.LowerRoman: "LowerRoman", prose.UpperRoman: "UpperRoman",
	}
	delimiters = map[prose.Delimiter]string{
		prose.Period: "Period", prose.OneParen: "OneParen", prose.TwoParens: "TwoParens",
	}
)

func (c *converter) list(l *prose.List) node {
	paragraphStyle := "Body Text"
	if l.Tight {
		paragraphStyle = "Compact"
	}
	items := list[[]node]()
	for _, item := range l.Items {
		nodes := c.blocks(unnested(item))
		for i, n := range nodes {
			if n.Type == "Para" {
				nodes[i] = styled(paragraphStyle, n)
			}
		}
		items = append(items, nodes)
	}
	if l.Ordered {
		numbering := tuple{l.Start, node{Type: countings[l.Counting]}, node{Type: delimiters[l.Delimiter]}}
		return node{"OrderedList", tuple{numbering, items}}
	}
	return node{"BulletList", items}
}

// unnested makes text of a numbered list that opens an item, as in "- 2020. No survey."
// Word gives a paragraph one marker, and would leave the bullet on a line of its own.
func unnested(item []prose.Block) []prose.Block {
	if len(item) == 0 {
		return item
	}
	inner, isList := item[0].(*prose.List)
	if !isList || !inner.Ordered {
		return item
	}
	var blocks []prose.Block
	for i, rest := range inner.Items {
		rest = unnested(rest)
		var text prose.Text
		if len(rest) > 0 {
			if first, ok := rest[0].(*prose.Paragraph); ok {
				text = first.Text
				rest = rest[1:]
			}
		}
		blocks = append(blocks, &prose.Paragraph{Text: text.After(inner.Marker(i)+" ", 0)})
		blocks = append(blocks, rest...)
	}
	return slices.Concat(blocks, item[1:])
}
