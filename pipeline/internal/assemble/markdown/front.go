package markdown

import (
	"slices"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/assemble/prose"
)

// format is the newest version of the document syntax that this program reads.
const format = 1

type frontMatter struct {
	Format         int      `toml:"format"`
	Title          string   `toml:"title"`
	Authors        []string `toml:"authors"`
	Affiliation    string   `toml:"affiliation"`
	Author         []author `toml:"author"`
	Correspondence string   `toml:"correspondence"`
	Number         string   `toml:"number"`
	Date           string   `toml:"date"`
}

type author struct {
	Name         string   `toml:"name"`
	Affiliations []string `toml:"affiliation"`
}

const frontForm = "\n    +++\n    title = \"The title\"\n    authors = [\"A. Author\"]\n    +++"

func splitFront(e fault.Excerpt) (header, body fault.Excerpt, err error) {
	all := strings.Split(e.Text, "\n")
	start := max(0, slices.IndexFunc(all, func(line string) bool { return strings.TrimSpace(line) != "" }))
	at := e.Place(start + 1)
	switch strings.TrimSpace(all[start]) {
	case "+++":
	case "---":
		return header, body, at.Errorf("the front matter is TOML between +++ lines, not YAML:%s", frontForm)
	default:
		return header, body, at.Errorf("a document starts with its front matter:%s", frontForm)
	}
	start++
	length := slices.IndexFunc(all[start:], func(line string) bool { return strings.TrimSpace(line) == "+++" })
	if length < 0 {
		return header, body, at.Errorf("the front matter is not closed; end it with a +++ line")
	}
	end := start + length
	return lines(e, start, all[start:end]), lines(e, end+1, all[end+1:]), nil
}

func (r *reading) front(header fault.Excerpt) {
	m := frontMatter{Format: format}
	places, err := tomlfile.Decode(header, &m)
	switch {
	case m.Format != format:
		r.fail(places.Of("format"), "this document has format %d, but this agulhas reads format %d; get a newer agulhas", m.Format, format)
		return
	case err != nil:
		r.faults.Add(err)
		return
	case strings.TrimSpace(m.Title) == "":
		r.fail(header.Place(1), `the front matter needs a title, as in title = "The title"`)
	case len(m.Authors) > 0 && len(m.Author) > 0:
		r.fail(places.Of("authors"), "give either authors or [[author]] tables, not both")
	case m.Affiliation != "" && len(m.Authors)+len(m.Author) == 0:
		r.fail(places.Of("affiliation"), `an affiliation needs authors, as in authors = ["A. Author"]`)
	}
	r.document.Number = prose.Literal(m.Number, 0, fault.Place{}).Plain()
	front := &r.document.Front
	front.Place = header.Place(1)
	front.Title = r.phrase(m.Title, places.Of("title"))
	front.Date = prose.Literal(m.Date, 0, fault.Place{}).Plain()
	if m.Correspondence != "" {
		address := prose.Literal(m.Correspondence, 0, places.Of("correspondence"))
		if strings.Contains(m.Correspondence, "@") && !strings.Contains(m.Correspondence, " ") {
			address[0].URL = "mailto:" + m.Correspondence
		}
		front.Correspondence = address.After("Correspondence: ", 0)
	}
	at := places.Of("author")
	for _, name := range m.Authors {
		m.Author, at = append(m.Author, author{Name: name}), places.Of("authors")
	}
	r.byline(m.Author, m.Affiliation, at)
}

// byline lists the authors, each marked for their affiliations or else the common one.
func (r *reading) byline(authors []author, common string, at fault.Place) {
	front := &r.document.Front
	var affiliations []string
	for i, a := range authors {
		if strings.TrimSpace(a.Name) == "" {
			r.fail(at, "author %d needs a name", i+1)
		}
		name := strings.ReplaceAll(a.Name, " ", "\u00a0")
		switch {
		case i == 0:
		case i == len(authors)-1:
			name = " and " + name
		default:
			name = ", " + name
		}
		front.Names += prose.Literal(name, 0, at).Plain()
		if len(a.Affiliations) == 0 && common != "" {
			a.Affiliations = []string{common}
		}
		front.Authors = append(front.Authors, prose.Literal(name, 0, at)...)
		for _, affiliation := range a.Affiliations {
			if !slices.Contains(affiliations, affiliation) {
				front.Affiliations = append(front.Affiliations, prose.Note{
					Mark:   affiliationMark(len(affiliations)),
					Blocks: []prose.Block{&prose.Paragraph{Text: prose.Literal(affiliation, 0, at)}},
				})
				affiliations = append(affiliations, affiliation)
			}
			mark := affiliationMark(slices.Index(affiliations, affiliation))
			front.Authors = append(front.Authors, prose.Literal(mark, prose.Superscript, at)...)
		}
	}
}

func affiliationMark(index int) string {
	marks := []string{"*", "†", "‡", "§", "¶"}
	return strings.Repeat(marks[index%len(marks)], 1+index/len(marks))
}
