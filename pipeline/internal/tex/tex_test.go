package tex

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"agulhas/internal/testkit"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/render/live"
)

// notation has n by age and year, w by age, and x, z and any name that starts with ssb by year.
func notation(t testing.TB, symbols ...string) Notation {
	t.Helper()
	n := Notation{
		Symbols: map[formula.Name]Symbol{}, Ages: []int{1, 5}, HasAges: true,
		ByAge: func(name formula.Name) bool { return name == "n" || name == "w" || name == "n_west" },
		ByYear: func(name formula.Name) bool {
			return slices.Contains([]formula.Name{"n", "n_west", "x", "z"}, name) || strings.HasPrefix(string(name), "ssb")
		},
	}
	for pair := range slices.Chunk(symbols, 2) {
		symbol, err := ParseSymbol(pair[1])
		testkit.Must(t, err)
		n.Symbols[formula.Name(pair[0])] = symbol
	}
	return n
}

func write(n Notation, text string) (string, error) {
	var lines []Line
	for line := range strings.SplitSeq(text, ";") {
		left, right, _ := strings.Cut(line, "=")
		var roots []*formula.Node
		for _, side := range []string{left, right} {
			f, err := formula.ParseTree(side, 0)
			if err != nil {
				return "", err
			}
			roots = append(roots, f.Root)
			n.Names = append(n.Names, slices.DeleteFunc(f.Names(), func(name formula.Name) bool { return name == "age" })...)
		}
		lines = append(lines, Line{roots[0], roots[1]})
	}
	return n.Write(lines...)
}

// expect compares without the spaces, which are TeX's to choose.
func expect(t *testing.T, n Notation, want map[string]string) {
	t.Helper()
	bare := strings.NewReplacer(" ", "", `\,`, "", "\n", "", "\t", "").Replace
	for text, want := range want {
		if got, err := write(n, text); err != nil || bare(got) != bare(want) {
			t.Errorf("%s: %v\n got %s\nwant %s", text, err, got, want)
		}
	}
}

func TestArithmeticIsAsAPaperPrintsIt(t *testing.T) {
	expect(t, notation(t), map[string]string{
		"c = (p + q) / (r * (s))":           `c = \frac{p + q}{r s}`,
		"c = p - (q - r) + (s - u)":         `c = p - (q - r) + s - u`,
		"c = -p^2 + (-p)^2 * -q":            `c = -p^{2} + (-p)^{2} (-q)`,
		"c = (p / q)^(1 / 3)":               `c = \left(\frac{p}{q}\right)^{1/3}`,
		"c = 2 * (p / q) * 3":               `c = 2 \times \frac{p}{q} \times 3`,
		"c = 0.9 * rate * ssb":              `c = 0.9 \text{rate} \cdot \text{ssb}_{y}`,
		"c = exp(-m / 2) + exp(ln(m))":      `c = e^{-m/2} + \exp(\ln(m))`,
		"c = e * exp(m)":                    `c = e \exp(m)`,
		"c = sqrt(abs(p)) * pi":             `c = \sqrt{\left\lvert p \right\rvert} \pi`,
		"c = clamp(p, 0, 1)":                `c = \min(\max(p, 0), 1)`,
		"c = max(p, max(q, min(r, s)))":     `c = \max(p, q, \min(r, s))`,
		"c = invlogit(p) - 2.5e-7^p":        `c = \operatorname{logit}^{-1}(p) - (2.5 \times 10^{-7})^{p}`,
		"c = p * (q > 1 and (r or not s))":  `c = p \mathbf{1}[q > 1 \text{ and } (r \ne 0 \text{ or } \text{not }(s \ne 0))]`,
		"c = alpha + b1 + sigma_r + max_u":  `c = \alpha + b_{1} + \sigma_{\text{r}} + \text{max\_u}`,
		"c = ssb_hake + tac_min":            `c = \text{ssb}^{\text{hake}}_{y} + \text{tac}_{\text{min}}`,
		"c = b1 + b_1":                      `c = b_{1} + \text{b\_1}`,
		"c = ifelse(p, 1, ifelse(q, 2, 3))": `c = \begin{dcases} 1 & \text{if } p \ne 0 \\ 2 & \text{else if } q \ne 0 \\ 3 & \text{otherwise} \end{dcases}`,
		"c = ifelse(p < 1, 1, 2) + q":       `c = \left.\begin{dcases} 1 & \text{if } p < 1 \\ 2 & \text{otherwise} \end{dcases}\right\} + q`,
	})
}

func TestAgesAndYearsAreSubscripts(t *testing.T) {
	expect(t, notation(t), map[string]string{
		"x = sum(n * w) * p":          `x_{y} = \left(\sum_{a=1}^{5} n_{a,y} w_{a}\right) p`,
		"n = w / sum(w + age)":        `n_{a,y} = \frac{w_{a}}{\sum_{i=1}^{5} (w_{i} + i)}`,
		"x = a * sum(n_west^2)":       `x_{y} = a \sum_{i=1}^{5} (n^{\text{west}}_{i,y})^{2}`,
		"x = at(n[y-1], 3) + z[2001]": `x_{y} = n_{3,y-1} + z_{2001}`,
		"n[first-1] = x[y - age + 1]": `n_{a,\text{first}-1} = x_{\text{first}-a}`,
		"x[2018] = y * z; x = once(z)": `\begin{aligned} x_{2018} &= 2018 z_{2018} \\
			x_{y} &= z_{\text{first}} \end{aligned}`,
		"n = older(n[y-1] * (1 - w), x)": `n_{a,y} = \begin{dcases} x_{y} & a = 1 \\ n_{a-1,y-1} (1 - w_{a-1}) & 1 < a < 5 \\
			n_{4,y-1} (1 - w_{4}) + n_{5,y-1} (1 - w_{5}) & a = 5 \end{dcases}`,
		"x = average(z[y-1], y-2, y) * p": `x_{y} = \left(\operatorname*{mean}_{y-2 \le t \le y} z_{t-1}\right) p`,
		"c = total(z - 1)":                `c = \sum_{y=\text{first}}^{\text{last}} (z_{y} - 1)`,
		"c = ever(z < 1, 2001, 2005)":     `c = \mathbf{1}[z_{y} < 1 \text{ for some } 2001 \le y \le 2005]`,
		"x = solve(z - 500, 0, 5)":        `x_{y} \text{ solves } z_{y} = 500, \quad 0 \le x_{y} \le 5`,
	})
	few := notation(t)
	few.Ages = []int{0, 1}
	expect(t, few, map[string]string{
		"n = older(w, x)": `n_{a,y} = \begin{dcases} x_{y} & a = 0 \\ w_{0} + w_{1} & a = 1 \end{dcases}`,
	})
	few.Ages = []int{2, 2}
	expect(t, few, map[string]string{"n = older(w, x)": `n_{a,y} = x_{y} + w_{2}`})
}

func TestARandomCallIsALetterWithItsDistribution(t *testing.T) {
	expect(t, notation(t), map[string]string{
		"x = normal(p + q) - eta * uniform()": `x_{y} = \varepsilon^{x}_{y} - \eta \zeta^{x}_{y},
			\quad \varepsilon^{x}_{y} \sim \mathrm{N}(0, (p + q)^{2}), \quad \zeta^{x}_{y} \sim \mathrm{U}(0, 1)`,
		"w = once(lognormal(w))": `w_{a} = \varepsilon^{w}_{a},
			\quad \varepsilon^{w}_{a} \sim \text{Lognormal}(\text{mean} = 1, \text{CV} = w_{a})`,
		"x = resample(z, 2006, 2015)": `x_{y} = z_{\varepsilon^{x}_{y}},
			\quad \varepsilon^{x}_{y} \sim \mathrm{U}\{2006, \ldots, 2015\}`,
		"z = exp(normal(p))":               `z_{y} = \exp(\varepsilon^{z}_{y}), \quad \varepsilon^{z}_{y} \sim \mathrm{N}(0, p^{2})`,
		"z = normal(p)^2":                  `z_{y} = (\varepsilon^{z}_{y})^{2}, \quad \varepsilon^{z}_{y} \sim \mathrm{N}(0, p^{2})`,
		"x = quantile(z, 0.2, 1977, 2011)": `x_{y} = \operatorname*{quantile}_{1977 \le t \le 2011}(z_{t}; 0.2)`,
	})
}

func TestASymbolsScriptsAreMergedWithItsAgeAndYear(t *testing.T) {
	for symbol, want := range map[string]string{
		`B^{sp}`:           `c = (B^{sp}_{a,t})^{2}`,
		`B_0`:              `c = B_{0,a,t}^{2}`,
		`\bar{w}_\text{x}`: `c = \bar{w}_{\text{x},a,t}^{2}`,
		`B_{\rm MSY}^*`:    `c = (B^{*}_{{\rm MSY},a,t})^{2}`,
		`\rm B`:            `c = {\rm B}_{a,t}^{2}`,
		`N'`:               `c = (N^{\prime}_{a,t})^{2}`,
		`B/K`:              `c = \left(B/K\right)_{a,t}^{2}`,
		`\hat{x_1}`:        `c = \hat{x_1}_{a,t}^{2}`,
	} {
		expect(t, notation(t, "n", symbol, "y", "t"), map[string]string{"c = n^2": want})
	}
	for _, bad := range []string{"", " ", "B^{", `\nonsense`, "$B$", "a & b", `a \\ b`, "B_1_2", `\label{x}`, "a % b"} {
		if _, err := ParseSymbol(bad); err == nil {
			t.Errorf("%q is taken for a symbol", bad)
		}
	}
}

func TestALongLineIsBrokenToFitAndAHugeOneIsRefused(t *testing.T) {
	terms := strings.Repeat("rate * ssb[y-1] + ", 12) + "1"
	for _, right := range []string{terms, "sqrt(" + terms + ") / 2", strings.Repeat("ssb[y-1] * ", 30) + "p", "min(" + terms + ", 1)"} {
		text, err := write(notation(t), "x = "+right)
		testkit.Must(t, err)
		if w, _ := width(text); w > widest || strings.Count(text, "ssb") != strings.Count(right, "ssb") {
			t.Errorf("%g ems: %s", w, text)
		}
	}
	if _, err := write(notation(t), "n = "+strings.Repeat("older(", 40)+"w"+strings.Repeat(", x)", 40)); err == nil {
		t.Error("3^40 cases are written")
	}
}

// reader works out the TeX of some arithmetic as a strict editor would, who refuses two signs together, two
// exponents, a power of a fraction, a number after a factor with no cross, and any factor after a slash's.
type reader struct {
	tokens []string
	bad    bool
}

var token = regexp.MustCompile(`\\[a-z]+|\S`)

func read(text string) (x float64, ok bool) {
	r := &reader{tokens: token.FindAllString(strings.NewReplacer(`\left`, "", `\right`, "", `\,`, " ").Replace(text), -1)}
	x = r.sum()
	return x, !r.bad && len(r.tokens) == 0
}

func (r *reader) sees(tokens ...string) bool {
	return len(r.tokens) > 0 && slices.Contains(tokens, r.tokens[0])
}

func (r *reader) take(token string) bool {
	seen := r.sees(token)
	if seen {
		r.tokens = r.tokens[1:]
	}
	return seen
}

func (r *reader) between(left, right string) float64 {
	r.bad = !r.take(left) || r.bad
	x := r.sum()
	r.bad = !r.take(right) || r.bad
	return x
}

func (r *reader) sum() (x float64) {
	if !r.sees("-") {
		x = r.product()
	}
	for !r.bad && r.sees("+", "-") {
		if r.take("+") {
			x += r.product()
		} else if r.take("-") {
			x -= r.product()
		}
	}
	return x
}

func (r *reader) product() float64 {
	x := r.factor()
	for !r.bad && len(r.tokens) > 0 && !r.sees("+", "-", ")", "}") {
		if r.take("/") {
			return x / r.factor()
		}
		r.bad = !r.take(`\times`) && r.sees("2", "3")
		x *= r.factor()
	}
	return x
}

func (r *reader) factor() (x float64) {
	switch {
	case r.bad || len(r.tokens) == 0 || r.sees("+", "-", "^", "/", ")", "}"):
		r.bad = true
		return 0
	case r.take(`\frac`):
		return r.between("{", "}") / r.between("{", "}")
	case r.sees("("):
		x = r.between("(", ")")
	default:
		x, r.tokens = valueOf(r.tokens[0]), r.tokens[1:]
	}
	if r.take("^") {
		return raise(x, r.between("{", "}"))
	}
	return x
}

// valueOf and raise are arbitrary, so that no two readings agree by an identity of numbers or of powers.
func valueOf(word string) float64 { return 2 + math.Sin(float64(word[0])) }
func raise(base, exponent float64) float64 {
	return 2 + math.Atan(base/3+0.3) + math.Atan(exponent/5)/2
}

// arithmetic makes a formula of different letters, with every bracket, and gives its value.
func arithmetic(t *rapid.T, depth int, unused *string) (string, float64) {
	operator := rapid.SampledFrom([]string{"+", "-", "*", "/", "^", "negative", "leaf"}).Draw(t, "operator")
	if depth == 0 || operator == "leaf" {
		word := (*unused)[:1]
		*unused = (*unused)[1:]
		return word, valueOf(word)
	}
	left, a := arithmetic(t, depth-1, unused)
	if operator == "negative" {
		return "(-" + left + ")", -a
	}
	right, b := arithmetic(t, depth-1, unused)
	values := map[string]float64{"+": a + b, "-": a - b, "*": a * b, "/": a / b, "^": raise(a, b)}
	return "(" + left + operator + right + ")", values[operator]
}

func TestEveryBracketIsNeededAndNoneIsMissing(t *testing.T) {
	n := notation(t)
	testkit.Property(t, func(t *rapid.T) {
		text, want := arithmetic(t, 4, new("AB2CD3EFGHJKLMNP"))
		written, err := write(n, "c = "+text)
		if err != nil {
			t.Fatal(err)
		}
		written = strings.TrimPrefix(written, "c = ")
		means := func(text string) bool {
			x, ok := read(text)
			return ok && math.Abs(x-want) <= 1e-11*(1+math.Abs(want))
		}
		if !means(written) {
			t.Fatalf("%s is not %s", written, text)
		}
		var open []int
		for to, c := range written {
			switch c {
			case '(':
				open = append(open, to)
			case ')':
				from := open[len(open)-1]
				open = open[:len(open)-1]
				if means(written[:from] + " " + written[from+1:to] + " " + written[to+1:]) {
					t.Fatalf("%s needs no bracket at %d", written, from)
				}
			}
		}
	})
}

// anyFormula makes one of the whole language.
func anyFormula(t *rapid.T, depth int) string {
	forms := []string{
		"n", "x[y-1]", "w", "age", "y", "first", "pi", "n_west[y - age]", "ssb0", "long_name_2", "é", "σ_1", "1e-9", "3e12", "25000.5", "uniform()",
	}
	if depth > 0 && rapid.IntRange(0, 9).Draw(t, "stop") < 8 {
		forms = strings.Fields(`(@+@) (@-@) (@*@) (@/@) (@^@) (-@) (@<=@) (@!=@) ((@)and(@)) ((@)or(@)) (not(@)) abs(@) exp(@) log(@)
			sqrt(@) logit(@) invlogit(@) atan(@) min(@,@) clamp(@,@,@) ifelse(@,@,@) sum(@) at(@,2) older(@,@) once(@) normal(@)
			lognormal(@) resample(@,2001,2002) quantile(@,@,2001,2002) lowest(@) average(@,y-2,y) total(@,first,y) ever(@) always(@)`)
	}
	form := rapid.SampledFrom(forms).Draw(t, "form "+strconv.Itoa(depth))
	for strings.Contains(form, "@") {
		form = strings.Replace(form, "@", anyFormula(t, depth-1), 1)
	}
	return form
}

func TestAnyFormulaCanBeTypeset(t *testing.T) {
	n := notation(t, "x", `\bar{X}'_{\rm e}`, "first", "y_0")
	testkit.Property(t, func(t *rapid.T) {
		before := rapid.SampledFrom([]string{"", "n[first] = solve(" + anyFormula(t, 1) + ", 0, 1); "}).Draw(t, "before")
		text, err := write(n, before+"n = "+anyFormula(t, 3))
		if err != nil {
			t.Fatal(err)
		}
		f, err := equation.Parse(text)
		if err == nil {
			_, err = f.Display(ink.Serif(), 11)
		}
		if err != nil || strings.ContainsAny(text, "$|'\n") { // which a document's tables and quotes would act on
			t.Fatalf("%s: %v", text, err)
		}
		if quoted := live.Maths(text).Text; live.Markdown(quoted) != quoted {
			t.Fatalf("a document would not take %s for mathematics", quoted)
		}
	})
}
