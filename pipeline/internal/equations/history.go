package equations

import (
	"errors"
	"fmt"
	"strconv"

	"agulhas/pipeline/internal/formula"
)

// history is the years before the first. There a table's value counts, and the equations fill in what
// no table has. Each value that they fill in is a formula, with no years, of the values before it.
type history struct {
	*plan
	values map[Name]remembered
	// formulas has those that the equations fill in.
	formulas map[Name]*formula.Formula
	// waiting counts, for each name, the values of it that are being written out.
	waiting map[Name]int
	// ran has the lines that have given a value.
	ran map[*Line]bool
}

type remembered struct {
	term
	err error
}

// lacking is the error of a value that the past does not have.
type lacking struct {
	cause error
	// early is the value before the start that was asked for, if that is the cause.
	early Name
	// needer tells of the line that needed it.
	needer string
}

func (l lacking) Error() string {
	if l.early != "" {
		return fmt.Sprintf("%sit needs %s, and %v", l.needer, shown(l.early), l.cause)
	}
	return l.needer + l.cause.Error()
}

func isLacking(err error) bool {
	_, is := errors.AsType[lacking](err)
	return is
}

func newHistory(m *plan) *history {
	return &history{
		plan: m, values: map[Name]remembered{}, formulas: map[Name]*formula.Formula{},
		waiting: map[Name]int{}, ran: map[*Line]bool{},
	}
}

func inYear(name Name, year int) Name { return name + " in " + Name(strconv.Itoa(year)) }

// fixedIn is one year of an input, as an input with no years.
func fixedIn(input *formula.Input, year int) *formula.Input {
	return &formula.Input{Yearless: true, Random: input.Random, Fill: func(_ int, out []float64) { input.Fill(year, out) }}
}

func (h *history) inTable(name Name, age, year int) bool {
	input, err := h.table(name, age)
	return err == nil && (input.Yearless || input.Has(year))
}

// value is a name at an age in a year.
func (h *history) value(name Name, age, year int) (term, error) {
	key := inYear(atAge(name, age), year)
	if known, ok := h.values[key]; ok {
		return known.term, known.err
	}
	const remedy = "put a lag in a formula, as in x[y-1]"
	h.values[key] = remembered{err: fmt.Errorf("%s needs itself in %d, which is a cycle; %s", shown(name), year, remedy)}
	t, err := h.find(key, name, age, year)
	h.values[key] = remembered{t, err}
	return t, err
}

func (h *history) find(key, name Name, age, year int) (term, error) {
	input, err := h.table(name, age)
	if _, wrong := errors.AsType[wrongAges](err); wrong {
		return term{}, err
	}
	if err == nil && (input.Yearless || input.Has(year)) {
		if input.Draws == 1 {
			return term{Node: single(input, year)}, nil
		}
		return term{Node: h.input(key, fixedIn(input, year))}, nil
	}
	line := h.lineOrDefinition(name, year)
	switch {
	case year >= h.First && h.lines[name] != nil:
		return term{}, lacking{cause: fmt.Errorf("%s in %d is still to come", shown(name), year)}
	case line == nil:
		return term{}, lacking{cause: fmt.Errorf("there is no %s in %d", shown(name), year)}
	case year < h.Earliest && h.waiting[name] > 0:
		return term{}, lacking{cause: h.noStart(name), early: inYear(name, year)}
	}
	h.waiting[name]++
	defer func() { h.waiting[name]-- }()
	t, err := h.expander(line, year, true).expand(line.Formula.Root, age)
	switch {
	case isLacking(err):
		return term{}, h.trace(err, line, age, year)
	case err != nil:
		return term{}, line.fault(err)
	}
	h.ran[line] = true
	return h.keep(key, t), nil
}

// noStart says why a name that uses its own past has none before the earliest year.
func (h *history) noStart(name Name) error {
	for _, l := range h.lines[name] {
		if l.When != nil && h.years[l] <= h.start(l) {
			return fmt.Errorf("%s starts in %d; shorten the lag, or give an earlier start", shown(name), h.years[l])
		}
	}
	return fmt.Errorf("%s has no start; give it one, as in %[1]s[first] = … or %[1]s[first-1] = …, or a table", shown(name))
}

// trace adds a line that met a lack in a year, unless a nearer one is named already.
func (h *history) trace(err error, line *Line, age, year int) error {
	lack, _ := errors.AsType[lacking](err)
	_, noTable := h.table(line.Name, age)
	switch {
	case lack.needer != "" || line.Preset || line.IsRule || h.lines[line.Name] == nil:
	case lack.early != "" && year < h.start(line):
		lack.early = inYear(line.Name, year)
	case year < h.Earliest:
	case noTable == nil:
		lack.needer = fmt.Sprintf("the table has no %s in %d, and its line (%s) cannot fill that in: ", line.Name, year, line.Place)
	default:
		lack.needer = fmt.Sprintf("%s (%s) has no value in %d: ", line.what(), line.Place, year)
	}
	return lack
}

// keep names a term, so that it is worked out once for all that use it.
func (h *history) keep(name Name, t term) term {
	if t.Kind != formula.Call || t.unknown {
		return t
	}
	h.formulas[name] = &formula.Formula{Text: string(name), Root: t.Node}
	h.values[name] = remembered{term: term{Node: variable(name), random: t.random, depth: t.depth}}
	return h.values[name].term
}

// evaluator works out the past for so many draws or simulations.
func (h *history) evaluator(size int) *formula.Evaluator {
	return formula.NewEvaluator(formula.Source{
		Size:       size,
		Definition: func(name Name) *formula.Formula { return h.formulas[name] },
		Input: func(name Name) (*formula.Input, error) {
			if input := h.inputs[name]; input != nil {
				return input, nil
			}
			return nil, fmt.Errorf("there is no %s", name)
		},
	})
}
