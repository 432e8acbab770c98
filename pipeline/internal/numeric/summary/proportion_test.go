package summary

import (
	"math"
	"testing"

	"agulhas/internal/testkit"
)

func TestAProportionsErrorAddsTwoHitsAndTwoMisses(t *testing.T) {
	testkit.Near(t, "the error of 18 in 96", Proportion(18, 96).Error, math.Sqrt(0.2*0.8/100), 1e-15)
	testkit.Near(t, "the error of none in 96", Proportion(0, 96).Error, math.Sqrt(0.02*0.98/100), 1e-15)
}
