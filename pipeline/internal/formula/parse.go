package formula

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on the user's text.
const (
	longest = 4000 // characters
	deepest = 50   // brackets, signs and powers within each other
)

// divideIt is the remedy for passing a limit.
const divideIt = "name its parts as quantities"

// Kind is what a node of the tree is.
type Kind int

// The kinds of node.
const (
	Number   Kind = iota
	Text          // in quotes; only live values have it
	Variable      // a name, with the year in brackets after it as its one argument
	Call          // a function or an operator
)

// Node is a part of an expression.
type Node struct {
	Kind   Kind
	Number float64
	Word   string // the text, the name, or the function. The sign of -x is the function "-" of one argument.
	Args   []*Node
	// At is where the node stands in the text, in characters from 1.
	At int
}

// Dialect is how an expression divides into words.
type Dialect struct{ token *regexp.Regexp }

const (
	numberPattern = `(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`
	signPattern   = `[<>=!]=|[-+*/^<>(),]`
)

// dialect takes numbers, signs, and whatever else matches a pattern as its words.
func dialect(otherWords string) Dialect {
	return Dialect{regexp.MustCompile(`^(?:` + numberPattern + `|` + otherWords + `|` + signPattern + `)`)}
}

var (
	// InFormula takes every - for a minus.
	InFormula = dialect(`\pL[\pL\pN_]*|[\[\]]`)
	// InDocument is the dialect of live values, whose names hold dots and hyphens.
	InDocument = dialect(`"[^"]*"|\pL[\pL\pN_.-]*`)
)

// parser reads by recursive descent, with R's precedence. From the loosest:
// or, and, not, comparisons, + and -, * and /, a sign, ^.
type parser struct {
	Dialect
	rest  string // what follows next
	next  string // the coming word; empty at the end, or before something that is no word
	at    int    // of next
	depth int
}

// Parse reads an expression from the start of text, and returns what follows it.
func (d Dialect) Parse(text string) (tree *Node, rest string, err error) {
	if n := utf8.RuneCountInString(text); n > longest {
		const tooLong = "the expression has %d characters, and the limit is %d; %s"
		return nil, "", errorAt(longest, tooLong, n, longest, divideIt)
	}
	p := &parser{Dialect: d, rest: text, at: 1}
	p.advance()
	tree, err = p.expression()
	return tree, p.unread(), err
}

func (p *parser) unread() string { return p.next + p.rest }

// advance passes the coming word, and the spaces after it.
func (p *parser) advance() {
	trimmed := strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	spaces := strings.TrimSuffix(p.rest, trimmed)
	p.at += utf8.RuneCountInString(p.next) + utf8.RuneCountInString(spaces)
	p.next = p.token.FindString(trimmed)
	p.rest = trimmed[len(p.next):]
}

// take passes the coming word if it is one of those given, and returns it as a call with no arguments yet.
func (p *parser) take(words ...string) *Node {
	if !slices.Contains(words, p.next) {
		return nil
	}
	call := &Node{Kind: Call, Word: p.next, At: p.at}
	p.advance()
	return call
}

// chain reads operands joined by some operators, from the left.
func (p *parser) chain(operand func() (*Node, error), operators ...string) (*Node, error) {
	left, err := operand()
	for err == nil {
		call := p.take(operators...)
		if call == nil {
			break
		}
		call.Args = []*Node{left}
		left, err = p.complete(call, operand)
	}
	return left, err
}

// complete reads a call's next argument.
func (p *parser) complete(call *Node, argument func() (*Node, error)) (*Node, error) {
	if p.depth == deepest {
		return nil, errorAt(p.at, "the expression is nested more than %d deep; %s", deepest, divideIt)
	}
	p.depth++
	last, err := argument()
	p.depth--
	call.Args = append(call.Args, last)
	return call, err
}

func (p *parser) expression() (*Node, error)  { return p.chain(p.conjunction, "or") }
func (p *parser) conjunction() (*Node, error) { return p.chain(p.negation, "and") }
func (p *parser) sum() (*Node, error)         { return p.chain(p.product, "+", "-") }
func (p *parser) product() (*Node, error)     { return p.chain(p.signed, "*", "/") }

func (p *parser) negation() (*Node, error) {
	if not := p.take("not"); not != nil {
		return p.complete(not, p.negation)
	}
	return p.comparison()
}

var comparisons = []string{"<", "<=", ">", ">=", "==", "!="}

func (p *parser) comparison() (*Node, error) {
	left, err := p.sum()
	if err != nil {
		return nil, err
	}
	call := p.take(comparisons...)
	if call == nil {
		return left, nil
	}
	call.Args = []*Node{left}
	if _, err := p.complete(call, p.sum); err != nil {
		return nil, err
	}
	if slices.Contains(comparisons, p.next) {
		return nil, errorAt(p.at, "comparisons do not chain; write a < b and b < c")
	}
	return call, nil
}

func (p *parser) signed() (*Node, error) {
	if minus := p.take("-"); minus != nil {
		return p.complete(minus, p.signed)
	}
	base, err := p.operand()
	if err != nil {
		return nil, err
	}
	if power := p.take("^"); power != nil {
		power.Args = []*Node{base}
		return p.complete(power, p.signed)
	}
	return base, nil
}

func (p *parser) operand() (*Node, error) {
	n := &Node{Word: p.next, At: p.at}
	start, _ := utf8.DecodeRuneInString(n.Word)
	switch {
	case start == '(':
		p.advance()
		if _, err := p.enclosed(n, ")"); err != nil {
			return nil, err
		}
		return n.Args[0], nil
	case start == '"':
		p.advance()
		n.Kind = Text
		n.Word = strings.Trim(n.Word, `"`)
		return n, nil
	case start == '.' || unicode.IsDigit(start):
		p.advance()
		var err error
		if n.Number, err = strconv.ParseFloat(n.Word, 64); err != nil {
			return nil, errorAt(n.At, "%s is too large a number", n.Word)
		}
		return n, nil
	case unicode.IsLetter(start) && !slices.Contains(operatorWords, n.Word):
		p.advance()
		return p.named(n)
	case p.unread() == "":
		return nil, errorAt(p.at, "a name or a number is missing at the end")
	}
	return nil, errorAt(p.at, "a name or a number is missing before %q%s", brief(p.unread()), hint(p.unread()))
}

// named reads what follows a name: a function's arguments, a year, or nothing.
func (p *parser) named(n *Node) (*Node, error) {
	n.Kind = Variable
	switch {
	case p.take("[") != nil:
		return p.enclosed(n, "]")
	case p.take("(") != nil:
		n.Kind = Call
		if p.take(")") != nil {
			return n, nil
		}
		return p.enclosed(n, ")")
	}
	return n, nil
}

// enclosed reads a node's arguments and the bracket that closes them. Only a call has several.
func (p *parser) enclosed(n *Node, closer string) (*Node, error) {
	for {
		if _, err := p.complete(n, p.expression); err != nil {
			return nil, err
		}
		if n.Kind != Call || p.take(",") == nil {
			break
		}
	}
	if p.take(closer) != nil {
		return n, nil
	}
	rest := p.unread()
	if rest == "" {
		return nil, errorAt(n.At, "a bracket is not closed; add %s", closer)
	}
	return nil, errorAt(p.at, "cannot read %q, where an operator or %s should come%s", brief(rest), closer, hint(rest))
}
