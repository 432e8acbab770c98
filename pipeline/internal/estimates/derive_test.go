package estimates_test

import (
	"fmt"
	"strings"
	"testing"

	"agulhas/pipeline/internal/project/projecttest"
)

func TestAColumnThatDiffersFromItsFormulaWarns(t *testing.T) {
	const derived = `format = 1
data.d.file = "d.csv"
quantity.dep.formula = "ssb / 300"`
	for column, want := range map[string]string{
		"0.33,0.67":     "[]",
		"0.3333,0.6667": "[]",
		"0.33,0.71":     "the column of dep has 0.71 in 2002, where its formula gives 0.666667",
		"33,67":         "the column of dep has 33 in 2001",
	} {
		first, second, _ := strings.Cut(column, ",")
		table := fmt.Sprintf("year,ssb,dep\n2001,100,%s\n2002,200,%s\n", first, second)
		s, tables := projecttest.Load(t, derived, projecttest.Files{"d.csv": table})
		if got := fmt.Sprint(tables[s.Data[0]].Warnings); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", column, got, want)
		}
	}
}

func TestAChainOfQuantitiesKeepsEachOnesDraws(t *testing.T) {
	text := "format = 1\ndata.d.file = 'd.csv'\nquantity.plain.formula = 'y - 2000'\nquantity.q0.formula = 'ssb'\n"
	for i := 1; i <= 200; i++ {
		text += fmt.Sprintf("quantity.q%d.formula = 'q%d + plain'\n", i, i-1)
	}
	s, tables := projecttest.Load(t, text, projecttest.Files{"d.csv": "draw,year,ssb\n1,2001,1\n1,2002,2\n2,2001,3\n2,2002,4\n"})
	table := tables[s.Data[0]]
	if got := fmt.Sprint(table.Of("plain").Values, table.Of("q200").Values); got != "[1 2] [201 402 203 404]" {
		t.Error(got)
	}
}
