package equations

import (
	"fmt"

	"agulhas/pipeline/internal/formula"
)

// overYears expands a function such as average(x, y-2, y). In the past it is written out year by year.
func (x *expander) overYears(call *formula.Node, age int) (term, error) {
	ends := call.Args[1:]
	if len(ends) == 0 {
		ends = []*formula.Node{variable("first"), variable("last")}
	}
	var years [2]int
	args := make([]term, 3)
	for k, end := range ends {
		year, moves, err := x.yearOf(end, age)
		if err != nil {
			return term{}, err
		}
		years[k], args[k+1] = year, term{Node: formula.YearNode(year, moves)}
		if moves {
			years[k] += x.year
		}
	}
	if x.inPast {
		return x.overPast(call, age, years[0], years[1])
	}
	var err error
	window := *x
	window.inWindow = true
	if args[0], err = window.expand(call.Args[0], age); err != nil {
		return term{}, err
	}
	if args[0].unknown {
		const remedy = "end its years at y-1, and add this year's value"
		if lag, moves, _ := x.yearOf(ends[1], age); moves && lag == 0 || !moves && lag >= x.First {
			return term{}, errorAt(call, "solve cannot go through %s, which is over years; %s", call.Word, remedy)
		}
		window.solving, window.done = nil, map[part]term{}
		if args[0], err = window.expand(call.Args[0], age); err != nil {
			return term{}, err
		}
	}
	if years[0] > years[1] && args[1].Kind == args[2].Kind {
		return term{}, errorAt(ends[0], "the years of %s run backwards; put the earlier first", call.Word)
	}
	return over(args, func(nodes []*formula.Node) *formula.Node {
		return &formula.Node{Kind: formula.Call, Word: call.Word, Args: nodes, At: call.At}
	}), nil
}

// overPast skips a gap, as any formula does, but needs both its ends.
func (x *expander) overPast(call *formula.Node, age, from, to int) (term, error) {
	var values []term
	for year := from; year <= to; year++ {
		then := x
		if year != x.year {
			then = x.in(year)
		}
		t, err := then.expand(call.Args[0], age)
		switch {
		case err == nil:
			values = append(values, t)
		case !isLacking(err) || year == from || year == to:
			return term{}, err
		}
	}
	if values == nil {
		return term{}, lacking{cause: fmt.Errorf("%s has no years in %d", call.Word, x.year)}
	}
	return reduce(call.Word, values), nil
}

// reduce applies a function over years to the value of each year.
func reduce(function string, values []term) term {
	joins := map[string]string{"lowest": "min", "highest": "max", "total": "+", "average": "+", "ever": "or", "always": "and"}
	result := values[0]
	for _, t := range values[1:] {
		result = apply(joins[function], result, t)
	}
	switch function {
	case "average":
		return apply("/", result, constant(float64(len(values))))
	case "ever", "always":
		return apply("!=", result, constant(0))
	}
	return result
}
