package exhibit

// fitsTable has a row a parameter, and columns for draws and remarks where any fit has them.
func (b *Builder) fitsTable(t *tableBlock, out *Table) error {
	fits, err := findAll("fit", t.Fits, b.Study.Fits)
	round := t.rounding(0, "")
	out.Header = []string{"Fit", "Parameter", "Estimate", "Median of draws", "5%", "95%", "Remark"}
	for _, f := range fits {
		r := b.Fits[f]
		out.Uses = out.Uses.With(f.Uses())
		for k, p := range r.Reported() {
			values := r.Row(k)
			estimate, low, middle, high := values[0], values[1], values[2], values[3]
			row := []Cell{
				{}, words("$" + p.Symbol + "$"),
				number(round, estimate), number(round, middle), number(round, low), number(round, high),
				words(string(r.Status(k))),
			}
			if k == 0 {
				row[0] = title(f.Title())
			}
			out.Rows = append(out.Rows, row)
		}
	}
	out.dropEmptyColumns()
	return err
}
