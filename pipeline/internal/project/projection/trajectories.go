package projection

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/formula"
	"agulhas/pipeline/internal/sardine"
	"agulhas/pipeline/internal/schema/quantity"
)

// WriteTrajectories writes every simulation of the scenario as tidy CSV, with all
// the digits needed to read it back exactly. What the study derives comes last.
func (r *Result) WriteTrajectories(ctx context.Context, w io.Writer) error {
	g, f := r.projector.restart(r.Scenario, r.Simulations)
	names := slices.DeleteFunc(r.Holds().Among(sardine.Projected).Names(), func(name quantity.Name) bool {
		return !f.makes(name)
	})
	for _, s := range slices.Concat(r.Projected, r.Derived) {
		if !s.Yearless() && !slices.Contains(names, s.Name) {
			names = append(names, s.Name)
		}
	}
	out, err := newDrawWriter(w, f, "scenario,simulation,draw,year", names)
	if err != nil {
		return err
	}
	return g.run(func(year int) error { return cmp.Or(out.write(year), ctx.Err()) })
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
	g, f := r.projector.restart(r.Scenario, r.Simulations)
	out, err := newDrawWriter(w, f, "scenario,simulation,draw", r.Statistics())
	if err != nil {
		return err
	}
	g.rerun(func(int) {})
	return out.write(quantity.NoYear)
}

// drawWriter writes a row for each simulation.
type drawWriter struct {
	w       io.Writer
	future  *future
	columns []*formula.Column
}

// newDrawWriter writes the header.
func newDrawWriter(w io.Writer, f *future, keys string, names []quantity.Name) (*drawWriter, error) {
	out := &drawWriter{w: w, future: f}
	header := keys
	for _, name := range names {
		column, err := f.evaluator(false).Quantity(name)
		if err != nil {
			return nil, err
		}
		out.columns = append(out.columns, column)
		header += "," + string(name)
	}
	_, err := io.WriteString(w, header+"\n")
	return out, err
}

func (d *drawWriter) write(year int) error {
	values := make([][]float64, len(d.columns))
	for k, column := range d.columns {
		values[k] = column.At(year)
	}
	id := csvout.Text(d.future.scenario.ID)
	var line []byte
	for i := range d.future.frame.Simulations() {
		line = append(line[:0], id...)
		line = strconv.AppendInt(append(line, ','), int64(i+1), 10)
		line = strconv.AppendInt(append(line, ','), int64(d.future.draw(i)+1), 10)
		if year != quantity.NoYear {
			line = strconv.AppendInt(append(line, ','), int64(year), 10)
		}
		for _, column := range values {
			line = csvout.AppendExact(append(line, ','), column[i])
		}
		line = append(line, '\n')
		if _, err := d.w.Write(line); err != nil {
			return err
		}
	}
	return nil
}
