package markdown

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// This file decides what a line such as "- September" is, straight under a line of a paragraph.
// To CommonMark it always starts a list, and to pandoc never. Here the lines around it decide.

// verdict is how such a line is read.
type verdict struct {
	isProse bool
	doubt   string // a warning, if the other reading is likely too
}

var (
	asBlock = verdict{}
	asProse = verdict{isProse: true}

	doubtfulList = verdict{doubt: "this line starts a list, but may go on with the sentence above; " +
		"put a blank line before a list, or else join the two lines"}
	doubtfulQuotation = verdict{doubt: "this line starts a quotation, so its > is not printed; " +
		`put a blank line before a quotation, or else write \>`}
	doubtfulSign = verdict{isProse: true, doubt: "this > is printed, as part of the sentence above; " +
		`put a blank line before a quotation, or else write \>`}
)

// doubt is a warning about the line at an offset of the source.
type doubt struct {
	offset  int
	warning string
}

var doubtsKey = parser.NewContextKey()

func doubtsIn(pc parser.Context) []doubt {
	doubts, _ := pc.Get(doubtsKey).([]doubt)
	return doubts
}

// proseKeeper opens a list, a quotation or a heading, unless its marker is only where a sentence was wrapped.
type proseKeeper struct {
	parser.BlockParser
	judge func(open *ast.Paragraph, parent ast.Node, a *ahead, source []byte) verdict
}

func (p proseKeeper) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	if open, interrupts := pc.LastOpenedBlock().Node.(*ast.Paragraph); interrupts && open.Lines().Len() > 0 {
		v := p.judge(open, parent, lookAhead(r), r.Source())
		if v.doubt != "" {
			_, segment := r.PeekLine()
			pc.Set(doubtsKey, append(doubtsIn(pc), doubt{segment.Start, v.doubt}))
		}
		if v.isProse {
			return nil, parser.NoChildren
		}
	}
	return p.BlockParser.Open(parent, r, pc)
}

// keepingProse wraps those of goldmark's parsers whose markers are also found in sentences.
func keepingProse(p parser.BlockParser) parser.BlockParser {
	switch {
	case p == parser.NewListParser():
		return proseKeeper{p, judgeList}
	case p == parser.NewBlockquoteParser():
		return proseKeeper{p, judgeQuotation}
	case bytes.Equal(p.Trigger(), []byte("#")):
		return proseKeeper{p, judgeHeading}
	}
	return p
}

var (
	// finishedLine ends with a stop, a line break, a display, a label or a row of a table,
	// or is all bold, an image, a tag, the definition of a link or the end of the front matter.
	finishedLine = regexp.MustCompile(`[.:!?…][*_"'”’)\]]*(?:\^?\[[^\]]*\]|\s*<!--.*-->)*\s*$|` +
		`(?:  |\\|<br ?/?>)$|(?:\$\$|\||\{[#-][^{}]*\})\s*$|` +
		`^\s*(?:\*\*[^*]+\*\*|__[^_]+__|!\[.*|<[^<>]+>|\[[^\]]+\]:.*|\+\+\+)\s*$`)
	abbreviation = regexp.MustCompile(`(?i)\b(?:e\.g|i\.e|al|cf|vs|ca|approx|figs?|eqn?s?|no|pp?)\.$`)
	// shortTitle is a word or two that may name the list under them.
	shortTitle = regexp.MustCompile(`^\s*[*_]?\p{Lu}\pL+(?: \pL{4,})?[*_]?\s*$`)
)

func lastLine(p *ast.Paragraph, source []byte) string {
	last := p.Lines().At(p.Lines().Len() - 1)
	return strings.TrimRight(string(last.Value(source)), "\n")
}

// inMidSentence says whether a paragraph has stopped where its sentence cannot.
func inMidSentence(p *ast.Paragraph, source []byte) bool {
	last := lastLine(p, source)
	isRule := func(line text.Segment) bool { return tableRule.Match(line.Value(source)) }
	isTable := strings.Contains(last, "|") && slices.ContainsFunc(p.Lines().Sliced(0, p.Lines().Len()), isRule)
	return !isTable && (abbreviation.MatchString(last) || !finishedLine.MatchString(last))
}

func inList(n ast.Node) bool {
	for ; n != nil; n = n.Parent() {
		if i, isItem := n.(*item); isItem && !i.colon || n.Kind() == ast.KindListItem {
			return true
		}
	}
	return false
}

// listMarker's group is the item's number, if it has one.
var listMarker = regexp.MustCompile(`^\s*(?:[-+*]|(\d{1,9})[.)])[ \t]+\S`)

func judgeList(open *ast.Paragraph, parent ast.Node, a *ahead, source []byte) verdict {
	marker := listMarker.FindStringSubmatch(a.at(0))
	if marker == nil || !inMidSentence(open, source) {
		return asBlock
	}
	number := marker[1]
	switch {
	case inDisplay(open, source):
		return asProse
	case inList(open): // where pandoc too needs no blank line
		return asBlock
	case number != "" && number != "1" && open.Parent() == parent:
		return asProse // to CommonMark too
	}
	found, wrapped := nextItem(a)
	switch {
	case found && !wrapped:
		return asBlock
	case found && number != "":
		return asBlock // sentences seldom wrap before one number and then another
	case found, open.Lines().Len() == 1 && shortTitle.MatchString(lastLine(open, source)):
		return doubtfulList
	}
	return asProse
}

// nextItem looks for a second item of the list that the first line would start.
// Wrapped says that lines at the margin come before it, as they would in a paragraph.
func nextItem(a *ahead) (found, wrapped bool) {
	const mostLines = 40 // of one item
	first := a.at(0)
	for i := 1; i <= mostLines; i++ {
		line := a.at(i)
		indented := indentOf(line) > indentOf(first)
		switch {
		case line == "":
		case listMarker.MatchString(line) && (indented || markerSign(line) == markerSign(first)):
			// After a blank line, a 1. starts a list of its own.
			startsAnew := a.at(i-1) == "" && listMarker.FindStringSubmatch(line)[1] == "1"
			return !startsAnew, wrapped
		case indented:
		case a.at(i-1) == "":
			return false, wrapped
		default:
			wrapped = true
		}
	}
	return false, wrapped
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

// markerSign is an item's bullet, or what follows its number.
func markerSign(line string) byte { return strings.TrimLeft(line, " \t0123456789")[0] }

var (
	comparison   = regexp.MustCompile(`^\s*>(?:=|\s*[-−~$.]?\d)`)
	quotedSpeech = regexp.MustCompile(`^\s*>[\s>]*[*_]*(?:["“'‘]|\p{Lu}\p{Ll}* )`)
)

func judgeQuotation(open *ast.Paragraph, _ ast.Node, a *ahead, source []byte) verdict {
	line := a.at(0)
	opens := func(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), ">") }
	compares := comparison.MatchString(line)
	unfinished := inMidSentence(open, source)
	goesOn := opens(a.at(1))
	switch {
	case !opens(line):
		return asBlock
	case unfinished && inDisplay(open, source), unfinished && compares && !goesOn:
		return asProse
	case compares:
		return doubtfulQuotation
	case !unfinished || goesOn:
		return asBlock
	case quotedSpeech.MatchString(line):
		return doubtfulSign
	}
	return asProse
}

// numberSign is a # that stands for the word "number".
var numberSign = regexp.MustCompile(`^\s*# (?:of|per|at|in) `)

func judgeHeading(open *ast.Paragraph, _ ast.Node, a *ahead, source []byte) verdict {
	return verdict{isProse: numberSign.MatchString(a.at(0)) && inMidSentence(open, source)}
}
