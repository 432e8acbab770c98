// Package prose is a parsed document: blocks of styled text, numbered and
// cross-referenced, which know nothing of Markdown or of pages.
package prose

import (
	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
)

// Document is a parsed document whose references all resolve.
type Document struct {
	ID       string
	Title    string // as plain text
	Number   string
	Language string    // a BCP 47 tag, such as en-GB
	Figures  []*Figure // the ```figure blocks, in order
	Images   []*Figure // the author's own, in order
	Tables   []*Table  // typed and generated, in order
	Warnings []string
	// NumberedSections is the style's choice, by which references to sections are worded.
	NumberedSections bool
	// Notice is printed conspicuously on the first page. The caller sets it.
	Notice string

	Front  Front
	Blocks []Block
}

// Front is the title block.
type Front struct {
	Title          Text
	Subtitle       Text
	Authors        Text   // each marked for their affiliations
	Names          string // of the authors, as plain text
	Affiliations   []Note // marked by symbols, so that footnotes count from 1
	Correspondence Text
	Date           string
	Place          fault.Place
}

// Block is one of Heading, Paragraph, Display, List, Quote, Code, Rule, PageBreak, Figure and Table.
type Block interface{ block() }

// Heading opens a section.
type Heading struct {
	Level    int // from 1 to 6
	Text     Text
	Anchor   string
	Number   string // such as "2.1", for styles that number sections; empty if it never has one
	Appendix bool
}

// Title is the heading as printed.
func (h *Heading) Title(numbered bool) Text {
	switch {
	case h.Appendix:
		return h.Text.After("Appendix "+h.Number+". ", 0)
	case numbered && h.Number != "":
		return h.Text.After(h.Number+". ", 0)
	}
	return h.Text
}

// Paragraph is running text, or an entry of the reference list.
type Paragraph struct {
	Text Text
	// Reference is the anchor of an entry of the reference list, which hangs.
	Reference string
}

// Display is an equation on a line of its own.
type Display struct {
	Maths  *equation.Formula // with the author's macros expanded
	Number string            // such as "3", "A.1" or the author's own tag; empty if it has none
	Anchor string
	Place  fault.Place
	Source Range // see Span
	// MayShrink makes it a warning, not an error, that it is far too wide.
	MayShrink bool

	// An align that numbers several rows is a Display for each row. A writer may simply centre each.
	Continues bool              // it is a row after the first
	Lead      *equation.Formula // the part of the row before its first &, at whose end the rows line up; may be nil
}

// Tag is the number as printed beside the equation.
func (d *Display) Tag() string {
	if d.Number == "" {
		return ""
	}
	return "(" + d.Number + ")"
}

// Quote is an indented quotation.
type Quote struct{ Blocks []Block }

// Code is lines printed as they were typed, a span each.
type Code struct{ Lines Text }

// Rule is a line across the text.
type Rule struct{}

// PageBreak starts a new page. It never stands inside another block.
type PageBreak struct{}

// Figure is a ```figure block, which the caller draws before the document is
// typeset, or an author's image.
type Figure struct {
	Number      int    // its place among all the document's figures, images included, which names its files
	Numeral     string // its number as printed, such as "3" or "A.1"
	Declaration fault.Excerpt
	Picture     ink.Picture
	Remark      string // plain text that ends the caption

	Image   *Image // nil for a ```figure block
	Caption Text
	Alt     string // plain text that describes it to a reader who cannot see it
	Label   string // such as fig:future, if it has one
	Anchor  string
	Place   fault.Place
}

// Image is an author's PNG or JPEG file.
type Image struct {
	File   []byte
	Raster *ink.Raster
	Share  float64 // of the text's width; 0 leaves the size to Size
}

// Size is the printed size of the image in text of the given width. Unless the
// author says otherwise it is as wide as the text, but no coarser than 96 dpi.
func (im *Image) Size(textWidth float64) (width, height float64) {
	const pointsPerPixel = 72.0 / 96
	width = im.Share * textWidth
	if im.Share == 0 {
		width = min(textWidth, float64(im.Raster.Width)*pointsPerPixel)
	}
	return width, width * float64(im.Raster.Height) / float64(im.Raster.Width)
}

// Name is "Figure" and the number.
func (f *Figure) Name() string { return "Figure\u00a0" + f.Numeral }

// FullCaption is the caption as printed, with its number and remark.
func (f *Figure) FullCaption() Text {
	caption := f.Caption.After(" ", 0).After(f.Name()+".", Bold)
	if f.Remark != "" {
		caption = append(caption, &Span{Text: " " + f.Remark, Place: f.Place})
	}
	return caption
}

func (*Heading) block()   {}
func (*Paragraph) block() {}
func (*Display) block()   {}
func (*List) block()      {}
func (*Quote) block()     {}
func (*Code) block()      {}
func (*Rule) block()      {}
func (*PageBreak) block() {}
func (*Figure) block()    {}
func (*Table) block()     {}
