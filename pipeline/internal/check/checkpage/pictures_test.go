package checkpage_test

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/check"
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/check/checkpage"
	"agulhas/pipeline/internal/stages/stagestest"
)

// pageAfter gives the page of a check of the minimal study, after one edit.
func pageAfter(t *testing.T, file, old, edited string) []byte {
	t.Helper()
	dir := stagestest.Minimal(t)
	before := check.Snapshot("1.0.0", stagestest.In(dir).Build(t).Rendered)
	testkit.Edit(t, dir, file, old, edited)
	now := stagestest.In(dir).Build(t).Rendered
	report, err := baseline.Compare(before, check.Snapshot("1.0.0", now), baseline.Options{})
	testkit.Must(t, err)
	var page bytes.Buffer
	testkit.Must(t, checkpage.Write(&page, checkpage.Front{}, report, now.Input.Style.Family, now.Input.Style.TextWidth()))
	return page.Bytes()
}

func TestOnlyAFigureThatDoesNotPassIsDrawn(t *testing.T) {
	const second = "\n```figure\nseries = { show = 'residuals', fit = 'autoc' }\n```\n\nFigure: Residuals.\n"
	picture := regexp.MustCompile(`<img src="data:image/svg[^"]*" alt="Figure [^":]+: (\w+)"`)
	for _, c := range []struct{ file, old, edited, want string }{
		{"paper.md", "Figure: The proportion", "Figure: A proportion", ""},
		{"study.toml", "seed = 1", "seed = 2", ""},
		{"study.toml", "", "stationary = true", "Before Now Overlaid"},
		{"paper.md", "", second, "New"},
		{"study.toml", `documents = ["paper.md"]`, "", "Before"},
	} {
		var titles []string
		for _, m := range picture.FindAllSubmatch(pageAfter(t, c.file, c.old, c.edited), -1) {
			titles = append(titles, string(m[1]))
		}
		if got := strings.Join(titles, " "); got != c.want {
			t.Errorf("after %q the pictures are %q, want %q", c.edited, got, c.want)
		}
	}
}

func TestAnAuthorsLabelStaysText(t *testing.T) {
	page := pageAfter(t, "paper.md", `label = "History"`, `label = "<u>Past</u>"`)
	if bytes.Contains(page, []byte("<u>")) || !bytes.Contains(page, []byte("&lt;u&gt;Past")) {
		t.Errorf("%.9000s", page)
	}
}

func TestOnlySuchAPageIsRecognised(t *testing.T) {
	page := pageAfter(t, "paper.md", "", "")
	quoting := append(bytes.Repeat([]byte("<p>My notes</p>\n"), 100), page...)
	if !checkpage.Recognises(page) || checkpage.Recognises(quoting) || checkpage.Recognises(nil) {
		t.Error("the page should be recognised, and neither one that quotes it nor an empty file")
	}
}
