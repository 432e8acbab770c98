package figures

import (
	"bufio"
	"io"
	"math"

	"agulhas/internal/csvout"
)

// WriteCSV writes the figure's numbers, those beyond its axes too, a row a
// point: panel,series,kind,x,y,low,high,tag. A number that a kind lacks is NA.
func (f Figure) WriteCSV(w io.Writer) error {
	if err := f.check(); err != nil {
		return err
	}
	// The buffer keeps the first error of a write, and Flush returns it.
	out := bufio.NewWriterSize(w, 64<<10)
	_, _ = out.WriteString("panel,series,kind,x,y,low,high,tag\n")
	var row []byte
	for p, panel := range f.Panels {
		for _, s := range panel.Series {
			start := csvout.Text(f.PanelName(p)) + "," + csvout.Text(s.Name) + "," + string(s.Kind) + ","
			columns := s.numbers()
			for i := range s.count() {
				row = append(row[:0], start...)
				for _, values := range columns {
					v := math.NaN()
					if len(values) > 0 {
						v = values[i]
					}
					row = append(csvout.AppendNumber(row, v), ',')
				}
				if len(s.Tags) > 0 {
					row = append(row, csvout.Text(s.Tags[i])...)
				} else if len(s.X) > 0 {
					row = append(row, csvout.Text(panel.nameAt(s.X[i]))...)
				}
				row = append(row, '\n')
				_, _ = out.Write(row)
			}
		}
	}
	return out.Flush()
}
