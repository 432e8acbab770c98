package tex

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/formula"
)

// index is an age or a year: a number, or that far from a symbol.
type index struct {
	from   piece // with no text for a plain number
	offset float64
}

func (i index) plus(x float64) index { return index{i.from, i.offset + x} }

func (i index) piece() piece {
	switch {
	case i.from.text == "":
		return number(i.offset)
	case i.offset > 0:
		return piece{text: i.from.text + "+" + number(i.offset).text, precedence: sum}
	case i.offset < 0:
		return piece{text: i.from.text + number(i.offset).text, precedence: sum}
	}
	return i.from
}

func (i index) String() string { return i.piece().text }

// index reads an age or a year, and adds up its numbers: in the year first-1, y - age + 1 is first − a.
func (w writer) index(n *formula.Node) index {
	switch {
	case n.Kind == formula.Number:
		return index{offset: n.Number}
	case n.Kind == formula.Variable && n.Word == "y":
		return w.year
	case w.isAge(n):
		return w.age
	case !is(n, "+", "-") || len(n.Args) == 1:
		w.small = true
		return index{from: w.value(n).within(sum)}
	}
	left, right := w.index(n.Args[0]), w.index(n.Args[1])
	least := sum
	if n.Word == "-" {
		right.offset, least = -right.offset, product
	}
	if right.from.text != "" {
		text := left.from.text + n.Word + right.from.following(least).text
		left.from = piece{text: strings.TrimPrefix(text, "+"), precedence: sum}
	}
	return left.plus(right.offset)
}

// name writes a name with its age and its year.
func (w writer) name(n *formula.Node) piece {
	name := formula.Name(n.Word)
	switch {
	case n.Word == "y" || w.isAge(n):
		return w.index(n).piece()
	case w.isWord(n):
		return symbolic(w.symbol(name))
	case n.Args != nil:
		w.year = w.index(n.Args[0])
	}
	return symbolic(w.indexed(w.symbol(name), w.ByAge(name), w.ByYear(name)))
}

func (w writer) indexed(s Symbol, byAge, byYear bool) Symbol {
	s.subscripts = slices.Clone(s.subscripts)
	if byAge {
		s.subscripts = append(s.subscripts, w.age.String())
	}
	if byYear {
		s.subscripts = append(s.subscripts, w.year.String())
	}
	return s
}

// overAges writes sum, at and older.
func (w writer) overAges(n *formula.Node) piece {
	x := n.Args[0]
	switch n.Word {
	case "at":
		w.age = w.index(n.Args[1])
		return w.value(x)
	case "older":
		return w.older(x, n.Args[1])
	}
	if w.ageDepth == len(w.ages) {
		w.ages = append(w.ages, w.fresh("i", "j", "k"))
	}
	w.age = index{from: symbolic(w.ages[w.ageDepth])}
	w.ageDepth++
	operator := `\sum_{` + w.age.String() + "}"
	if w.Ages != nil {
		youngest, oldest := w.ageRange()
		operator = `\sum_{` + w.age.String() + "=" + youngest.String() + "}^{" + oldest.String() + "}"
	}
	return operating(operator, w.value(x))
}

// operating is an operator such as Σ, which takes in the product that follows it.
func operating(operator string, x piece) piece {
	return piece{text: operator + " " + x.following(product).text, precedence: product, open: true}
}

func (w writer) ageRange() (youngest, oldest index) {
	if w.Ages != nil {
		return index{offset: float64(w.Ages[0])}, index{offset: float64(w.Ages[1])}
	}
	end := func(word string) index {
		return index{from: symbolic(Symbol{base: w.ages[0].base, subscripts: []string{upright(word)}})}
	}
	return end("min"), end("max")
}

// older is young at the first age, x(a−1) at age a, and x(a−1) + x(a) in the plus group.
func (w writer) older(x, young *formula.Node) piece {
	youngest, oldest := w.ageRange()
	at := func(age index) piece {
		moved := w
		moved.age = age
		return moved.value(x)
	}
	age, isKnown := w.age.String(), w.Ages != nil
	plusGroup := func(entering piece) piece {
		return w.joined(sum, entering.within(sum).text, "+ "+at(oldest).following(sum).text)
	}
	if isKnown && youngest.offset == oldest.offset {
		return plusGroup(w.value(young))
	}
	rows := []string{w.enclosed(young) + " & " + age + " = " + youngest.String()}
	if !isKnown || oldest.offset > youngest.offset+1 {
		between := youngest.String() + " < " + age + " < " + oldest.String()
		rows = append(rows, at(w.age.plus(-1)).within(logic).text+" & "+between)
	}
	return cases(append(rows, plusGroup(at(oldest.plus(-1))).text+" & "+age+" = "+oldest.String()))
}

// inYears gives the writer for the argument of a function over years, and the ends of its range.
func (w writer) inYears(n *formula.Node) (inner writer, from, to string) {
	ends := []*formula.Node{variable("first"), variable("last")}
	if len(n.Args) > 1 {
		ends = n.Args[len(n.Args)-2:]
	}
	if w.yearDepth == len(w.years) {
		w.years = append(w.years, w.fresh("t", "s"))
	}
	inner = w
	inner.year, inner.kept = index{from: symbolic(w.years[w.yearDepth])}, false
	inner.yearDepth++
	return inner, w.index(ends[0]).String(), w.index(ends[1]).String()
}

// overYears writes lowest, highest, average, total and quantile.
func (w writer) overYears(n *formula.Node) piece {
	inner, from, to := w.inYears(n)
	x, year := inner.value(n.Args[0]), inner.year.String()
	years := "_{" + from + ` \le ` + year + ` \le ` + to + "}"
	switch n.Word {
	case "total":
		return operating(`\sum_{`+year+"="+from+"}^{"+to+"}", x)
	case "lowest":
		return operating(`\min`+years, x)
	case "highest":
		return operating(`\max`+years, x)
	case "average":
		return operating(`\operatorname*{mean}`+years, x)
	}
	arguments := fenced("(", x.within(logic).text+`;\, `+w.enclosed(n.Args[1]), ")")
	return piece{text: `\operatorname*{quantile}` + years + arguments, precedence: power}
}

// draw writes a random call as a letter, and notes its distribution. That of resample is a year.
func (w writer) draw(n *formula.Node) piece {
	byAge := is(n, "normal", "lognormal") && w.aged(n.Args[0])
	letter, seen := w.random[n]
	if !seen {
		letter = w.randomLetter(`\varepsilon`, `\eta`, `\zeta`, `\xi`)
		w.random[n] = letter
		anyAge := w
		anyAge.age, anyAge.ageDepth, anyAge.small = index{from: symbolic(w.ages[0])}, max(1, w.ageDepth), false
		anyAge.describe(n, letter, byAge)
	}
	drawn := symbolic(w.indexed(letter, byAge, !w.kept))
	if n.Word != "resample" {
		return drawn
	}
	w.year, w.kept = index{from: drawn}, false
	return w.value(n.Args[0])
}

// randomLetter gives a fresh one with the line's subject above it, which tells it from those of other equations.
func (w writer) randomLetter(letters ...string) Symbol {
	letter := w.fresh(letters...)
	letter.superscript += w.subject.String()
	return letter
}

// describe notes the distribution of a random call's letter.
func (w writer) describe(n *formula.Node, letter Symbol, byAge bool) {
	drawn := w.indexed(letter, byAge, !w.kept).String()
	normal := func() string {
		return `\mathrm{N}` + w.list(formula.Constant(0), call("^", n.Args[0], formula.Constant(2)))
	}
	var distribution string
	switch n.Word {
	case "normal":
		distribution = normal()
	case "lognormal":
		distribution = `\text{Lognormal}` + fenced("(", `\text{mean} = 1,\, \text{CV} = `+w.enclosed(n.Args[0]), ")")
	case "uniform":
		distribution = `\mathrm{U}(0,\, 1)`
	case "resample":
		distribution = `\mathrm{U}\{` + w.index(n.Args[1]).String() + `, \ldots, ` + w.index(n.Args[2]).String() + `\}`
	case ar1:
		before, rho := w, w.value(n.Args[1]).within(atom).text
		before.year = w.year.plus(-1)
		innovation := w.indexed(w.randomLetter(`\eta`, `\zeta`), false, true).String()
		carried := rho + `\,` + before.indexed(letter, false, true).String()
		w.distributions = append(w.distributions, drawn+" &= "+carried+` + \sqrt{1 - `+rho+`^{2}}\,`+innovation)
		drawn, distribution = innovation, normal()
	}
	w.distributions = append(w.distributions, drawn+` &\sim `+distribution)
}
