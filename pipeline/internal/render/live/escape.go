package live

import (
	"bytes"
	"regexp"
	"strings"

	"agulhas/internal/typeset/markdown"
)

var (
	// inSingleQuotes matches a line of TOML that ends within 'single quotes'.
	inSingleQuotes = regexp.MustCompile(`^([^"']|"([^"\\]|\\.)*"|'[^']*')*'[^']*$`)
	// openYAMLQuote matches YAML that ends within a value in quotes. Its groups are the two kinds of quote.
	openYAMLQuote = regexp.MustCompile(`[:,\[-]\s*(?:(")(?:[^"\\]|\\.)*|(')(?:[^']|'')*)$`)
	closedYAML    = regexp.MustCompile(`([:,\[-]\s*)(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')([^'])`)
	topYAMLKey    = regexp.MustCompile(`(?m)^[\w-]+:`)
	yamlBlock     = regexp.MustCompile(`^[\w-]+: *[|>]`)
	// Of TOML front matter only these keys are Markdown, and of YAML all but those.
	markdownInTOML = regexp.MustCompile(`^\s*(?:sub)?title\s*=`)
	literalInYAML  = regexp.MustCompile(`^[\s-]*(?:email|correspondence|lang|language):`)

	forDoubleQuotes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
)

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }

// escape keeps text as it is, wherever it is about to be written. The source goes on at an offset.
func (e *expander) escape(text string, next int) string {
	text = strings.ReplaceAll(text, "\n", " ")
	line := e.out[e.start:]
	switch {
	case e.inFront == "---":
		return e.escapeYAML(text)
	case e.inTOML:
		if e.inFront != "" && markdownInTOML.Match(line) {
			text = Markdown(text)
		}
		if inSingleQuotes.Match(line) {
			return strings.ReplaceAll(text, "'", "’")
		}
		return forDoubleQuotes.Replace(text)
	case Markdown(text) != text && e.inCode(next):
		return strings.ReplaceAll(text, "`", "'") // which would end the code
	}
	return Markdown(text)
}

// inCode says whether what is written next is code.
func (e *expander) inCode(next int) bool {
	return markdown.IsCode(string(e.out)+e.ahead(next), len(e.out))
}

// inMaths says whether what is written next is mathematics. A line of TOML is taken by itself.
func (e *expander) inMaths(next int) bool {
	before := e.out
	if e.inTOML {
		before = before[e.start:]
	}
	return markdown.IsMaths(string(before)+`\pi `+e.ahead(next), len(before))
}

// ahead is the rest of the paragraph, which tells if a backtick or a dollar sign is closed. An x stands for each value.
func (e *expander) ahead(next int) string {
	rest, _, _ := strings.Cut(e.src.Text[next:], "\n\n")
	return "x" + tag.ReplaceAllString(rest, "x")
}

func (e *expander) escapeYAML(text string) string {
	isMarkdown := !literalInYAML.Match(e.out[e.start:])
	if isMarkdown {
		text = Markdown(text)
	}
	entry := e.out
	if keys := topYAMLKey.FindAllIndex(entry, -1); keys != nil {
		entry = entry[keys[len(keys)-1][0]:]
	}
	open := openYAMLQuote.FindSubmatch(closedYAML.ReplaceAll(entry, []byte("${1}x$2")))
	switch {
	case yamlBlock.Match(entry) || open == nil && !isMarkdown:
		return text
	case open == nil: // where a colon would make a key
		return strings.ReplaceAll(text, ": ", ":&#32;")
	case open[1] != nil:
		return forDoubleQuotes.Replace(text)
	}
	return strings.ReplaceAll(text, "'", "''")
}
