package output

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"testing"

	"agulhas/internal/testkit"

	"github.com/google/go-cmp/cmp"
)

// Between them, the two runs remove, replace, keep, leave and add a file.
var (
	firstRun  = files{"gone/stale": "1", "a/replaced": "1", "a/edited": "1", "same": "1"}
	secondRun = files{"new/added": "2", "a/replaced": "2", "a/edited": "2", "same": "1"}
)

func afterFirstRun(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	run(t, dir, firstRun)
	put(t, dir, "a/edited", "mine")
	return dir
}

// oldAndNew is the folder before and after a second run that nothing disturbs.
func oldAndNew(t *testing.T) (before, after files) {
	t.Helper()
	dir := afterFirstRun(t)
	before = tree(t, dir)
	run(t, dir, secondRun)
	holds(t, dir, files{"new/added": "2", "a/replaced": "2", "a/edited": "2", "a/edited.kept-1": "mine", "same": "1"})
	return before, tree(t, dir)
}

// atSteps gives each step its number, from 1, until the returned function is called.
func atSteps(do func(n int) error) (restore func()) {
	usual, n := step, 0
	step = func() error {
		n++
		return do(n)
	}
	return func() { step = usual }
}

// TestVictim is the process that killedAt starts.
func TestVictim(t *testing.T) {
	fatal, err := strconv.Atoi(os.Getenv("FATAL_STEP"))
	if err != nil {
		return
	}
	atSteps(func(n int) error {
		if n == fatal {
			self, _ := os.FindProcess(os.Getpid())
			fmt.Println("dying")
			_ = self.Kill()
			select {}
		}
		return nil
	})
	run(t, os.Getenv("FOLDER"), secondRun)
}

// killedAt makes the second run in a process that is killed at a step. It returns false if there are fewer steps.
func killedAt(t *testing.T, dir string, step int) bool {
	t.Helper()
	victim := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestVictim$")
	victim.Env = append(os.Environ(), "FOLDER="+dir, "FATAL_STEP="+strconv.Itoa(step))
	said, err := victim.CombinedOutput()
	if err != nil && string(said) != "dying\n" {
		t.Fatalf("%v: %s", err, said)
	}
	return err != nil
}

func same(t *testing.T, when string, got, want files) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s:\n%s", when, diff)
	}
}

func TestAKillAtEveryStep(t *testing.T) {
	before, after := oldAndNew(t)
	// The journal, 2 moves for each of 3 files in the way, 1 each for the stale and the added file, and the end.
	const steps = 10
	for n := 1; n <= steps+1; n++ {
		dir := afterFirstRun(t)
		if killedAt(t, dir, n) != (n <= steps) {
			t.Fatalf("step %d is not as counted", n)
		}
		stage(t, dir, nil).Close()
		want := after
		if n == 1 {
			want = before
		}
		same(t, fmt.Sprint("killed at step ", n), tree(t, dir), want)
	}
}

func TestAKillAtEveryStepOfFinishingAKilledCommit(t *testing.T) {
	_, after := oldAndNew(t)
	for first := 2; first <= 10; first++ {
		for second := 1; second <= 11-first; second++ {
			dir := afterFirstRun(t)
			if !killedAt(t, dir, first) || !killedAt(t, dir, second) {
				t.Fatalf("there are no steps %d and %d", first, second)
			}
			testkit.Must(t, Settle(t.Context(), dir, log(nil)))
			same(t, fmt.Sprintf("killed at steps %d and %d", first, second), tree(t, dir), after)
		}
	}
}

func TestAnEditAfterAKillIsKept(t *testing.T) {
	for n := 1; n <= 10; n++ {
		dir := afterFirstRun(t)
		killedAt(t, dir, n)
		put(t, dir, "a/replaced", "edited since")
		run(t, dir, secondRun)
		if got := tree(t, dir); got["a/replaced.kept-1"] != "edited since" || got["a/replaced"] != "2" {
			t.Errorf("killed at step %d: %v", n, got)
		}
	}
}

// A failure is undone. If the undoing fails too, at any of its steps, the next batch finishes the commit.
func TestAFailureAtEveryStep(t *testing.T) {
	before, after := oldAndNew(t)
	for first := 1; first <= 10; first++ {
		// Undoing takes a step for each move that was made, and one to end the journal.
		for second := first; second < 2*first; second++ {
			dir := afterFirstRun(t)
			b := stage(t, dir, secondRun)
			restore := atSteps(func(n int) error {
				if n == first || n == second {
					return errors.New("it is in use")
				}
				return nil
			})
			err := b.Commit(Manifest{}, nil)
			restore()
			b.Close()
			want, promise := before, "as they were"
			if second != first {
				want, promise = after, "next run"
				testkit.Must(t, Settle(t.Context(), dir, log(nil)))
			}
			if err == nil || !strings.Contains(err.Error(), promise) {
				t.Errorf("steps %d and %d failed: got %v", first, second, err)
			}
			same(t, fmt.Sprintf("steps %d and %d failed", first, second), tree(t, dir), want)
		}
	}
}

func TestASecondBatchWaitsUntilItIsInterrupted(t *testing.T) {
	dir, told := t.TempDir(), make(log)
	first := stage(t, dir, files{"a": "1"})
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		<-told
		cancel()
	}()
	if _, err := Begin(ctx, dir, told); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	testkit.Must(t, first.Commit(Manifest{}, nil))
	first.Close()
	holds(t, dir, files{"a": "1"})
}

func TestManyBatchesTakeTurns(t *testing.T) {
	dir := t.TempDir()
	var all sync.WaitGroup
	for i := range 8 {
		all.Go(func() { run(t, dir, files{"a": fmt.Sprint(i), "b": fmt.Sprint(i), fmt.Sprint("only-", i): ""}) })
	}
	all.Wait()
	last := tree(t, dir)["a"]
	holds(t, dir, files{"a": last, "b": last, "only-" + last: ""})
}
