package live

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
)

var names = Names{{Key: "fit", Parts: func() []Name {
	return []Name{
		{Key: "a-b", Value: Number(-1.18166)},
		{Key: "small", Value: Number(0.000619989)},
		{Key: "large", Value: Number(1234567.8)},
		{Key: "rate", Value: Value{Kind: NumberKind, Numbers: []float64{0.11}, Exact: true}},
		{Key: "noisy", Value: Value{Kind: NumberKind, Numbers: []float64{0.5}, Error: 0.01, Simulated: true}},
		{Key: "range", Value: Value{Kind: IntervalKind, Numbers: []float64{-0.1, 0.25}}},
		{Key: "list", Value: Value{Kind: ListKind, Numbers: []float64{5, 6.5}, Exact: true}},
		{Key: "label", Value: Text(`*a* @b "c" $\rho_1$`)},
		{Key: "nan", Value: Number(math.NaN())},
		{Key: "absent", Absent: "there are no draws"},
	}
}}}

func TestExpand(t *testing.T) {
	for text, want := range map[string]string{
		"{{fit.a-b}} {{ fit.a-b | 4 }} {{-fit.a-b | 1 signed}}":    "−1.18 −1.1817 +1.2",
		"{{fit.small | 2 sig}} {{fit.small | 2}} {{-fit.small|2}}": "0.00062 0.00 0.00",
		"{{fit.large}} {{fit.large | 2 sig}} {{9999.96 | 1}}":      "1\u202f234\u202f568 1\u202f200\u202f000 10\u202f000.0",
		"{{fit.rate}} {{fit.rate | %}} {{fit.rate | 1%}}":          "0.11 11% 11.0%",
		"{{0.285 | 2}} {{2.5 | 0}} {{0.9996 | 3 sig}}":             "0.29 3 1.00",
		"{{0 | words}} {{3 | words}} {{11 | words}}":               "none three 11",
		"{{fit.range | 2}}; {{fit.list}}":                          "−0.10 to 0.25; 5, 6.5",
		"{{1 + 2 * (3 - 5) / 4}} {{2 - 1 - 1}} {{1994 - 1}}":       "0 0 1993",
		"{{invlogit(logit(0.3)) | 1}} {{max(1, sqrt(16))}}":        "0.3 4",
		`$x^{{{fit.rate}}}$ $\frac{a^{b}}{c}$ {{"{{"}}`:            `$x^{0.11}$ $\frac{a^{b}}{c}$ \{\{`,
		"{{fit.label}}":         `\*a\* \@b "c" $\rho_1$`,
		"<!-- {{fit.typo}} -->": "<!-- {{fit.typo}} -->",
		"```figure\nt = \"{{fit.label}}\"\nmin = {{fit.a-b}}\n```\n{{fit.a-b}}": "```figure\nt = \"*a* @b \\\"c\\\" $\\\\rho_1$\"\nmin = -1.18\n```\n−1.18",

		"+++\nt = 'a {{fit.label}}'\n+++\n":                                            "+++\nt = 'a *a* @b \"c\" $\\rho_1$'\n+++\n",
		`{{compare(sqrt(0.505 - fit.noisy), sqrt(0.505 - fit.noisy), "a", "b", "c")}}`: "b",
		"{{if 1 > 2}}a{{else if not 1 > 2 and 2 >= 2}}b{{else}}c{{end}}":               "b",
		"{{if 1 > 2}}{{if 2 > 1}}a{{else}}b{{end}}{{else}}c{{end}}":                    "c",
		"{{if 1 > 2}}{{fit.absent + 1}} {{fit.nan}} {{1 / 0}}{{end}}":                  "",
		"one\n{{if 1 > 2}}\ntwo\n{{else}}\nthree\n{{end}}\nfour":                       "one\nthree\nfour",
		"one {{if 1 > 2}}two{{end}}\nthree":                                            "one \nthree",
		"one\n{{if 2 > 1}}two{{end}}\n\nthree":                                         "one\ntwo\n\nthree",
		"one\n{{if 1 > 2}}two{{end}}\nthree":                                           "one\nthree",

		`{{compare(fit.noisy, 0.515, "a", "b", "c")}}{{compare(fit.noisy, 0.53, "a", "b", "c")}}`: "ba",
		"{{differs(10 * fit.noisy, 4.85)}} {{differs(10 * fit.noisy, 4.75)}}":                     "false true",
	} {
		got, err := names.Expand(fault.Excerpt{Text: text})
		if err != nil || got.Text != want {
			t.Errorf("%q\n got %q, %v\nwant %q", text, got.Text, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"\n{{fit.smal}}":                          `d:2: unknown value "fit.smal": for "smal", did you mean "small"?`,
		"{{if 1 > 2}}\n{{fit.smal}}{{end}}":       "d:2: unknown value",
		"{fit.small | 2}":                         "needs double braces",
		"{{fit.small-fit.large}}":                 "put spaces around the minus",
		"{{fit}}":                                 "not a whole name; add one of a-b, small",
		"{{fit.absent}}":                          "fit.absent has no value: there are no draws",
		"{{fit.nan}}":                             "not a finite number",
		"{{if ln(0) < 1}}{{end}}":                 "not a finite number",
		"{{fit.small | two}}":                     `unknown rounding "two"`,
		"{{fit.range + 1}}":                       "+ takes two numbers",
		"{{0.4 * fit.range}}":                     "derive a [quantity]",
		"{{fit.n2}}":                              `for "n2", choose from a-b, small, large`,
		"{{sqtr(2)}}":                             `did you mean "sqrt"?`,
		"{{if fit.small}}{{end}}":                 "needs a condition",
		"a\n{{if 1 > 2}}":                         "d:2: this {{if}} has no {{end}}",
		"{{end}}":                                 "has no {{if}}",
		"a\n\n{{fit.small} b":                     "d:3: this {{ is not closed",
		`$\frac{{a}}{b}$`:                         "two opening braces apart",
		"{{1 2}}":                                 `cannot read "2"`,
		"{{" + strings.Repeat("(", 99) + "1.0 }}": "nested more than 50 deep",
	} {
		if _, err := names.Expand(fault.Excerpt{File: "d", Text: text}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLinesLeadBackToTheSource(t *testing.T) {
	got, err := names.Expand(fault.Excerpt{Text: "one\n{{if 1 > 2}}\nno\n{{end}}\nfive {{1 +\n1}}\nseven"})
	if err != nil || got.Text != "one\nfive 2\nseven" || !slices.Equal(got.Lines, []int{1, 5, 7}) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestRoundingIsWithinHalfAUnit(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		x, decimals := rapid.Float64Range(-1e7, 1e7).Draw(r, "x"), rapid.IntRange(0, 6).Draw(r, "decimals")
		text := Decimals(decimals).Number(x)
		back, err := strconv.ParseFloat(strings.NewReplacer("−", "-", "\u202f", "").Replace(text), 64)
		if err != nil || math.Abs(back-x) > math.Pow10(-decimals)/2+1e-14*math.Abs(x) {
			r.Fatalf("%v is written %s", x, text)
		}
	})
}

func FuzzExpand(f *testing.F) {
	for _, seed := range []string{"{{fit.a-b | 2 sig signed}}", "{{if 1 < 2}}\na{{else}}b{{end}}", `{{compare(1, 1e308, "a", "b", "c")}}`, "{{round(1e300, 15) | 15%}}"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := names.Expand(fault.Excerpt{Text: text})
		if err != nil {
			return
		}
		if len(got.Lines) != 1+strings.Count(got.Text, "\n") {
			t.Errorf("%d line numbers for %q", len(got.Lines), got.Text)
		}
		for _, word := range []string{"NaN", "+Inf"} {
			if strings.Contains(got.Text, word) && !strings.Contains(text, word[1:2]) {
				t.Errorf("%s reached the text", word)
			}
		}
	})
}
