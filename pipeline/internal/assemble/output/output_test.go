package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"github.com/google/go-cmp/cmp"
)

type files = map[string]string

func stage(t *testing.T, dir string, content files) *Batch {
	t.Helper()
	b, err := Begin(dir)
	testkit.Must(t, err)
	for name, text := range content {
		testkit.Must(t, b.WriteBytes(name, []byte(text)))
	}
	return b
}

func run(t *testing.T, dir string, content files, inputs ...string) {
	t.Helper()
	b := stage(t, dir, content)
	defer b.Close()
	_, err := b.Commit(Manifest{}, inputs)
	testkit.Must(t, err)
}

func holds(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	testkit.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == manifestName {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		got[name] = string(text)
		return err
	}))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func TestOnlyAnEarlierRunsOwnFilesGo(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, files{"a/stale": "1", "a/stale-edited": "1", "a/edited.docx": "1", "a/replaced": "1", "a/input": "1"})
	put(t, dir, "a/stale-edited", "mine")
	put(t, dir, "a/edited.docx", "mine")
	put(t, dir, "a/own", "mine")
	put(t, dir, "a/clash", "mine")
	run(t, dir, files{"a/edited.docx": "2", "a/replaced": "2", "a/clash": "2"}, filepath.Join(dir, "a/input"))
	holds(t, dir, files{
		"a/stale-edited": "mine", "a/own": "mine", "a/input": "1", "a/replaced": "2",
		"a/edited.docx": "2", "a/edited.kept-1.docx": "mine", "a/clash": "2", "a/clash.kept-1": "mine",
	})
}

func TestAnotherProgramsManifestIsKept(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, manifestName, `{"name": "site"}`)
	run(t, dir, files{"a": "1"})
	holds(t, dir, files{"a": "1", "manifest.kept-1.json": `{"name": "site"}`})
}

func TestNothingOutsideTheFolderIsTouched(t *testing.T) {
	parent := t.TempDir()
	dir := filepath.Join(parent, "out")
	put(t, parent, "precious", "1")
	testkit.Must(t, os.Mkdir(dir, 0o777))
	put(t, dir, manifestName, `{"program": "agulhas", "outputs": [{"name": "../precious", "sha256": "`+digestOf(filepath.Join(parent, "precious"))+`"}]}`)
	run(t, dir, nil)
	if _, err := os.Stat(filepath.Join(parent, "precious")); err != nil {
		t.Error(err)
	}
	b := stage(t, dir, nil)
	defer b.Close()
	if b.WriteBytes("../precious", nil) == nil {
		t.Error("a name led outside the folder")
	}
}

func TestAFailedRunChangesNothing(t *testing.T) {
	dir, earlier := t.TempDir(), files{"a": "1", "b": "1", "stale": "1"}
	run(t, dir, earlier)

	b := stage(t, dir, files{"a": "2"})
	if b.Write("b", func(io.Writer) error { return errors.New("failed") }) == nil {
		t.Error("the error was lost")
	}
	b.Close()
	holds(t, dir, earlier)

	// The last rename fails, after the others have been made.
	b = stage(t, dir, files{"a": "2", "b": "2"})
	testkit.Must(t, os.Remove(b.staged("b")))
	if _, err := b.Commit(Manifest{}, nil); err == nil || !strings.Contains(err.Error(), "as they were") {
		t.Errorf("got %v", err)
	}
	b.Close()
	holds(t, dir, earlier)
}

func TestALinkToTheFolderSurvives(t *testing.T) {
	dir, link := t.TempDir(), filepath.Join(t.TempDir(), "outputs")
	if err := os.Symlink(dir, link); err != nil {
		t.Skip("skipped: no symbolic links here")
	}
	run(t, link, files{"stale": "1"})
	run(t, link, files{"a": "1"})
	holds(t, link, files{"a": "1"})
}

func TestANameThatDiffersInCaseFromAStaleOne(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, files{"Paper": "1"})
	put(t, dir, "paper", "mine")
	run(t, dir, files{"paper": "2"})
	holds(t, dir, files{"paper": "2", "paper.kept-1": "mine"})
}

func TestAnInputIsNeverReplaced(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, files{"a": "1"})
	b := stage(t, dir, files{"a": "2"})
	if _, err := b.Commit(Manifest{}, []string{filepath.Join(dir, "a")}); err == nil || !strings.Contains(err.Error(), "this run reads it") {
		t.Errorf("got %v", err)
	}
	b.Close()
	holds(t, dir, files{"a": "1"})
}
