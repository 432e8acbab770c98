package live

import (
	"fmt"
	"testing"
)

func TestWhichIsTheGreaterIsADifferenceToBeTested(t *testing.T) {
	names := Names{{Key: "a", Value: Number(2)}, {Key: "b", Value: Number(1)}}
	r, err := names.evaluate("a >= max(a, b)")
	if got := fmt.Sprint(r.quote.Combinations); err != nil || got != "[max(a, b) a - b a - max(a, b)]" {
		t.Errorf("got %s, %v", got, err)
	}
}
