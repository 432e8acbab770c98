package checkpage

import (
	"testing"

	"agulhas/pipeline/internal/check/baseline"
)

func TestCausesThatDifferInOneWayShareAnEntry(t *testing.T) {
	causes := []baseline.Cause{
		{Kind: "table h,", Name: "ssb", How: "gains 2021"},
		{Kind: "table h,", Name: "move", How: "differs in 2001"},
		{Kind: "table h,", Name: "recruits", How: "gains 2021"},
		{Kind: "table other,", Name: "ssb", How: "gains 2021"},
	}
	all := changesOf(causes)
	if len(all) != 3 || all[0].Subject() != "Table h, ssb, recruits" {
		t.Errorf("got %d entries, the first for %q", len(all), all[0].Subject())
	}
	if found := all.holding(causes[2:]); len(found) != 2 || found[0].Number != 1 || found[1].Number != 3 {
		t.Errorf("the last two causes are in %v", found)
	}
}
