package equation

import (
	"errors"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"agulhas/internal/typeset/ink"
)

// At this size a length in points is a length in TeX's math units.
const size = 18

func displayed(t testing.TB, tex string) Box {
	t.Helper()
	b, err := parse(t, tex).Display(ink.Serif(), size)
	if err != nil {
		t.Fatalf("%s: %v", tex, err)
	}
	return b
}

// laidOut is marks with their groups undone: each text, and the extent of each piece of ink.
type laidOut struct {
	texts []ink.Text
	inks  []ink.Rect
}

func (l *laidOut) add(marks []ink.Mark, x, y float64) *laidOut {
	for _, m := range marks {
		switch m := m.(type) {
		case ink.Group:
			l.add(m.Marks, x+m.X, y+m.Y)
		case ink.Text:
			m.X, m.Y = m.X+x, m.Y+y
			l.texts = append(l.texts, m)
			for i, r := range m.String {
				b := m.Font.Bounds(r, m.Size)
				b.X, b.Y = b.X+m.X+m.Font.Width(m.String[:i], m.Size), b.Y+m.Y
				l.inks = append(l.inks, b)
			}
		case ink.Path:
			for _, s := range m.Segments {
				end := s.Points[used(s)-1]
				l.inks = append(l.inks, ink.Rect{X: x + end.X, Y: y + end.Y})
			}
		}
	}
	return l
}

func layOut(b Box) *laidOut { return new(laidOut).add(b.Marks, 0, 0) }

func find(t *testing.T, b Box, text string) ink.Text {
	t.Helper()
	for _, m := range layOut(b).texts {
		if m.String == text {
			return m
		}
	}
	t.Fatalf("no text is %q", text)
	return ink.Text{}
}

func differ(a, b float64) bool { return !(math.Abs(a-b) < 1e-6) }

// The spaces are those of The TeXbook, chapter 18: thin 3, medium 4 and thick 5.
func TestSpaceBetweenAtoms(t *testing.T) {
	for _, c := range []struct {
		atoms string
		want  float64
	}{
		{`a b`, 0}, {`a + b`, 8}, {`a = b`, 10}, {`a , b`, 3}, {`( a )`, 0}, {`a : = b`, 10},
		{`- a`, 0}, {`a = − 1`, 10}, {`( − 1 , − 2 )`, 3}, {`a × − 1`, 8}, {`5 +`, 0}, {`a + = b`, 10},
		{`a \ln b`, 6}, {`\ln ( a )`, 0}, {`\ln - a`, 3}, {`a \left(b\right) c`, 6}, {`1 – 2`, 0}, {`90 %`, 0},
		{`a \, + b`, 8}, {`a {=} b`, 0}, {`\bigl( - a \bigr)`, 0},
	} {
		got := displayed(t, c.atoms).Width
		for atom := range strings.FieldsSeq(c.atoms) {
			got -= displayed(t, atom).Width
		}
		if differ(got, c.want) {
			t.Errorf("%s has %g of space, want %g", c.atoms, got, c.want)
		}
	}
}

func TestSpellingsOfOneWidth(t *testing.T) {
	for _, pair := range [][2]string{
		{`x_{a+b=c}`, `x_{a{+}b{=}c}`}, {`σ ≤ −1`, `\sigma \le -1`}, {"20\u202F000", `20\,000`},
		{`f'^2`, `f^{\prime 2}`}, {`a\quad b`, `a\,\;\;\;b`}, {`a\,\!b`, `ab`}, {`\left(a\right)`, `(a)`},
	} {
		if a, b := displayed(t, pair[0]).Width, displayed(t, pair[1]).Width; differ(a, b) {
			t.Errorf("%s is %g wide, but %s is %g", pair[0], a, pair[1], b)
		}
	}
}

// The heights are Computer Modern's parameters, in ems.
func TestBaselines(t *testing.T) {
	for _, c := range []struct {
		tex  string
		want float64
	}{
		{`x^c`, 0.413}, {`\overline{x^c}`, 0.289}, {`x_c^2`, -0.247},
		{`\frac{c}{x}`, 0.677}, {`\frac{x}{c}`, -0.686}, {`\tfrac{c}{x}`, 0.394},
	} {
		if got := -find(t, displayed(t, c.tex), "c").Y / size; math.Abs(got-c.want) > 0.001 {
			t.Errorf("%s raises c by %g, want %g", c.tex, got, c.want)
		}
	}
}

func TestScriptsOfASlantedLetterAreStaggeredAndApart(t *testing.T) {
	b := displayed(t, `f^g_b`)
	inks := layOut(b).inks
	letter, sub, sup := inks[0], inks[1], inks[2]
	if sup.X < letter.X+letter.Width || sub.X >= sup.X {
		t.Errorf("f %v has its superscript at %v and subscript at %v", letter, sup, sub)
	}
	if gap := sub.Y - sup.Y - sup.Height; differ(gap, 4*rule*size) {
		t.Errorf("the scripts are %g apart, want four rules", gap)
	}
}

func TestLimitsGoBeneathOnlyInADisplay(t *testing.T) {
	for tex, beneath := range map[string]bool{
		`\sum_2`: true, `\max_2`: true, `\sum\nolimits_2`: false, `\int_2`: false, `\ln_2`: false,
		`\frac{\sum_2}{}`: false, `\frac{\sum\limits_2}{}`: true,
	} {
		b := displayed(t, tex)
		if two := find(t, b, "2"); (two.X+two.Size/4 < 0.51*b.Width) != beneath {
			t.Errorf("%s: the limit is at %g of %g", tex, two.X, b.Width)
		}
	}
}

func TestFaces(t *testing.T) {
	f := ink.Serif()
	b := displayed(t,
		`x 0.5 \sigma \Omega \ln \mathrm{west} \mathit{TAC} \mathbf{v} \boldsymbol\theta \text{if  it's--so}`)
	for text, want := range map[string]*ink.Font{
		"x": f.Italic, "0.5": f.Regular, "σ": f.Italic, "Ω": f.Regular, "ln": f.Regular,
		"west": f.Regular, "TAC": f.Italic, "v": f.Bold, "θ": f.BoldItalic, "if it’s–so": f.Regular,
	} {
		if find(t, b, text).Font != want {
			t.Errorf("%s is in the wrong face", text)
		}
	}
}

func TestBracketsAndRootsEncloseTheirContents(t *testing.T) {
	const tall = `\frac{\frac{a}{b}}{\frac{c}{d}}`
	body := displayed(t, tall)
	for _, tex := range []string{`\left(%\right.`, `\left.%\right]`, `\left\{%\right.`, `\left|%\right.`, `\sqrt{%}`} {
		top, bottom := 0.0, 0.0
		for _, r := range layOut(displayed(t, strings.Replace(tex, "%", tall, 1))).inks {
			if r.Width == 0 { // a point of a path
				top, bottom = max(top, -r.Y), max(bottom, r.Y)
			}
		}
		if top < 0.9*body.Height || bottom < 0.85*body.Depth || top+bottom > 1.25*(body.Height+body.Depth) {
			t.Errorf("%s reaches %g up and %g down, round %g and %g", tex, top, bottom, body.Height, body.Depth)
		}
	}
}

func TestAlignedLinesUpItsRelations(t *testing.T) {
	b := displayed(t, `\begin{aligned} abc &< d \\ e &> fgh \\ \end{aligned}`)
	less, more := find(t, b, "<"), find(t, b, ">")
	if math.Abs(less.X-more.X) > 0.1 || differ(more.Y-less.Y, 1.5*size) || differ(b.Height-b.Depth, 2*axis*size) {
		t.Errorf("the relations are at %v and %v, in a box %g high and %g deep", less, more, b.Height, b.Depth)
	}
}

func TestInlineBreaksAfterRelationsAndOperators(t *testing.T) {
	const tex = `a := -b + {c+d} \left(e-f\right)`
	pieces, err := parse(t, tex).Inline(ink.Serif(), size)
	var got []string
	width := 0.0
	for _, p := range pieces {
		text := ""
		for _, m := range layOut(p).texts {
			text += m.String
		}
		got, width = append(got, text), width+p.Width
	}
	if want := "a:= −b+ c+d(e−f)"; err != nil || strings.Join(got, " ") != want {
		t.Fatalf("got %q, %v; want %s", got, err, want)
	}
	if differ(pieces[0].Trailing, 5) || differ(pieces[1].Trailing, 4) || differ(width, displayed(t, tex).Width) {
		t.Errorf("the pieces are %g wide, and end in %g and %g", width, pieces[0].Trailing, pieces[1].Trailing)
	}
}

func TestLabel(t *testing.T) {
	f := ink.Serif()
	b, err := Label(`US\$ per $B_y$ (t)`, f.Bold, f, size)
	if err != nil {
		t.Fatal(err)
	}
	letter, unit := find(t, b, "B"), find(t, b, " (t)")
	if letter.Font != f.BoldItalic || letter.X < f.Bold.Width(find(t, b, "US$ per ").String, size) ||
		differ(unit.X+f.Bold.Width(" (t)", size), b.Width) {
		t.Errorf("got %v and %v in a width of %g", letter, unit, b.Width)
	}
	for text, offset := range map[string]int{`cost in $`: 8, `a $b\foo$`: 4, `a $b 魚$`: 5, `$a$魚`: 3} {
		_, err := Label(text, f.Regular, f, size)
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Offset != offset {
			t.Errorf("%s: got %#v, want a fault at %d", text, err, offset)
		}
	}
}

func TestRunawayGrowthIsRefused(t *testing.T) {
	tex := strings.Repeat(`\left(\frac{`, 16) + "x" + strings.Repeat(`}{}\right)`, 16)
	if _, err := parse(t, tex).Display(ink.Serif(), size); err == nil || !strings.Contains(err.Error(), "too large") {
		t.Errorf("got %v", err)
	}
}

// FuzzFormula checks that any input is either refused at a place within it, or
// set with all its ink within its height and depth, and then can be drawn.
func FuzzFormula(f *testing.F) {
	for _, tex := range append(modelEquations(f), documented(f)...) {
		f.Add(tex)
	}
	for seed := range 200 {
		f.Add(formulas(3).Example(seed))
	}
	f.Add(`\newcommand{\N}[2][y]{N_{#1,#2}} \def\a#1{\N#1#1} \let\b\a` +
		` \DeclareMathOperator*{\c}{c} \frac\c\c \b{\N[0]a}`)
	f.Add("\\begin{align} a \\label{x} \\\\[1ex] % b\n c (\\#eq:y) \\\\ & d \\tag{1} \\notag \\end{align}")
	f.Fuzz(func(t *testing.T, source string) {
		var macros Macros
		rest, err := macros.Define(source)
		if refused(t, source, err) {
			return
		}
		tex, err := macros.Expand(rest)
		if refused(t, rest, err) {
			return
		}
		displays, err := Displays(tex)
		if refused(t, tex, err) {
			return
		}
		for _, d := range displays {
			checkSetting(t, d.TeX)
		}
	})
}

func refused(t *testing.T, tex string, err error) bool {
	bad, ok := errors.AsType[*Error](err)
	if err != nil && (!ok || bad.Offset < 0 || bad.Offset > len(tex) || bad.Message == "") {
		t.Fatalf("got %#v", err)
	}
	return err != nil
}

var pastLimit = regexp.MustCompile("nests more than|the limit is")

func checkSetting(t *testing.T, tex string) {
	formula, err := Parse(tex)
	var b Box
	if err == nil {
		b, err = formula.Display(ink.Serif(), size)
	}
	if refused(t, tex, err) {
		return
	}
	for _, r := range layOut(b).inks {
		if !(-r.Y <= b.Height+1e-6 && r.Y+r.Height <= b.Depth+0.05*size) {
			t.Fatalf("ink at %v is outside a box %g high and %g deep", r, b.Height, b.Depth)
		}
	}
	if err := ink.WriteSVG(io.Discard, ink.Picture{Width: 100, Height: 100, Marks: b.Marks}); err != nil {
		t.Fatal(err)
	}
	// Respelling adds braces and bytes, which may pass a limit.
	if _, err := Parse(formula.TeX()); err != nil && !pastLimit.MatchString(err.Error()) {
		t.Fatalf("%s: %v", formula.TeX(), err)
	}
	if line := formula.Linear(); utf8.ValidString(tex) && !utf8.ValidString(line) {
		t.Errorf("%q is spelt %q", tex, line)
	}
	if pieces, err := formula.Inline(ink.Serif(), size); err == nil && len(pieces) == 0 {
		t.Fatal("no pieces")
	}
	if _, err := Label(tex+"$"+tex+"$", ink.Serif().Bold, ink.Serif(), size); err != nil && err.Error() == "" {
		t.Fatal("a fault with no message")
	}
}

func BenchmarkModels(b *testing.B) {
	all := modelEquations(b)
	for b.Loop() {
		for _, tex := range all {
			displayed(b, tex)
		}
	}
}

// BenchmarkLength shows that time is in proportion to length.
func BenchmarkLength(b *testing.B) {
	for name, terms := range map[string]int{"1kB": 40, "10kB": 400} {
		tex := strings.Repeat(`\frac{x_1^2}{\sqrt{y}} + `, terms)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				displayed(b, tex)
			}
		})
	}
}
