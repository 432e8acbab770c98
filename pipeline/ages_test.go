package pipeline

import (
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

func TestInspectByAge(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testkit.Put(t, dir, "a.csv", "year,tac,n_0,n_1+\n2001,5,9,8\n2002,6,NA,7\n")
	for asCSV, want := range map[bool]string{
		true: "quantity,year,age,draws,q05,q50,q95 tac,2001,NA,1,5,5,5 tac,2002,NA,1,6,6,6 " +
			"n,2001,0,1,9,9,9 n,2001,1,1,8,8,8 n,2002,1,1,7,7,7",
		false: "n: 1 draw, ages 0–1, 2001–2002 year age 5% 50% 95% 2001 0 9 9 9 2001 1 8 8 8 2002 1 7 7 7",
	} {
		var b strings.Builder
		testkit.Must(t, Inspect(&b, []string{filepath.Join(dir, "a.csv")}, TableOptions{ByAge: []string{"n"}}, asCSV, new(log)))
		if !strings.HasSuffix(strings.Join(strings.Fields(b.String()), " "), want) {
			t.Errorf("got\n%s", &b)
		}
	}
}
