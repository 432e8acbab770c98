package bibtex

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/typeset/prose"
)

var (
	bookKinds = []string{"book", "mvbook", "collection", "mvcollection", "proceedings", "reference"}
	partKinds = []string{"incollection", "inproceedings", "conference", "inbook", "inreference", "bookinbook"}
	// types words the kinds of thesis, and BibLaTeX's keys for the type field.
	types = map[string]string{
		"phdthesis": "PhD thesis", "phd": "PhD thesis", "mastersthesis": "Master's thesis",
		"mathesis": "Master's thesis", "bathesis": "Bachelor's thesis", "candthesis": "Candidate's thesis",
		"thesis": "Thesis", "techreport": "Technical report", "resreport": "Research report",
		"software": "Computer software", "datacd": "Data CD",
	}
)

// sentences is the entry's title and what follows it. Some may be empty.
func (w *wording) sentences() (title prose.Text, rest []prose.Text) {
	switch {
	case slices.Contains(bookKinds, w.kind):
		return w.title("", prose.Italic), []prose.Text{w.edition(), w.series(), w.issuer()}
	case strings.HasSuffix(w.kind, "thesis"):
		kind := w.kindOfWork()
		if kind == nil {
			kind = w.words(cmp.Or(types[w.kind], types["thesis"]))
		}
		return w.title("", prose.Italic), []prose.Text{w.join(", ", kind, w.issuer())}
	case w.kind == "article" && w.has("journal", "journaltitle", "shortjournal"):
		return w.title("", 0), []prose.Text{w.journal()}
	case slices.Contains(partKinds, w.kind):
		return w.part()
	}
	return w.title("", 0), w.report()
}

// report words every other kind, from whichever fields it has.
func (w *wording) report() []prose.Text {
	series := w.join(", ", w.kindOfWork(), w.text("series"))
	var source prose.Text
	switch {
	case w.has("journal", "journaltitle"):
		source = w.join(", ", w.join(" ", series, w.journal()), w.issuer())
	case w.kind == "article":
		source = w.join(", ", w.issued(series, w.number()), w.namedPages())
	default:
		source = w.issued(series, w.number())
	}
	return []prose.Text{
		w.edition(),
		w.around("Version ", w.text("version"), ""),
		w.around("In ", w.title("book", prose.Italic), ""),
		w.text("howpublished"),
		w.text("eventtitle"),
		source,
	}
}

// seriesName ends with a word such as "Bull.", as it does where a series is typed as the institution.
var seriesName = regexp.MustCompile(`(?i)\b(?:bull(?:etin)?|rep(?:ort|t)?|ser(?:ies)?|memo(?:randum)?|` +
	`doc(?:ument)?|pap(?:er)?|circ(?:ular)?|publ?|publication)\.?$`)

// issued words a report's series, number and issuer, so that no number stands bare.
func (w *wording) issued(series, number prose.Text) prose.Text {
	issuer := w.issuer()
	startsWithDigit := strings.IndexAny(number.Plain(), digits) == 0
	switch {
	case series != nil || !startsWithDigit:
	case seriesName.MatchString(issuer.Plain()):
		return w.join(" ", issuer, number)
	case w.has("volume"):
		series = w.words("Vol.")
	default:
		series = w.words("No.")
	}
	return w.join(", ", w.join(" ", series, number), issuer)
}

// title is the title or booktitle, with its subtitle.
func (w *wording) title(prefix string, face prose.Face) prose.Text {
	title := w.read(w.field(prefix+"title"), face)
	separator := ": "
	if endsWith(title, ":.?!") {
		separator = " "
	}
	title = w.join(separator, title, w.read(w.field(prefix+"subtitle"), face))
	if addition := w.text(prefix + "titleaddon"); addition != nil {
		return w.join(" ", w.ended(title), addition)
	}
	return title
}

func (w *wording) journal() prose.Text {
	name := w.read(w.field("journal", "journaltitle", "shortjournal"), prose.Italic)
	issue := w.join("", w.text("volume"), w.around("(", w.text("number", "issue"), ")"))
	return w.join(": ", w.join(" ", name, issue), w.pages())
}

// chapterNumber tells the number of a chapter from its title.
var chapterNumber = regexp.MustCompile(`^(?:[\d.]+[A-Za-z]?|[IVXL]+|[A-Z]\d*)$`)

// part words a chapter or a talk. BibTeX's @inbook has no booktitle: its title is the book's.
func (w *wording) part() (title prose.Text, rest []prose.Text) {
	title = w.title("", 0)
	book := w.title("book", prose.Italic)
	chapter := w.text("chapter")
	switch {
	case chapterNumber.MatchString(chapter.Plain()):
		chapter = w.around("chapter\u00a0", chapter, "")
	case chapter != nil && book == nil:
		title = chapter
		book = w.title("", prose.Italic)
		chapter = nil
	}
	if title == nil {
		title, book = book, nil
	}
	if book == nil {
		book = w.read(w.field("eventtitle", "journal", "journaltitle"), prose.Italic)
	}
	var editors prose.Text
	if w.has("author") {
		if people := w.people("editor"); people != nil {
			editors = w.words(inList(people) + editorsMark(people))
		}
	}
	pages := w.namedPages()
	whole := w.around("In ", w.join(", ", editors, book), "")
	if whole == nil {
		title = w.join(", ", title, chapter, pages)
	} else {
		whole = w.join(", ", whole, chapter, pages)
	}
	return title, []prose.Text{whole, w.edition(), w.series(), w.issuer()}
}

var dashes = regexp.MustCompile(`\s*[-‐‑–—−]+\s*`)

func (w *wording) pages() prose.Text {
	pages := w.text("pages", "eid")
	for _, span := range pages {
		span.Text = dashes.ReplaceAllString(span.Text, "–")
	}
	return pages
}

// namedPages is the pages with "p." or "pp.", unless they have that already, as "45 p." has.
func (w *wording) namedPages() prose.Text {
	pages := w.pages()
	switch {
	case strings.Contains(pages.Plain(), "p"):
		return pages
	case strings.ContainsAny(pages.Plain(), "–,"):
		return w.around("pp.\u00a0", pages, "")
	}
	return w.around("p.\u00a0", pages, "")
}

func (w *wording) series() prose.Text {
	if w.has("series") {
		return w.join(" ", w.text("series"), w.number())
	}
	if volume := w.text("volume"); isNumber(volume.Plain()) && !w.has("number") {
		return w.around("Vol.\u00a0", volume, "")
	}
	return w.number()
}

// number is a work's place in its series: "3", or "3(47)".
func (w *wording) number() prose.Text {
	if w.has("volume") {
		return w.join("", w.text("volume"), w.around("(", w.text("number", "issue"), ")"))
	}
	return w.text("number", "issue")
}

func isNumber(s string) bool { return s != "" && strings.Trim(s, digits) == "" }

func (w *wording) kindOfWork() prose.Text {
	typed := w.text("type")
	if words, ok := types[strings.ToLower(typed.Plain())]; ok {
		return w.words(words)
	}
	return typed
}

var saysEdition = regexp.MustCompile(`(?i)(?:^|[\s.])(?:[eé]d(?:n|ition|ición)?|aufl(?:age)?)(?:$|[\s.,])`)

func (w *wording) edition() prose.Text {
	edition := w.text("edition")
	const firstYear = 1000 // "2019 edition" is not the 2019th
	if n, err := strconv.Atoi(strings.TrimSuffix(edition.Plain(), ".")); err == nil && n < firstYear {
		edition = w.words(ordinal(n))
	}
	if saysEdition.MatchString(edition.Plain()) {
		return edition
	}
	return w.around("", edition, " edition")
}

func ordinal(n int) string {
	number := strconv.Itoa(n)
	switch {
	case n%100/10 == 1: // 11th to 19th
	case n%10 == 1:
		return number + "st"
	case n%10 == 2:
		return number + "nd"
	case n%10 == 3:
		return number + "rd"
	}
	return number + "th"
}

// issuer is who issued the work, and where. An institution that heads the entry is not repeated.
func (w *wording) issuer() prose.Text {
	var body prose.Text
	if w.has("author", "editor") {
		body = w.text("school", "institution", "organization")
	}
	publisher := w.text("publisher")
	if publisher.Plain() == body.Plain() {
		publisher = nil
	}
	return w.join(", ", body, publisher, w.text("address", "location", "venue"))
}

// catalogueLine matches what Zotero keeps in an article's Extra field, and exports as its note.
var catalogueLine = regexp.MustCompile(
	`(?m)^\s*(?:Publisher|Place|Number|ISSN|ISBN|PMID|PMCID|OCLC|ADS Bibcode|Library Catalog): .*$`)

// privateLine matches what Zotero keeps there for its own use, in an entry of any kind.
var privateLine = regexp.MustCompile(`(?im)^\s*(?:Citation Key|tex\.[\w-]+|ZSCC|\{?\\?_\}?eprint): .*$`)

func (w *wording) note() prose.Text {
	note := w.field("note")
	note.tex = privateLine.ReplaceAllString(note.tex, "")
	if w.kind == "article" && w.has("journal", "journaltitle") {
		note.tex = catalogueLine.ReplaceAllString(note.tex, "")
	}
	return w.read(note, 0)
}
