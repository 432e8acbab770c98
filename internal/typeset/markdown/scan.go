package markdown

import (
	"bytes"
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/util"

	"agulhas/internal/typeset/bibtex"
	"agulhas/internal/typeset/equation"
)

// A key has punctuation only between its letters and digits.
const keyPattern = `[\pL\pN_]+(?:[:./+-][\pL\pN_]+)*`

// attributePattern is one of -, #name, .class, =format and key=value.
const attributePattern = `#[^\s{}]+|\.[A-Za-z][\w-]*|=[a-z]+\d?|` +
	`[A-Za-z][\w.-]*=(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s{}$]+)|-`

var (
	mentionPattern    = regexp.MustCompile(`^@(?:` + citedKey + `)`)
	notePattern       = regexp.MustCompile(`^\[\^[^\s\[\]]+\]`)
	attributesPattern = regexp.MustCompile(
		`^\{ *(?:` + attributePattern + `)(?:\s+(?:` + attributePattern + `))* *\}|^\{(?:- +)?(?:#|width=)[^{}\n]*\}`)
)

// fixedForm is a token that a pattern alone decides.
type fixedForm struct {
	role    role
	pattern *regexp.Regexp
}

// fixedForms lists them by their first byte.
var fixedForms = map[byte][]fixedForm{
	'[': {{noteMark, notePattern}},
	'{': {
		{attributes, attributesPattern},
		{command, bibtex.BracedLetter},
		{shortcode, regexp.MustCompile(`^\{<[^\n]*?>\}`)},
	},
	'~': {{struckOut, regexp.MustCompile(`^~~[^\s~][^~]*~~`)}},
	'!': {{spacedImage, regexp.MustCompile(`^!\[[^\]]*\]\([^\s()<"']+( [^\s()"']+)+\)`)}},
	'\\': {
		{command, bibtex.BracedLetter},
		{numberOf, regexp.MustCompile(`^\\@ref\([^\s()]+\)`)},
		{labelMark, regexp.MustCompile(`^\\label\{[^{}]+\}`)},
	},
	'(': {
		{labelMark, regexp.MustCompile(`^\(\\#(?:fig|tab|tbl|eq):[^\s()]+\)`)},
		{textReference, regexp.MustCompile(`^\(ref:[\w/-]+\)`)},
		{exampleNumber, regexp.MustCompile(`^\(@\)`)},
	},
}

// scan finds the token with which rest starts. Its length is 0 if there is none.
func scan(before, rest []byte) (role, int) {
	for _, form := range fixedForms[rest[0]] {
		if length := len(form.pattern.Find(rest)); length > 0 {
			return form.role, length
		}
	}
	switch rest[0] {
	case '!':
		if notePattern.Match(rest[1:]) {
			return plainText, 1 // an exclamation with a footnote, not an image
		}
	case '\'', '`':
		return quoteMark, scanQuote(before, rest)
	case '$':
		return scanDollars(rest)
	case '\\':
		return scanBackslash(before, rest)
	case '^', '~':
		return scanScript(rest)
	case '/':
		return address, scanAddress(before, rest)
	case '@':
		// After a letter or a digit it is part of an e-mail address.
		if last, _ := utf8.DecodeLastRune(before); !unicode.IsLetter(last) && !unicode.IsDigit(last) {
			return mention, len(mentionPattern.Find(rest))
		}
	case '[':
		if length := enclosed(rest); length > 0 && attributesPattern.Match(rest[length:]) {
			return styledSpan, length + len(attributesPattern.Find(rest[length:]))
		}
	}
	return plainText, 0
}

// farthest bounds the search for a closing bracket, so that many that never close take linear time.
const farthest = 10_000

// enclosed measures the [brackets] or {braces} with which text starts. It gives 0 if they do not close.
func enclosed[S string | []byte](text S) int {
	if len(text) == 0 || text[0] != '[' && text[0] != '{' {
		return 0
	}
	opener, closer := text[0], byte(']')
	if opener == '{' {
		closer = '}'
	}
	depth := 0
	for i := 0; i < min(len(text), farthest); i++ {
		switch text[i] {
		case '\\':
			i++
		case opener:
			depth++
		case closer:
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

var (
	commandName      = regexp.MustCompile(`^\\[a-zA-Z]+`)
	mathsEnvironment = regexp.MustCompile(
		`^\\begin\{((?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|subequations)\*?)\}`)
	definer = regexp.MustCompile(`^\\(?:(?:new|renew|provide)command|g?def|let|DeclareMathOperator)\b`)
)

func scanBackslash(before, rest []byte) (role, int) {
	if bytes.HasPrefix(rest, []byte(`\(`)) {
		length := closedBy(rest, 2, `\)`)
		if length <= len(`\(\)`) || wordy.Match(rest[2:length-2]) && !mathsSign.Match(rest[2:length-2]) {
			return plainText, 0
		}
		return inlineMaths, length
	}
	if bytes.HasPrefix(rest, []byte(`\[`)) {
		return scanBracket(before, rest)
	}
	if begin := mathsEnvironment.FindSubmatch(rest); begin != nil {
		if length := closedBy(rest, len(begin[0]), `\end{`+string(begin[1])+`}`); length > 0 {
			return displayedMaths, length
		}
		return unclosedDisplay, len(begin[0])
	}
	if definer.Match(rest) {
		tex := string(rest[:min(len(rest), farthest)])
		if after, err := new(equation.Macros).Define(tex); err == nil {
			return definitions, len(bytes.TrimSpace(rest[:len(tex)-len(after)]))
		}
	}
	length := len(commandName.Find(rest))
	if length > 0 && bytes.HasPrefix(rest[length:], []byte("*{")) {
		length++
	}
	for length > 0 && enclosed(rest[length:]) > 0 && !notePattern.Match(rest[length:]) {
		length += enclosed(rest[length:])
	}
	return command, length
}

// tail is as much of what came before as a token can depend on.
func tail(before []byte) []byte {
	const longest = 80
	return before[max(0, len(before)-longest):]
}

var scripts = map[byte]*regexp.Regexp{
	'^': regexp.MustCompile(`^\^(?:\\.|[^\s\xa0\\^])*(?:\\.|[^\s\xa0\\^\[])\^`),
	'~': regexp.MustCompile(`^~(?:\\[^a-zA-Z]|[^\s\xa0\\~])+~`),
}

// scanScript follows pandoc: a script holds no blank unless that is escaped.
func scanScript(rest []byte) (role, int) {
	if bytes.HasPrefix(rest, []byte("^[")) {
		if length := 1 + enclosed(rest[1:]); length > 1 && len(scripts['^'].Find(rest)) != length+1 {
			return inlineNote, length
		}
	}
	length := len(scripts[rest[0]].Find(rest))
	if length > 0 && length < len(rest) && util.IsNumeric(rest[1]) && util.IsNumeric(rest[length]) {
		return doubtfulScript, length
	}
	return script, length
}

var (
	// addressStart is a scheme, a host or a DOI's prefix.
	addressStart = regexp.MustCompile(`(?:\pL:|\bwww\.[\w.-]+|\.(?:org|com|gov|edu|net)|\b10\.\d{4,})$`)
	addressRest  = regexp.MustCompile("^(?:\\\\[^\\sa-zA-Z]|\\([^\\s()]*\\)|[^\\s\\\\<>\"“”`^|()\\[\\]{}])+")
)

// scanAddress measures an address from its first slash, without the punctuation that follows it.
func scanAddress(before, rest []byte) int {
	afterScheme := bytes.HasSuffix(before, []byte(":")) // where, and only where, two slashes belong
	if !addressStart.Match(tail(before)) || afterScheme != bytes.HasPrefix(rest, []byte("//")) {
		return 0
	}
	whole := addressRest.Find(rest)
	length := len(bytes.TrimRight(whole, ".,;:!?*_'"))
	if length < len(whole) && whole[length-1] == '\\' {
		length++
	}
	return length
}
