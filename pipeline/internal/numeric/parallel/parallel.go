// Package parallel spreads independent tasks over the processors, with results
// and errors that do not depend on how many there are.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"

	"agulhas/internal/fault"
)

// working counts the goroutines that are running tasks.
var working atomic.Int64

// Available is the number of processors that the caller could use without holding up other tasks. It is at least 1.
func Available() int {
	others := max(int(working.Load())-1, 0)
	return max(runtime.GOMAXPROCS(0)-others, 1)
}

// Each runs task(0) … task(n−1) concurrently, waits for them all, and returns their errors joined in that order.
func Each(n int, task func(i int) error) error {
	var faults fault.List
	if n == 1 { // which needs no other processor
		faults.Add(task(0))
		return faults.Err()
	}
	errs := make([]error, n)
	var taken atomic.Int64
	take := func() int { return int(taken.Add(1)) - 1 }
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		working.Add(1)
		workers.Go(func() {
			defer working.Add(-1)
			for i := take(); i < n; i = take() {
				errs[i] = task(i)
			}
		})
	}
	workers.Wait()
	for _, err := range errs {
		faults.Add(err)
	}
	return faults.Err()
}

// Map runs task on each item as Each does, and returns the results in the items' order.
func Map[In, Out any](items []In, task func(In) (Out, error)) ([]Out, error) {
	results := make([]Out, len(items))
	err := Each(len(items), func(i int) (err error) {
		results[i], err = task(items[i])
		return err
	})
	return results, err
}
