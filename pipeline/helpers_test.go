package pipeline

import (
	"runtime/debug"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/stages"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // as the program's ballast does, this spares short runs their many early collections
	m.Run()
}

var (
	text   = testkit.Text
	put    = testkit.Put
	edit   = testkit.Edit
	rows   = testkit.Rows
	number = testkit.Number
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

// quiet is a Reporter that keeps nothing, and so is safe for concurrent use.
type quiet struct{ stages.Silence }

func (quiet) Begin(Stage, string) {}
