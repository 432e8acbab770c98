package web

import (
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/markdown"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

func paperOf(t *testing.T, name, body string) Paper {
	t.Helper()
	source := fault.Excerpt{File: name + ".md", Text: "+++\ntitle = '" + name + "'\n+++\n" + body}
	d, err := markdown.Parse(name, source, markdown.Resources{})
	testkit.Must(t, err)
	return Paper{Document: d, Name: name, Source: source.Text}
}

func pageOf(t *testing.T, r Report) string {
	t.Helper()
	var err error
	r.Style, err = style.Parse(fault.Excerpt{}, nil)
	testkit.Must(t, err)
	page, err := Compose(r)
	testkit.Must(t, err)
	var b strings.Builder
	testkit.Must(t, page.Write(&b))
	return b.String()
}

// captured lists what a pattern's group matches, throughout a page.
func captured(page, pattern string) (all []string) {
	for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(page, -1) {
		all = append(all, m[1])
	}
	return all
}

func TestHeadingsSkipNoLevel(t *testing.T) {
	paper := paperOf(t, "a", "# One\n\n### Deep\n\n# Two\n")
	for want, papers := range map[string][]Paper{"1 2 3 2": {paper}, "1 2 3 4 3 2": {paper, paperOf(t, "b", "Words.\n")}} {
		if got := strings.Join(captured(pageOf(t, Report{Papers: papers}), `<h(\d)`), " "); got != want {
			t.Errorf("%d papers have the levels %s, want %s", len(papers), got, want)
		}
	}
}

func TestPapersThatAreAlikeKeepTheirOwnAnchors(t *testing.T) {
	const body = "# Method\n\nSee @eq:a.[^n]\n\n$$a = 1$$ {#eq:a}\n\n[^n]: A note.\n"
	page := pageOf(t, Report{Papers: []Paper{paperOf(t, "a", body), paperOf(t, "b", body)}})
	links := captured(page, ` href="#([^"]*)"`)
	if len(links) != 8 { // to each paper's title, section, equation and note
		t.Errorf("the links are %q", links)
	}
	for _, link := range links {
		if n := strings.Count(page, ` id="`+link+`"`); n != 1 {
			t.Errorf("%d elements are %s", n, link)
		}
	}
}

func TestAnAuthorsWordsStayText(t *testing.T) {
	const words = `<u x="1">`
	paper := paperOf(t, "a", "# `"+words+"`\n\n| `"+words+"` |\n|---|\n| 42 |\n")
	paper.Cells = map[Cell]Trace{{Table: paper.Tables[0]}: {Text: words, Moved: true, Was: words}}
	page := pageOf(t, Report{Title: words, Subtitle: words, Notice: words, Papers: []Paper{paper, paperOf(t, "b", "B.\n")}})
	if strings.Contains(page, "<u ") || strings.Contains(page, `x="1"`) || !strings.Contains(page, "<del>&lt;u x=") {
		t.Error(page)
	}
}

func TestAValueIsMarkedWhereItStandsAmongItsLikes(t *testing.T) {
	paper := paperOf(t, "a", "Of 12, *12* and 12 boats.\n")
	from := strings.Index(paper.Source, "*12*") + 1
	paper.Values = []Value{{Range: prose.Range{From: from, To: from + 2}, Trace: Trace{Text: "boats", Moved: true, Was: "11"}}}
	const want = `Of 12, <i><del>11</del> <span class="live moved" tabindex="0" data-trace="boats">12</span></i> and 12 boats.`
	if page := pageOf(t, Report{Papers: []Paper{paper}}); !strings.Contains(page, want) {
		t.Error(captured(page, `(?s)<main>(.*)</main>`))
	}
}
