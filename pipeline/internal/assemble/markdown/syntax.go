package markdown

import (
	"bytes"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// This file teaches goldmark what documents add to Markdown.

var documentParser = sync.OnceValue(func() parser.Parser {
	return parser.NewParser(
		parser.WithBlockParsers(append(parser.DefaultBlockParsers(),
			util.Prioritized(displayParser{}, 50), util.Prioritized(extension.NewFootnoteBlockParser(), 999))...),
		parser.WithInlineParsers(inlineParsers()...),
		parser.WithParagraphTransformers(append(parser.DefaultParagraphTransformers(),
			util.Prioritized(extension.NewTableParagraphTransformer(), 200))...),
		parser.WithASTTransformers(util.Prioritized(extension.NewTableASTTransformer(), 0)))
})

// phraseParser reads text in which nothing starts a block, such as a title or a cell.
var phraseParser = sync.OnceValue(func() parser.Parser {
	return parser.NewParser(
		parser.WithBlockParsers(util.Prioritized(parser.NewParagraphParser(), 0)),
		parser.WithInlineParsers(inlineParsers()...))
})

func inlineParsers() []util.PrioritizedValue {
	return append(parser.DefaultInlineParsers(), util.Prioritized(tokenParser{}, 150))
}

// token is a piece of our own inline syntax.
type token struct {
	ast.BaseInline
	role role
	body string
}

type role uint8

const (
	inlineMaths     role = iota // $body$
	displayedMaths              // $$body$$
	unclosedDisplay             // $$
	attributes                  // {body}
	noteMark                    // [^body]
	mention                     // @body
	citations                   // [body]
)

var tokenKind = ast.NewNodeKind("Token")

func (*token) Kind() ast.NodeKind              { return tokenKind }
func (t *token) Dump(source []byte, level int) { ast.DumpHelper(t, source, level, nil, nil) }

// A key has punctuation only between its letters and digits.
const keyPattern = `[\pL\pN_]+(?:[:./+-][\pL\pN_]+)*`

var (
	mentionPattern    = regexp.MustCompile(`^@(` + keyPattern + `)`)
	notePattern       = regexp.MustCompile(`^\[\^([^\s\[\]]+)\]`)
	attributesPattern = regexp.MustCompile(`^\{(-|(?:- +)?(?:#|width=)[^{}\n]*)\}`)
)

type tokenParser struct{}

func (tokenParser) Trigger() []byte { return []byte("$@[{!") }

func (tokenParser) Parse(_ ast.Node, r text.Reader, _ parser.Context) ast.Node {
	line, segment := r.PeekLine()
	switch line[0] {
	case '!':
		if !notePattern.Match(line[1:]) {
			return nil
		}
		r.Advance(1) // an exclamation with a footnote, not an image
		return ast.NewTextSegment(segment.WithStop(segment.Start + 1))
	case '$':
		return readMaths(r)
	case '{':
		return readPattern(r, attributesPattern, attributes)
	case '@':
		if before := r.PrecendingCharacter(); unicode.IsLetter(before) || unicode.IsDigit(before) {
			return nil // an e-mail address
		}
		return readPattern(r, mentionPattern, mention)
	}
	if note := readPattern(r, notePattern, noteMark); note != nil {
		return note
	}
	return readCitations(r)
}

func readPattern(r text.Reader, pattern *regexp.Regexp, role role) ast.Node {
	line, _ := r.PeekLine()
	match := pattern.FindSubmatch(line)
	if match == nil {
		return nil
	}
	r.Advance(len(match[0]))
	return &token{role: role, body: string(match[1])}
}

// readUntil reads over line ends to the first unescaped one of the stops. It
// returns what came before, and the rest of that line; nil if there is no stop.
func readUntil(r text.Reader, stops string) (body string, rest []byte) {
	var read []byte
	for line, _ := r.PeekLine(); line != nil; line, _ = r.PeekLine() {
		for i := 0; i < len(line); i++ {
			if line[i] == '\\' {
				i++
			} else if strings.IndexByte(stops, line[i]) >= 0 {
				r.Advance(i)
				return string(append(read, line[:i]...)), line[i:]
			}
		}
		read = append(read, line...)
		r.AdvanceLine()
	}
	return "", nil
}

var displayFence = []byte("$$")

// readMaths follows pandoc: inline maths has no blank just inside its dollar
// signs and no digit just after them, so that prices stay text.
func readMaths(r text.Reader) ast.Node {
	if line, _ := r.PeekLine(); bytes.HasPrefix(line, displayFence) {
		r.Advance(2)
		tex, rest := readUntil(r, "$")
		if !bytes.HasPrefix(rest, displayFence) {
			return &token{role: unclosedDisplay}
		}
		r.Advance(2)
		return &token{role: displayedMaths, body: tex}
	}
	r.Advance(1)
	tex, rest := readUntil(r, "$")
	if tex == "" || util.IsSpace(tex[0]) || util.IsSpace(tex[len(tex)-1]) || len(rest) > 1 && util.IsNumeric(rest[1]) {
		return nil
	}
	r.Advance(1)
	return &token{role: inlineMaths, body: tex}
}

// displayParser keeps the lines of a displayed equation in one block, so that
// one that starts with + or - does not open a list.
type displayParser struct{}

func (displayParser) Trigger() []byte             { return []byte("$") }
func (displayParser) CanInterruptParagraph() bool { return true }
func (displayParser) CanAcceptIndentedLine() bool { return false }

func (displayParser) Open(_ ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, segment := r.PeekLine()
	if !bytes.HasPrefix(bytes.TrimSpace(line), displayFence) || bytes.Count(line, displayFence) > 1 {
		return nil, parser.NoChildren
	}
	if open, ok := pc.LastOpenedBlock().Node.(*ast.Paragraph); ok && bytes.Count(open.Lines().Value(r.Source()), displayFence)%2 == 1 {
		return nil, parser.NoChildren // this line closes a display that the paragraph opened
	}
	block := ast.NewTextBlock()
	block.Lines().Append(segment)
	r.AdvanceToEOL()
	return block, parser.NoChildren
}

func (displayParser) Continue(block ast.Node, r text.Reader, _ parser.Context) parser.State {
	line, segment := r.PeekLine()
	if util.IsBlank(line) {
		return parser.Close
	}
	block.Lines().Append(segment)
	r.AdvanceToEOL()
	if bytes.Contains(line, displayFence) {
		return parser.Close
	}
	return parser.Continue | parser.NoChildren
}

func (displayParser) Close(ast.Node, text.Reader, parser.Context) {}
