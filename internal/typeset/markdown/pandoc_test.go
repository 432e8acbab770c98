package markdown

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/testkit"
	"agulhas/internal/typeset/prose"
)

// outlined is a document as words, each run of them under its face, between marks of its structure.
type outlined struct {
	strings.Builder
	face prose.Face
}

func (o *outlined) mark(format string, args ...any) {
	o.face = 0
	fmt.Fprintf(o, "\n<"+format+"> ", args...)
}

func (o *outlined) words(words string, face prose.Face) {
	if face != o.face && strings.TrimSpace(words) != "" {
		o.face = face
		fmt.Fprintf(o, " «%d» ", face)
	}
	o.WriteString(words)
}

// lines leaves out empty paragraphs and differences of spacing, and the true minus signs that tables get.
func (o *outlined) lines() (lines []string) {
	for line := range strings.Lines(strings.ReplaceAll(o.String(), "−", "-")) {
		if line = strings.Join(strings.Fields(line), " "); line != "" && line != "<paragraph>" {
			lines = append(lines, line)
		}
	}
	return lines
}

func (o *outlined) text(text prose.Text) {
	for _, s := range text {
		switch {
		case s.Note != nil:
			o.mark("note")
			o.blocks(s.Note.Blocks)
			o.mark("end")
		case s.Maths != nil:
			o.words("$"+s.Maths.TeX()+"$", s.Face)
		case s.Text == "\n":
			o.mark("break")
		default:
			o.words(s.Text, s.Face)
		}
	}
}

func (o *outlined) blocks(blocks []prose.Block) {
	for _, b := range blocks {
		switch b := b.(type) {
		case *prose.Paragraph:
			o.mark("paragraph")
			o.text(b.Text)
		case *prose.Heading:
			o.mark("heading %d", b.Level)
			o.text(b.Text)
		case *prose.Display:
			o.mark("display %s", strings.Join(strings.Fields(b.Maths.TeX()), " "))
		case *prose.List:
			for i, item := range b.Items {
				if b.Ordered {
					o.mark("item %s", b.Marker(i))
				} else {
					o.mark("item")
				}
				o.blocks(item)
			}
			o.mark("end")
		case *prose.Quote:
			o.mark("indented")
			o.blocks(b.Blocks)
			o.mark("end")
		case *prose.Table:
			o.mark("table")
			o.text(b.Caption)
			for _, row := range append([][]prose.Text{b.Header}, b.Rows...) {
				for c, cell := range row {
					if len(cell) > 0 {
						o.mark("column %d, centred %t", c, b.Align[c] == prose.Centre)
						o.text(cell)
					}
				}
			}
		case *prose.Code:
			o.mark("code")
		case *prose.Rule:
			o.mark("rule")
		}
	}
}

// dig follows indices into pandoc's nested lists.
func dig(tree any, path ...int) any {
	for _, i := range path {
		tree = tree.([]any)[i]
	}
	return tree
}

func each(tree any, path ...int) []any { return dig(tree, path...).([]any) }

func typeOf(node any) string { return node.(map[string]any)["t"].(string) }

// pandoc outlines a list of pandoc's nodes.
func (o *outlined) pandoc(nodes any, face prose.Face) {
	faces := map[string]prose.Face{
		"Emph": prose.Italic, "Strong": prose.Bold, "Superscript": prose.Superscript, "Subscript": prose.Subscript,
	}
	within := func(mark string, blocks any) {
		o.mark("%s", mark)
		o.pandoc(blocks, 0)
		o.mark("end")
	}
	for _, node := range each(nodes) {
		switch kind, c := typeOf(node), node.(map[string]any)["c"]; kind {
		case "Str":
			o.words(c.(string), face)
		case "Space", "SoftBreak":
			o.words(" ", face)
		case "LineBreak":
			o.mark("break")
		case "Emph", "Strong", "Superscript", "Subscript":
			o.pandoc(c, face|faces[kind])
		case "Code":
			o.words(dig(c, 1).(string), face|prose.Monospace)
		case "Quoted":
			marks := map[string][2]string{"DoubleQuote": {"“", "”"}, "SingleQuote": {"‘", "’"}}[typeOf(dig(c, 0))]
			o.words(marks[0], face)
			o.pandoc(dig(c, 1), face)
			o.words(marks[1], face)
		case "Link", "Span", "Div":
			o.pandoc(dig(c, 1), face)
		case "Math":
			if tex := dig(c, 1).(string); typeOf(dig(c, 0)) == "InlineMath" {
				o.words("$"+tex+"$", face)
			} else {
				o.mark("display %s", strings.Join(strings.Fields(tex), " "))
				o.mark("paragraph")
			}
		case "Note":
			within("note", c)
		case "BlockQuote":
			within("indented", c)
		case "Para", "Plain":
			o.mark("paragraph")
			o.pandoc(c, face)
		case "Header":
			o.mark("heading %v", dig(c, 0))
			o.pandoc(dig(c, 2), 0)
		case "LineBlock":
			for i, line := range each(c) {
				o.mark("%s", []string{"paragraph", "break"}[min(i, 1)])
				o.pandoc(line, 0)
			}
		case "DefinitionList":
			for _, entry := range each(c) {
				o.mark("paragraph")
				o.pandoc(dig(entry, 0), prose.Bold)
				for _, definition := range each(entry, 1) {
					within("indented", definition)
				}
			}
		case "BulletList":
			for _, item := range each(c) {
				o.mark("item")
				o.pandoc(item, 0)
			}
			o.mark("end")
		case "OrderedList":
			o.pandocList(c)
		case "Table":
			o.pandocTable(c)
		case "CodeBlock":
			o.mark("code")
		case "HorizontalRule":
			o.mark("rule")
		}
	}
}

func (o *outlined) pandocList(c any) {
	numerals := map[string]string{"LowerAlpha": "a b c d", "UpperAlpha": "A B C D", "LowerRoman": "i ii iii iv"}
	form := map[string]string{"Period": "%v.", "OneParen": "%v)", "TwoParens": "(%v)"}[typeOf(dig(c, 0, 2))]
	for i, item := range each(c, 1) {
		number := int(dig(c, 0, 0).(float64)) + i
		if letters := strings.Fields(numerals[typeOf(dig(c, 0, 1))]); number <= len(letters) {
			o.mark("item "+form, letters[number-1])
		} else {
			o.mark("item "+form, number)
		}
		o.pandoc(item, 0)
	}
	o.mark("end")
}

func (o *outlined) pandocTable(c any) {
	inlines := func(blocks []any) {
		for _, b := range blocks {
			o.pandoc(b.(map[string]any)["c"], 0)
		}
	}
	o.mark("table")
	inlines(each(c, 1, 1))
	for _, row := range append(each(c, 3, 1), each(c, 4, 0, 3)...) {
		for column, cell := range each(row, 1) {
			if len(each(cell, 4)) > 0 {
				o.mark("column %d, centred %t", column, typeOf(dig(c, 2, column, 0)) == "AlignCenter")
				inlines(each(cell, 4))
			}
		}
	}
}

// againstPandoc says how a document's reading differs from pandoc's, with the extensions that R Markdown turns on.
func againstPandoc(t *testing.T, d *prose.Document, text string) string {
	command := exec.Command("pandoc", "-f", "markdown+autolink_bare_uris+tex_math_single_backslash", "-t", "json")
	command.Stdin = strings.NewReader(text)
	output, err := command.Output()
	testkit.Must(t, err)
	var tree struct{ Blocks any }
	testkit.Must(t, json.Unmarshal(output, &tree))
	var ours, theirs outlined
	ours.blocks(d.Blocks)
	theirs.pandoc(tree.Blocks, 0)
	return cmp.Diff(theirs.lines(), ours.lines())
}

func TestAChapterIsReadAsPandocReadsIt(t *testing.T) {
	if _, err := exec.LookPath("pandoc"); err != nil {
		t.Skip("pandoc is not installed")
	}
	chapter, err := os.ReadFile("testdata/chapter.md")
	testkit.Must(t, err)
	d, err := read(header + string(chapter))
	testkit.Must(t, err)
	if diff := againstPandoc(t, d, string(chapter)); diff != "" || d.Warnings != nil {
		t.Errorf("-pandoc +ours:\n%s\n%q", diff, d.Warnings)
	}
}
