// Package projecttest makes small studies from text, for the tests of what is projected.
package projecttest

import (
	"io"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/study"
)

// Files holds the text of each table, by its file's name.
type Files map[string]string

// Load reads a study and its tables. Each of sets is a KEY=VALUE, as for --set.
func Load(t *testing.T, text string, files Files, sets ...string) (*study.Study, estimates.Tables) {
	t.Helper()
	var overrides []study.Override
	for _, set := range sets {
		overrides = append(overrides, study.Override{Assignment: set, Flag: "--set"})
	}
	s, err := study.Load(fault.Excerpt{Text: text}, overrides)
	testkit.Must(t, err)
	tables := estimates.Tables{}
	for _, d := range s.Data {
		var chains []tablefile.File
		for _, name := range d.Files {
			open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(files[name])), nil }
			chains = append(chains, tablefile.File{Name: name, Open: open})
		}
		tables[d], err = estimates.Read(d, chains)
		testkit.Must(t, err)
	}
	return s, tables
}
