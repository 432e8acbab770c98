// Package memo remembers answers that are slow to work out.
package memo

import (
	"cmp"
	"sync"
)

// Of holds answers by their questions. For Get and Forget, a nil one remembers nothing.
// It is safe for concurrent use.
type Of[Question comparable, Answer any] struct {
	// Most is how many answers are held before all are dropped. 0 means usualMost.
	Most int

	mu      sync.Mutex
	answers map[Question]Answer
}

const usualMost = 2000

// Get gives the remembered answer, or else works it out. A failure is not remembered.
func (m *Of[Question, Answer]) Get(q Question, work func() (Answer, error)) (Answer, error) {
	if m == nil {
		return work()
	}
	if answer, known := m.Known(q); known {
		return answer, nil
	}
	answer, err := work()
	if err == nil {
		m.Keep(q, answer)
	}
	return answer, err
}

// Known gives the remembered answer, if there is one.
func (m *Of[Question, Answer]) Known(q Question) (answer Answer, known bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	answer, known = m.answers[q]
	return answer, known
}

// Keep remembers an answer.
func (m *Of[Question, Answer]) Keep(q Question, answer Answer) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.answers == nil || len(m.answers) >= cmp.Or(m.Most, usualMost) {
		m.answers = map[Question]Answer{}
	}
	m.answers[q] = answer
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
