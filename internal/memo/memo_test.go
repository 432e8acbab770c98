package memo

import (
	"errors"
	"testing"
)

func TestWhatIsWorkedOutAgain(t *testing.T) {
	m, calls := &Of[string, int]{Most: 2}, 0
	ask := func(q string, failure error) int {
		answer, _ := m.Get(q, func() (int, error) {
			calls++
			return calls, failure
		})
		return answer
	}
	for i, c := range []struct {
		question string
		failure  error
		want     int
	}{
		{"a", errors.New("no"), 1}, {"a", nil, 2}, {"a", nil, 2}, {"b", nil, 3}, {"a", nil, 2},
		{"c", nil, 4}, {"a", nil, 5}, // a third answer drops the first two
	} {
		if got := ask(c.question, c.failure); got != c.want {
			t.Errorf("question %d is answered by call %d, want %d", i, got, c.want)
		}
	}
	m.Forget("a")
	if got := ask("a", nil); got != 6 {
		t.Error("a forgotten answer is still", got)
	}
}
