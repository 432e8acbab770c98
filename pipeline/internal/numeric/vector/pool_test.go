package vector

import (
	"slices"
	"testing"
)

func TestAPoolNeverHandsOutASliceThatIsInUse(t *testing.T) {
	for range 3 { // so that later pools take over the slices of closed ones
		first, second := NewPool(2), NewPool(2)
		first.Put(first.Filled(9))
		held := [][]float64{first.Filled(0), second.Filled(1), first.Filled(2), second.Filled(3)}
		for i, values := range held {
			if !slices.Equal(values, []float64{float64(i), float64(i)}) {
				t.Errorf("slice %d holds %v", i, values)
			}
		}
		first.Close()
		first.Close()
		second.Close()
	}
}
