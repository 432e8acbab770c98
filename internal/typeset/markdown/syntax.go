package markdown

import (
	"bytes"
	"regexp"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// This file teaches goldmark what pandoc's Markdown adds to CommonMark. What
// each addition looks like is in scan.go, verbatim.go and items.go.

// goldmark tries its parsers in the order of these numbers.
const (
	beforeAllBlocks  = 50
	beforeCodeSpans  = 90
	afterDefinitions = 200 // of links
	afterLists       = 450
	beforeParagraphs = 999
)

var documentParser = sync.OnceValue(func() parser.Parser {
	blocks := append(parser.DefaultBlockParsers(),
		util.Prioritized(verbatimParser{}, beforeAllBlocks),
		util.Prioritized(itemParser{}, afterLists),
		util.Prioritized(extension.NewFootnoteBlockParser(), beforeParagraphs))
	for i, block := range blocks {
		p := block.Value.(parser.BlockParser)
		if bytes.Equal(p.Trigger(), []byte("<")) {
			p = unreadHTMLParser{p}
		}
		blocks[i].Value = keepingProse(p)
	}
	return parser.NewParser(
		parser.WithBlockParsers(blocks...),
		parser.WithInlineParsers(inlineParsers()...),
		parser.WithParagraphTransformers(append(parser.DefaultParagraphTransformers(),
			util.Prioritized(pipeTables{extension.NewTableParagraphTransformer()}, afterDefinitions))...),
		parser.WithASTTransformers(util.Prioritized(extension.NewTableASTTransformer(), 0)))
})

// phraseParser reads text in which nothing starts a block, such as a title or a cell.
var phraseParser = sync.OnceValue(func() parser.Parser {
	return parser.NewParser(
		parser.WithBlockParsers(util.Prioritized(parser.NewParagraphParser(), 0)),
		parser.WithInlineParsers(inlineParsers()...))
})

func inlineParsers() []util.PrioritizedValue {
	return append(parser.DefaultInlineParsers(), util.Prioritized(tokenParser{}, beforeCodeSpans))
}

// unreadHTMLParser opens a block only for HTML whose contents are no Markdown. Between other tags, pandoc reads on.
type unreadHTMLParser struct{ parser.BlockParser }

var unreadHTML = regexp.MustCompile(`^\s*<(?:!--|(?i:script|style|pre|table)\b)`)

func (p unreadHTMLParser) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	if line, _ := r.PeekLine(); !unreadHTML.Match(line) {
		return nil, parser.NoChildren
	}
	return p.BlockParser.Open(parent, r, pc)
}

// token is a piece of inline syntax that CommonMark lacks.
type token struct {
	ast.BaseInline
	role role
	body string // as typed, but citations lack their brackets
	stop int    // the offset at which the body ends
}

type role uint8

const (
	plainText       role = iota // to be read as words, whatever it holds
	inlineMaths                 // $x$ or \(x\)
	displayedMaths              // $$x$$, \[ x \] or \begin{equation}x\end{equation}
	unclosedDisplay             // $$ or \begin{equation}
	attributes                  // {#name .class key=value}
	noteMark                    // [^name]
	inlineNote                  // ^[text]
	mention                     // @key
	citations                   // [@key; @key]
	numberOf                    // \@ref(name)
	labelMark                   // (\#tab:name) or \label{name}
	script                      // ^up^ or ~down~
	address                     // what follows https: or a host's name
	styledSpan                  // [text]{.class}
	command                     // \name[option]{argument}
	definitions                 // \newcommand{\name}{meaning}
	quoteMark                   // the `` of ``TeX'', or the apostrophe of '94
	shortcode                   // {<name>}; see Prepare

	// These are printed as typed, with a warning.
	looseMaths     // $ x $
	unclosedMaths  // \[ at the end of a line
	doubtfulScript // ~5-~10
	struckOut      // ~~text~~
	textReference  // (ref:name)
	exampleNumber  // (@)
	spacedImage    // ![Caption](my map.png)
)

var tokenKind = ast.NewNodeKind("Token")

func (*token) Kind() ast.NodeKind              { return tokenKind }
func (t *token) Dump(source []byte, level int) { ast.DumpHelper(t, source, level, nil, nil) }

// asToken returns n if it is a token with the role, or else nil.
func asToken(n ast.Node, role role) *token {
	if t, ok := n.(*token); ok && t.role == role {
		return t
	}
	return nil
}

type tokenParser struct{}

func (tokenParser) Trigger() []byte { return []byte("$@[{!\\^~(/'`") }

func (tokenParser) Parse(block ast.Node, r text.Reader, _ parser.Context) ast.Node {
	_, here := r.PeekLine()
	end := block.Lines().At(block.Lines().Len() - 1).Stop
	before, rest := r.Source()[:here.Start], r.Source()[here.Start:end]
	if role, length := scan(before, rest); length > 0 {
		return &token{role: role, body: readTo(r, here.Start+length), stop: here.Start + length}
	}
	if rest[0] == '[' {
		return readCitations(r)
	}
	return nil
}

// readTo reads up to an offset of the source, leaving out the margins of lists and quotations.
func readTo(r text.Reader, end int) string {
	var read []byte
	for line, segment := r.PeekLine(); line != nil; line, segment = r.PeekLine() {
		if end <= segment.Stop {
			length := max(0, end-segment.Start) + segment.Padding
			r.Advance(length)
			return string(append(read, line[:length]...))
		}
		read = append(read, line...)
		r.AdvanceLine()
	}
	return string(read)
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
