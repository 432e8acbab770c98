package summary

import (
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// chainsCase is some autoregressions, driven by a generator that R can repeat exactly.
type chainsCase struct {
	chains, length int
	rho            float64
	// The last chain is moved by shift and widened by stretch. All are rounded to grain, unless that is 0.
	shift, stretch, grain float64
}

func (c chainsCase) draws() Chains {
	made, state := Chains{Lengths: slices.Repeat([]int{c.length}, c.chains)}, int64(1)
	for chain := range c.chains {
		x := 0.0
		for range c.length {
			state = state * 48271 % math.MaxInt32
			x = c.rho*x + float64(state)/math.MaxInt32 - 0.5
			draw := x
			if chain == c.chains-1 {
				draw = c.stretch*x + c.shift
			}
			if c.grain > 0 {
				draw = math.Floor(draw/c.grain) * c.grain
			}
			made.Draws = append(made.Draws, draw)
		}
	}
	return made
}

func (m Mixing) near(t *testing.T, c chainsCase, want Mixing) {
	t.Helper()
	testkit.Near(t, fmt.Sprint("R-hat of ", c), m.RHat, want.RHat, 1e-6)
	testkit.Near(t, fmt.Sprint("bulk size of ", c), m.Bulk, want.Bulk, 1e-6*want.Bulk)
	testkit.Near(t, fmt.Sprint("tail size of ", c), m.Tail, want.Tail, 1e-6*want.Tail)
}

// fromR has rhat, ess_bulk and ess_tail of R's posterior 1.4.0.
var fromR = map[chainsCase]Mixing{
	{4, 250, 0.5, 0, 1, 0}:     {1.01114552, 323.697574, 504.372637},
	{2, 500, 0, 3, 1, 0}:       {1.82862221, 2.95526692, 162.725627},
	{4, 101, 0, 0, 4, 0}:       {1.29344136, 444.84881, 31.8258367},
	{1, 2000, 0.99, 0, 1, 0}:   {1.0080883, 27.7452061, 60.0611086},
	{3, 100, 0.5, 0, 1, 0.125}: {1.01407821, 76.1223548, 86.2982151},
}

func TestMixingAgainstStoredValuesOfR(t *testing.T) {
	for c, want := range fromR {
		c.draws().Mixing().near(t, c, want)
	}
}

func TestMixingAgainstR(t *testing.T) {
	if exec.Command("Rscript", "-e", "library(posterior)").Run() != nil {
		t.Skip("R with the package posterior is not installed")
	}
	var cases []chainsCase
	var lines strings.Builder
	for _, chains := range []int{1, 2, 4} {
		for _, length := range []int{9, 13, 40, 251, 1200} {
			for _, rho := range []float64{-0.7, 0, 0.5, 0.98} {
				cases = append(cases, chainsCase{chains, length, rho, 0, 1, 0}, chainsCase{chains, length, rho, 1, 3, 0})
			}
		}
		cases = append(cases, chainsCase{chains, 300, 0.5, 0, 1, 0.0625})
	}
	for _, c := range cases {
		fmt.Fprintln(&lines, c.chains, strings.Trim(fmt.Sprint(c.draws().Draws), "[]"))
	}
	r := exec.Command("Rscript", "-e", `for (line in strsplit(readLines("stdin"), " ")) {`+
		`x <- matrix(as.numeric(line[-1]), ncol = as.numeric(line[1]));`+
		`writeLines(sprintf("%.12g", c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x))))}`)
	r.Stdin = strings.NewReader(lines.String())
	printed, err := r.Output()
	testkit.Must(t, err)
	answers := strings.NewReader(strings.ReplaceAll(string(printed), "NA", "NaN"))
	for _, c := range cases {
		var want Mixing
		_, err := fmt.Fscan(answers, &want.RHat, &want.Bulk, &want.Tail)
		testkit.Must(t, err)
		got := c.draws().Mixing()
		if math.IsNaN(want.Tail) && math.IsNaN(got.Tail) {
			want.Tail, got.Tail = 1, 1
		}
		got.near(t, c, want)
	}
}

func TestChainsThatCannotBeJudged(t *testing.T) {
	for _, draws := range [][]float64{{1, 2, 3, 4, 5}, {1, 1, 1, 1, 1, 1}, {1, 2, 3, 4, 5, math.NaN()}} {
		if m := (Chains{draws, []int{len(draws)}}).Mixing(); fmt.Sprint(m) != "{NaN NaN NaN}" {
			t.Errorf("%v gives %v", draws, m)
		}
	}
}
