package pipeline

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// withHTML runs a study, and returns its outputs' folder and its page.
func withHTML(t *testing.T, dir string) (out, page string) {
	t.Helper()
	o := options(dir, Assemble)
	o.HTML = true
	out = run(t, o)
	return out, text(t, out, "report.html")
}

var (
	liveSpan = regexp.MustCompile(`(?s)<span class="live" tabindex="0" data-trace="([^"\n]*)\n[^"]*">(.*?)</span>`)
	anyTag   = regexp.MustCompile(`<[^>]*>`)
)

// Typed numbers stand beside live ones with the same digits, in every kind of block.
func TestEachLiveValueIsTracedWhereItIsPrinted(t *testing.T) {
	dir := newStudy(t, true)
	put(t, dir, "paper.md", `+++
title = "To {{2000 + 40}}"
authors = ["A. Author"]
+++

# In 1 and {{0 + 1}}

See @fig:f, {{2 - 1}} and 1; @demoor2014 in {{2014 * 1}}, not *2014*.[^n] And $x = {{7 * 1}}$.

[^n]: Of 3, {{1 + 2}}.

- 5--{{10 / 2}}--5

| a | b |
|---|---|
| 6 | {{2 * 3}} |

$$y = {{8 * 1}}$$

`+"```figure\nseries = { show = 'history', data = 'history', label = '{{3 * 3}}' }\n```"+`

Figure: From 4
to {{2 * 2}}. {#fig:f}
`)
	_, page := withHTML(t, dir)
	_, body, _ := strings.Cut(page, "<main>")
	got := html.UnescapeString(anyTag.ReplaceAllString(liveSpan.ReplaceAllString(body, "«$1→$2»"), ""))
	for _, want := range []string{
		"To «2000 + 40→2040»", "In 1 and «0 + 1→1»", "Figure\u00a01, «2 - 1→1» and 1;", "(2014) in «2014 * 1→2014», not 2014.",
		"«7 * 1→x=7»", "Of 3, «1 + 2→3».", "5–«10 / 2→5»–5", "6«2 * 3→6»", "«8 * 1→y=8»", "From 4 to «2 * 2→4».", "3 * 3; = 9;",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}

func TestATraceHasTheFullValueAndItsError(t *testing.T) {
	dir := newStudy(t, true)
	out, page := withHTML(t, dir)
	median := rows(t, text(t, out, "figures", "paper-1.csv"))
	want := fmt.Sprintf(`data-trace="scenario.future.move.last\n= %s\nsimulation error 0\.0\d+\npaper.md:15">`, median[len(median)-1][4])
	for _, pattern := range []string{want, `data-trace="fit.autoc.rho\n= 0\.\d{7,9}\nnot simulated\n`} {
		if !regexp.MustCompile(pattern).MatchString(page) {
			t.Errorf("no %s", pattern)
		}
	}
}

func TestTheExamplesPageNeedsNothingElse(t *testing.T) {
	dir := newStudy(t, false)
	out, page := withHTML(t, dir)
	var ids []string
	for _, id := range regexp.MustCompile(` id="([^"]*)"`).FindAllStringSubmatch(page, -1) {
		if slices.Contains(ids, id[1]) {
			t.Error("two elements are", id[1])
		}
		ids = append(ids, id[1])
	}
	for _, link := range regexp.MustCompile(` href="#([^"]*)"`).FindAllStringSubmatch(page, -1) {
		if !slices.Contains(ids, link[1]) {
			t.Error("a link leads nowhere:", link[1])
		}
	}
	if found := regexp.MustCompile(`<script|src="[^d]|url\(|@import`).FindString(page); found != "" {
		t.Error("the page has", found)
	}
	downloads := regexp.MustCompile(`href="data:[^,]*,([^"]*)" download="([^"]*)\.(csv|zip)"`).FindAllStringSubmatch(page, -1)
	if figures := strings.Count(page, `<img src="data:image/svg+xml`); len(downloads) != figures || figures < 20 {
		t.Errorf("%d downloads for %d figures", len(downloads), figures)
	}
	for _, d := range downloads {
		content, err := base64.StdEncoding.DecodeString(d[1])
		testkit.Must(t, err)
		if d[3] == "zip" {
			content = unzipped(t, content, d[2]+".csv")
		}
		if string(content) != text(t, out, "figures", d[2]+".csv") {
			t.Errorf("the numbers of %s are not those of its CSV", d[2])
		}
	}
}

func unzipped(t *testing.T, content []byte, name string) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	testkit.Must(t, err)
	member, err := archive.Open(name)
	testkit.Must(t, err)
	content, err = io.ReadAll(member)
	testkit.Must(t, err)
	return content
}
