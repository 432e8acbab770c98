package memo

import (
	"errors"
	"strconv"
	"testing"
)

func TestWhatIsWorkedOutAgain(t *testing.T) {
	m, calls := new(Of[string, int]), 0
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
	} {
		if got := ask(c.question, c.failure); got != c.want {
			t.Errorf("question %d is answered by call %d, want %d", i, got, c.want)
		}
	}
	m.Forget("a")
	if got := ask("a", nil); got != 4 {
		t.Error("a forgotten answer is still", got)
	}
	for i := range most {
		ask(strconv.Itoa(i), nil)
	}
	if got := ask("a", nil); got != calls {
		t.Error("an answer outlasts too many others")
	}
}
