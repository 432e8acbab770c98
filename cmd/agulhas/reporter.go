package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"agulhas/pipeline"
)

// reporter shows stages, notes and warnings, and on a terminal a progress bar
// for a stage that is taking long.
type reporter struct {
	w        io.Writer
	terminal bool

	mu      sync.Mutex
	indent  string
	done    float64
	nextBar time.Time
	barUp   bool
}

const (
	patience, refresh = 300 * time.Millisecond, 80 * time.Millisecond
	barWidth          = 30
	margin            = "          "
)

func newReporter(w io.Writer) *reporter {
	file, isFile := w.(*os.File)
	return &reporter{w: w, terminal: isFile && term.IsTerminal(int(file.Fd()))}
}

func (r *reporter) Begin(stage pipeline.Stage, what string) {
	r.say(fmt.Sprintf("%-*s%s", len(margin), stage, what))
	r.indent, r.done, r.nextBar = margin, 0, time.Now().Add(patience)
}

func (r *reporter) Note(message string) { r.say(r.indent + message) }

func (r *reporter) Warn(message string) { r.say("warning: " + message) }

func (r *reporter) Progress(share float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.done = min(r.done+share, 1)
	if r.terminal && time.Now().After(r.nextBar) {
		filled := int(r.done * barWidth)
		bar := strings.Repeat("#", filled) + strings.Repeat("-", barWidth-filled)
		fmt.Fprintf(r.w, "\r%s[%s] %3.0f%%", margin, bar, 100*r.done)
		r.barUp, r.nextBar = true, time.Now().Add(refresh)
	}
}

func (r *reporter) say(line string) {
	r.clearBar()
	fmt.Fprintln(r.w, line)
}

// clearBar uses spaces, since an old Windows console takes no escape codes.
func (r *reporter) clearBar() {
	if r.barUp {
		fmt.Fprintf(r.w, "\r%*s\r", len(margin)+barWidth+len("[] 100%"), "")
		r.barUp = false
	}
}
