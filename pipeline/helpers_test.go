package pipeline

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages"
)

// log is a Reporter that keeps notes and warnings.
type log struct{ notes, warnings []string }

func (*log) Begin(Stage, string)   {}
func (*log) Progress(float64)      {}
func (l *log) Note(message string) { l.notes = append(l.notes, message) }
func (l *log) Warn(message string) { l.warnings = append(l.warnings, message) }

// newStudy writes the example, or the minimal study, into a new folder.
func newStudy(t *testing.T, minimal bool) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Must(t, Init(dir, minimal))
	return dir
}

func text(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	testkit.Must(t, err)
	return string(content)
}

func put(t *testing.T, dir, name, content string) {
	t.Helper()
	testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
}

// edit replaces text that must be in a file. With old empty it appends.
func edit(t *testing.T, dir, name, old, replacement string) {
	t.Helper()
	content := text(t, dir, name)
	if !strings.Contains(content, old) {
		t.Fatalf("%s has no %q", name, old)
	}
	if old == "" {
		put(t, dir, name, content+replacement)
	} else {
		put(t, dir, name, strings.Replace(content, old, replacement, 1))
	}
}

func options(dir string, until Stage, set ...string) RunOptions {
	return RunOptions{StudyOptions: StudyOptions{Path: dir, Set: set}, Until: until, DPI: 50}
}

// run returns the folder that it wrote.
func run(t *testing.T, o RunOptions) string {
	t.Helper()
	o.Output = t.TempDir()
	_, err := Run(t.Context(), o, new(log))
	testkit.Must(t, err)
	return o.Output
}

// rows returns a CSV file's rows that start with the keys, without those cells.
func rows(t *testing.T, content string, keys ...string) (found [][]string) {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(content)).ReadAll()
	testkit.Must(t, err)
	for _, row := range all[1:] {
		if strings.Join(row[:len(keys)], ",") == strings.Join(keys, ",") {
			found = append(found, row[len(keys):])
		}
	}
	if found == nil {
		t.Fatalf("no row starts with %v", keys)
	}
	return found
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell, 64)
	testkit.Must(t, err)
	return x
}

// quiet is a Reporter that keeps nothing, and so is safe for concurrent use.
type quiet struct{ stages.Silence }

func (quiet) Begin(Stage, string) {}
