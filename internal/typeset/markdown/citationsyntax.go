package markdown

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// citedKey is a key as pandoc reads it. Any other stands in braces.
const citedKey = `[\pL\pN_]+(?:[:./+&#%?-][\pL\pN_]+)*|\{[^{}\[\];\n]+\}`

var (
	wholeKey = regexp.MustCompile(`^(?:` + citedKey + `)$`)
	lastKey  = regexp.MustCompile(`(?:^|[^\pL\pN\\])@(?:` + citedKey + `)\s*$`)
	// citationPattern finds a key in brackets, and its minus sign.
	citationPattern = regexp.MustCompile(`(?:^|[\s(,;])(-?)@(` + citedKey + `)`)
)

// readCitations reads brackets that follow a key, or that have a key between every two semicolons.
func readCitations(r text.Reader) ast.Node {
	const longestKey = 200
	_, here := r.PeekLine()
	before := r.Source()[max(0, here.Start-longestKey):here.Start]
	r.Advance(1)
	list, rest := readUntil(r, "[]")
	if rest == nil || rest[0] == '[' || strings.Trim(list, " \n;,") == "" {
		return nil
	}
	// Brackets before a parenthesis are a link's, unless that is a panel's letter.
	if bytes.HasPrefix(rest, []byte("](")) && !strings.HasPrefix(list, "-@") {
		return nil
	}
	isLocator := !bytes.HasPrefix(rest, []byte("][")) && lastKey.Match(before)
	if !isLocator && !isCitationList(list) {
		return nil
	}
	_, closer := r.Position()
	r.Advance(1)
	return &token{role: citations, body: list, stop: closer.Start}
}

func isCitationList(list string) bool {
	parts := strings.TrimRight(anyEntity.ReplaceAllString(list, ""), " \n;")
	for part := range strings.SplitSeq(parts, ";") {
		if !citationPattern.MatchString(part) {
			return false
		}
	}
	return true
}
