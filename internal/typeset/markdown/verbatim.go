package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// verbatim is lines that belong together, whatever each would mean alone: a
// line of an equation may start with +, and one of a table with ---.
type verbatim struct {
	ast.BaseBlock
	shape  shape
	length int // in lines
}

type shape uint8

const (
	runningText  shape = iota // a displayed equation or a page break, read as a paragraph is
	gridTable                 // +---+---+
	spacedTable               // columns over or under --- ---
	lineBlock                 // | lines that stay apart
	divFence                  // :::
	texFloat                  // \begin{table} … \end{table}
	yamlMetadata              // front matter that is not at the front
)

var verbatimKind = ast.NewNodeKind("Verbatim")

func (*verbatim) Kind() ast.NodeKind              { return verbatimKind }
func (v *verbatim) IsRaw() bool                   { return v.shape != runningText }
func (v *verbatim) Dump(source []byte, level int) { ast.DumpHelper(v, source, level, nil, nil) }

// ahead gives the lines from one on, without the margin of the list or quotation that holds them.
type ahead struct {
	unread []byte
	margin int
	lines  []string
}

// lookAhead starts at what is left of the reader's line.
func lookAhead(r text.Reader) *ahead {
	line, segment := r.PeekLine()
	source := r.Source()
	return &ahead{
		lines:  []string{strings.TrimRight(string(line), " \t\n")},
		unread: source[segment.Stop:],
		margin: segment.Start - (bytes.LastIndexByte(source[:segment.Start], '\n') + 1),
	}
}

// line gives line i without its trailing blanks, and says whether there is one.
func (a *ahead) line(i int) (string, bool) {
	const mostLines = 2000 // so that many blocks that never close take linear time
	for len(a.lines) <= min(i, mostLines) && len(a.unread) > 0 {
		line, unread, _ := bytes.Cut(a.unread, []byte("\n"))
		margin := min(a.margin, len(line)-len(bytes.TrimLeft(line, " \t>")))
		if margin < min(a.margin, len(line)) && line[0] != '\t' {
			break
		}
		a.lines = append(a.lines, strings.TrimRight(string(line[margin:]), " \t"))
		a.unread = unread
	}
	if i >= len(a.lines) {
		return "", false
	}
	return a.lines[i], true
}

// at gives line i. Beyond the last, lines are blank.
func (a *ahead) at(i int) string {
	line, _ := a.line(i)
	return line
}

// find gives the first line, from one on, that is wanted; or else -1.
func (a *ahead) find(from int, wanted func(line string) bool) int {
	for i := from; ; i++ {
		line, ok := a.line(i)
		if !ok {
			return -1
		}
		if wanted(line) {
			return i
		}
	}
}

// run counts the lines up to the first, from one on, that is blank or does not belong.
func (a *ahead) run(from int, belongs func(line string) bool) int {
	for a.at(from) != "" && belongs(a.at(from)) {
		from++
	}
	return from
}

func holding(text string) func(string) bool {
	return func(line string) bool { return strings.Contains(line, text) }
}

var (
	divPattern       = regexp.MustCompile(`^:{3,}\s*(\{.*\}|[^\s:]+)?\s*:*$`)
	pageBreakPattern = regexp.MustCompile(`^\\(?:newpage|clearpage|cleardoublepage|pagebreak)(?:\{\}|\[\d\])?$`)
	floatEnvironment = regexp.MustCompile(
		`^\\begin\{((?:sideways)?(?:table|figure)\*?|tabular[x*]?|longtable|tikzpicture|comment)\}`)
	yamlKey = regexp.MustCompile(`^[a-z][\w-]*:(?: |$)`)
)

// measureInterruption finds a block that needs no blank line before it.
func measureInterruption(a *ahead) (shape, int) {
	first := strings.TrimSpace(a.at(0))
	if begin := floatEnvironment.FindStringSubmatch(first); begin != nil {
		return texFloat, 1 + a.find(0, holding(`\end{`+begin[1]+`}`))
	}
	switch {
	case divPattern.MatchString(first) && !tableRule.MatchString(a.at(1)):
		return divFence, 1
	case pageBreakPattern.MatchString(first) || first == "{< pagebreak >}":
		return runningText, 1
	case mathsEnvironment.MatchString(first), strings.HasPrefix(first, "$$") && awaited("", first) != "":
		return runningText, measureDisplays(a, awaited("", first))
	case opensBracketDisplay(first):
		return runningText, measureDisplays(a, `\]`)
	}
	return runningText, 0
}

// measure finds a block that starts where a paragraph could. Its length is 0 if there is none.
func measure(a *ahead) (shape, int) {
	first := a.at(0)
	switch {
	case gridRule.MatchString(first) && strings.HasPrefix(strings.TrimSpace(a.at(1)), "|"):
		return gridTable, a.run(1, gridLine.MatchString)
	case first == "---" && yamlKey.MatchString(a.at(1)):
		return yamlMetadata, 1 + a.find(1, isYAMLEnd)
	case strings.HasPrefix(first, "| "):
		length := a.run(0, func(line string) bool {
			return strings.LastIndex(line, "|") == 0 && !tableRule.MatchString(line)
		})
		if a.at(length) == "" {
			return lineBlock, length
		}
	}
	return spacedTable, measureSpacedTable(a)
}

type verbatimParser struct{}

// Trigger gives every byte, since the header of a table may start with any.
func (verbatimParser) Trigger() []byte {
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	return all
}

func (verbatimParser) CanInterruptParagraph() bool                 { return true }
func (verbatimParser) CanAcceptIndentedLine() bool                 { return true }
func (verbatimParser) Close(ast.Node, text.Reader, parser.Context) {}

func (verbatimParser) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, segment := r.PeekLine()
	source := r.Source()
	open, interrupts := pc.LastOpenedBlock().Node.(*ast.Paragraph)
	typed := bytes.TrimSpace(line)
	if len(typed) == 0 || parent.Kind() == ast.KindList || interrupts && !bytes.ContainsAny(typed[:1], `\$:{`) {
		return nil, parser.NoChildren
	}
	a := lookAhead(r)
	block := new(verbatim)
	indent, _ := util.IndentWidth(line, r.LineOffset())
	indented := indent >= tabWidth
	switch {
	case indented && !interrupts && !isRule(a.at(0)):
		block.shape, block.length = spacedTable, measureSpacedTable(a) // its first heading stands to the right
	case !indented:
		block.shape, block.length = measureInterruption(a)
		if block.length == 0 && !interrupts {
			block.shape, block.length = measure(a)
		}
	}
	if block.length == 0 || interrupts && inDisplay(open, source) {
		return nil, parser.NoChildren
	}
	block.Lines().Append(segment)
	r.AdvanceToEOL()
	return block, parser.NoChildren
}

func (verbatimParser) Continue(block ast.Node, r text.Reader, _ parser.Context) parser.State {
	if block.Lines().Len() == block.(*verbatim).length {
		return parser.Close
	}
	_, segment := r.PeekLine()
	block.Lines().Append(segment)
	r.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}
