package document_test

import (
	"regexp"
	"testing"

	"agulhas/internal/fault"
	"agulhas/pipeline/internal/assemble/document"
	"agulhas/pipeline/internal/assemble/prose"
)

func TestCitationsArePrintedAsTheDocsSay(t *testing.T) {
	bibliography := must(document.ParseBibliography(fault.Excerpt{Text: examples(t, "references.md", "bibtex")[0]}))(t)
	rows := regexp.MustCompile("(?m)^\\| `([^`]*@\\w+20\\d\\d[^`]*)` \\| (.*) \\|$").FindAllStringSubmatch(excerpt(t, docs+"references.md").Text, -1)
	if len(rows) == 0 {
		t.Fatal("no citations in the docs")
	}
	for _, row := range rows {
		d := must(document.Parse("example", titled(row[1]), document.Resources{Bibliography: bibliography}))(t)
		if got := d.Blocks[0].(*prose.Paragraph).Text.Plain(); got != row[2] {
			t.Errorf("%s is printed as %q, not %q", row[1], got, row[2])
		}
	}
}
