// Package stagestest takes small studies through the stages, for the tests of the packages that they call.
package stagestest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/folder"
	"agulhas/pipeline/internal/stages"
)

// Log is a Reporter that keeps notes and warnings.
type Log struct {
	stages.Silence
	Notes, Warnings []string
}

// Note keeps a note.
func (l *Log) Note(message string) { l.Notes = append(l.Notes, message) }

// Warn keeps a warning.
func (l *Log) Warn(message string) { l.Warnings = append(l.Warnings, message) }

// WarnsOf checks that some warning matches a pattern or, if that is empty, that there is none.
func WarnsOf(t *testing.T, warnings []string, pattern string) {
	t.Helper()
	if (pattern == "") != (warnings == nil) ||
		pattern != "" && !slices.ContainsFunc(warnings, regexp.MustCompile(pattern).MatchString) {
		t.Errorf("got  %q\nwant %s", warnings, pattern)
	}
}

// Study is a folder, with some settings as --set gives them.
type Study struct {
	Dir string
	Set []string
}

// In is the study in a folder.
func In(dir string, set ...string) Study { return Study{Dir: dir, Set: set} }

// WithBlock gives a study one document, p.md, that holds a block of a kind: "figure" or "table".
func WithBlock(t *testing.T, dir, kind, block string) Study {
	t.Helper()
	const paper = "+++\ntitle = 'P'\n+++\n@%[1]s:x\n\n```%[2]s\n%[3]s\n```\n\n%[4]s: X. {#%[1]s:x}\n"
	label := map[string]string{"figure": "fig", "table": "tbl"}[kind]
	testkit.Put(t, dir, "p.md", fmt.Sprintf(paper, label, kind, block, strings.ToUpper(kind[:1])+kind[1:]))
	return In(dir, "documents=p.md")
}

func (s Study) build(t *testing.T, r stages.Reporter) (*stages.Assembled, error) {
	home, err := folder.Find(s.Dir)
	if err != nil {
		return nil, err
	}
	in, err := stages.Read(home, stages.Settings{Set: s.Set}, r)
	if err != nil {
		return nil, err
	}
	fitted, err := stages.Fit(t.Context(), in, nil, r)
	if err != nil {
		return nil, err
	}
	projected, err := stages.Project(t.Context(), fitted, r)
	if err != nil {
		return nil, err
	}
	rendered, err := stages.Render(t.Context(), projected, r)
	if err != nil {
		return nil, err
	}
	return stages.Assemble(rendered, r)
}

// Build takes the study through all the stages.
func (s Study) Build(t *testing.T) *stages.Assembled {
	t.Helper()
	built, err := s.build(t, stages.Silence{})
	testkit.Must(t, err)
	return built
}

// Log gives what is said as the study is built.
func (s Study) Log(t *testing.T) *Log {
	t.Helper()
	l := new(Log)
	_, err := s.build(t, l)
	testkit.Must(t, err)
	return l
}

// IsRefused checks that the study fails, with a message that matches a pattern.
func (s Study) IsRefused(t *testing.T, pattern string) {
	t.Helper()
	_, err := s.build(t, stages.Silence{})
	if err == nil || !regexp.MustCompile(pattern).MatchString(err.Error()) {
		t.Errorf("\n got %v\nwant %s", err, pattern)
	}
}

// Quote fills in the live values of a text.
func (s Study) Quote(t *testing.T, source string) string {
	t.Helper()
	expanded, err := s.Build(t).Names.Expand(fault.Excerpt{Text: source})
	testkit.Must(t, err)
	return expanded.Text
}
