package typeset_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansregular"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/layout"
	"agulhas/internal/typeset/style"
)

const docs = "../../docs/"

// examples returns a page's fenced blocks in one language.
func examples(t *testing.T, page, language string) []string {
	var blocks []string
	pattern := regexp.MustCompile("(?ms)^````" + language + "\n(.*?)^````$|^```" + language + "\n(.*?)^```$")
	for _, match := range pattern.FindAllStringSubmatch(excerpt(t, docs+page).Text, -1) {
		blocks = append(blocks, match[1]+match[2])
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no %s examples", page, language)
	}
	return blocks
}

func titled(body string) fault.Excerpt {
	if !strings.HasPrefix(body, "+++") && !strings.HasPrefix(body, "---") {
		body = "+++\ntitle = 'T'\n+++\n" + body
	}
	return fault.Excerpt{File: "example.md", Text: body}
}

func TestDocumentExamplesTypesetCleanly(t *testing.T) {
	for _, example := range examples(t, "documents.md", "markdown") {
		d := must(parse(t, "example", titled(example)))(t)
		if warnings := slices.Concat(d.Warnings, must(layout.Typeset(d, styleOf(t, "")))(t).Warnings); len(warnings) > 0 {
			t.Errorf("%s\n%q", example, warnings)
		}
	}
}

func TestStyleExamplesSetAPaper(t *testing.T) {
	toml := fault.Excerpt{File: "style.toml", Text: strings.Join(examples(t, "style.md", "toml"), "\n")}
	look := must(style.Parse(toml, func(name string) ([]byte, error) {
		if strings.HasSuffix(name, ".ttf") {
			return liberationsansregular.TTF, nil
		}
		return readFile(name)
	}))(t)
	pdf := pdfOf(t, samplePaper(t, "paper"), look)
	wantAll(t, strings.Join(pageTexts(t, pdf), " "), "Demersal Working Group, March 2014", "Page 2", "1.1. What is assumed", "in Section 1 and")
	wantAll(t, run(t, pdf, "pdfinfo", "FILE"), "612 x 792")
	wantAll(t, run(t, pdf, "pdffonts", "FILE"), "LiberationSans")
}
