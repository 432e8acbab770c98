package formula

// period is the years from first to last.
type period struct{ first, last int }

// Never is later than any year, and a lag added to it does not overflow.
const Never = 1 << 30

var always = period{-Never, Never}

func (p period) within(other period) period {
	return period{max(p.first, other.first), min(p.last, other.last)}
}

// extentOf gives the years from an input's first value to its last.
func (e *Evaluator) extentOf(input *Input) period {
	found := period{Never, -Never}
	if input.Passing != nil {
		found = period{e.First, e.Last}
	}
	for year := e.Earliest; year <= e.Last; year++ {
		if (year < found.first || year > found.last) && input.Has(year) {
			found = period{min(found.first, year), max(found.last, year)}
		}
	}
	return found
}

// extent gives the years that lie between the first and last values of all that the program reads.
func (p *program) extent() period {
	found := always
	for _, o := range p.reads {
		if o.yearly {
			read := o.column.extent()
			found = found.within(period{read.first - o.year.offset, read.last - o.year.offset})
		}
	}
	return found
}
