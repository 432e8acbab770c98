package csvout

import (
	"math"
	"testing"
)

func TestNamesStayText(t *testing.T) {
	for text, want := range map[string]string{
		"movee-ii": "movee-ii", "=1+1": "'=1+1", "@A1": "'@A1", "\t=1": "\"'\t=1\"", "-2+3": "'-2+3", "-1.18": "-1.18",
		`a,"b"`: `"a,""b"""`, "x;=1": `"x;=1"`,
	} {
		if got := Text(text); got != want {
			t.Errorf("Text(%q) = %s, want %s", text, got, want)
		}
	}
}

func TestRow(t *testing.T) {
	got := string(AppendRow(nil, []string{"a"}, 2014, 1.0/3, math.NaN(), math.Copysign(0, -1)))
	if want := "a,2014,0.333333333,NA,0\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
