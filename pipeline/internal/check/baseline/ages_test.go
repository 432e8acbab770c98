package baseline

import (
	"testing"

	"agulhas/internal/tablefile"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/estimates"
	"agulhas/pipeline/internal/study"
)

// byAge is a run with a table h that has move by age, with one draw and no years.
func byAge(t *testing.T, firstAge int, values ...float64) *Snapshot {
	t.Helper()
	aged := &tablefile.Aged{FirstAge: firstAge}
	for _, x := range values {
		aged.Series = append(aged.Series, &tablefile.Series{Quantity: "move", Draws: 1, Values: []float64{x}})
	}
	data := new(study.Data)
	data.ID = "h"
	table, err := estimates.New(data, &tablefile.Table{Aged: []*tablefile.Aged{aged}})
	testkit.Must(t, err)
	s := snapshot(1)
	s.Tables = tablesOf(table)
	return s
}

func TestARevisedTableByAgeIsACause(t *testing.T) {
	old := resting(byAge(t, 1, 2, 3, 5), line(1))
	saysNot(t, compared(t, old, old), "table h")
	for want, now := range map[string]*Snapshot{
		"differs; the 3 shared medians are revised by 10% on average (net +10%), and most in age 2, from 3 to 4": byAge(t, 1, 2, 4, 5),
		"had ages 1–3, now ages 0–2": byAge(t, 0, 2, 3, 5),
	} {
		r := compared(t, old, resting(now, line(2)))
		says(t, r, "table h, move: "+want)
		if causes := r.causesOf(now.Figures[0].Numbers[0][0].origin.Uses); len(causes) != 1 {
			t.Errorf("the figure has the causes %v", causes)
		}
	}
}
