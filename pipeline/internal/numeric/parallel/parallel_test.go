package parallel

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"testing"
)

func TestEveryTaskRunsAndResultsAndErrorsKeepTheirOrder(t *testing.T) {
	processors := runtime.GOMAXPROCS(0)
	squares, err := Map([]int{1, 2, 3, 4, 5}, func(x int) (int, error) {
		if x%2 == 0 {
			return x * x, fmt.Errorf("%d is even", x)
		}
		return x * x, nil
	})
	inOrder := regexp.MustCompile(`(?s)2 is even.*4 is even`)
	if !slices.Equal(squares, []int{1, 4, 9, 16, 25}) || !inOrder.MatchString(fmt.Sprint(err)) {
		t.Errorf("got %v, %v", squares, err)
	}
	if runtime.GOMAXPROCS(0) != processors {
		t.Error("the number of processors has changed")
	}
}
