// Package preview serves a study's page to a browser on this machine, keeps it
// in step with the study's files, and takes what-if settings. It writes nothing.
package preview

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"
	"time"

	"agulhas/internal/typeset/web"
)

// Study is what is previewed.
type Study interface {
	// Show builds the study with some settings changed, and notes in seen each file that it rests on.
	// One call ends before the next begins.
	Show(ctx context.Context, changed []Setting, seen *Stamps) (*View, error)
}

// Refusal is an error of Show that comes from the changed settings, and not from the study as it is saved.
type Refusal struct{ Cause error }

func (r Refusal) Error() string { return r.Cause.Error() }

// Setting is a number of the study, under its dotted key.
type Setting struct{ Key, Value string }

// Assignment is the setting as --set takes it.
func (s Setting) Assignment() string { return s.Key + "=" + s.Value }

// View is one good state of the study.
type View struct {
	web.Page
	// Settings are the numbers that a what-if may change, as this view uses them. Saved is as the saved study does.
	Settings, Saved []Setting
	// Changed are the changes that made this view, less any that only repeat the saved study.
	Changed []Setting
	// Tuned are the keys whose values a tune found.
	Tuned []string
	// Labels are those of the study's sections, by keys such as scenario.base.
	Labels map[string]string
	// Flags make agulhas run repeat this view.
	Flags []string
	// Check refuses changes that the study's own limits do.
	Check    func(changed []Setting) error
	Warnings []string
	// Counts and Claims tell what the changes moved.
	Counts []string
	Claims []Claim
	// Typeset lays out the pages, which may find more mistakes, and gives their warnings. PDF then writes them.
	Typeset func() ([]string, error)
	PDF     func(io.Writer) error
	// Numbers writes a figure's CSV, by the name of its download.
	Numbers map[string]func(io.Writer) error
}

// Claim is a sentence that a what-if has turned.
type Claim struct{ Place, Was, Is string }

// state is all that the page shows.
type state struct {
	View    *View // the last good one; nil before the first
	Mistake string
	Changed []Setting // as asked for, which the view may not have reached
	Refused string    // why the last what-if was taken back, if it was
	Busy    bool
	// Version grows whenever the page has to be fetched again.
	Version int64
	// Saves counts the times that the study's files have changed.
	Saves int
}

// Server holds the state, which every window shares.
type Server struct {
	study Study
	// tell is given each mistake as it appears.
	tell func(mistake string)
	// asked has a value while a what-if waits for its run.
	asked chan struct{}

	mu    sync.Mutex
	state state
	// superseded is closed when the state changes.
	superseded chan struct{}
}

// New makes a server, which Serve starts.
func New(study Study, tell func(mistake string)) *Server {
	return &Server{
		study: study, tell: tell, asked: make(chan struct{}, 1), superseded: make(chan struct{}),
		// A window left open by an earlier preview must not take its version for this one's.
		state: state{Busy: true, Version: time.Now().UnixMilli()},
	}
}

func (s *Server) current() (state, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.state, s.superseded
}

// await gives the first state of which something holds, or the latest when the context ends.
func (s *Server) await(ctx context.Context, holds func(state) bool) state {
	for {
		now, superseded := s.current()
		if holds(now) || ctx.Err() != nil {
			return now
		}
		select {
		case <-superseded:
		case <-ctx.Done():
		}
	}
}

func (s *Server) update(change func(*state)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.state)
	close(s.superseded)
	s.superseded = make(chan struct{})
}

// follow runs the study again whenever a file or a what-if changes. It first cancels any run that this supersedes.
func (s *Server) follow(ctx context.Context) {
	for ctx.Err() == nil {
		seen := new(Stamps)
		run, cancel := context.WithCancel(ctx)
		var running sync.WaitGroup
		running.Go(func() { s.show(run, seen) })
		s.awaitChange(ctx, seen)
		cancel()
		running.Wait()
		if seen.Stale() {
			s.update(func(now *state) { now.Saves++ })
		}
	}
}

func (s *Server) awaitChange(ctx context.Context, seen *Stamps) {
	polls := time.NewTicker(15 * time.Millisecond)
	defer polls.Stop()
	for !seen.Stale() {
		select {
		case <-ctx.Done():
			return
		case <-s.asked:
			return
		case <-polls.C:
		}
	}
}

// show publishes a run. The pages are laid out after that, since the browser does not need them.
func (s *Server) show(ctx context.Context, seen *Stamps) {
	var changed []Setting
	s.update(func(now *state) {
		now.Busy, changed = true, now.Changed
	})
	view, err := s.study.Show(ctx, changed, seen)
	if ctx.Err() != nil || seen.Stale() { // as when a file was caught half saved
		return
	}
	if _, refused := errors.AsType[Refusal](err); refused && s.takeBack(changed, err) {
		return
	}
	if err != nil {
		s.fail(err)
		return
	}
	s.publish(view, changed)
	warnings, err := view.Typeset()
	switch {
	case ctx.Err() != nil:
	case err != nil:
		s.fail(err)
	case warnings != nil:
		warned := *view
		warned.Warnings = slices.Concat(view.Warnings, warnings)
		s.publish(&warned, view.Changed)
	}
}

// publish shows the view that some changes gave, and forgets those that it did not need.
func (s *Server) publish(view *View, asked []Setting) {
	s.update(func(now *state) {
		now.View, now.Mistake = view, ""
		now.Busy = !slices.Equal(asked, now.Changed)
		if !now.Busy {
			now.Changed = view.Changed
		}
		now.Version++
	})
}

func (s *Server) fail(err error) {
	s.tell(err.Error())
	s.update(func(now *state) {
		now.Mistake, now.Busy = err.Error(), false
		now.Version++
	})
}
