package pipeline

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// innerImports gives, for each file here or below that is no test, the packages under internal that it imports.
func innerImports(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	testkit.Must(t, fs.WalkDir(os.DirFS("."), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.FromSlash(path), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if inner, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "agulhas/pipeline/internal/"); ok {
				imports[path] = append(imports[path], inner)
			}
		}
		return nil
	}))
	return imports
}

func topFolder(path string) string {
	top, _, _ := strings.Cut(path, "/")
	return top
}

func TestOnlyOneFileKnowsOfTheSardine(t *testing.T) {
	var knowing []string
	isSardine := func(path string) bool { return topFolder(path) == "sardine" }
	for file, imports := range innerImports(t) {
		if !isSardine(strings.TrimPrefix(file, "internal/")) && slices.ContainsFunc(imports, isSardine) {
			knowing = append(knowing, file)
		}
	}
	if !slices.Equal(knowing, []string{"internal/study/presets.go"}) {
		t.Errorf("the sardine is imported by %v", knowing)
	}
}
