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
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/provenance"
	"agulhas/pipeline/internal/schema/model"
	"agulhas/pipeline/internal/schema/quantity"
	"agulhas/pipeline/internal/study"
)

// ruleShape is a harvest rule as a function of one thing that it reads.
type ruleShape struct {
	against *formula.Node
	x       []float64
	// given has the author's value for each other thing that it reads, by the text of that thing's tree.
	given map[string]*formula.Node
}

// harvestRule is the TAC that a rule sets, against the survey.
func (b *Builder) harvestRule(s *seriesBlock) (*layer, error) {
	const points = 401 // enough to keep a corner sharp
	if !(s.UpTo > 0) || math.IsInf(s.UpTo, 0) {
		return nil, errors.New("up_to is the largest survey to draw, and must be above 0")
	}
	h, err := study.Find("harvest", s.Harvest, b.Study.Harvests)
	if err != nil {
		return nil, err
	}
	against, err := formula.Parse(cmp.Or(s.Against, string(study.Survey)))
	if err != nil {
		return nil, fmt.Errorf("against: %w", err)
	}
	shape := ruleShape{
		against: against.Root,
		x:       floats.Span(make([]float64, points), 0, s.UpTo),
		given:   map[string]*formula.Node{},
	}
	words := []string{"Rule " + s.Harvest}
	for _, key := range slices.Sorted(maps.Keys(s.Given)) {
		input, keyErr := formula.Parse(key)
		value, valueErr := formula.Parse(s.Given[key])
		if err := cmp.Or(keyErr, valueErr); err != nil {
			return nil, fmt.Errorf("given %s: %w", key, err)
		}
		shape.given[input.Root.String()] = value.Root
		words = append(words, b.inputNamed(input).Title+" = "+value.Text)
	}
	label := strings.Join(words, ", ")
	series := s.styled(s.Harvest+" rule", figures.Line, label)
	series.X = shape.x
	if series.Y, err = shape.tac(h, b.Study.Quantities); err != nil {
		return nil, err
	}
	l := &layer{
		x:    axisOf(b.inputNamed(against), model.Natural),
		y:    axisOf(b.Study.Quantities.Of(quantity.TAC), model.Natural),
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

// tac works out a rule at each x. A derived quantity that is not given is put in as its own formula.
func (r ruleShape) tac(h *study.Harvest, all quantity.Schema) ([]float64, error) {
	unused := maps.Clone(r.given)
	var replace func(*formula.Node) *formula.Node
	replace = func(n *formula.Node) *formula.Node {
		text := n.String()
		definition := all.Definition(quantity.Name(text))
		switch {
		case text == r.against.String():
			return n
		case r.given[text] != nil:
			delete(unused, text)
			return r.given[text]
		case definition != nil:
			return definition.Rewrite(replace).Root
		}
		return nil
	}
	curve, err := formula.NewCurve(h.Line(quantity.TAC).Formula.With(h.Parameters).Rewrite(replace), nil)
	if err != nil {
		return nil, err
	}
	for _, leaf := range curve.Leaves {
		if leaf.String() != r.against.String() {
			const lacking = `harvest %s also reads %s; give it a value, as in given = { "%[2]s" = 100 }, ` +
				`or draw against it`
			return nil, fmt.Errorf(lacking, h.ID, leaf)
		}
	}
	if len(curve.Leaves) == 0 && r.against.String() != string(study.Survey) {
		return nil, fmt.Errorf("harvest %s does not read %s; set against to something that it does", h.ID, r.against)
	}
	if len(unused) > 0 {
		const needless = "%s is not among the other things that harvest %s reads; remove it from given"
		return nil, fmt.Errorf(needless, slices.Min(slices.Collect(maps.Keys(unused))), h.ID)
	}
	tac := curve.On([][]float64{r.x}, len(r.x)).At(nil, nil)
	for i, y := range tac {
		if !(y >= 0) || math.IsInf(y, 0) {
			const impossible = "harvest %s sets a TAC of %.6g where %s is %g; bound it, as with max(…, 0)"
			return nil, fmt.Errorf(impossible, h.ID, y, r.against, r.x[i])
		}
	}
	return tac, nil
}
