package markdown

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/internal/typeset/ink"
	"agulhas/internal/typeset/prose"
)

// float converts the figure or table that starts at n, if one does. It also
// returns the last node that it used, which is the caption's if there is one.
func (s *source) float(n ast.Node) (float prose.Block, last ast.Node) {
	next := n.NextSibling()
	switch {
	case s.isFigureBlock(n):
		return s.declaredFigure(n.(*ast.FencedCodeBlock))
	case imageOf(n) != nil:
		return s.image(imageOf(n)), n
	case s.isTable(n) && s.isTableCaption(next):
		return s.table(n, next), next
	case s.isTable(n):
		return s.table(n, nil), n
	case s.isTableCaption(n) && s.isTable(next):
		return s.table(next, n), next
	}
	return nil, nil
}

func (s *source) isCaption(n ast.Node, word string) bool {
	if n == nil || n.Kind() != ast.KindParagraph {
		return false
	}
	first, ok := n.FirstChild().(*ast.Text)
	return isBareCaption(n) || ok && bytes.HasPrefix(first.Value(s.bytes), []byte(word+":"))
}

// caption reads a paragraph after the word that opens it.
func (s *source) caption(n ast.Node, opening, kind string) (caption prose.Text, name name) {
	if opening != "" && !isBareCaption(n) {
		n.FirstChild().(*ast.Text).Segment.Start += len(opening)
	}
	name = labelWithin(n, s.takeAttributes(s.lastInline(n), kind).label)
	caption = s.text(n)
	// A label may stand alone after a bare colon, or if it is written as bookdown's or LaTeX's.
	mayBeEmpty := name.key != "" && (opening == "" || name.borrowed)
	if len(caption) == 0 && !mayBeEmpty {
		s.fail(s.place(n), "this caption is empty")
	}
	return caption, name
}

// declaration is the body of a fenced block. An empty one stands at its fence.
func (s *source) declaration(n *ast.FencedCodeBlock) fault.Excerpt {
	e := fault.Excerpt{File: s.excerpt.File, Text: string(n.Lines().Value(s.bytes))}
	for _, line := range n.Lines().Sliced(0, n.Lines().Len()) {
		e.Lines = append(e.Lines, s.placeAt(line.Start).Line)
	}
	if e.Lines == nil {
		e.Lines = []int{s.place(n).Line}
	}
	return e
}

func (s *source) numberFigure(f *prose.Figure, name name) {
	l := s.count("fig", "", f.Place)
	s.define(name, l)
	f.Number = s.totals["fig"]
	f.Numeral = l.number
	f.Label = name.key
	f.Anchor = l.anchor
}

var (
	altSetting = regexp.MustCompile(`(?m)^[ \t]*alt[ \t]*=[ \t]*(?:(?s:""".*?"""|'''.*?''')|.*)`)
	tomlTable  = regexp.MustCompile(`(?m)^[ \t]*\[\[?[a-z.]+\]`)
)

var altAttribute = regexp.MustCompile(`[{\s](?:fig-)?alt=(?:"(?:[^"\\]|\\.)*"|'[^']*')`)

// Descriptions gives the first and the end byte of each alt text in a document.
func Descriptions(text string) [][]int {
	return append(altSetting.FindAllStringIndex(text, -1), altAttribute.FindAllStringIndex(text, -1)...)
}

// takeAlt takes the description out of a figure's declaration. Like the caption, it is no part of what is drawn.
func (s *source) takeAlt(f *prose.Figure) {
	toml := f.Declaration.Text
	at := altSetting.FindStringIndex(toml)
	if at == nil || tomlTable.MatchString(toml[:at[0]]) {
		return
	}
	lineEnds := func(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) }
	// Each part keeps the line ends of the other, so that a fault in either has its own line.
	before, typed, after := toml[:at[0]], toml[at[0]:at[1]], toml[at[1]:]
	setting := f.Declaration
	setting.Text = lineEnds(before) + typed
	f.Declaration.Text = before + lineEnds(typed) + after
	var described struct {
		Alt string `toml:"alt"`
	}
	_, err := tomlfile.Decode(setting, &described)
	s.faults.Add(err)
	f.Alt = strings.Join(strings.Fields(described.Alt), " ")
}

func (s *source) declaredFigure(n *ast.FencedCodeBlock) (figure *prose.Figure, last ast.Node) {
	f := &prose.Figure{Declaration: s.declaration(n), Place: s.place(n)}
	s.takeAlt(f)
	s.document.Figures = append(s.document.Figures, f)
	if !s.isCaption(n.NextSibling(), "Figure") {
		s.fail(f.Place,
			"this figure has no caption; follow it with a paragraph such as: Figure: What it shows. {#fig:name}")
		return f, n
	}
	var name name
	f.Caption, name = s.caption(n.NextSibling(), "Figure:", "fig")
	s.numberFigure(f, name)
	return f, n.NextSibling()
}

func (s *source) image(n *ast.Image) *prose.Figure {
	a := s.takeAttributes(s.lastInline(n.Parent()), "fig")
	label := labelWithin(n, labelWithin(n.Parent(), a.label))
	f := &prose.Figure{Caption: s.text(n), Alt: a.alt, Place: s.place(n.Parent())}
	s.numberFigure(f, label)
	s.document.Images = append(s.document.Images, f)
	name := string(n.Destination)
	switch {
	case s.lastInline(n.Parent()) != n:
		s.fail(f.Place, imageForm)
	case len(f.Caption) == 0:
		s.fail(f.Place, "this image has no caption; write it in the brackets: ![What it shows.](%s)", name)
	default:
		var err error
		if f.Image, err = s.readImage(name, a.share); err != nil {
			s.fail(f.Place, "%w", err)
		}
	}
	return f
}

func (r *reading) readImage(name string, share float64) (image *prose.Image, err error) {
	if strings.Contains(name, "://") || r.ReadFile == nil {
		return nil, fmt.Errorf("the image %s must be a file beside the document", name)
	}
	image = &prose.Image{Share: share}
	if image.File, err = r.ReadFile(name); err == nil {
		image.Raster, err = ink.DecodeRaster(image.File)
	}
	if err != nil {
		return nil, fmt.Errorf("the image %s: %w", name, err)
	}
	return image, nil
}

const imageForm = "an image is a paragraph of its own, such as ![What it shows.](photo.png){#fig:name width=60%%}"

// labelFloat reads Quarto's ::: {#fig-name} or {#tbl-name} round one figure or table, whose caption is the
// paragraph after it. It rewrites what follows the fence into our own form, and says whether it could.
func (s *source) labelFloat(fence ast.Node, key string) bool {
	isEnd := func(n ast.Node) bool {
		attributes, isFence := s.divFence(n)
		return isFence && attributes == ""
	}
	float := fence.NextSibling()
	if float == nil || float.NextSibling() == nil || !s.isTopLevel(fence) {
		return false
	}
	caption := float.NextSibling()
	hasCaption := isParagraph(caption) && imageOf(caption) == nil && isEnd(caption.NextSibling())
	label := &token{role: labelMark, body: `\label{` + key + `}`}
	kind, _, _ := strings.Cut(key, ":")
	image := imageOf(float)
	switch {
	case kind == "fig" && image != nil && (hasCaption || isEnd(caption)):
		if hasCaption {
			image.RemoveChildren(image)
			for caption.HasChildren() {
				image.AppendChild(image, caption.FirstChild())
			}
		}
		image.AppendChild(image, label)
	case hasCaption && (kind == "fig" && s.isFigureBlock(float) || kind == "tbl" && s.isTable(float)):
		caption.AppendChild(caption, label)
		if !s.isCaption(caption, kinds[kind]) {
			caption.SetAttributeString(bareCaption, true)
		}
	default:
		return false
	}
	return true
}

// bareCaption marks a paragraph that is a caption without "Figure:" or "Table:".
const bareCaption = "caption"

func isBareCaption(n ast.Node) bool {
	_, marked := n.AttributeString(bareCaption)
	return marked
}

func (s *source) isFigureBlock(n ast.Node) bool {
	fenced, isFenced := n.(*ast.FencedCodeBlock)
	return isFenced && string(fenced.Language(s.bytes)) == "figure"
}

// imageOf gives the image with which a paragraph starts, or nil.
func imageOf(n ast.Node) *ast.Image {
	if image, isImage := n.FirstChild().(*ast.Image); isImage && isParagraph(n) {
		return image
	}
	return nil
}
