package layout

import (
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/internal/typeset/prose"
	"agulhas/internal/typeset/style"
)

func TestAPageBreakStartsOnePage(t *testing.T) {
	const tall = "```figure\nmm = [100, 220]\n```\n\nFigure: caption\n\n"
	for body, page := range map[string]int{
		"a\n\n\\newpage\n\nlast":                                1,
		"a\n\n\\newpage\n\\newpage\n\nlast\n\n\\newpage":        1,
		"# Head\n\n\\newpage\n\nlast":                           1,
		"a\n\n\\newpage\n\nlast|b\n-|-":                         1,
		strings.Repeat("a\n\n", 9) + tall + "\\newpage\n\nlast": 2,
		"a\n\n# Head\n\n" + tall + "\\newpage\n\nlast":          2,
	} {
		if r := readBack(t, "", body); r.where["last"][0].page != page || len(r.pages) != page+1 {
			t.Errorf("%q ends on page %d of %d", body, r.where["last"][0].page+1, len(r.pages))
		}
	}
}

func TestNumberedRowsLineUp(t *testing.T) {
	r := readBack(t, "", `\begin{align} a + b + c &= d \label{x} \\ e &= f + g + h + i \label{y} \end{align}`)
	testkit.Near(t, "the second =", r.where["="][1].X, r.where["="][0].X, 1e-6)
	// A row is centred on the axis of its mathematics, so its number is only about level with it.
	testkit.Near(t, "the second number", r.where["(2)"][0].baseline, r.where["f"][0].baseline, 1)
}

func TestScriptsLeaveTheBaseline(t *testing.T) {
	r := readBack(t, "", "base^up^~down~")
	if base := r.where["base"][0].baseline; r.where["up"][0].baseline >= base || r.where["down"][0].baseline <= base {
		t.Error(r.where["base"], r.where["up"], r.where["down"])
	}
}

func TestAMissingCharacterInTheHeaderNamesItsOwnFile(t *testing.T) {
	for _, c := range []struct{ toml, number, want string }{
		{"[header]\nleft = '魚'", "1", "style.toml:2: the font has no character '魚'"},
		{"", "魚", "a.md:2: the font has no character '魚'"},
	} {
		s, err := style.Parse(fault.Excerpt{File: "style.toml", Text: c.toml}, nil)
		testkit.Must(t, err)
		front := prose.Front{Title: prose.Text{{Text: "T"}}, Place: fault.Place{File: "a.md", Line: 2}}
		_, err = Typeset(&prose.Document{Number: c.number, Front: front}, s)
		if err == nil || !strings.HasPrefix(err.Error(), c.want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
