package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"agulhas/internal/testkit"
)

// block matches a fenced block: its language, what follows that, and its body.
// One that holds another has four backticks.
var block = regexp.MustCompile("(?ms)^````(\\w+) ?([^\n]*)\n(.*?)^````$|^```(\\w+) ?([^\n]*)\n(.*?)^```$")

// TestTheManual follows each page in an empty folder. It runs the agulhas and cd
// lines of sh blocks, writes a block marked "write FILE", and adds one marked "append FILE".
func TestTheManual(t *testing.T) {
	pages, err := filepath.Glob(filepath.Join(testkit.Root, "docs", "*.md"))
	testkit.Must(t, err)
	for _, page := range append(pages, filepath.Join(testkit.Root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			testkit.Must(t, err)
			for _, link := range regexp.MustCompile(`\]\(([\w./-]+\.(?:md|toml|go))[#)]`).FindAllSubmatch(text, -1) {
				_, err := os.Stat(filepath.Join(filepath.Dir(page), string(link[1])))
				testkit.Must(t, err)
			}
			t.Chdir(t.TempDir())
			for _, m := range block.FindAllStringSubmatch(string(text), -1) {
				follow(t, m[1]+m[4], m[2]+m[5], m[3]+m[6])
			}
		})
	}
}

func follow(t *testing.T, language, marking, body string) {
	t.Helper()
	switch action, name, _ := strings.Cut(marking, " "); {
	case action == "append":
		earlier, err := os.ReadFile(name)
		testkit.Must(t, err)
		body = string(earlier) + "\n" + body
		fallthrough
	case action == "write":
		testkit.Must(t, os.WriteFile(name, []byte(body), 0o666))
	case language == "sh":
		for line := range strings.Lines(body) {
			typed(t, line)
		}
	}
}

// typed runs a line. It must succeed, unless its comment says "exits 1".
func typed(t *testing.T, line string) {
	t.Helper()
	command, comment, _ := strings.Cut(line, "#")
	words := strings.Fields(strings.NewReplacer(`"`, "", "'", "").Replace(command))
	if _, err := exec.LookPath("pandoc"); len(words) == 0 || err != nil && strings.Contains(command, "--docx") {
		return
	}
	switch words[0] {
	case "cd":
		t.Chdir(words[1])
	case "agulhas":
		var out bytes.Buffer
		want := done
		if strings.Contains(comment, "exits 1") {
			want = changed
		}
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		if words[1] == "preview" { // which runs until it is interrupted
			words = append(words, "--no-browser", "--port", "0")
			time.AfterFunc(100*time.Millisecond, interrupt)
		}
		if got := agulhas(ctx, words[1:], &out, &out); got != want || strings.Contains(out.String(), "warning:") {
			t.Fatalf("%s exits %d:\n%s", command, got, &out)
		}
	}
}

// smallExample has the names that the examples in help use. Their reruns and 20 000 simulations of the whole
// example are left to make alarms.
const smallExample = `format = 1
data.mode.file = "mode-2011.csv"
fit.regime-median = { model = "regime", data = "mode", switch_years = [2003, 2009] }
scenario.favourable = { data = "mode", until = 2015, movement = "MoveE", fit = "regime-median", regime = "favourable" }
published.regime = { what = "Regime fit", evidence = "recovered", fit = "regime-median", values = { a = 0.8666 } }
`

func TestTheExamplesInHelp(t *testing.T) {
	t.Chdir(t.TempDir())
	typed(t, "agulhas init .")
	if !*testkit.Long {
		testkit.Put(t, ".", "study.toml", smallExample)
	}
	for _, command := range []string{"init", "inspect", "fit", "run", "accept", "check"} {
		var help bytes.Buffer
		agulhas(t.Context(), []string{command, "--help"}, &help, &help)
		examples := regexp.MustCompile(`(?m)^\s+(agulhas `+command+`.*)$`).FindAllStringSubmatch(help.String(), -1)
		if len(examples) < 2 {
			t.Errorf("%s has no examples:\n%s", command, &help)
		}
		for _, example := range examples {
			typed(t, example[1])
		}
	}
}
