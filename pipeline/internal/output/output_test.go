package output

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"github.com/google/go-cmp/cmp"
)

type files = map[string]string

// log is a Reporter that passes on what it is told, if it is not nil.
type log chan string

func (l log) Warn(message string) { l.Note(message) }

func (l log) Note(message string) {
	if l != nil {
		l <- message
	}
}

func stage(t *testing.T, dir string, content files) *Batch {
	t.Helper()
	b, err := Begin(t.Context(), dir, log(nil))
	testkit.Must(t, err)
	for _, name := range slices.Sorted(maps.Keys(content)) {
		testkit.Must(t, b.WriteBytes(name, []byte(content[name])))
	}
	return b
}

func run(t *testing.T, dir string, content files, inputs ...string) {
	t.Helper()
	b := stage(t, dir, content)
	defer b.Close()
	testkit.Must(t, b.Commit(Manifest{}, inputs))
}

// tree is every plain file and empty folder in a folder, hidden ones too.
func tree(t *testing.T, dir string) files {
	t.Helper()
	got := files{}
	testkit.Must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if inside, err := os.ReadDir(filepath.Join(dir, name)); err == nil && len(inside) == 0 && entry.IsDir() {
			got[name] = "an empty folder"
		}
		if err != nil || !entry.Type().IsRegular() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		got[name] = string(text)
		return err
	}))
	return got
}

func holds(t *testing.T, dir string, want files) {
	t.Helper()
	got := tree(t, dir)
	delete(got, ManifestName)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

func symlink(t *testing.T, target, link string) {
	t.Helper()
	if err := os.Symlink(target, link); err != nil {
		t.Skip("skipped: no symbolic links here")
	}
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
	put(t, dir, ManifestName, `{"name": "site"}`)
	run(t, dir, files{"a": "1"})
	holds(t, dir, files{"a": "1", "manifest.kept-1.json": `{"name": "site"}`})
}

func TestNothingOutsideTheFolderIsTouched(t *testing.T) {
	parent := t.TempDir()
	dir := filepath.Join(parent, "out")
	put(t, parent, "precious", "1")
	testkit.Must(t, os.Mkdir(dir, 0o777))
	symlink(t, parent, filepath.Join(dir, "absolute"))
	symlink(t, "..", filepath.Join(dir, "relative"))
	symlink(t, "../precious", filepath.Join(dir, "file"))
	digest, _ := Digest(strings.NewReader("1"))
	m := Manifest{Program: program}
	for _, name := range []string{"../precious", "absolute/precious", "relative/precious", "file", parent + "/precious"} {
		m.Outputs = append(m.Outputs, File{name, digest})
	}
	manifest, _ := json.Marshal(m)
	put(t, dir, ManifestName, string(manifest))

	through := stage(t, dir, files{"relative/precious": "2"})
	if err := through.Commit(Manifest{}, nil); err == nil || !strings.Contains(err.Error(), "it is a link") {
		t.Errorf("got %v", err)
	}
	through.Close()
	run(t, dir, files{"other": "2"})
	if got := tree(t, parent)["precious"]; got != "1" {
		t.Errorf("the file outside holds %q", got)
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
}

func TestALinkToTheFolderSurvives(t *testing.T) {
	dir, link := t.TempDir(), filepath.Join(t.TempDir(), "outputs")
	symlink(t, dir, link)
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
	if err := b.Commit(Manifest{}, []string{filepath.Join(dir, "a")}); err == nil || !strings.Contains(err.Error(), "this run reads it") {
		t.Errorf("got %v", err)
	}
	b.Close()
	holds(t, dir, files{"a": "1"})
}

func TestAFailedRunLeavesNoFolders(t *testing.T) {
	dir := t.TempDir()
	stage(t, filepath.Join(dir, "a", "b"), files{"c/d": "1"}).Close()
	if exists(filepath.Join(dir, "a")) {
		t.Error("a folder is left")
	}
}

func TestReplaceWritesTheTargetOfALink(t *testing.T) {
	dir := t.TempDir()
	testkit.Must(t, os.MkdirAll(filepath.Join(dir, "deep", "real"), 0o777))
	symlink(t, filepath.Join("deep", "real"), filepath.Join(dir, "folder"))
	symlink(t, filepath.Join("..", "second"), filepath.Join(dir, "folder", "first"))
	symlink(t, "target", filepath.Join(dir, "deep", "second"))
	symlink(t, "circle", filepath.Join(dir, "circle"))
	replace := func(name, content string, refusal error) error {
		return Replace(t.Context(), filepath.Join(dir, name), []byte(content), func() error { return refusal }, log(nil))
	}
	if replace("folder/first", "to a target that is missing", nil) == nil {
		t.Error("a link made a file")
	}
	holds(t, dir, files{})
	put(t, dir, "deep/target", "earlier")
	testkit.Must(t, replace("folder/first", "to one that exists", nil))
	if replace("circle", "", nil) == nil || replace("folder/first", "", errors.New("refused")) == nil {
		t.Error("a file was written")
	}
	holds(t, dir, files{"deep/target": "to one that exists"})
}

func TestALinkThatLeadsOutsideIsRefused(t *testing.T) {
	for _, name := range []string{lockName, workName, ManifestName, "a", "a/b"} {
		for _, target := range []string{"missing", "precious", "."} {
			dir, outside := t.TempDir(), t.TempDir()
			put(t, outside, "precious", "1")
			testkit.Must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
			symlink(t, filepath.Join(outside, target), filepath.Join(dir, name))
			b, err := Begin(t.Context(), dir, log(nil))
			if err == nil {
				testkit.Must(t, b.WriteBytes("a/b", nil))
				err = b.Commit(Manifest{}, nil)
				b.Close()
			}
			if err == nil || !strings.Contains(err.Error(), filepath.FromSlash(name)+": it is a link") {
				t.Errorf("%s to %s: %v", name, target, err)
			}
			holds(t, outside, files{"precious": "1"})
		}
	}
}
