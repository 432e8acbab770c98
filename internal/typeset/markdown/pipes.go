package markdown

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// pipeTables finds tables as goldmark does, but for a row with too many bars:
// there, as in pandoc, those in mathematics and code part no cells.
type pipeTables struct{ parser.ParagraphTransformer }

var (
	maskedSource = parser.NewContextKey()
	mathsOrCode  = regexp.MustCompile("\\\\.|`[^`]+`|\\$[^\\s$](?:[^$]*[^\\s$])?\\$")
)

func (p pipeTables) Transform(n *ast.Paragraph, r text.Reader, pc parser.Context) {
	lines := n.Lines().Sliced(0, n.Lines().Len())
	rule := slices.IndexFunc(lines, func(line text.Segment) bool { return tableRule.Match(line.Value(r.Source())) })
	if rule > 0 {
		masked := pc.ComputeIfAbsent(maskedSource, func() any { return bytes.Clone(r.Source()) }).([]byte)
		columns := countCells(lines[rule].Value(masked))
		for _, line := range lines[rule-1:] {
			if row := masked[line.Start:line.Stop]; countCells(row) > columns {
				copy(row, mathsOrCode.ReplaceAllFunc(row, maskBars))
			}
		}
		r = text.NewReader(masked)
	}
	p.ParagraphTransformer.Transform(n, r, pc)
}

func countCells(row []byte) int {
	row = bytes.Trim(row, " \t\n|")
	return 1 + bytes.Count(row, []byte("|")) - bytes.Count(row, []byte(`\|`))
}

func maskBars(typed []byte) []byte {
	if bytes.Contains(typed, []byte(`\|`)) && typed[0] != '$' {
		return typed // goldmark has yet to take out the backslash
	}
	return bytes.ReplaceAll(typed, []byte("|"), []byte("x"))
}
