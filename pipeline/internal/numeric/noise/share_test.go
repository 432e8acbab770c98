package noise

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
)

// A column too long to be shared is always made afresh, and so is the reference.
func TestSharedNumbersAreThoseMadeAfresh(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		stream := Seed(rapid.Int64Range(1, 2).Draw(t, "seed")).For("shared")
		step, sd := rapid.IntRange(1, 2).Draw(t, "step"), float64(rapid.IntRange(-1, 1).Draw(t, "sd"))
		mean, lognormal := float64(rapid.IntRange(0, 1).Draw(t, "mean")), rapid.Bool().Draw(t, "lognormal")
		column := func(length int) []float64 {
			out := make([]float64, length)
			if lognormal {
				stream.Lognormals(step, mean, sd, out)
			} else {
				stream.Normals(step, out)
			}
			return out
		}
		got := column(rapid.IntRange(1, 50).Draw(t, "length"))
		if want := column(longestShared + 1)[:len(got)]; !slices.Equal(got, want) {
			t.Fatalf("%v, want %v", got, want)
		}
		clear(got) // as a caller may, without harm to the next
	})
}

func TestAnUnsharedStreamHasTheSameNumbersAndKeepsNone(t *testing.T) {
	stream := Seed(1).For("unshared")
	got, want := make([]float64, 5), make([]float64, 5)
	stream.Normals(1, want)
	kept := len(shared.columns)
	stream.Unshared().Normals(1, got)
	if !slices.Equal(got, want) || len(shared.columns) != kept {
		t.Errorf("%v, want %v; %d columns became %d", got, want, kept, len(shared.columns))
	}
}
