package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"agulhas/figures"
	"agulhas/pipeline/internal/equations"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// ruleShape is something that a harvest rule sets, as a function of one thing that it reads.
type ruleShape struct {
	rule    *study.Harvest
	line    *equations.Line
	all     quantity.Schema
	against *formula.Node
	// given has the author's value for each other thing that it reads, by the text of that thing's tree.
	given map[string]*formula.Node
}

// harvestRule is the TAC that a rule sets, or another of its names, against what it sees.
func (b *Builder) harvestRule(s *seriesBlock) (*layer, error) {
	const points = 401 // enough to keep a corner sharp
	if !(s.UpTo > 0) || math.IsInf(s.UpTo, 0) {
		return nil, errors.New("up_to is the largest survey to draw, and must be above 0")
	}
	h, err := study.Find("harvest", s.Harvest, b.Study.Harvests)
	if err != nil {
		return nil, err
	}
	line, err := drawnLine(h, s.Quantities)
	if err != nil {
		return nil, err
	}
	against, err := b.against(h, s)
	if err != nil {
		return nil, fmt.Errorf("against: %w", err)
	}
	shape := ruleShape{rule: h, line: line, all: b.Study.Quantities, against: against.Root, given: map[string]*formula.Node{}}
	words := []string{"Rule " + s.Harvest}
	for _, key := range slices.Sorted(maps.Keys(s.Given)) {
		input, keyErr := equations.ParseFormula(key, 0)
		value, valueErr := formula.Parse(s.Given[key])
		if err := cmp.Or(keyErr, valueErr); err != nil {
			return nil, fmt.Errorf("given %s: %w", key, err)
		}
		shape.given[input.Root.String()] = value.Root
		words = append(words, b.inputNamed(input).Title+" = "+value.Text)
	}
	name := s.Harvest + " rule"
	if line.Name != quantity.TAC {
		name += " " + string(line.Name)
		words[0] += ", " + b.inputNamed(formula.Of(line.Name)).Title
	}
	series := s.styled(name, figures.Line, strings.Join(words, ", "))
	series.X = floats.Span(make([]float64, points), 0, s.UpTo)
	mayBeFlat := against.Root.String() == string(study.Survey) || slices.Contains(b.observed(), quantity.Name(against.Root.String()))
	if series.Y, err = shape.at(series.X, mayBeFlat); err != nil {
		return nil, err
	}
	l := &layer{
		x:    axisOf(b.inputNamed(against), model.Natural),
		y:    axisOf(b.inputNamed(formula.Of(line.Name)), model.Natural),
		uses: b.Provenance.Tunes().Behind(b.Provenance.OfTables(nil, h.Reads...).With(provenance.Uses{"harvest." + h.ID})),
	}
	// A tuned value moves with the seed, but check measures that itself for all that rests on a tune.
	l.add(series, Origin{Variation: Exact})
	return l, nil
}

// inputNamed describes something that a rule reads.
func (b *Builder) inputNamed(input *formula.Formula) *quantity.Quantity {
	lag, isLagged := input.Root.Lag()
	if q := b.Study.Quantities.Of(quantity.Name(input.Root.Word)); q != nil && isLagged {
		return lagged(q, lag)
	}
	return &quantity.Quantity{Title: input.Text}
}

// drawnLine gives the rule's line for the quantity that a series names, or else for tac.
func drawnLine(h *study.Harvest, named []quantity.Name) (*equations.Line, error) {
	name := quantity.TAC
	if len(named) > 0 {
		name = named[0]
	}
	if line := h.Line(name); line != nil && len(named) <= 1 {
		return line, nil
	}
	var set []string
	for _, l := range h.Lines {
		if l.When == nil {
			set = append(set, string(l.Name))
		}
	}
	return nil, fmt.Errorf("set quantity to one of the names that harvest %s sets in every year: %s", h.ID, strings.Join(set, ", "))
}

// observed lists what the study's models let a rule see.
func (b *Builder) observed() (names []quantity.Name) {
	for _, m := range b.Study.Models {
		names = append(names, m.Observed...)
	}
	return names
}

// against gives what a rule is drawn against: by default the one survey or observed name that it reads and is not given.
func (b *Builder) against(h *study.Harvest, s *seriesBlock) (*formula.Formula, error) {
	if s.Against != "" {
		return equations.ParseFormula(s.Against, 0)
	}
	visible := append(b.observed(), study.Survey)
	var read []string
	for _, name := range b.Study.Quantities.Behind(h.Reads...) {
		if _, given := s.Given[string(name)]; !given && slices.Contains(visible, name) {
			read = append(read, string(name))
		}
	}
	switch len(read) {
	case 0:
		return formula.Of(visible[0]), nil
	case 1:
		return formula.Of(quantity.Name(read[0])), nil
	}
	return nil, fmt.Errorf("harvest %s reads %s; name one, as in against = %q", h.ID, strings.Join(read, " and "), read[0])
}

// at works out the line at each x. mayBeFlat means that it need not read what it is drawn against.
func (r ruleShape) at(x []float64, mayBeFlat bool) ([]float64, error) {
	f, others, unused, err := r.inlined()
	if err != nil {
		return nil, err
	}
	isAgainst := func(n *formula.Node) bool { return n.String() == r.against.String() }
	reads := slices.ContainsFunc(others, isAgainst)
	for _, other := range others {
		if !isAgainst(other) && (reads || !r.isPast(other)) {
			const lacking = `harvest %s also reads %s; give it a value, as in given = { "%[2]s" = 100 }, ` +
				`or draw against it`
			return nil, fmt.Errorf(lacking, r.rule.ID, other)
		}
	}
	if len(others) == 0 && !mayBeFlat {
		return nil, fmt.Errorf("harvest %s does not read %s; set against to something that it does", r.rule.ID, r.against)
	}
	if len(unused) > 0 {
		const needless = "%s is not among the other things that harvest %s reads; remove it from given"
		return nil, fmt.Errorf(needless, slices.Min(slices.Collect(maps.Keys(unused))), r.rule.ID)
	}
	curve, err := formula.NewCurve(f, nil)
	if err != nil {
		return nil, err
	}
	values := curve.On([][]float64{x}, len(x)).At(nil, nil)
	what, within := cmp.Or(map[quantity.Name]string{quantity.TAC: "TAC"}[r.line.Name], string(r.line.Name)), r.line.Within
	for i, y := range values {
		if math.IsNaN(y) || math.IsInf(y, 0) || within != nil && (y < within.Least || y > within.Most) {
			const impossible = "harvest %s sets a %s of %.6g where %s is %g; bound it, as with max(…, 0)"
			return nil, fmt.Errorf(impossible, r.rule.ID, what, y, r.against, x[i])
		}
	}
	return values, nil
}

// isPast holds for a past value of the name on the axis, or an average of some. A rule that reads
// only those is drawn as if the name had been steady.
func (r ruleShape) isPast(n *formula.Node) bool {
	if n.Kind == formula.Call && n.Word == "average" {
		if len(n.Args) != 3 {
			return false
		}
		_, moves, _ := formula.YearOf(n.Args[1], 0, 0)
		return moves && r.isPast(n.Args[0])
	}
	_, isLagged := n.Lag()
	return isLagged && n.Word == r.against.String()
}

// inlined is the line as a formula of one variable, which stands for each of its inputs. The rule's other lines,
// derived quantities and what is given are put in. unused is what was given and not needed.
func (r ruleShape) inlined() (f *formula.Formula, inputs []*formula.Node, unused map[string]*formula.Node, err error) {
	const mostSteps = 1000
	steps := 0
	unused = maps.Clone(r.given)
	input := func(n *formula.Node) *formula.Node {
		if n.String() != r.against.String() && isArithmetic(n) {
			return nil
		}
		inputs = append(inputs, n)
		return formula.Of("x").Root
	}
	var replace func(*formula.Node) *formula.Node
	replace = func(n *formula.Node) *formula.Node {
		text := n.String()
		definition := r.all.Definition(quantity.Name(text))
		if own := r.rule.Line(quantity.Name(text)); own != nil {
			definition = own.Formula.With(r.rule.Parameters)
		}
		switch {
		case text == r.against.String():
		case r.given[text] != nil:
			delete(unused, text)
			return (&formula.Formula{Root: r.given[text]}).Rewrite(input).Root
		case definition != nil && steps < mostSteps:
			steps++
			return definition.Rewrite(replace).Root
		}
		return input(n)
	}
	f = r.line.Formula.With(r.rule.Parameters).Rewrite(replace)
	if steps == mostSteps {
		err = fmt.Errorf("the lines of harvest %s use each other in a circle, or more than %d times", r.rule.ID, mostSteps)
	}
	return f, inputs, unused, err
}

// isArithmetic is false of a name, and of a function over years or ages or of chance.
func isArithmetic(n *formula.Node) bool {
	if n.Kind != formula.Call {
		return n.Kind == formula.Number || n.Word == "pi"
	}
	_, err := formula.FindFunction(n, nil)
	return err == nil && n.Word != "quantile"
}
