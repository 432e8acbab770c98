package owner

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/folder"
)

var (
	sardine = settings{"documents": "paper.md", "data.history.file": "movement.csv"}
	hake    = settings{"documents": "status.md", "data.hake.file": "posteriors.sso"}
)

// sardineStudy is a study in the folder ours, within a new current folder.
func sardineStudy(t *testing.T) *Owner {
	t.Helper()
	t.Chdir(t.TempDir())
	testkit.Put(t, "ours", folder.StudyName, "")
	return &Owner{home: &folder.Folder{Path: "ours", StudyFile: folder.StudyName}, settings: sardine}
}

func leave(t *testing.T, file string, r record) {
	t.Helper()
	text, err := json.Marshal(r)
	testkit.Must(t, err)
	testkit.Put(t, ".", file, string(text))
}

// refusedFor checks the reason in an error or, if that is empty, that there is none.
func refusedFor(t *testing.T, err error, reason string) {
	t.Helper()
	if (err == nil) != (reason == "") || !strings.Contains(fmt.Sprint(err), reason) {
		t.Errorf("got %v, want %q", err, reason)
	}
}

func TestOneDocumentOrTableInCommonRelatesTwoStudies(t *testing.T) {
	o := sardineStudy(t)
	for _, c := range []struct {
		theirs settings
		reason string
	}{
		{hake, nothingShared},
		{settings{"documents": `intro.md, papers\paper.md`}, ""},
		{settings{"data.history.file": "renamed.csv"}, ""},
		{settings{"data.other.files.move": "tables/movement.csv"}, ""},
		{settings{"documents": "status.md", "bibliography": "paper.md"}, nothingShared},
		{nil, ""},
	} {
		refusedFor(t, o.RefuseComparison("baseline.json", c.theirs), c.reason)
	}
}

func TestTheManifestOrElseTheBaselineSaysWhoseOutputsTheyAre(t *testing.T) {
	o := sardineStudy(t)
	refusedFor(t, o.RefuseOutputs("out"), "")
	leave(t, "out/manifest.json", record{Program: "another program", Settings: hake})
	refusedFor(t, o.RefuseOutputs("out"), "")
	leave(t, "out/baseline/baseline.json", record{Program: "agulhas 1.0.0", Settings: hake})
	refusedFor(t, o.RefuseOutputs("out"), "baseline.json"+nothingShared)
	leave(t, "out/manifest.json", record{Program: "agulhas", Settings: sardine})
	refusedFor(t, o.RefuseOutputs("out"), "")
}

func TestAStudyFileThatHasGoneWasRenamed(t *testing.T) {
	o := sardineStudy(t)
	leave(t, "ours/outputs/manifest.json", record{Program: "agulhas", Study: "variant.toml", Settings: sardine})
	testkit.Put(t, "ours", "variant.toml", "")
	refusedFor(t, o.RefuseOutputs("ours/outputs"), "was written for")
	refusedFor(t, o.RefuseBaseline("ours/outputs/baseline/baseline.json"), "was written for")
	testkit.Must(t, os.Remove("ours/variant.toml"))
	refusedFor(t, o.RefuseOutputs("ours/outputs"), "")
}

func TestATwinOwnsTheOutputsBesideItsOwnFiles(t *testing.T) {
	o := sardineStudy(t)
	leave(t, "twin/outputs/manifest.json", record{Program: "agulhas", Settings: settings{"documents": "../paper.md"}})
	testkit.Put(t, ".", "paper.md", "") // which both reach by that name
	refusedFor(t, o.RefuseOutputs("twin/outputs"), "")
	leave(t, "twin/outputs/manifest.json", record{Program: "agulhas", Settings: sardine})
	testkit.Put(t, "twin", "paper.md", "")
	refusedFor(t, o.RefuseOutputs("twin/outputs"), "its files are in")
}

func TestOnlyABaselineIsOverwritten(t *testing.T) {
	o := sardineStudy(t)
	refusedFor(t, o.RefuseBaseline("stored/baseline.json"), "")
	testkit.Put(t, "stored", "baseline.json", `{"mine": true}`)
	refusedFor(t, o.RefuseBaseline("stored/baseline.json"), "is not a baseline")
}
