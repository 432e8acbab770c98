package equation

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

// expanded runs the definitions with which source starts over the rest of it.
func expanded(source string) (string, error) {
	var macros Macros
	rest, err := macros.Define(source)
	if err != nil {
		return "", err
	}
	return macros.Expand(rest)
}

func TestMacrosExpandAsInTeX(t *testing.T) {
	for source, want := range map[string]string{
		` a \b `:                                                 ` a \b `,
		`\newcommand{\B}{B_0} \B/\Bb`:                            `B_0/\Bb`,
		`\newcommand*\p[2]{#2\##1} \p a{bc}`:                     `bc\#a`,
		`\newcommand{\N}[2][y]{N_{#1,#2}} \N{a} \N[{]}]a`:        `N_{y,a} N_{{]},a}`,
		`\def\f#1#2{\alpha#1#2x} \f a\beta`:                      `\alpha a\beta x`,
		`\def\a{\b}\def\b#1{(#1)} \a{\a x}`:                      `((x))`,
		`\def\a{x} \beta\a`:                                      `\beta x`,
		`\def\a{xy} \frac\a\a \a_\a \sqrt[\a]\a`:                 `\frac{xy}{xy} xy_{xy} \sqrt[xy]{xy}`,
		`\def\a{x}\renewcommand{\a}{y}\providecommand{\a}{z} \a`: `y`,
		`\providecommand{\pi}{3}\providecommand{\e}{2} \pi\e`:    `\pi2`,
		`\newcommand{\a}{x}\newcommand{\a}{x} \a`:                `x`,
		`\let\old\phi \def\phi{\old_0} \phi`:                     `\phi_0`,
		`\DeclareMathOperator*{\am}{arg\,min} \am_x`:             `\operatorname*{arg\,min}_x`,
		"\\def\\a{%\n x} % a note\n\\def\\b{5%} \\a\\b":          " \n x5%",
	} {
		if got, err := expanded(source); got != want || err != nil {
			t.Errorf("%s gave %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestFaultsOfMacros(t *testing.T) {
	const tenfold = `\def\t#1{#1#1#1#1#1#1#1#1#1#1}`
	for _, c := range []struct {
		source string
		offset int
		want   string
	}{
		{`\def\a{\a} x+\a`, 2, `\a expands more than 50 deep`},
		{`\def\a#1{#1#1} \a\a`, 0, `\a expands more than 50 deep`},
		{tenfold + `\t{\t{\t{\t{\t{x}}}}}`, 0, `\t expands past the limit`},
		{tenfold + `\t{\t{\t{\t{\t{}}}}}`, 0, `\t expands past the limit`},
		{`\def\a#1{} {\a}`, 1, `\a lacks an argument`},
		{`\newcommand{\a}{#1}`, 0, `\newcommand{\a}[1]`},
		{`\newcommand{\B0}{x}`, 14, "letters only"},
		{`\newcommand{\a}[x]{x}`, 15, "from 0 to 9"},
		{`\newcommand{\a}{x`, 15, "never closed"},
		{`\newcommand{\a}`, 15, "lacks its meaning"},
		{`\def\a#1.{x}`, 8, "#1#2"},
		{`\def\a{x}\newcommand\a{y}`, 9, `\renewcommand`},
	} {
		_, err := expanded(c.source)
		bad, ok := errors.AsType[*Error](err)
		if !ok || bad.Offset != c.offset || !strings.Contains(bad.Message, c.want) {
			t.Errorf("%s: got %#v, want %q at %d", c.source, err, c.want, c.offset)
		}
	}
}

func TestDisplaysKeepEveryLabel(t *testing.T) {
	for source, want := range map[string][]Display{
		`a \\ b`: {{TeX: `a \\ b`}},
		`\begin{equation} a (\#eq:x-1) \end{equation}`: {{"a", "eq:x-1", "", true}},
		`\begin{equation*} a \tag{A.1}\end{equation*}`: {{"a", "", "A.1", false}},
		`\begin{equation} a \nonumber \end{equation}`:  {{TeX: "a"}},
		`\begin{align} a \notag \\ b \label{x} \end{align}`: {
			{`\begin{align} a \\ b \end{align}`, "x", "", true},
		},
		`\begin{align} a &= b \\ &= c \label{x} \\[2pt] d \\ e \\ f \tag{2} \\ &g \\ \end{align}`: {
			{`\begin{align} a &= b \\ &= c \end{align}`, "x", "", true},
			{`\begin{align} d \\ e \end{align}`, "", "", true},
			{`\begin{align} f \\ &g \\ \end{align}`, "", "2", true},
		},
		`\begin{cases} a \\ b \end{cases} \label{x} \\ c \label{y}`: {
			{TeX: `\begin{cases} a \\ b \end{cases}`, Label: "x"}, {TeX: "c", Label: "y"},
		},
	} {
		got, err := Displays(source)
		for i, d := range got {
			if len(d.TeX) != len(source) {
				t.Errorf("%s: the offsets moved in %q", source, d.TeX)
			}
			got[i].TeX = strings.Join(strings.Fields(d.TeX), " ")
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gave %+v, %v", source, got, err)
		}
	}
	if _, err := Displays(`\begin{cases} a \label{x} \\ b \label{y} \end{cases}`); err == nil {
		t.Error("a label was lost")
	}
}
