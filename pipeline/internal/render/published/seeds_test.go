package published

import (
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/project"
	"agulhas/pipeline/internal/project/projecttest"
)

// The draws' mean is 30, and their scatter gives it an error of 2, though no seed moves it by more than a trace.
func TestTheScatterBetweenDrawsIsNoAllowance(t *testing.T) {
	for sigma, want := range map[string]Verdict{"0": Missed, "0.01": Missed, "50": reproduced} {
		s, tables := projecttest.Load(t, `format = 1
simulations = 100
data.d.file = "d.csv"
quantity.b = {}
fit.f = { formula = "b ~ k * b[y-1]", given = { k = 1, sigma = `+sigma+` } }
scenario.s = { data = "d", until = 2002, generate = ["f"] }
scenario.t = { like = "s" }
scenario.both.mix = { s = 0.5, t = 0.5 }
published.p = { what = "b", evidence = "reproduced", value = 33, ours = "scenario.both.b.last.mean" }`,
			projecttest.Files{"d.csv": "draw,year,b\n1,2001,10\n2,2001,50\n"})
		f, err := project.Prepare(t.Context(), s, tables, nil)
		testkit.Must(t, err)
		testkit.Must(t, f.Run(t.Context(), func(float64) {}))
		rows, err := Compare(t.Context(), f)
		if err != nil || rows[0].Verdict != want {
			t.Errorf("with sigma %s: got %+v, %v", sigma, rows, err)
		}
	}
}
