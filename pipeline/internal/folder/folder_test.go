package folder

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/output"
)

func found(t *testing.T, given string) *Folder {
	t.Helper()
	f, err := Find(given)
	testkit.Must(t, err)
	return f
}

func TestTheExampleStandsInOnlyWhereThereIsNoStudy(t *testing.T) {
	t.Chdir(t.TempDir())
	example := found(t, "")
	source, err := example.Text(StudyName, nil)
	if !example.BuiltIn || err != nil || source.File != "example/study.toml" || example.Paths() != nil {
		t.Errorf("in an empty folder: %s, %v, and on disk %q", source.File, err, example.Paths())
	}
	testkit.Put(t, ".", StudyName, "")
	if found(t, "").BuiltIn {
		t.Error("the example hides the study")
	}
}

func TestAStudyIsNamedByItsFolderOrItsFile(t *testing.T) {
	t.Chdir(t.TempDir())
	testkit.Put(t, "a", "mine.toml", "")
	testkit.Put(t, "a", "paper.MD", "")
	for given, want := range map[string]string{"a": StudyName, "a/mine.toml": "mine.toml", `a\mine.toml`: "mine.toml"} {
		if f := found(t, given); f.Path != "a" || f.StudyFile != want || f.BuiltIn {
			t.Errorf("%s is %s in %s", given, f.StudyFile, f.Path)
		}
	}
	for given, want := range map[string]string{"b": "agulhas init", "a/paper.MD": "is not a study"} {
		if _, err := Find(given); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", given, err)
		}
	}
}

func TestWhatIsReadIsRecorded(t *testing.T) {
	dir := t.TempDir()
	testkit.Put(t, dir, "papers/maps/a.png", "abc")
	var opened []string
	plain := found(t, dir)
	watched := plain.Watched(func(path string) { opened = append(opened, path) })
	content, err := watched.Beside(`papers\p.md`)("maps/a.png")
	if err != nil || string(content) != "abc" || !slices.Contains(opened, filepath.Join(dir, "papers/maps/a.png")) {
		t.Errorf("read %q, %v, from %q", content, err, opened)
	}
	const abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" // FIPS 180-2's example
	if want := []output.File{{Name: "papers/maps/a.png", SHA256: abc}}; !slices.Equal(watched.Inputs(), want) {
		t.Errorf("the inputs are %v", watched.Inputs())
	}
	if plain.Inputs() != nil || len(watched.Outsiders()) > 0 {
		t.Errorf("the first folder has read %v, and outside are %q", plain.Inputs(), watched.Outsiders())
	}
}

func TestAFolderWithASimilarNameIsOutside(t *testing.T) {
	parent, err := filepath.EvalSymlinks(t.TempDir())
	testkit.Must(t, err)
	testkit.Put(t, parent, "study/a.csv", "")
	testkit.Put(t, parent, "study-2/a.csv", "")
	f := found(t, filepath.Join(parent, "study"))
	for _, name := range []string{"../study/a.csv", "../study-2/a.csv", `..\study-2\a.csv`} {
		testkit.Must(t, f.Record(name))
	}
	if got := f.Outsiders(); !slices.Equal(got, []string{filepath.Join(parent, "study-2", "a.csv")}) {
		t.Error(got)
	}
}

func TestFilesThatAreNotRead(t *testing.T) {
	dir := t.TempDir()
	testkit.Put(t, dir, "tables/long.md", "")
	testkit.Must(t, os.Truncate(filepath.Join(dir, "tables", "long.md"), 4<<20+1))
	for name, want := range map[string]string{
		"absent.md":      "a path is relative to the file that names it",
		"tables":         "it is a folder or a device",
		"tables/long.md": "larger than the limit of 4 MB",
	} {
		if _, err := found(t, dir).Text(name, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}
