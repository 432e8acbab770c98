package tex

import (
	"slices"
	"strings"
	"unicode"

	"agulhas/pipeline/internal/formula"
)

// writer writes the parts of a line, at an age and in a year.
type writer struct {
	*sheet
	// subject is the symbol of the name that the line sets.
	subject   Symbol
	age, year index
	// ageDepth and yearDepth count the sums and the like around the part.
	ageDepth, yearDepth int
	// small means that it is in a script, where a fraction has a slash.
	small bool
	// kept means that it is within once.
	kept bool
}

// value writes a node as a number.
func (w writer) value(n *formula.Node) piece {
	if w.nodes++; w.nodes > mostNodes {
		return number(0)
	}
	switch {
	case n.Kind == formula.Number:
		return number(n.Number)
	case n.Kind == formula.Variable:
		return w.name(n)
	case isCondition(n):
		return piece{text: `\mathbf{1}` + fenced("[", w.condition(n).text, "]"), precedence: power}
	}
	switch n.Word {
	case "+", "-":
		if len(n.Args) == 1 {
			x := w.value(n.Args[0]).following(product)
			return piece{text: "-" + x.text, precedence: product, open: x.open, wordy: x.wordy}
		}
		return w.joined(sum, w.terms(n)...)
	case "*":
		return w.product(n)
	case "/":
		return w.fraction(w.value(n.Args[0]), w.value(n.Args[1]))
	case "^":
		base := w.value(n.Args[0]).within(atom)
		return piece{text: base.text + "^{" + w.script(n.Args[1]) + "}", precedence: power, wordy: base.wordy}
	case formula.IfElse:
		return w.choice(n)
	case "sum", "at", "older":
		return w.overAges(n)
	case "normal", "lognormal", "uniform", "resample", ar1:
		return w.draw(n)
	case "once":
		w.year, w.kept = w.index(variable("first")), true
		return w.value(n.Args[0])
	case "lowest", "highest", "average", "total", "quantile":
		return w.overYears(n)
	}
	return w.function(n)
}

func (w writer) script(n *formula.Node) string {
	w.small = true
	return w.enclosed(n)
}

// terms lists those of a sum, each after the first with its sign.
func (w writer) terms(n *formula.Node) []string {
	if !is(n, "+", "-") || len(n.Args) == 1 {
		return []string{w.value(n).within(sum).text}
	}
	least := sum
	if n.Word == "-" {
		least = product
	}
	return append(w.terms(n.Args[0]), n.Word+" "+w.value(n.Args[1]).following(least).text)
}

func factors(n *formula.Node) []*formula.Node {
	if !is(n, "*") {
		return []*formula.Node{n}
	}
	return append(factors(n.Args[0]), factors(n.Args[1])...)
}

// product sets letters side by side. It has dots if any factor is a word, and a cross before a number.
func (w writer) product(n *formula.Node) piece {
	var all []piece
	for _, factor := range factors(n) {
		if all == nil {
			all = append(all, w.value(factor).within(product))
			continue
		}
		all[len(all)-1] = all[len(all)-1].closed()
		all = append(all, w.value(factor).following(product))
	}
	wordy := slices.ContainsFunc(all, func(p piece) bool { return p.wordy })
	parts := []string{all[0].text}
	for k, p := range all[1:] {
		sign := `\,`
		switch afterNumber := strings.Trim(all[k].text, `-0123456789.\,`) == ""; {
		case unicode.IsDigit(rune(p.text[0])), afterNumber && strings.HasPrefix(p.text, `\frac`):
			sign = `\times `
		case wordy && !afterNumber:
			sign = `\cdot `
		}
		parts = append(parts, sign+p.text)
	}
	if !w.fits(strings.Join(parts, " ")) { // a row must start with a sign
		for k, p := range all[1:] {
			parts[k+1] = `\times ` + p.text
		}
	}
	whole := w.joined(product, parts...)
	whole.open, whole.wordy = all[len(all)-1].open, wordy
	return whole
}

func (w writer) fraction(above, below piece) piece {
	if !w.small {
		return piece{text: `\frac{` + above.within(logic).text + "}{" + below.within(logic).text + "}", precedence: power}
	}
	text := above.within(product).closed().text + "/" + below.following(power).text
	return piece{text: text, precedence: product, open: true}
}

var functionNames = map[string]string{
	"exp": `\exp`, "ln": `\ln`, "log": `\ln`, "sin": `\sin`, "cos": `\cos`, "atan": `\arctan`, "min": `\min`, "max": `\max`,
	"invlogit": `\operatorname{logit}^{-1}`,
}

func (w writer) function(n *formula.Node) piece {
	const longestExponent = 8 // nodes
	switch x := n.Args[0]; {
	case n.Word == "sqrt":
		return piece{text: `\sqrt{` + w.enclosed(x) + "}", precedence: power}
	case n.Word == "abs":
		return piece{text: `\left\lvert ` + w.value(x).within(sum).text + `\right\rvert `, precedence: atom}
	case n.Word == "clamp":
		return w.function(call("min", call("max", x, n.Args[1]), n.Args[2]))
	case n.Word == "exp" && !w.small && !w.letters["e"] && size(x) <= longestExponent:
		return piece{text: "e^{" + w.script(x) + "}", precedence: power}
	}
	name, ok := functionNames[n.Word]
	if !ok {
		name = `\operatorname{` + n.Word + "}"
	}
	return piece{text: name + w.list(arguments(n, n.Word)...), precedence: power}
}

// arguments lists a call's, with those of min(a, min(b, c)) as one list.
func arguments(n *formula.Node, function string) (all []*formula.Node) {
	for _, arg := range n.Args {
		if is(arg, function) && is(arg, "min", "max") {
			all = append(all, arguments(arg, function)...)
		} else {
			all = append(all, arg)
		}
	}
	return all
}

// list writes some values in brackets.
func (w writer) list(nodes ...*formula.Node) string {
	parts := make([]string, len(nodes))
	for k, n := range nodes {
		parts[k] = w.value(n).within(logic).text
		if k < len(nodes)-1 {
			parts[k] += `,\,`
		}
	}
	return w.joined(logic, parts...).bracketed().text
}

// size counts the nodes of some arithmetic. Any other function counts as too many for an exponent.
func size(n *formula.Node) int {
	switch {
	case n.Kind != formula.Call:
		return 1
	case !is(n, "+", "-", "*", "/"):
		return mostNodes
	}
	total := 1
	for _, arg := range n.Args {
		total += size(arg)
	}
	return total
}

var relations = map[string]string{"<": "<", ">": ">", "<=": `\le`, ">=": `\ge`, "==": "=", "!=": `\ne`}

func isCondition(n *formula.Node) bool { return (&formula.Formula{Root: n}).IsCondition() }

// condition writes a node as something that holds or does not.
func (w writer) condition(n *formula.Node) piece {
	switch {
	case !isCondition(n):
		return w.condition(call("!=", n, formula.Constant(0)))
	case is(n, "not"):
		return piece{text: `\text{not }` + w.condition(n.Args[0]).bracketed().text, precedence: relation}
	case is(n, "and", "or"):
		return w.joined(logic, w.clauses(n, n.Word)...)
	case is(n, "ever", "always"):
		inner, from, to := w.inYears(n)
		words := map[string]string{"ever": "some", "always": "all"}[n.Word]
		years := `\text{ for ` + words + ` } ` + from + ` \le ` + inner.year.String() + ` \le ` + to
		return w.joined(logic, inner.condition(n.Args[0]).within(relation).text, years)
	}
	return w.joined(relation, w.value(n.Args[0]).within(sum).text, relations[n.Word]+" "+w.value(n.Args[1]).within(sum).text)
}

// clauses lists the conditions that one word joins.
func (w writer) clauses(n *formula.Node, word string) []string {
	if !is(n, word) {
		return []string{w.condition(n).within(relation).text}
	}
	left, right := w.clauses(n.Args[0], word), w.clauses(n.Args[1], word)
	right[0] = `\text{ ` + word + ` } ` + right[0]
	return append(left, right...)
}

// choice writes ifelse, and any others in its last arm, as cases.
func (w writer) choice(n *formula.Node) piece {
	var rows []string
	opening := "if"
	for ; is(n, formula.IfElse); n, opening = n.Args[2], "else if" {
		rows = append(rows, w.enclosed(n.Args[1])+` & \text{`+opening+` } `+w.condition(n.Args[0]).text)
	}
	return cases(append(rows, w.enclosed(n)+` & \text{otherwise}`))
}

// enclosed writes a node whose place shows where it ends, so that only cases need closing.
func (w writer) enclosed(n *formula.Node) string { return w.value(n).within(logic).text }

func cases(rows []string) piece {
	return piece{text: `\begin{dcases} ` + strings.Join(rows, ` \\ `) + ` \end{dcases}`, precedence: alternatives}
}
