package step

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/numeric/noise"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
)

func TestStepsComeAfterThoseThatTheyNeed(t *testing.T) {
	named := func(makes quantity.Name, needs ...quantity.Name) Step {
		return Step{What: string(makes), Makes: []quantity.Name{makes}, Needs: needs}
	}
	schedule, err := NewSchedule([]Step{named("a", "c"), named("b"), named("c", "d", "from a table"), named("d")})
	var got string
	for _, s := range schedule.Steps {
		got += s.What
	}
	if got != "dcab" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := NewSchedule([]Step{named("a", "b"), named("b", "a")}); !strings.Contains(fmt.Sprint(err), "b needs this year's a") {
		t.Errorf("of a cycle: %v", err)
	}
}

func TestEachSimulationGoesOnFromItsOwnDrawsLastResidual(t *testing.T) {
	fit := Fit{
		Names: []string{"level", "sigma", "rho"}, Parameters: model.Draws{{64, 0.5, 0.6}, {10, 2, -0.8}}, LastResidual: []float64{1.5, -1},
		Relation: model.Relation{Response: "r", Scale: model.LogScale, Expected: formula.MustParse("ln(level)"), AR1: true},
	}
	s := Setup{Frame: NewFrame(4), Source: formula.Source{Size: 4, First: 1, Last: 2, Definition: quantity.Schema{}.Definition}}
	stream := noise.Seed(3).For("r")
	generate, err := Generate(s, fit, stream)
	testkit.Must(t, err)
	e, eta := []float64{1.5, -1}, make([]float64, 4)
	for year := 1; year <= 2; year++ {
		testkit.Must(t, generate.Run(year))
		stream.Normals(year, eta)
		e[0], e[1] = 0.6*e[0]+0.8*0.5*eta[2], -0.8*e[1]+0.6*2*eta[3]
		testkit.Near(t, "the first draw", s.Find("r")[2], 64*math.Exp(e[0]), 1e-10)
		testkit.Near(t, "the second draw", s.Find("r")[3], 10*math.Exp(e[1]), 1e-10)
	}
}
