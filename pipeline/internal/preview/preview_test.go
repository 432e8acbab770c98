package preview

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"agulhas/internal/testkit"
)

// slowStudy never finishes a run with a seed of 2, unless it is cancelled.
type slowStudy struct {
	began, cancelled chan struct{}
}

func (s slowStudy) Show(ctx context.Context, changed []Setting, _ *Stamps) (*View, error) {
	if seed, _ := find(changed, "seed"); seed.Value == "2" {
		close(s.began)
		<-ctx.Done()
		close(s.cancelled)
		return nil, errors.New("cancelled")
	}
	return &View{
		Settings: []Setting{{"seed", "1"}}, Changed: changed,
		Check:   func([]Setting) error { return nil },
		Typeset: func() ([]string, error) { return nil, nil },
	}, nil
}

func TestASupersededRunIsCancelledAndIsNoMistake(t *testing.T) {
	study := slowStudy{make(chan struct{}), make(chan struct{})}
	s := New(study, func(mistake string) { t.Error("a mistake:", mistake) })
	go s.follow(t.Context())
	settled := func() state { return s.await(t.Context(), func(now state) bool { return !now.Busy }) }
	seed := func(value string) {
		_, err := s.whatIf("seed", value)
		testkit.Must(t, err)
	}
	settled()
	seed("2")
	<-study.began
	seed("3.0")
	<-study.cancelled
	if now := settled(); now.Changed[0].Assignment() != "seed=3" || now.View.Changed[0].Value != "3" {
		t.Errorf("%+v", now)
	}
}

func TestAnArgumentIsQuotedForItsShell(t *testing.T) {
	for _, c := range []struct{ argument, sh, cmd string }{
		{`fit.a-1.x=1e+20`, `fit.a-1.x=1e+20`, `fit.a-1.x=1e+20`},
		{`years=[1, 2]`, `'years=[1, 2]'`, `"years=[1, 2]"`},
		{`title=It's "$B"`, `'title=It'\''s "$B"'`, `"title=It's ""$B"""`},
		{`file=a\b c\`, `'file=a\b c\'`, `"file=a\b c\\"`},
	} {
		if sh, cmd := quoted(c.argument, "linux"), quoted(c.argument, "windows"); sh != c.sh || cmd != c.cmd {
			t.Errorf("%s is quoted as %s and as %s", c.argument, sh, cmd)
		}
	}
}

func TestAFileReplacedByItsTwinIsStale(t *testing.T) {
	dir, when := t.TempDir(), time.Now()
	for _, name := range []string{"a", "b"} {
		testkit.Must(t, os.WriteFile(filepath.Join(dir, name), []byte(name), 0o600))
		testkit.Must(t, os.Chtimes(filepath.Join(dir, name), when, when))
	}
	var seen Stamps
	seen.Note(filepath.Join(dir, "a"))
	if seen.Stale() {
		t.Error("nothing has changed")
	}
	testkit.Must(t, os.Rename(filepath.Join(dir, "b"), filepath.Join(dir, "a")))
	seen.Note(filepath.Join(dir, "a"))
	if !seen.Stale() {
		t.Error("the file is another, though its size and time are the same")
	}
}
