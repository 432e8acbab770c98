package layout

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/typeset/ink"
)

const sentence = "The share of recruits that move from the west coast to the south changes from one year to another. "

func near(a, b float64) bool { return math.Abs(a-b) < 0.01 }

func TestJustifiedLinesAreFullAndEven(t *testing.T) {
	r := readBack(t, "", strings.Repeat(sentence+"Its correlation with the year before is fairly well-determined by the surveys. ", 12))
	words := r.items[1:]
	for i, word := range words[:len(words)-1] {
		if next := words[i+1]; next.baseline != word.baseline {
			if !near(word.right(), 185*ink.MM) {
				t.Errorf("the line that ends with %q stops at %.1f mm", word.word, word.right()/ink.MM)
			}
		} else if space := (next.X - word.right()) / 11; space < 0.199 || space > 0.45 {
			t.Errorf("the space after %q is %.2f em", word.word, space)
		}
	}
}

func TestUnbreakableThingsStayInsideTheMargins(t *testing.T) {
	word, address := strings.Repeat("x", 400), "https://example.org/"+strings.Repeat("folder/", 40)
	r := readBack(t, "", fmt.Sprintf("a %s <%s> b\n\n    %[1]s\n\n|h|\n|-|\n|%[1]s|\n\n$$%[3]s a$$", word, address, strings.Repeat("a+", 27)))
	r.checkInk(t)
	printed := ""
	for _, i := range r.items {
		printed += i.word
	}
	if want := "Titlea" + word + address + "b" + word + "h" + word; !strings.HasPrefix(printed, want) {
		t.Errorf("printed %s", printed)
	}
}

func TestTextFillsThePageThatAFigureCannot(t *testing.T) {
	paragraphs := strings.Repeat(strings.Repeat(sentence, 5)+"\n\n", 4)
	r := readBack(t, "", paragraphs+figureBlock(160, 190)+"Figure: One.\n\n"+figureBlock(160, 80)+"Figure: Two.\n\n"+
		figureBlock(160, 80)+"Figure: Three.\n\n"+strings.Repeat(paragraphs, 3))
	for caption, page := range map[string]int{"One.": 1, "Two.": 2, "Three.": 2} {
		if got := r.once(t, caption).page; got != page {
			t.Errorf("figure %s is on page %d, want %d", caption, got+1, page+1)
		}
	}
	for i, last := range r.items[:len(r.items)-1] {
		if r.items[i+1].page != last.page && last.bottom() < 255*ink.MM {
			t.Errorf("page %d ends %.0f mm down", last.page+1, last.bottom()/ink.MM)
		}
	}
}

func TestWideFiguresTurnThenShrink(t *testing.T) {
	r := readBack(t, "", figureBlock(240, 100)+"Figure: A.\n\n"+figureBlock(494, 100)+"Figure: B.")
	for i, want := range []float64{240, 247} {
		if picture := r.where[""][i]; !near(picture.Width, want*ink.MM) || !near(r.pages[picture.page].Width, 297*ink.MM) {
			t.Errorf("figure %d is %.0f mm wide, want %.0f on a landscape page", i+1, picture.Width/ink.MM, want)
		}
	}
	if len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0], "a.md:9: Figure 2 is shrunk to 50%") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestNumbersAlignOnTheDecimalPoint(t *testing.T) {
	r := readBack(t, "", "|Value|\n|-|\n|0.52 ± 0.01|\n|-112.125|\n|–|\n||\n|45%|\n|1\u2009204.5 (3–9)|\n|**7.25**|")
	var points []float64
	for word, whole := range map[string]string{"0.52": "0", "−112.125": "−112", "45%": "45", "1\u2009204.5": "1\u2009204", "7.25": "7"} {
		i := r.once(t, word)
		if points = append(points, i.X+i.font.Width(whole, i.size)); !near(points[0], points[len(points)-1]) {
			t.Errorf("the decimal points are at %v", points)
		}
	}
}

func pipeTable(columns, rows int) string {
	return strings.Repeat("|Head", columns) + "|\n" + strings.Repeat("|-", columns) + "|\n" + strings.Repeat(strings.Repeat("|123.456", columns)+"|\n", rows)
}

func TestWideTablesShrinkThenTurn(t *testing.T) {
	// A column is 3.25 em and a gutter at least 0.9; the text is 453.5 pt wide, or 700.2 in landscape.
	for _, c := range []struct {
		columns     int
		size, paper float64
	}{{11, 9.5, 210}, {13, 453.54 / (13*4.15 - 0.9), 210}, {14, 9.5, 297}, {21, 700.16 / (21*4.15 - 0.9), 297}} {
		r := readBack(t, "", pipeTable(c.columns, 2))
		r.checkInk(t)
		if cell := r.where["123.456"][0]; !near(cell.size, c.size) || !near(r.pages[cell.page].Width, c.paper*ink.MM) {
			t.Errorf("%d columns are in %.2f pt on a page %.0f mm wide, want %v", c.columns, cell.size, r.pages[cell.page].Width/ink.MM, c)
		}
	}
}

func TestLongTablesRepeatTheirHeader(t *testing.T) {
	r := readBack(t, "", pipeTable(1, 130)+"\nTable: Long.")
	if len(r.pages) != 3 || len(r.where["Head"]) != 3 || len(r.where["(continued)"]) != 2 || len(r.where["123.456"]) != 130 {
		t.Errorf("%d pages with %d headers and %d rows", len(r.pages), len(r.where["Head"]), len(r.where["123.456"]))
	}
}

func TestWhatCannotBePrintedIsRefused(t *testing.T) {
	for body, want := range map[string]string{
		"a\nb 魚":                                         "a.md:5: the font has no character '魚' (U+9B5A)",
		"a\x07":                                          "U+0007",
		"$$" + strings.Repeat("a+", 60) + "a$$":          "a.md:4: this equation is",
		"${" + strings.Repeat("a+", 60) + "a}$":          "a.md:4: this formula is wider than a line",
		pipeTable(22, 1):                                 "a.md:4: this table is too wide",
		"|h|\n|-|\n|" + strings.Repeat(sentence, 90):     "a.md:4: this does not fit on a page",
		"a[^a]\n\n[^a]: " + strings.Repeat(sentence, 50): "a.md:6: this footnote would fill over half a page",
		figureBlock(50, 50) + "Figure: " + strings.Repeat(sentence, 90): "a.md:4: Figure 1 cannot fit",
	} {
		if _, err := typeset("", body); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q\n got %v\nwant %s", body, err, want)
		}
	}
}

func FuzzTypeset(f *testing.F) {
	f.Add("# A {#sec:a}\n\n*b* `c` $d^2$ @sec:a [see @a, p. 1; -@b][^n]\\\n<https://example.org>\n$$\nx\n$$ {#eq:x}\n\n[^n]: - e\n\n> 1. f\n\n---\n\n\tg\n")
	f.Add(pipeTable(2, 2) + "\nTable: T &amp; \"U\". {#tbl:t}\n\n" + figureBlock(200, 50) + "Figure: F <!-- c --> {#fig:f}\n\n![a](b.png){width=5%}")
	f.Fuzz(func(t *testing.T, body string) {
		if _, err := typeset("", body); err != nil && !strings.HasPrefix(err.Error(), "a.md:") {
			t.Errorf("an error without a place: %v", err)
		}
	})
}

func TestRulesGiveWayWhenNoPageCouldObeyThem(t *testing.T) {
	r := readBack(t, "page.paper = 'A5'\ntext = {size = 16, line_spacing = 2.5}", strings.Repeat("# Heading\n", 60)+"End[^a]\n\n-\n\n[^a]:")
	r.checkInk(t)
	if len(r.where["Heading"]) != 60 || len(r.where["•"]) != 1 || len(r.where["1"]) != 2 {
		t.Errorf("printed %d headings, %d bullets and %d footnote marks", len(r.where["Heading"]), len(r.where["•"]), len(r.where["1"]))
	}
}
