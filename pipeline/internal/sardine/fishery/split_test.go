package fishery

import (
	"math"
	"testing"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/schema/model"
)

func TestSplitPredictorIsBiomassOverTAC(t *testing.T) {
	testkit.Near(t, "the ratio", CatchSplit.Terms(model.Options{}).Predictor(2000, []float64{600, 150}), 4, 0)
}

func TestSplitDevianceByHand(t *testing.T) {
	// The decay is a quarter, so p = 0.8·0.75 = 0.6.
	residuals, slopes := []float64{0}, [][]float64{{0}, {0}}
	deviance := splitDeviance(model.Observations{X: []float64{2}, Y: []float64{0.9}}, 0.8, math.Ln2, residuals, slopes)
	sd := math.Sqrt(0.6 * 0.4)
	testkit.Near(t, "the deviance", deviance, -2*(0.9*math.Log(0.6)+0.1*math.Log(0.4)), 1e-12)
	testkit.Near(t, "the residual", residuals[0], -0.3/sd, 1e-12)
	testkit.Near(t, "the slope in g1", slopes[0][0], 0.75/sd, 1e-12)
	testkit.Near(t, "the slope in g2", slopes[1][0], 0.8*2*0.25/sd, 1e-12)
}

func TestSplitFitStaysBelowOneWhenEveryShareIsOne(t *testing.T) {
	theta, _ := fitSplit(model.Observations{X: []float64{2, 5, 10, 20}, Y: []float64{1, 1, 1, 1}})
	if g1 := theta[0]; !(g1 > 0.999 && g1 <= CatchSplit.Parameters[0].Max) {
		t.Errorf("g1 is %v", g1)
	}
}
