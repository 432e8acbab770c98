package markdown

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// This file gives the parts of a source with their origins in the text that Read was given.

// segment is as a segment's Value.
func (s *source) segment(at text.Segment) prose.Sourced {
	typed := s.typed.Slice(at.Start, at.Stop)
	if at.Padding > 0 {
		return prose.Join(prose.Unsourced(strings.Repeat(" ", at.Padding)), typed)
	}
	return typed
}

func (s *source) segments(all *text.Segments) prose.Sourced {
	var parts []prose.Sourced
	for _, at := range all.Sliced(0, all.Len()) {
		parts = append(parts, s.segment(at))
	}
	return prose.Join(parts...)
}

// sourcedLines gives a block's lines without their trailing blanks.
func (s *source) sourcedLines(n ast.Node) (lines []prose.Sourced) {
	for _, line := range n.Lines().Sliced(0, n.Lines().Len()) {
		lines = append(lines, s.segment(line).TrimRight(" \t\n"))
	}
	return lines
}

// lineEnd is the first end of a line from an offset on.
func (s *source) lineEnd(from int) prose.Sourced {
	i, _ := slices.BinarySearch(s.newlines, from)
	if i == len(s.newlines) {
		return prose.Sourced{}
	}
	return s.typed.Slice(s.newlines[i], s.newlines[i]+1)
}

// body is a token's body. That lacks the margins of lists and quotations, so each line is counted from its end.
func (s *source) body(t *token) prose.Sourced {
	var parts []prose.Sourced
	end := t.stop
	for _, line := range slices.Backward(strings.SplitAfter(t.body, "\n")) {
		start := bytes.LastIndexByte(s.bytes[:max(0, end-1)], '\n') + 1
		if line == "" {
			continue
		}
		parts = append(parts, s.typed.Slice(max(start, end-len(line)), end).As(line))
		end = start
	}
	slices.Reverse(parts)
	return prose.Join(parts...)
}

// literal is text with no markup read in it.
func literal(typed prose.Sourced, face prose.Face, at fault.Place) prose.Text {
	if typed.Text == "" {
		return nil
	}
	span := &prose.Span{Face: face, Place: at}
	span.Set(typed.Composed())
	return prose.Text{span}
}

var escapeOrEntity = regexp.MustCompile(`\\[[:punct:]]|` + entities.String())

// unescape is unescaped, with origins.
func unescape(typed prose.Sourced) prose.Sourced {
	return typed.Rewrite(escapeOrEntity, func(match prose.Sourced) prose.Sourced {
		return match.As(unescaped(match.Text))
	})
}

// frontPhrase converts a value of the front matter that is Markdown.
func (r *reading) frontPhrase(value string, at fault.Place) prose.Text {
	return r.sourcedPhrase(r.inFront(value, at), at)
}

// frontLiteral converts a value of the front matter that is not.
func (r *reading) frontLiteral(value string, at fault.Place) prose.Text {
	return literal(r.inFront(value, at), 0, at)
}

var (
	frontKey = regexp.MustCompile(`^[ \t-]*[\w-]+[ \t]*[=:]`)
	valueEnd = regexp.MustCompile(`^[ \t]*(?:["',\]}#\n]|$)`)
	// stringEscape is one in double quotes. That of a line's end takes the next line's indent too.
	stringEscape = regexp.MustCompile(`^\\(?:x\w{2}|u\w{4}|U\w{8}|[ \t]*\n\s*|.)`)
)

// inFront gives its origins to a value of the front matter. The readers of TOML and YAML tell only its line, so it is
// the first whole value from there on that reads so. One that was put together from several has no origins.
func (r *reading) inFront(value string, at fault.Place) prose.Sourced {
	typed := r.header.typed
	start := 0
	for i, newline := range r.header.newlines {
		if r.header.excerpt.Place(i+1).Line < at.Line {
			start = newline + 1
		}
	}
	start += len(frontKey.FindString(typed.Text[start:]))
	for ; value != "" && start < len(typed.Text); start++ {
		if start > 0 && !strings.ContainsRune(" \t\n\"'[,", rune(typed.Text[start-1])) {
			continue
		}
		for _, escapes := range []bool{false, true} {
			if read, ok := readsAs(typed.From(start), value, escapes); ok {
				return read
			}
		}
	}
	return prose.Unsourced(value)
}

// readsAs follows a value through the string of TOML or YAML with which typed starts, if that is the value.
func readsAs(typed prose.Sourced, value string, escapes bool) (prose.Sourced, bool) {
	var parts []prose.Sourced
	for value != "" {
		_, size := utf8.DecodeRuneInString(value)
		length := size // as it is typed
		switch rest := typed.Text; {
		case escapes && stringEscape.MatchString(rest):
			escape := stringEscape.FindString(rest)
			length = len(escape)
			if strings.Contains(escape, "\n") {
				size = 0
			}
		case strings.HasPrefix(rest, "''") && value[0] == '\'' && !strings.HasPrefix(value, "''"):
			length = 2
		case strings.HasPrefix(rest, value[:size]):
		case rest == "" || parts == nil || !util.IsSpace(rest[0]):
			return prose.Sourced{}, false
		case util.IsSpace(value[0]): // a line's end that is folded
		default: // an indent
			size, length = 0, 1
		}
		parts = append(parts, typed.Slice(0, length).As(value[:size]))
		typed, value = typed.From(length), value[size:]
	}
	return prose.Join(parts...), valueEnd.MatchString(typed.Text)
}

// IsCode says whether the byte at an offset of some Markdown is in code or in an <address>, where nothing is escaped.
func IsCode(markdown string, offset int) (isCode bool) {
	if checkNesting(fault.Excerpt{Text: markdown}) != nil {
		return false
	}
	source := []byte(markdown)
	holds := func(at text.Segment) bool { return at.Start <= offset && offset < at.Stop }
	_ = ast.Walk(documentParser().Parse(text.NewReader(source)), func(n ast.Node, _ bool) (ast.WalkStatus, error) {
		switch n := n.(type) {
		case *ast.Text:
			isCode = isCode || n.Parent().Kind() == ast.KindCodeSpan && holds(n.Segment)
		case *ast.AutoLink:
			isCode = isCode || holds(text.NewSegment(n.Pos(), n.Pos()+1+len(n.Label(source))))
		case *ast.CodeBlock, *ast.FencedCodeBlock:
			isCode = isCode || slices.ContainsFunc(n.Lines().Sliced(0, n.Lines().Len()), holds)
		}
		return ast.WalkContinue, nil
	})
	return isCode
}

// IsMaths says whether the byte at an offset of some Markdown is in mathematics.
func IsMaths(markdown string, offset int) (isMaths bool) {
	if checkNesting(fault.Excerpt{Text: markdown}) != nil {
		return false
	}
	_ = ast.Walk(documentParser().Parse(text.NewReader([]byte(markdown))), func(n ast.Node, _ bool) (ast.WalkStatus, error) {
		if t, ok := n.(*token); ok && t.Pos() <= offset && offset < t.Pos()+len(t.body) {
			isMaths = t.role == inlineMaths || t.role == displayedMaths || t.role == looseMaths ||
				offset > t.Pos() && IsMaths(t.body[1:], offset-t.Pos()-1) // as in a footnote
		}
		return ast.WalkContinue, nil
	})
	return isMaths
}
