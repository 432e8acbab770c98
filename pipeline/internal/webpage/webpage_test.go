package webpage

import (
	"archive/zip"
	"bytes"
	"encoding/base64"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"agulhas/figures"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/web"
	"agulhas/pipeline/internal/render/exhibit"
	"agulhas/pipeline/internal/stages/stagestest"
)

func TestEachGeneratedTableHasItsOwnTraces(t *testing.T) {
	dir := stagestest.Tiny(t, "")
	testkit.Put(t, dir, "p.md", "+++\ntitle = 'P'\n+++\n| Typed |\n|---|\n| 1 |\n\n"+
		"```table\nshow = 'years'\ndata = 'landed'\nquantities = 'trawl'\nyears = [2002]\n```\n\n"+
		"```table\nshow = 'years'\ndata = 'landed'\nquantities = 'seine'\nyears = [2005]\n```\n")
	paper := stagestest.In(dir, "documents=p.md").Build(t).Papers[0]
	traces := cells(paper)
	for i, want := range []string{"", "Trawl\n2\np.md:", "Seine\n80\np.md:"} {
		table := paper.Tables[i]
		got := traces[web.Cell{Table: table, Column: len(table.Header) - 1}].Text
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("table %d has %q, want %q", i, got, want)
		}
	}
}

func TestAValueIsTracedAtItsWordsAndAConditionAtNone(t *testing.T) {
	dir := stagestest.Tiny(t, "")
	testkit.Put(t, dir, "p.md", "+++\ntitle = 'P'\n+++\nIt is {{6 * 7}}{{if 1 < 2}}, of course{{end}}.\n")
	paper := stagestest.In(dir, "documents=p.md").Build(t).Papers[0]
	var words []string
	for _, v := range values(paper) {
		words = append(words, paper.Source.Text[v.From:v.To])
		if !strings.HasSuffix(v.Text, "\np.md:4") {
			t.Errorf("%q should end with its place, without the folder", v.Text)
		}
	}
	if !slices.Equal(words, []string{"42", ""}) {
		t.Errorf("the traced words are %q", words)
	}
}

func TestOnlyManyNumbersAreZipped(t *testing.T) {
	for points, want := range map[int]string{10: "p-1.csv", 20_000: "p-1.zip"} {
		series := figures.Series{Name: "landings", Kind: figures.Line, X: make([]float64, points), Y: make([]float64, points)}
		f := &exhibit.Figure{Figure: figures.Figure{ID: "p-1", Panels: []figures.Panel{{Series: []figures.Series{series}}}}}
		address, file, err := embedNumbers(f)
		testkit.Must(t, err)
		_, encoded, _ := strings.Cut(address, ";base64,")
		content, err := base64.StdEncoding.DecodeString(encoded)
		testkit.Must(t, err)
		if strings.HasPrefix(address, "data:application/zip") {
			archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
			testkit.Must(t, err)
			content, err = fs.ReadFile(archive, "p-1.csv")
			testkit.Must(t, err)
		}
		if rows := testkit.Rows(t, string(content)); file != want || len(rows) != points {
			t.Errorf("%d points are %d rows of %s", points, len(rows), file)
		}
	}
}
