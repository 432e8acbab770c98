package pipeline

import (
	"cmp"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// innerImports gives, for each file here or below that is no test, the packages under internal that it imports.
func innerImports(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	testkit.Must(t, fs.WalkDir(os.DirFS("."), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if inner, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "agulhas/pipeline/internal/"); ok {
				imports[name] = append(imports[name], inner)
			}
		}
		return nil
	}))
	return imports
}

func topFolder(name string) string {
	top, _, _ := strings.Cut(name, "/")
	return top
}

// The architecture page lists the folders, each of which imports only from its own row and those above.
func TestEachFolderImportsOnlyFromThoseAboveIt(t *testing.T) {
	page, err := os.ReadFile("../docs/architecture.md")
	testkit.Must(t, err)
	_, section, _ := strings.Cut(string(page), "## The pipeline")
	section, _, _ = strings.Cut(section, "\n## ")
	rows := map[string]int{}
	for row, line := range strings.Split(section, "\n") {
		if cells := strings.Split(line, "|"); strings.HasPrefix(line, "| `") {
			for folder := range strings.SplitSeq(cells[1], ",") {
				rows[strings.Trim(folder, " `")] = row
			}
		}
	}
	rowOf := func(folder string) int { return cmp.Or(rows[folder], rows[topFolder(folder)]) }
	for file, imports := range innerImports(t) {
		folder, isInner := strings.CutPrefix(path.Dir(file), "internal/")
		for _, imported := range imports {
			switch {
			case rowOf(imported) == 0:
				t.Errorf("the architecture page lacks %s", imported)
			case isInner && rowOf(imported) > rowOf(folder):
				t.Errorf("%s imports %s, which comes after it", file, imported)
			}
		}
	}
}

func TestOnlyOneFileKnowsOfTheSardine(t *testing.T) {
	var knowing []string
	isSardine := func(name string) bool { return topFolder(name) == "sardine" }
	for file, imports := range innerImports(t) {
		if !isSardine(strings.TrimPrefix(file, "internal/")) && slices.ContainsFunc(imports, isSardine) {
			knowing = append(knowing, file)
		}
	}
	if !slices.Equal(knowing, []string{"internal/study/presets.go"}) {
		t.Errorf("the sardine is imported by %v", knowing)
	}
}
