package markdown

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
)

// This file finds the lines that a displayed equation takes, before any of them is read as a list or a table.

// measureDisplays counts the lines until no display is open, given the closer that the first line leaves awaited.
// Only an environment may hold a blank line.
func measureDisplays(a *ahead, closer string) int {
	length := 1
	for ; closer != ""; length++ {
		line, exists := a.line(length)
		inEnvironment := strings.HasPrefix(closer, `\end`)
		switch {
		case inEnvironment && !exists:
			return 0
		case !inEnvironment && line == "":
			return length
		}
		closer = awaited(closer, line)
	}
	return length
}

var displayOpener = regexp.MustCompile(`(?m)\$\$|\\\[$|` + strings.TrimPrefix(mathsEnvironment.String(), "^"))

// awaited gives the closer of the display that is open after some text, from that of the one open before it.
// Either is empty if none is open.
func awaited(closer, typed string) string {
	for {
		_, rest, closed := strings.Cut(typed, closer)
		if !closed {
			return closer
		}
		opener := displayOpener.FindString(rest)
		switch opener {
		case "":
			return ""
		case `\[`:
			closer = `\]`
		default:
			closer = strings.Replace(opener, `\begin`, `\end`, 1)
		}
		typed = rest[displayOpener.FindStringIndex(rest)[1]:]
	}
}

func opensBracketDisplay(line string) bool {
	leftOpen := strings.HasPrefix(line, `\[`) && !strings.Contains(line, `\]`)
	return line == `\[` || leftOpen && mathsSign.MatchString(line)
}

// inDisplay says whether a paragraph has opened a display that it has yet to close.
func inDisplay(p *ast.Paragraph, source []byte) bool {
	return awaited("", string(p.Lines().Value(source))) != ""
}
