package layout

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"pgregory.net/rapid"
)

// draft is a random document in which no word is used twice, with the rules
// that its pages must obey.
type draft struct {
	strings.Builder
	words      []string
	paragraphs [][]string
	samePage   [][2]string
	inOrder    [][2]string // the first is on no later a page than the second
	captions   []string    // of the figures
	floats     []string    // the last word of each so far
	lastText   string
}

func (d *draft) fresh(n int) []string {
	for range n {
		i := len(d.words)
		d.words = append(d.words, fmt.Sprintf("w%d%s", i, strings.Repeat("m", i*i%7)))
	}
	return d.words[len(d.words)-n:]
}

func (d *draft) phrase(n int) string { return strings.Join(d.fresh(n), " ") }

func (d *draft) paragraph(t *rapid.T) {
	words := d.fresh(rapid.IntRange(1, 160).Draw(t, "words"))
	last := words[len(words)-1]
	d.paragraphs, d.lastText = append(d.paragraphs, words), words[0]
	indent := rapid.SampledFrom([]string{"", "", "[@a; @b] ", "- ", "> ", "1. - "}).Draw(t, "indent")
	d.WriteString(indent + strings.Join(words, " "))
	switch rapid.IntRange(0, 4).Draw(t, "ending") {
	case 0:
		symbol := d.phrase(1)
		fmt.Fprintf(d, "\n$$\\text{%s}$$", symbol)
		d.samePage = append(d.samePage, [2]string{last, symbol})
	case 1:
		note := d.fresh(rapid.IntRange(1, 50).Draw(t, "note"))
		fmt.Fprintf(d, "[^%s]\n\n[^%[1]s]: %s", last, strings.Join(note, " "))
		d.samePage = append(d.samePage, [2]string{last, note[0]}, [2]string{last, note[len(note)-1]})
	}
}

func (d *draft) section(t *rapid.T) {
	words := d.fresh(rapid.IntRange(1, 14).Draw(t, "heading"))
	d.WriteString("# " + strings.Join(words, " "))
	if rapid.IntRange(0, 3).Draw(t, "appendix") == 0 {
		fmt.Fprintf(d, " {#app:%s}", words[0])
		for _, float := range d.floats {
			d.inOrder = append(d.inOrder, [2]string{float, words[0]})
		}
	}
	d.WriteString("\n\n")
	rapid.SampledFrom([]func(*rapid.T){d.paragraph, d.paragraph, d.figure, d.table}).Draw(t, "first")(t)
}

func (d *draft) float(first, last string) {
	d.floats, d.inOrder = append(d.floats, last), append(d.inOrder, [2]string{d.lastText, first})
}

func (d *draft) figure(t *rapid.T) {
	caption := d.fresh(rapid.IntRange(1, 50).Draw(t, "caption"))
	width := rapid.SampledFrom([]int{80, 160, 160, 160, 240, 400}).Draw(t, "width")
	fmt.Fprintf(d, "%sFigure: %s", figureBlock(width, rapid.IntRange(20, 260).Draw(t, "height")), strings.Join(caption, " "))
	d.captions = append(d.captions, caption[len(caption)-1])
	d.float(caption[0], caption[len(caption)-1])
}

func figureBlock(width, height int) string {
	return fmt.Sprintf("```figure\nmm = [%d, %d]\n```\n", width, height)
}

func (d *draft) table(t *rapid.T) {
	columns, rows := rapid.IntRange(1, 8).Draw(t, "columns"), rapid.IntRange(1, 60).Draw(t, "rows")
	d.WriteString(strings.Repeat("|Head", columns) + "|\n" + strings.Repeat("|-", columns) + "|\n")
	first := len(d.words)
	for row := range rows {
		for column := range columns {
			d.WriteString("|" + d.phrase(1+row*column%3))
		}
		d.WriteString("|\n")
	}
	d.float(d.words[first], d.words[len(d.words)-1])
	if rapid.Bool().Draw(t, "captioned") {
		caption := d.phrase(1)
		d.WriteString("\nTable: " + caption)
		d.samePage = append(d.samePage, [2]string{caption, d.words[first]})
	}
}

func TestPageRules(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		d := &draft{lastText: "Title"}
		for range rapid.IntRange(1, 20).Draw(t, "blocks") {
			rapid.SampledFrom([]func(*rapid.T){d.paragraph, d.section, d.paragraph, d.figure, d.paragraph, d.table}).Draw(t, "block")(t)
			d.WriteString("\n\n")
		}
		style := rapid.SampledFrom([]string{"", "text = {size = 12, line_spacing = 2, justify = false}", "page = {paper = 'Letter', left = 15}"}).Draw(t, "style")
		r := readBack(t, style, d.String())
		r.checkInk(t)
		for _, word := range d.words {
			r.once(t, word)
		}
		for _, pair := range d.samePage {
			if r.once(t, pair[0]).page != r.once(t, pair[1]).page {
				t.Fatalf("%q are parted", pair)
			}
		}
		for _, pair := range d.inOrder {
			if r.once(t, pair[0]).page > r.once(t, pair[1]).page {
				t.Fatalf("%q are out of order", pair)
			}
		}
		for i, caption := range d.captions {
			if picture, words := r.where[""][i], r.once(t, caption); picture.page != words.page || picture.bottom() > words.Y {
				t.Fatalf("figure %d is not above its caption", i+1)
			}
		}
		for _, words := range d.paragraphs {
			r.checkNoLoneLine(t, words)
		}
		r.checkNoStrandedHeading(t)
		for _, link := range r.links {
			if !slices.Contains(r.anchors, link) {
				t.Fatalf("the link to %s leads nowhere", link)
			}
		}
	})
}

func (r *reader) checkNoLoneLine(t *rapid.T, paragraph []string) {
	lines := map[int][]float64{}
	for _, word := range paragraph {
		at := r.once(t, word)
		lines[at.page] = slices.Compact(append(lines[at.page], at.baseline))
	}
	for page, baselines := range lines {
		if len(lines) > 1 && len(baselines) == 1 {
			t.Fatalf("a line of the paragraph from %s is alone on page %d", paragraph[0], page+1)
		}
	}
}

// checkNoStrandedHeading looks at the last thing on each page but its footnotes.
func (r *reader) checkNoStrandedHeading(t *rapid.T) {
	last := map[int]item{}
	for _, i := range r.items {
		if i.size != r.style.Size-2 && (i.size >= 8 && i.size != 0.7*r.style.Size || i.word == "") {
			last[i.page] = i
		}
	}
	for page := range r.pages {
		if i, ok := last[page]; !ok || i.size > r.style.Size && i.word != "Title" {
			t.Fatalf("page %d is empty or ends with the heading %q", page+1, i.word)
		}
	}
}
