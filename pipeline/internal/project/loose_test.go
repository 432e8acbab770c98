package project

import (
	"testing"

	"agulhas/pipeline/internal/numeric/summary"
)

func TestATunedValueIsLooseBeyondATwentieth(t *testing.T) {
	for value, want := range map[summary.Estimate]bool{
		{Value: 0.076, Error: 0.022}: true,
		{Value: -100, Error: 5.1}:    true,
		{Value: -100, Error: 4.9}:    false,
		{Value: 0, Error: 0}:         false,
	} {
		if got := (&Tuning{Value: value}).Loose(); got != want {
			t.Errorf("%v is loose: %v", value, got)
		}
	}
}
