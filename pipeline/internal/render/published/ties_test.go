package published

import (
	"fmt"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/numeric/summary"
	"agulhas/pipeline/internal/study"
)

func TestATieAgreesAndAHairMoreDoesNot(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		digits := rapid.IntRange(-1e10, 1e10).Draw(t, "digits")
		power := rapid.IntRange(-30, 30).Draw(t, "power")
		printed := study.Printed(fmt.Sprintf("%de%d", digits, power))
		for thousandths, want := range map[int]Verdict{-501: Missed, -500: reproduced, 500: reproduced, 501: Missed} {
			ours, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", 1000*digits+thousandths, power-3), 64)
			entry := &study.Published{Evidence: study.Reproduced}
			row := judge(Row{Entry: entry, Published: printed, Ours: summary.Estimate{Value: ours}}, 0)
			if row.Verdict != want {
				t.Fatalf("%v beside %s is %s", ours, printed, row.Verdict)
			}
		}
	})
}
