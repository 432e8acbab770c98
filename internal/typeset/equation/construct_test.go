package equation

import (
	"math"
	"slices"
	"testing"

	"agulhas/internal/typeset/ink"
)

// Each pair is the same by the definitions of LaTeX and amsmath.
func TestSpellingsOfOnePicture(t *testing.T) {
	for _, pair := range [][2]string{
		{`B_{\rm MSY} x`, `B_\mathrm{MSY} x`},
		{`B_\rm{MSY} x`, `B_\mathrm{MSY} x`},
		{`{a \bf b \it c} d`, `a \mathbf{b} \mathit{c} d`},
		{`\bm\theta`, `\boldsymbol{\theta}`},
		{`\mbox{if $a<A$ or \(b\)}`, `\text{if }{a<A}\text{ or }b`},
		{`\mathbf{\text{$x$}}`, `x`},
		{`F_{\mbox{\smaller[3]{\emph{MSY}}}}`, `F_\textit{MSY}`},
		{`\text{p\^eche}`, `\text{pêche}`},
		{`{a+b \over c}`, `\frac{a+b}{c}`},
		{`{n \choose k}`, `\binom nk`},
		{`x^{\displaystyle \frac ab}`, `x^{\dfrac ab}`},
		{`{\textstyle \frac ab} \frac cd`, `\tfrac ab \frac cd`},
		{`\underset{F}{\max} x`, `\max_F x`},
		{`\mathop{\rm max}_F x`, `\max_F x`},
		{`\operatorname*{max}_F x`, `\max_F x`},
		{`a \overset{b}{=} c`, `a \mathrel{\mathop{=}\limits^b} c`},
		{`a \not= b`, `a \ne b`},
		{`a \hspace{2em} b \mkern-3mu c`, `a \qquad b \! c`},
		{`a \nonumber + b`, `a + b`},
		{`\left< a \right>`, `\left\langle a \right\rangle`},
		{`\begin{align*} a &= b \\ c \end{align*}`, `\begin{aligned}[t] a &= b \\ c \end{aligned}`},
		{`a \\ bc \\`, `\begin{gather} a \\ bc \end{gather}`},
		{`\begin{array}{@{}*{2}{c}} a & b \end{array}`, `\begin{array}{cc} a & b \end{array}`},
		{"a % b\n%c\n+ d \\\\% e\n f", `a + d \\ f`},
		{"5 % a\n%SPR (%) \\text{%}", `5 \% a \%SPR (\%) \text{\%}`},
		{"a % b\r+ c", `a + c`},
		{`a % b`, `a \% b`},
	} {
		a, b := layOut(displayed(t, pair[0])), layOut(displayed(t, pair[1]))
		same := func(a, b ink.Text) bool {
			return a.String == b.String && a.Font == b.Font && !differ(a.X, b.X) && !differ(a.Y,
				b.Y) && a.Size == b.Size
		}
		if !slices.EqualFunc(a.texts, b.texts, same) {
			t.Errorf("%s differs from %s", pair[0], pair[1])
		}
	}
}

func TestPandocIsGivenWhatItKnows(t *testing.T) {
	for typed, want := range map[string]string{
		`B_{\rm MSY}`:                       `B_{ {\mathrm{MSY}}}`,
		`\mathop{\max}_F`:                   `\mathop{\text{max}}\limits_F`,
		`\mathop{\sum}_a \etaσ`:             `∑_a \eta σ`,
		`{a \over b}`:                       `{\frac{a }{ b}}`,
		`x_\mbox{a \emph{b} $c$}`:           `x_{\text{a }\textit{b}\text{ }{c}}`,
		`\operatorname*{arg max}_F`:         `\mathop{\text{arg max}}\limits_F`,
		`\mathop{\frac ab}\limits_x`:        ` {\frac ab} _x`,
		`\begin{split}a\\[2pt]b\end{split}`: `\begin{aligned}a\\ b\end{aligned}`,
	} {
		if got := parse(t, typed).TeX(); got != want {
			t.Errorf("%q became %q, want %q", typed, got, want)
		}
	}
}

func TestEveryAlphabetHasEveryLetter(t *testing.T) {
	for f, a := range alphabets {
		for _, r := range "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789" {
			if _, ok := ink.MathShape(a.letter(r)); !ok {
				t.Errorf("face %d lacks %c", f, r)
			}
		}
	}
	// In Unicode these are MATHEMATICAL SCRIPT CAPITAL N and BLACK-LETTER CAPITAL R.
	for tex, typed := range map[string]string{`\mathcal{N}`: "\U0001D4A9", `\mathfrak{R}`: "\u211C"} {
		if !slices.Equal(layOut(displayed(t, tex)).inks, layOut(displayed(t, typed)).inks) {
			t.Errorf("%s is not %s", tex, typed)
		}
	}
	double, plain := displayed(t, `\mathbb{E}`), displayed(t, `\mathrm{E}`)
	if math.Abs(double.Height/plain.Height-1) > 0.05 {
		t.Errorf("a double-struck E is %g high, and a plain one %g", double.Height, plain.Height)
	}
}

func TestArrayColumnsAndRowSpacing(t *testing.T) {
	b := displayed(t, `\begin{array}{lcr} 1 & 2 & 3 \\[1em] 444 & 555 & 666 \end{array}`)
	digit := ink.Serif().Regular.Width("0", size)
	for i, pair := range [][2]string{{"1", "444"}, {"2", "555"}, {"3", "666"}} {
		short, long := find(t, b, pair[0]), find(t, b, pair[1])
		if differ(short.X-long.X, float64(i)*digit) || differ(long.Y-short.Y, 2.25*size) {
			t.Errorf("column %d has %v over %v", i+1, short, long)
		}
	}
}
