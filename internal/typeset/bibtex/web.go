package bibtex

import (
	"cmp"
	"html"
	"regexp"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/prose"
)

// This file reads what entries bring from the web: HTML and addresses.

// tags are the HTML that publishers leave in titles, and that Zotero takes as formatting.
var tags = map[string]prose.Face{
	"i": prose.Italic, "em": prose.Italic, "italic": prose.Italic, "b": prose.Bold, "strong": prose.Bold,
	"bold": prose.Bold, "sup": prose.Superscript, "sub": prose.Subscript, "inf": prose.Subscript,
	"sc": 0, "scp": 0, "span": 0, "u": 0, "p": 0, "title": 0,
}

var (
	tagPattern    = regexp.MustCompile(`<(/?)([a-zA-Z]+)(?: +[a-z]+=[^<>]*)?>`)
	entityPattern = regexp.MustCompile(`&(?:amp;)*#?[0-9A-Za-z]+;`)
)

// withoutHTML reads tags and entities. It comes after the TeX, since each
// program that exports a library has its own way to escape < and &.
func withoutHTML(text prose.Text) prose.Text {
	var read prose.Text
	var open prose.Face
	for _, span := range text {
		if span.Maths != nil || span.URL == span.Text {
			read = append(read, span)
			continue
		}
		words := entityPattern.ReplaceAllStringFunc(span.Text, entity)
		start := 0
		keep := func(end int) {
			if end > start {
				piece := *span
				piece.Text = words[start:end]
				piece.Face ^= open
				read = append(read, &piece)
			}
		}
		for _, tag := range tagPattern.FindAllStringSubmatchIndex(words, -1) {
			from, to := tag[0], tag[1]
			slash, name := words[tag[2]:tag[3]], words[tag[4]:tag[5]]
			face, known := tags[strings.ToLower(name)]
			if !known {
				continue
			}
			keep(from)
			start = to
			if slash != "" {
				open &^= face
			} else {
				open ^= face // some close <i> with another <i>
			}
		}
		keep(len(words))
	}
	return read
}

// entity reads &amp; and its kind, however many times they were escaped.
func entity(typed string) string {
	once := strings.ReplaceAll(typed, "amp;", "")
	if character := html.UnescapeString(once); !strings.HasSuffix(character, ";") {
		return character
	}
	return once
}

func startsAddress(tex string) bool {
	return strings.HasPrefix(tex, "https://") || strings.HasPrefix(tex, "http://") || strings.HasPrefix(tex, "ftp://")
}

// leadingAddress is the address that starts tex, without the sentence's punctuation.
func leadingAddress(tex string) string {
	typed := strings.TrimRight(tex[:closing(tex, ' ', true)], ".,;")
	if !strings.Contains(typed, "(") {
		typed = strings.TrimRight(typed, ")")
	}
	return typed
}

var (
	// addressEscapes undoes what protects an address from TeX.
	addressEscapes = strings.NewReplacer(`\url`, "", `\textasciitilde`, "~", `$\sim$`, "~", `\textunderscore`, "_",
		`\textless`, "<", `\textgreater`, ">", `$<$`, "<", `$>$`, ">", `\&amp;`, "&", "&amp;", "&",
		`\`, "", "{", "", "}", "")
	// unprinted matches a line's end, and the blank that ends a command.
	unprinted = regexp.MustCompile(`\s*\n\s*|(\\text[a-z]+) `)
)

// address is a web address as it is printed: its hyphens and tildes are not TeX's.
func address(tex string) string {
	return strings.TrimFunc(addressEscapes.Replace(unprinted.ReplaceAllString(tex, "$1")), isBlank)
}

func link(address string, place fault.Place) *prose.Span {
	return &prose.Span{Text: address, URL: prose.Target(address), Place: place}
}

// doiLink prints a DOI as an address.
func doiLink(doi string, place fault.Place) *prose.Span {
	url := cmp.Or(prose.Target(doi), prose.Target(prose.Resolver+doi))
	return &prose.Span{Text: prose.Resolver + doi, URL: url, Place: place}
}

var (
	doiPattern  = regexp.MustCompile(`\b10(?:\.[\d.]+)?(?:/|%2[fF]).+`)
	nextAddress = regexp.MustCompile(`\s+https?://`)
)

// online is the address that ends an entry: its DOI, or else its URL, or else its place in arXiv.
func (w *wording) online() prose.Text {
	doi := w.field("doi")
	typed := address(doi.tex)
	if name := doiPattern.FindString(typed); name != "" {
		return prose.Text{doiLink(name, doi.place)}
	}
	if startsAddress(typed) {
		return prose.Text{link(typed, doi.place)}
	}
	if typed != "" {
		w.warn(doi.place, "%q is not a DOI, so it is left out; a DOI starts like 10.1016/", typed)
	}
	if url := w.field("url"); address(url.tex) != "" {
		first := nextAddress.Split(strings.TrimSpace(url.tex), 2)[0] // Mendeley lists several
		return prose.Text{link(address(first), url.place)}
	}
	if w.has("eprint") && strings.EqualFold(plain(w.find("eprinttype", "archiveprefix").tex), "arxiv") {
		eprint := w.field("eprint")
		number := strings.TrimPrefix(address(eprint.tex), "arXiv:")
		return prose.Text{link("https://arxiv.org/abs/"+number, eprint.place)}
	}
	return nil
}
