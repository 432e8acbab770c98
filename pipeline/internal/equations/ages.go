package equations

import (
	"slices"

	"agulhas/pipeline/internal/formula"
)

// needAges refuses a function over ages of something that has none.
func (x *expander) needAges(call *formula.Node) error {
	switch {
	case call.Word == "sum" && (x.Ages == nil || !x.varies(call.Args[0])):
		return errorAt(call, "sum is over ages, and this has none; over years, write total(x, first, y)")
	case x.Ages == nil:
		return errorAt(call, "%s needs ages; add them to the model, as in ages = [0, 20]", call.Word)
	}
	return nil
}

func (x *expander) sum(call *formula.Node) (term, error) {
	if err := x.needAges(call); err != nil {
		return term{}, err
	}
	total := constant(0)
	for _, age := range x.ages(true) {
		t, err := x.expand(call.Args[0], age)
		if err != nil {
			return term{}, err
		}
		total = apply("+", total, t)
	}
	return total, nil
}

func (x *expander) at(call *formula.Node) (term, error) {
	if err := x.needAges(call); err != nil {
		return term{}, err
	}
	if !x.varies(call.Args[1]) {
		age, err := x.expand(call.Args[1], NoAge)
		if err != nil {
			return term{}, err
		}
		if i := slices.IndexFunc(x.ages(true), func(a int) bool { return age.is(float64(a)) }); i >= 0 {
			return x.expand(call.Args[0], x.Ages[0]+i)
		}
	}
	return term{}, errorAt(call.Args[1], "at takes a whole number among the model's ages, %d–%d", x.Ages[0], x.Ages[1])
}

// older is x a year older: young at the first age, x(a−1) at age a, and in the plus group x(a−1) + x(a).
func (x *expander) older(call *formula.Node, age int) (t term, err error) {
	if err := x.needAges(call); err != nil {
		return term{}, err
	}
	survivors, young := call.Args[0], call.Args[1]
	switch {
	case x.varies(young):
		return term{}, errorAt(young, "the young of older must be one value; take one age, as in at(x, %d)", x.Ages[0])
	case age == x.Ages[0]:
		t, err = x.expand(young, NoAge)
	default:
		t, err = x.expand(survivors, age-1)
	}
	if err != nil || age < x.Ages[1] {
		return t, err
	}
	oldest, err := x.expand(survivors, age)
	if err != nil {
		return term{}, err
	}
	return apply("+", t, oldest), nil
}
