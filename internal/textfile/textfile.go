// Package textfile turns text, however an editor saved it, into UTF-8 with LF line ends.
// golang.org/x/text does the decoding; this package chooses the encoding, and says when that was a guess.
package textfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"agulhas/internal/fault"
)

// Text is a decoded file.
type Text struct {
	Content  string
	Encoding string // such as "UTF-8"
	// Warning is set when nothing in the file names its code page, so that
	// Windows-1252 was assumed. It shows the first word that depends on that.
	Warning string
}

// Decode decodes a file in the named encoding or, if that is empty, in the one
// that its bytes suggest. A byte-order mark overrules the name.
func Decode(name, raw, encodingName string) (Text, error) {
	form, err := formOf(raw, encodingName)
	if err != nil {
		return Text{}, fault.Place{File: name}.Errorf("%w", err)
	}
	content := raw
	if form.decoding != nil {
		content, err = form.decoding.NewDecoder().String(raw)
		if err != nil {
			return Text{}, fault.Place{File: name}.Errorf("is not %s text: %w", form.name, err)
		}
	}
	content = tidy(content)
	if strings.IndexByte(content, 0) >= 0 {
		return Text{}, fault.Place{File: name}.Errorf("is not a text file; save it as UTF-8 text")
	}
	if form.decoding != nil || !utf8.ValidString(content) {
		if at := strings.IndexRune(content, utf8.RuneError); at >= 0 {
			const remedy = "retype the accented letters of this line and save the file as UTF-8"
			return Text{}, placeOf(name, content, at).Errorf("has bytes that are not %s; %s", form.name, remedy)
		}
	}
	text := Text{Content: content, Encoding: form.name}
	if at := firstAccent(content, form); at >= 0 {
		const warning = "%s: not UTF-8, so read as %s, which gives %q; if that is wrong, save the file as UTF-8"
		text.Warning = fmt.Sprintf(warning, placeOf(name, content, at), form.name, wordAt(content, at))
	}
	return text, nil
}

// form is a way of storing text.
type form struct {
	name     string
	decoding encoding.Encoding // nil for UTF-8
	assumed  bool
}

func formOf(raw, encodingName string) (form, error) {
	if f, found := marked(raw); found {
		return f, nil
	}
	if encodingName != "" {
		return named(encodingName)
	}
	return guessed(raw), nil
}

// marked knows a file by its byte-order mark.
func marked(raw string) (form, bool) {
	switch {
	case strings.HasPrefix(raw, "\xef\xbb\xbf"):
		return form{name: "UTF-8"}, true
	case strings.HasPrefix(raw, "\xff\xfe\x00\x00"), strings.HasPrefix(raw, "\x00\x00\xfe\xff"):
		return form{name: "UTF-32", decoding: utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)}, true
	case strings.HasPrefix(raw, "\xff\xfe"), strings.HasPrefix(raw, "\xfe\xff"):
		return form{name: "UTF-16", decoding: utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)}, true
	}
	return form{}, false
}

// usualEncodings are suggested in place of an unknown name.
var usualEncodings = []string{
	"utf-8", "utf-16le", "utf-16be", "windows-1250", "windows-1251", "windows-1252", "cp850", "macintosh",
}

func named(name string) (form, error) {
	decoding, err := htmlindex.Get(name)
	if err != nil {
		decoding, err = ianaindex.IANA.Encoding(name)
	}
	if err != nil || decoding == nil {
		return form{}, fault.Unknown("encoding", name, usualEncodings)
	}
	if decoding == utf16.UTF8 {
		return form{name: "UTF-8"}, nil
	}
	return form{name: name, decoding: decoding}, nil
}

// guessed knows UTF-16 by the zero byte that goes with each Latin letter. A file
// that is partly UTF-8 is damaged UTF-8: no code page would read it correctly.
func guessed(raw string) form {
	const sampled = 4096
	var zeros [2]int
	sample := raw[:min(len(raw), sampled)]
	for i := range len(sample) {
		if sample[i] == 0 {
			zeros[i%2]++
		}
	}
	even, odd := zeros[0], zeros[1]
	// Over half of the characters have a zero on one side, and few have one on the other.
	lopsided := func(side, other int) bool { return side > len(sample)/4 && other <= side/8 }
	switch {
	case lopsided(odd, even):
		return form{name: "UTF-16", decoding: utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)}
	case lopsided(even, odd):
		return form{name: "UTF-16", decoding: utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)}
	case utf8.ValidString(raw), strings.ContainsFunc(raw, latinOrPunctuation):
		return form{name: "UTF-8"}
	}
	return form{name: "Windows-1252", decoding: charmap.Windows1252, assumed: true}
}

// latinOrPunctuation picks the runes whose UTF-8 bytes no real text in a code page has.
func latinOrPunctuation(r rune) bool {
	latin := r >= '\u00a0' && r <= 'ſ'       // Latin-1 and Latin Extended-A
	punctuation := r >= '\u2010' && r <= '‰' // dashes, curly quotes and the like
	return latin || punctuation
}

// tidy drops the byte-order mark and DOS's end-of-file mark, and makes each line end LF.
func tidy(content string) string {
	content = strings.TrimSuffix(strings.TrimLeft(content, "\ufeff"), "\x1a")
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		if strings.IndexByte(content, '\r') < 0 {
			break
		}
		content = strings.ReplaceAll(content, end, "\n")
	}
	return content
}

// firstAccent finds the first character that rests on an assumed code page, or -1.
func firstAccent(content string, f form) int {
	if !f.assumed {
		return -1
	}
	return strings.IndexFunc(content, func(r rune) bool { return r > unicode.MaxASCII && !unicode.IsSpace(r) })
}

func placeOf(name, content string, at int) fault.Place {
	return fault.Place{File: name, Line: 1 + strings.Count(content[:at], "\n")}
}

func wordAt(content string, at int) string {
	const mostLetters = 40
	apart := func(r rune) bool { return r <= unicode.MaxASCII && !unicode.IsLetter(r) }
	word := content[strings.LastIndexFunc(content[:at], apart)+1:]
	if end := strings.IndexFunc(word, apart); end >= 0 {
		word = word[:end]
	}
	return fmt.Sprintf("%.*s", mostLetters, word)
}
