package pipeline

import (
	"path/filepath"
	"testing"
)

// testdata/format-2 is a study with formulas, a mixture, a tune and a grid, and its
// baseline, as the second release stored them. They are never rewritten.
func TestFormatTwoStillOpens(t *testing.T) {
	t.Parallel()
	dir := filepath.Join("testdata", "format-2")
	o := options(dir, Assemble)
	o.Output = t.TempDir()
	said := new(log)
	if _, err := Run(t.Context(), o, said); err != nil || said.warnings != nil {
		t.Fatal(err, said.warnings)
	}
	checked := verdicts(t, StudyOptions{Path: dir})
	if len(checked.verdicts) != 5 || checked.not("same") != nil {
		t.Error(checked.text)
	}
	checked.says(t, "Claims: 2 same. Sentences with numbers: 6 same.")
}
