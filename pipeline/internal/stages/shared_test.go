package stages_test

import (
	"os"
	"path/filepath"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/internal/typeset/prose"
	"agulhas/pipeline/internal/stages/stagestest"
)

func TestDocumentsShareCommandsAndBibliographies(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"study.toml": "format = 1\ndocuments = ['a.md', 'b.md', 'c.md']\nbibliography = ['a.bib', 'b.bib']",
		"a.bib":      "@misc{a, author = {A. One}, title = {T}, year = 2001}",
		"b.bib":      "@misc{b, author = {B. Two}, title = {U}, year = 2002}",
		"a.md":       "# A\n\n" + `\newcommand{\stock}{hake}`,
		"b.md":       "# B\n\nNothing is defined here.",
		"c.md":       "# C\n\n" + `Cape \stock{} [@a; @b]`,
	} {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	last := stagestest.In(dir).Build(t).Papers[2]
	if got := last.Blocks[0].(*prose.Paragraph).Text.Plain(); got != "Cape hake (One 2001; Two 2002)" {
		t.Errorf("got %q", got)
	}
}
