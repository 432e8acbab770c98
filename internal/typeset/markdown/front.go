package markdown

import (
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"agulhas/internal/fault"
	"agulhas/internal/tomlfile"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

// format is the newest version of the document syntax that this program reads.
const format = 1

type frontMatter struct {
	Format         int      `toml:"format"`
	Title          string   `toml:"title"`
	Subtitle       string   `toml:"subtitle"`
	Authors        []string `toml:"authors"`
	Affiliation    string   `toml:"affiliation"`
	Author         []author `toml:"author"`
	Correspondence string   `toml:"correspondence"`
	Number         string   `toml:"number"`
	Date           string   `toml:"date"`
	Language       string   `toml:"language"`
}

type author struct {
	Name         string   `toml:"name"`
	Affiliations []string `toml:"affiliation"`
}

const frontForm = "\n    +++\n    title = \"The title\"\n    authors = [\"A. Author\"]\n    +++"

const tomlFence, yamlFence = "+++", "---"

// splitFront parts the front matter from the body. The fence is empty if there is no front matter.
func splitFront(e fault.Excerpt) (fence string, header, body fault.Excerpt, err error) {
	all := strings.Split(e.Text, "\n")
	start := max(0, slices.IndexFunc(all, func(line string) bool { return strings.TrimSpace(line) != "" }))
	fence = strings.TrimSpace(all[start])
	if fence != tomlFence && fence != yamlFence {
		return "", lines(e, start, nil), e, nil
	}
	length := slices.IndexFunc(all[start+1:], func(line string) bool {
		if fence == yamlFence {
			return isYAMLEnd(strings.TrimRight(line, " \t"))
		}
		return strings.TrimSpace(line) == fence
	})
	if length < 0 {
		return fence, header, body, e.Place(start+1).Errorf("the front matter is not closed; end it with a %s line",
			fence)
	}
	end := start + 1 + length
	return fence, lines(e, start+1, all[start+1:end]), lines(e, end+1, all[end+1:]), nil
}

// front reads the front matter. A chapter that has none, or no title in its YAML, may take its title from its body.
func (s *source) front(fence string, header fault.Excerpt, body ast.Node) {
	front := &s.document.Front
	front.Place = header.Place(1)
	switch fence {
	case tomlFence:
		s.tomlFront(header)
	case yamlFence:
		s.yamlFront(header)
		if len(front.Title) == 0 && s.faults.Err() == nil && !s.findTitle(body) {
			s.fail(front.Place, "the front matter needs a title, as in title: The title")
		}
	default:
		if !s.findTitle(body) {
			s.fail(front.Place, "a document starts with its front matter, or with its title after one #:%s", frontForm)
		}
	}
}

func (r *reading) tomlFront(header fault.Excerpt) {
	m := frontMatter{Format: format}
	places, err := tomlfile.Decode(header, &m)
	switch {
	case m.Format != format:
		r.fail(places.Of("format"),
			"this document has format %d, but this agulhas reads format %d; get a newer agulhas",
			m.Format, format)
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
	front.Title = r.frontPhrase(m.Title, places.Of("title"))
	front.Subtitle = r.frontPhrase(m.Subtitle, places.Of("subtitle"))
	front.Date = prose.Literal(m.Date, 0, fault.Place{}).Plain()
	r.setLanguage(m.Language, places.Of("language"))
	r.addCorrespondence(m.Correspondence, places.Of("correspondence"))
	at := places.Of("author")
	for _, name := range m.Authors {
		m.Author = append(m.Author, author{Name: name})
		at = places.Of("authors")
	}
	var authors []signature
	for _, a := range m.Author {
		if len(a.Affiliations) == 0 {
			a.Affiliations = []string{m.Affiliation}
		}
		signed := signature{name: r.frontLiteral(a.Name, at), place: at}
		for _, affiliation := range a.Affiliations {
			signed.affiliations = append(signed.affiliations, r.frontLiteral(affiliation, at))
		}
		authors = append(authors, signed)
	}
	r.byline(authors)
}

func (r *reading) setLanguage(typed string, at fault.Place) {
	if typed == "" {
		return
	}
	language, err := style.Language(typed)
	r.document.Language = language
	if err != nil {
		r.fail(at, "%w", err)
	}
}

func (r *reading) addCorrespondence(typed string, at fault.Place) {
	if typed == "" {
		return
	}
	address := r.frontLiteral(typed, at)
	if strings.Contains(typed, "@") && !strings.Contains(typed, " ") {
		address[0].URL = "mailto:" + typed
	}
	front := &r.document.Front
	lead := ", "
	if front.Correspondence == nil {
		lead = "Correspondence: "
	}
	front.Correspondence = append(front.Correspondence, address.After(lead, 0)...)
}

// signature is an author, in whichever form the front matter has.
type signature struct {
	name         prose.Text
	affiliations []prose.Text
	place        fault.Place
}

// byline lists the authors, each marked for their affiliations.
func (r *reading) byline(authors []signature) {
	const longestName = 50 // anything longer is several names, between which a line may end
	front := &r.document.Front
	var affiliations []string
	for i, a := range authors {
		if strings.TrimSpace(a.name.Plain()) == "" {
			r.fail(a.place, "author %d needs a name", i+1)
		}
		name := a.name
		if len(name) == 1 && len(name[0].Text) <= longestName {
			name[0].Set(name[0].Sourced().ReplaceAll(" ", "\u00a0"))
		}
		switch {
		case i == 0:
		case i == len(authors)-1:
			name = name.After(" and ", 0)
		default:
			name = name.After(", ", 0)
		}
		front.Names += name.Plain()
		front.Authors = append(front.Authors, name...)
		for _, affiliation := range a.affiliations {
			words := affiliation.Plain()
			if words == "" {
				continue
			}
			if !slices.Contains(affiliations, words) {
				note := prose.Note{Mark: affiliationMark(len(affiliations)), Blocks: asParagraph(affiliation)}
				front.Affiliations = append(front.Affiliations, note)
				affiliations = append(affiliations, words)
			}
			mark := affiliationMark(slices.Index(affiliations, words))
			front.Authors = append(front.Authors, prose.Literal(mark, prose.Superscript, a.place)...)
		}
	}
}

func affiliationMark(index int) string {
	marks := []string{"*", "†", "‡", "§", "¶"}
	return strings.Repeat(marks[index%len(marks)], 1+index/len(marks))
}
