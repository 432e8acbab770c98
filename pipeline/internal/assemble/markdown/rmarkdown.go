package markdown

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/prose"
)

// This file deals with what only knitr, bookdown or Quarto can carry out.

var quartoShortcode = regexp.MustCompile(`\{\{<\s*([^\n]*?)\s*>\}\}`)

// Prepare takes a pair of braces off Quarto's {{< shortcodes >}}, so that they are not taken for live values.
func Prepare(e fault.Excerpt) fault.Excerpt {
	if strings.Contains(e.Text, "{{<") {
		e.Text = quartoShortcode.ReplaceAllString(e.Text, "{< $1 >}")
	}
	return e
}

var (
	chunkHeader = regexp.MustCompile(`^\{([a-zA-Z]\w*)(?:[ ,]+([\w.-]+) *[,}])?`)
	chunkLabel  = regexp.MustCompile(`(?m)(?:^#\| *label:|\blabel *=) *["']?([\w.:-]+)`)
	chunkHidden = regexp.MustCompile(`\b(?:echo|include) *[=:] *(?:FALSE|F|false)\b`)
	inlineCode  = regexp.MustCompile(`^(?:r|\{r\}|\{python\})\s+\S`)
)

// fenced converts a fenced block that is neither a figure nor a table.
func (s *source) fenced(n *ast.FencedCodeBlock) []prose.Block {
	if n.Info == nil {
		return s.code(n)
	}
	at := s.place(n)
	info := string(n.Info.Value(s.bytes))
	chunk := chunkHeader.FindStringSubmatch(info)
	switch {
	case (info == "{=latex}" || info == "{=tex}") && onlyDefinesOrBreaks(s.declaration(n).Text):
		return s.within(n, s.declaration(n))
	case strings.HasPrefix(info, "{="):
		s.defineUnprintedIn(s.declaration(n).Text, at)
		s.warn(at, "this block of %s is left out; use Markdown, and put an equation outside any block",
			strings.Trim(info, "{=}"))
		return nil
	case chunk == nil:
		return s.code(n)
	}
	options := info
	for _, line := range s.typedLines(n) {
		if strings.HasPrefix(line, "#|") {
			options += "\n" + line
		}
	}
	name := chunk[2]
	if label := chunkLabel.FindStringSubmatch(options); label != nil {
		name = label[1]
	}
	s.defineUnprinted(at, name, "fig:"+name, "tbl:"+name)
	const remedy = "write a figure or table block, or save what it makes and include that as an image or a table"
	if chunkHidden.MatchString(options) {
		s.warn(at, "this {%s} chunk is not run, and is left out; %s", chunk[1], remedy)
		return nil
	}
	s.warn(at, "this {%s} chunk is not run, and is printed as code; %s", chunk[1], remedy)
	return s.code(n)
}

// checkCode warns of code that knitr would have replaced by its value.
func (r *reading) checkCode(code string, at fault.Place) {
	if inlineCode.MatchString(code) {
		r.warn(at,
			"`%.40s` is not run, and is printed as code; write the value, or a live value such as {{fit.NAME.rho}}",
			strings.Join(strings.Fields(code), " "))
	}
}

var divLabel = regexp.MustCompile(`#([^\s{}]+)`)

// div leaves out a line of colons. What stands between two is read as if they were not there.
func (s *source) div(n *verbatim) {
	at := s.place(n)
	fence := strings.TrimSpace(s.typedLines(n)[0])
	attributes := divPattern.FindStringSubmatch(fence)[1]
	if attributes == "" && s.openDivs > 0 {
		s.openDivs--
		return
	}
	s.openDivs++
	if attributes == "{#refs}" {
		return // the reference list finds its own place
	}
	if label := divLabel.FindStringSubmatch(attributes); label != nil {
		s.defineUnprinted(at, label[1])
	}
	s.warn(at,
		"::: has no effect, and all that it holds is printed as ordinary text; remove it, or use > for a quotation")
}

// advice tells what to write in place of each token that is printed as typed.
var advice = map[role]string{
	looseMaths:     `for mathematics leave no space just inside the dollar signs, as in $B_y$, or else write \$`,
	unclosedMaths:  `close it with \] before the next blank line`,
	doubtfulScript: `write \~ or \^ for the sign itself, or mathematics such as $x^2$`,
	struckOut:      "text cannot be struck out, so delete it or make it a <!-- comment -->",
	textReference:  "write out the text that it stands for",
	exampleNumber:  "number the items as (1), (2)",
	spacedImage:    "put a file's name that has spaces between < and >",
	shortcode:      "of Quarto's shortcodes only pagebreak is read, so write out what it stands for",
}
