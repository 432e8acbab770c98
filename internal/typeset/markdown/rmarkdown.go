package markdown

import (
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// This file deals with what only knitr, bookdown or Quarto can carry out.

var (
	quartoShortcode = regexp.MustCompile(`\{\{<\s*([^\n]*?)\s*>\}\}`)
	chunkFence      = regexp.MustCompile("(?:```|~~~)[ \t]*\\{")
)

// Prepare puts in these two bytes, which UTF-8 never has, so that all others keep their offsets.
const (
	guardedBrace = "\xfe" // a brace that opens no live value
	filler       = "\xff" // nothing
)

// Prepare keeps the double braces of other programs from being taken for live values.
// It guards those in chunks of code, and takes a pair off Quarto's {{< shortcodes >}}.
func Prepare(e fault.Excerpt) fault.Excerpt {
	// The first test spares most documents a second parse. Read reports what fails the other.
	if chunkFence.MatchString(e.Text) && checkNesting(e) == nil {
		e.Text = guardChunks(e.Text)
	}
	if strings.Contains(e.Text, "{{<") {
		e.Text = quartoShortcode.ReplaceAllStringFunc(e.Text, func(typed string) string {
			short := quartoShortcode.ReplaceAllString(typed, "{< $1 >}")
			return short + strings.Repeat(filler, len(typed)-len(short))
		})
	}
	return e
}

// guardChunks guards every brace of each chunk, since {{ x }} is R's own syntax there.
func guardChunks(typed string) string {
	var guarded strings.Builder
	copied := 0
	for _, chunk := range findChunks([]byte(typed)) {
		guarded.WriteString(typed[copied:chunk.Start])
		guarded.WriteString(strings.ReplaceAll(typed[chunk.Start:chunk.Stop], "{", guardedBrace))
		copied = chunk.Stop
	}
	return guarded.String() + typed[copied:]
}

// findChunks gives the bytes of each chunk's header and code, in order.
func findChunks(source []byte) (chunks []text.Segment) {
	root := documentParser().Parse(text.NewReader(source))
	_ = ast.Walk(root, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		fenced, isFenced := n.(*ast.FencedCodeBlock)
		if entering && isFenced && fenced.Info != nil && chunkHeader.Match(fenced.Info.Value(source)) {
			chunk := fenced.Info.Segment
			if lines := fenced.Lines(); lines.Len() > 0 {
				chunk.Stop = lines.At(lines.Len() - 1).Stop
			}
			chunks = append(chunks, chunk)
		}
		return ast.WalkContinue, nil
	})
	// goldmark gathers footnotes in one place, so the tree's order is not always the text's.
	slices.SortFunc(chunks, func(a, b text.Segment) int { return a.Start - b.Start })
	return chunks
}

// Unguard gives back the braces that Prepare has guarded.
func Unguard(prepared prose.Sourced) prose.Sourced {
	return prepared.ReplaceAll(guardedBrace, "{").ReplaceAll(filler, "")
}

var (
	chunkHeader = regexp.MustCompile(`^\{([a-zA-Z]\w*)(?:[ ,]+([\w.-]+) *[,}])?`)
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
	case info == "{=latex}" || info == "{=tex}":
		return s.rawTeX(n)
	case strings.HasPrefix(info, "{="):
		s.defineUnprintedIn(s.declaration(n).Text, at)
		s.warn(at, "this block of %s is left out; use Markdown, and put an equation outside any block",
			strings.Trim(info, "{=}"))
		return nil
	case chunk == nil:
		return s.code(n)
	}
	return s.chunk(n, info, chunk[1], chunk[2])
}

// checkCode warns of code that knitr would have replaced by its value.
func (r *reading) checkCode(code string, at fault.Place) {
	if inlineCode.MatchString(code) {
		r.warn(at,
			"`%s` is not run, and is printed as code; write the value, or a live value such as {{fit.NAME.rho}}",
			fault.Brief(strings.Join(strings.Fields(code), " ")))
	}
}

var divLabel = regexp.MustCompile(`#([^\s{}]+)`)

// div leaves out a line of colons. What stands between two is read as if they were not there.
func (s *source) div(n *verbatim) []prose.Block {
	at := s.place(n)
	attributes, _ := s.divFence(n)
	if attributes == "" && s.openDivs > 0 {
		s.openDivs--
		return nil
	}
	s.openDivs++
	if label := divLabel.FindStringSubmatch(attributes); label != nil {
		if label[1] == "refs" {
			return s.markList(n)
		}
		if s.labelFloat(n, canonical(label[1])) {
			return nil
		}
		s.defineUnprinted(at, label[1])
	}
	s.warn(at,
		"::: has no effect, and all that it holds is printed as ordinary text; remove it, or use > for a quotation")
	return nil
}

// divFence gives the attributes of a line of colons, and says whether n is one.
func (s *source) divFence(n ast.Node) (attributes string, ok bool) {
	if v, isVerbatim := n.(*verbatim); !isVerbatim || v.shape != divFence {
		return "", false
	}
	return divPattern.FindStringSubmatch(strings.TrimSpace(s.typedLines(n)[0]))[1], true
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
