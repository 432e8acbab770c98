package equation

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestFaultsGiveThePlaceAndTheRemedy(t *testing.T) {
	for _, c := range []struct {
		tex    string
		offset int
		want   string
	}{
		{`a + \fract{1}{2}`, 4, `unsupported command \fract; did you mean "\frac"?`},
		{`σ\sigmaa`, 2, `"\sigma"`},
		{`\Sigmaa`, 0, `"\Sigma"`},
		{`\logit p`, 0, `write \operatorname{logit}`},
		{`\lamdba`, 0, `"\lambda"`},
		{`\Bmsy`, 0, `\Bmsy; define it with \newcommand`},
		{`\sinc x`, 0, `unsupported command \sinc`},
		{`\Beta`, 0, `\Beta; define it`},
		{`\cancel{x}`, 0, `\cancel; define it`},
		{`\color{red} x`, 0, "black"},
		{`a \label{x}`, 2, "displayed equation"},
		{`\nonumber`, 0, "empty"},
		{`{a \over b \over c}`, 11, "ambiguous"},
		{`\not x`, 0, "before a relation"},
		{`\hspace{\fill}`, 0, "needs a length"},
		{`\hspace{99cm}`, 0, "wider than a page"},
		{`a \middle| b`, 2, `no \left`},
		{`\begin{array}{lx}a\end{array}`, 13, "l, c or r"},
		{`\begin{array}{l}a&b\end{array}`, 17, "at most 1"},
		{` `, 0, "empty"},
		{`a{b`, 1, "never closed"},
		{`a}b`, 1, "closes nothing"},
		{`x^`, 2, "^ lacks an argument"},
		{`\frac{a}`, 8, `\frac lacks an argument`},
		{`x^\,`, 2, "needs braces"},
		{`x_a_b`, 3, "a second _"},
		{`x^a'`, 3, "a second '"},
		{`x^10`, 2, "write ^{10}"},
		{`x^−1`, 2, "write ^{−1}"},
		{`x_0.905`, 2, "write _{0.905}"},
		{`a\left(b`, 1, `has no \right`},
		{`\left({b\right)}`, 8, `has no \left`},
		{`\left{a\right}`, 5, "needs a bracket"},
		{`\big`, 4, "needs a bracket"},
		{`\sqrt[3`, 0, "add a ]"},
		{`a & b`, 2, "aligned"},
		{`{a \\ b}`, 3, "aligned"},
		{`\begin{alinged}a\end{alinged}`, 0, `did you mean "aligned"?`},
		{`\begin{cases}a`, 0, `has no \end{cases}`},
		{`\begin{cases}a\end{aligned}`, 14, "does not match"},
		{`\begin{cases}a&b&c\end{cases}`, 16, "at most 2 columns"},
		{`\begin{cases}a\\[b]\end{cases}`, 16, "takes a length"},
		{`\text{if $x}`, 9, "never ends"},
		{`\text{if \frac12}`, 9, "cannot stand inside"},
		{`\text a`, 6, "in braces"},
		{`\text{a`, 5, "never closed"},
		{`x\limits_a`, 1, "must follow an operator"},
		{`a$`, 1, `write \$`},
		{`a"`, 1, "prime"},
		{`√2`, 0, `\sqrt`},
		{`a\`, 1, "lone backslash"},
		{"a\xff", 1, "cannot be printed"},
		{strings.Repeat("{", 51) + "x" + strings.Repeat("}", 51), 51, "more than 50 deep"},
		{strings.Repeat(`\hat`, 2000) + " x", 204, "more than 50 deep"},
		{strings.Repeat("x", 10_001), 0, "the limit is 10000"},
	} {
		_, err := Parse(c.tex)
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Offset != c.offset || !strings.Contains(bad.Message, c.want) {
			t.Errorf("%.40q: got %#v, want %q at %d", c.tex, err, c.want, c.offset)
		}
	}
}

func TestTheLimitsThemselvesAreAllowed(t *testing.T) {
	parse(t, strings.Repeat("{", 50)+"x"+strings.Repeat("}", 50))
	parse(t, strings.Repeat("x", 10_000))
}

func TestTeXSpellsOutTypedCharacters(t *testing.T) {
	for typed, want := range map[string]string{
		"90% + x":             `90\% + x`,
		"20\u202F000\u00A0t":  `20\,000\ t`,
		"1–2 − σ":             `1\text{–}2 − σ`,
		`\text{5% of a_b} f’`: `\text{5\%\ of a\_b} f'`,
	} {
		if got := parse(t, typed).TeX(); got != want {
			t.Errorf("%q became %q, want %q", typed, got, want)
		}
	}
}

func parse(t testing.TB, tex string) *Formula {
	t.Helper()
	f, err := Parse(tex)
	if err != nil {
		t.Fatalf("%.200s: %v", tex, err)
	}
	return f
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// modelEquations are those of the example's models, and some with the rarer constructs.
func modelEquations(t testing.TB) []string {
	return strings.Split(strings.TrimSpace(read(t, "testdata/models.tex")), "\n")
}

// documented is every example in the manual.
func documented(t testing.TB) []string {
	before, rest, _ := strings.Cut(read(t, "../../../docs/equations.md"), "```tex\n")
	block, after, _ := strings.Cut(rest, "```")
	examples := strings.Split(block, "\n\n")
	for _, code := range regexp.MustCompile("`(?:\\$([^`]+)\\$|([^`]+))`").FindAllStringSubmatch(before+after, -1) {
		examples = append(examples, code[1]+code[2])
	}
	return examples
}

func TestTheManualListsEveryCommandAndItsExamplesSet(t *testing.T) {
	unlisted := commands()
	for _, tex := range documented(t) {
		displayed(t, tex)
		for s := (texLexer{tex: tex}); s.peek() != ""; {
			t := s.next()
			unlisted = slices.DeleteFunc(unlisted, func(name string) bool { return token(`\`+name) == t })
		}
	}
	if len(unlisted) > 0 {
		t.Errorf("the manual lacks %q", unlisted)
	}
}

// formulas draws well-formed TeX.
func formulas(depth int) *rapid.Generator[string] {
	leaves := rapid.SampledFrom([]string{
		"x", "f", "B", "12", "0.5", "σ", `\eta `, "+", "-", "−", "=", `\le `, ",", "(", ")", "|", "%", "–", `\,`,
		"\u202F",
		`\sum `, `\int `, `\ln `, `\max `, `\text{a b}`, `\operatorname{logit}`, `\bigl[`, `\infty `,
		`\rm `, `\displaystyle `, `\nonumber `, `\hspace{-2pt}`, `\not=`, `\operatorname*{arg\,min}`, `\mathcal N`,
	})
	if depth == 0 {
		return leaves
	}
	shapes := rapid.SampledFrom([]string{
		`A`, `AB`, `A+B`, `{A}^{B}`, `x_{A}^{B}`, `{A}'`, `\frac{A}{B}`, `\dfrac{A}{B}`, `\sqrt{A}`, `\sqrt[{A}]{B}`,
		`\left(A\right\}`, `\hat{A}`, `\overline{A}`, `\widetilde{A}`, `\mathbf{A}`, `\sum\limits_{A}^{B}`,
		`\begin{cases}A&B\\B\end{cases}`, `\begin{aligned}A&=B\\&B\end{aligned}`,
		`{{A}\over B}`, `\binom{A}{B}`, `\text{if ${A}$ \emph{or} so}`, `\overset{A}{B}`, `\underbrace{A}_{B}`,
		`\bm{A}`,
		`\left<A\middle/B\right>`, `\begin{array}{|l|r}\hline A&B\\[1ex]B\end{array}`, `\mathop{A}\limits_{B}`,
		`\substack{A\\B}`, `\xrightarrow[{A}]{B}`, `\boxed{A}`, `\vphantom{A}`, `\nicefrac{A}{B}`,
	})
	parts := formulas(depth - 1)
	return rapid.Custom(func(t *rapid.T) string {
		return strings.NewReplacer("A", parts.Draw(t, "A"), "B", parts.Draw(t, "B")).Replace(shapes.Draw(t, "shape"))
	})
}

func TestPandocReadsWhatIsAccepted(t *testing.T) {
	if _, err := exec.LookPath("pandoc"); err != nil {
		t.Skip("pandoc is not installed")
	}
	all := append(documented(t), modelEquations(t)...)
	for seed := range 200 {
		all = append(all, "{x}"+formulas(2).Example(seed))
	}
	for name := range environments {
		columns := map[string]string{"array": "{l}", "alignat": "{1}", "alignedat": "{1}"}[name]
		all = append(all, `\begin{`+name+`}`+columns+`a \\ b\end{`+name+`}`)
	}
	haskell := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)
	var native bytes.Buffer
	for _, tex := range all {
		// The last letter shows that pandoc read to the end.
		fmt.Fprintf(&native, `,Para [Math DisplayMath "%s Q"]`, haskell.Replace(parse(t, tex).TeX()))
	}
	pandoc := exec.Command("pandoc", "--from=native", "--mathml", "--fail-if-warnings")
	pandoc.Stdin = strings.NewReader("[" + native.String()[1:] + "]")
	var warnings bytes.Buffer
	pandoc.Stderr = &warnings
	out, err := pandoc.Output()
	if got := bytes.Count(out, []byte("<mi>Q</mi>")); err != nil || got != len(all) {
		t.Errorf("pandoc read %d of %d equations: %v\n%s", got, len(all), err, &warnings)
	}
}
