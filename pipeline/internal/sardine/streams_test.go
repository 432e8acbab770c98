package sardine

import (
	"slices"
	"testing"

	"agulhas/pipeline/internal/schema/quantity"
)

func TestTheComponentsAreWestAndThenSouth(t *testing.T) {
	want := []Component{{"west", "biomass_west", "recruits_west"}, {"south", "biomass_south", "recruits_south"}}
	if !slices.Equal(Components[:], want) {
		t.Errorf("got %v", Components)
	}
}

// Stored baselines rest on these names: another name gives other numbers under the same seed.
func TestEachQuantityHasRandomNumbersOfItsOwn(t *testing.T) {
	for name, purpose := range map[quantity.Name]string{
		RecruitsWest:  "recruits for biomass_west",
		RecruitsSouth: "recruits for biomass_south",
		Move:          "move",
		"index":       "quantity index",
	} {
		if Quantities().Purpose(name) != purpose {
			t.Errorf("%s does not have the stream of %q", name, purpose)
		}
	}
}
