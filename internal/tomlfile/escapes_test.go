package tomlfile

import (
	"strings"
	"testing"

	"agulhas/internal/fault"
)

func TestTeXInDoubleQuotesIsRefused(t *testing.T) {
	for _, line := range []string{
		`a = "$B_\text{MSY}$"`, `a = "\rho"`, `a = "$\nu$"`, `a = ["x", "$\beta$"]`, `a = {b = "\frac{1}{2}"}`,
		`a = """$2\tac$"""`, `a = "\textit{Aus}"`, `a = "$\eta$"`, `a = "$\sigma$"`, `"$\tau$" = 1`, `a = "data\runs.csv"`,
	} {
		_, err := Parse(fault.Excerpt{File: "a.toml", Text: "x = 1\n" + line})
		if err == nil || !strings.HasPrefix(err.Error(), "a.toml:2: ") || !strings.Contains(err.Error(), "'single quotes'") {
			t.Errorf("%s: got %v", line, err)
		}
	}
	if _, err := ParseAssignment(`label="$\rho$"`, fault.Place{File: "--set"}); err == nil {
		t.Error("an assignment is not refused")
	}
}

func TestEscapesThatAreMeantStay(t *testing.T) {
	for typed, want := range map[string]string{
		`'$\rho$'`: `$\rho$`, `"$\\rho\\text{a}$"`: `$\rho\text{a}$`, `"\t"`: "\t", `"\u00e9t\u00e9"`: "été",
		`"Catch\nin $t$\tnow\r\n"`: "Catch\nin $t$\tnow\r\n", "\"\"\"$a +\nb$\"\"\"": "$a +\nb$",
	} {
		root, err := Parse(fault.Excerpt{Text: "a = " + typed})
		if err != nil || root.Child("a").Text() != want {
			t.Errorf("%s: got %v", typed, err)
		}
	}
}
