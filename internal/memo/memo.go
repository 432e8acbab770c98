// Package memo remembers answers that are slow to work out.
package memo

import (
	"sync"
)

// Of holds answers by their questions. A nil one remembers nothing. It is safe for concurrent use.
type Of[Question comparable, Answer any] struct {
	mu      sync.Mutex
	answers map[Question]Answer
}

// most is how many answers are held before all are dropped, as a long preview asks ever new questions.
const most = 2000

// Get gives the remembered answer, or else works it out. A failure is not remembered.
func (m *Of[Question, Answer]) Get(q Question, work func() (Answer, error)) (Answer, error) {
	if m == nil {
		return work()
	}
	m.mu.Lock()
	answer, known := m.answers[q]
	m.mu.Unlock()
	if known {
		return answer, nil
	}
	answer, err := work()
	if err != nil {
		return answer, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.answers == nil || len(m.answers) >= most {
		m.answers = map[Question]Answer{}
	}
	m.answers[q] = answer
	return answer, nil
}

// Forget drops an answer that may not hold next time.
func (m *Of[Question, Answer]) Forget(q Question) {
	if m == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.answers, q)
}
