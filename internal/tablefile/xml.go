package tablefile

import (
	"bytes"
	"html"
)

// xmlScanner steps through the tags of XML. It stands in for encoding/xml, on which
// a sheet takes many times as long, and allocates nothing.
type xmlScanner struct {
	rest []byte

	before []byte // the text since the last tag
	name   []byte // without its prefix
	// The attributes r, s and t, or nil.
	reference, style, kind []byte
	// An empty element, such as <v/>, both opens and closes.
	opens, closes bool
}

// next moves to the next tag, and returns false if there is no whole one.
func (t *xmlScanner) next() bool {
	from := t.rest
	for {
		start := 0
		for start < len(t.rest) && t.rest[start] != '<' { // too near for bytes.IndexByte to pay
			start++
		}
		if start+1 >= len(t.rest) {
			return false
		}
		t.rest = t.rest[start:]
		if t.rest[1] != '!' && t.rest[1] != '?' {
			t.before = from[:len(from)-len(t.rest)]
			return t.readTag()
		}
		end := ">"
		if bytes.HasPrefix(t.rest, []byte("<!--")) {
			end = "-->"
		} else if bytes.HasPrefix(t.rest, []byte(cdataStart)) {
			end = cdataEnd
		}
		_, t.rest, _ = bytes.Cut(t.rest, []byte(end))
	}
}

const cdataStart, cdataEnd = "<![CDATA[", "]]>"

// readTag takes apart the tag at the start of rest. Bytes up to a space are white space.
func (t *xmlScanner) readTag() bool {
	tag := t.rest
	t.opens = tag[1] != '/'
	start := 1
	if !t.opens {
		start++
	}
	end := start
	for ; end < len(tag) && tag[end] > ' ' && tag[end] != '>' && tag[end] != '/'; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	t.name = tag[start:end]
	t.reference, t.style, t.kind = nil, nil, nil
	var key byte // the latest attribute's name, if that is one letter
	for at := end; at < len(tag); at++ {
		switch b := tag[at]; {
		case b == '>':
			t.rest = tag[at+1:]
			t.closes = !t.opens || tag[at-1] == '/'
			return true
		case b == '"' || b == '\'':
			from := at + 1
			for at = from; at < len(tag) && tag[at] != b; {
				at++
			}
			t.keep(key, tag[from:at])
		case b <= ' ' || b == '=':
		case tag[at-1] <= ' ': // a name's first letter
			key = b
		default:
			key = 0
		}
	}
	return false
}

func (t *xmlScanner) keep(key byte, value []byte) {
	switch key {
	case 'r':
		t.reference = value
	case 's':
		t.style = value
	case 't':
		t.kind = value
	}
}

// appendText adds the text before the tag, with its entities replaced.
func (t *xmlScanner) appendText(to []byte) []byte {
	if literal, ok := bytes.CutPrefix(t.before, []byte(cdataStart)); ok {
		return append(to, bytes.TrimSuffix(literal, []byte(cdataEnd))...)
	}
	if bytes.IndexByte(t.before, '&') >= 0 {
		return append(to, html.UnescapeString(string(t.before))...)
	}
	return append(to, t.before...)
}
