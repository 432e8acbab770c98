package fault

import (
	"strings"
	"testing"
)

func TestOnlyANearNameIsOffered(t *testing.T) {
	valid := append(strings.Split("abcdefghijklmnopqrstuvwxyz0123", ""), "Writer2014", "biomass_west")
	for name, want := range map[string]string{
		"writer2015": `did you mean "Writer2014"?`,
		"biomass":    `the nearest is "biomass_west"`,
		"visser1954": "none of the 32 that are defined is like it",
	} {
		if got := Suggest(name, valid); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}
