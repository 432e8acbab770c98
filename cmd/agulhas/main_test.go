package main

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"agulhas/pipeline"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"agulhas": main}) }

// TestScripts runs testdata/*.txtar, in which "exits N ARGS" runs agulhas and checks its exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			got := "0"
			if err := ts.Exec("agulhas", args[1:]...); err != nil {
				got = strings.TrimPrefix(err.Error(), "exit status ")
			}
			if got != args[0] {
				ts.Fatalf("the exit code is %s", got)
			}
		},
	}})
}

func TestTheBarShowsOnlyOnATerminalAndOnlyOnceAStageIsLong(t *testing.T) {
	for _, terminal := range []bool{false, true} {
		var b bytes.Buffer
		r := &reporter{w: &b, terminal: terminal}
		r.Begin(pipeline.Project, "x")
		r.nextBar = time.Now().Add(time.Hour)
		r.Progress(0.25)
		r.nextBar = time.Time{}
		r.Progress(0.25)
		r.Warn("y")
		want := "project   x\nwarning: y\n"
		if terminal {
			want = "project   x\n\r          [###############---------------]  50%\r" + strings.Repeat(" ", 47) + "\rwarning: y\n"
		}
		if b.String() != want {
			t.Errorf("got %q, want %q", b.String(), want)
		}
	}
}
