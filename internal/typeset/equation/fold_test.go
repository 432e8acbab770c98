package equation

import (
	"strings"
	"testing"

	"agulhas/internal/typeset/ink"
)

func TestFoldingBreaksOnlyBetweenTerms(t *testing.T) {
	const room = 70 // points, or about ten letters
	for tex, want := range map[string]string{
		`a + b`:                         `a+b`,
		`abcd^-e + \left(f - g\right)h`: `\begin{gathered}{}abcd^-e\\{}+\left(f-g\right)h\end{gathered}`,
		`\begin{aligned} a &= bcd + efg \end{aligned}`: `\begin{aligned}a&=bcd\\&{}+efg\end{aligned}`,
		`\frac{abcdef + ghijkl}{2}`:                    "",
	} {
		f, err := Parse(tex)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		if folded := f.Folded(ink.Serif(), 12, room); folded != nil {
			got = strings.ReplaceAll(folded.TeX(), " ", "")
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", tex, got, want)
		}
	}
}
