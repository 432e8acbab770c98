package pipeline

import (
	"image"
	"image/png"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/testkit"
)

const quartoChapter = `---
title: A chapter
lang: fr-CA
---

@fig-future has the projection, and @fig-map the area in km^2^.

{{< pagebreak >}}

Parameter   Estimate                Unit
----------  ----------------------  ----
Years       {{study.simulations}}   none

: Settings. {#tbl-settings}

![The area until {{scenario.future.last_year}}.](map.png){#fig-map}
`

func studyWithChapter(t *testing.T) string {
	t.Helper()
	dir := newStudy(t, true)
	var picture strings.Builder
	testkit.Must(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 40, 20))))
	put(t, dir, "map.png", picture.String())
	put(t, dir, "chapter.qmd", quartoChapter)
	edit(t, dir, "study.toml", `"paper.md"`, `"paper.md", "chapter.qmd"`)
	return dir
}

func TestAQuartoChapterRunsBesideAPaper(t *testing.T) {
	t.Parallel()
	dir := studyWithChapter(t)
	var said log
	p, err := Build(t.Context(), StudyOptions{Path: dir}, Assemble, &said)
	testkit.Must(t, err)
	chapter := p.rendered.Papers[1]
	got := []string{string(chapter.Tables[0].CSV()), chapter.Images[0].Alt, p.rendered.Papers[0].Figures[0].Alt}
	want := []string{
		"Parameter,Estimate,Unit\nYears,1000,none\n", "The area until 2040.", "A chart. Proportion moving against Year.",
	}
	if diff := cmp.Diff(want, got); diff != "" || said.warnings != nil {
		t.Error(diff, said.warnings)
	}
	output := run(t, options(dir, Assemble))
	for name, language := range map[string]string{"paper.pdf": "en", "chapter.pdf": "fr-CA"} {
		if !strings.Contains(text(t, output, "documents", name), "/Lang ("+language+")") {
			t.Errorf("%s does not say that it is in %s", name, language)
		}
	}
}

func TestAltTextIsNoChange(t *testing.T) {
	t.Parallel()
	dir := studyWithChapter(t)
	_, err := Accept(t.Context(), StudyOptions{Path: dir}, "", new(log))
	testkit.Must(t, err)
	edit(t, dir, "paper.md", "```figure\n", "```figure\nalt = \"It tends to {{scenario.future.move.last | 1}}.\"\n")
	edit(t, dir, "chapter.qmd", "{#fig-map}", `{fig-alt="A map for {{data.history.first_year}}." #fig-map}`)
	if o := verdicts(t, StudyOptions{Path: dir}); !o.passed {
		t.Error(o.text)
	}
}
