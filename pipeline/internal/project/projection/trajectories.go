package projection

import (
	"context"
	"io"
	"slices"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/schema/quantity"
)

// WriteTrajectories writes every simulation of the scenario as tidy CSV, with all
// the digits needed to read it back exactly. What the study derives comes last.
func (r *Result) WriteTrajectories(ctx context.Context, w io.Writer) error {
	var names []quantity.Name
	for _, q := range r.Holds() {
		if q.Projected && slices.Contains(r.made, q.Name) {
			names = append(names, q.Name)
		}
	}
	for _, s := range slices.Concat(r.Projected, r.Derived) {
		if !s.Yearless() && !slices.Contains(names, s.Name) {
			names = append(names, s.Name)
		}
	}
	return r.writeDraws(ctx, w, "scenario,simulation,draw,year", names)
}

// Statistics lists the derived quantities that have no years.
func (r *Result) Statistics() (names []quantity.Name) {
	for _, s := range r.Derived {
		if s.Yearless() {
			names = append(names, s.Name)
		}
	}
	return names
}

// WriteStatistics writes them, with a row for each simulation.
func (r *Result) WriteStatistics(w io.Writer) error {
	return r.writeDraws(context.Background(), w, "scenario,simulation,draw", r.Statistics())
}

// writeDraws writes a header of some keys and names. All of those quantities have years, or none has.
func (r *Result) writeDraws(ctx context.Context, w io.Writer, keys string, names []quantity.Name) error {
	header := keys
	var formulas []*formula.Formula
	for _, name := range names {
		header += "," + string(name)
		formulas = append(formulas, formula.Of(name))
	}
	run, err := r.projector.follow(r.Scenario, r.Simulations, formulas...)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(w, header+"\n"); err != nil {
		return err
	}
	columns := make([][]float64, len(names))
	return run.each(ctx, func(year, k int, values []float64) error {
		columns[k] = values
		if k < len(columns)-1 {
			return nil
		}
		return run.writeRows(w, year, columns)
	})
}

// writeRows writes a row for each simulation.
func (f *future) writeRows(w io.Writer, year int, values [][]float64) error {
	id := csvout.Text(f.scenario.ID)
	var line []byte
	for i := range f.frame.Simulations() {
		line = append(line[:0], id...)
		line = strconv.AppendInt(append(line, ','), int64(i+1), 10)
		line = strconv.AppendInt(append(line, ','), int64(f.draw(i)+1), 10)
		if year != quantity.NoYear {
			line = strconv.AppendInt(append(line, ','), int64(year), 10)
		}
		for _, column := range values {
			line = csvout.AppendExact(append(line, ','), column[i])
		}
		line = append(line, '\n')
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
