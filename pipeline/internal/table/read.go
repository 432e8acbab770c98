package table

import (
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Read reads the files as one table. Each is comma-separated, ordered by draw and year.
func Read(r Request) (*Table, error) {
	t := &Table{}
	for _, f := range r.Files {
		in, err := f.Open()
		if err != nil {
			return nil, err
		}
		rows, err := csv.NewReader(in).ReadAll()
		_ = in.Close()
		if err != nil || len(rows) < 2 || !slices.Contains(rows[0], "year") {
			return nil, fmt.Errorf("%s: not a table with a year column", f.Name)
		}
		header, rows := rows[0], rows[1:]
		year := slices.Index(header, "year")
		first, _ := strconv.Atoi(rows[0][year])
		last, _ := strconv.Atoi(rows[len(rows)-1][year])
		for _, q := range r.Quantities {
			name := q.Name
			if given, ok := r.Options.Columns[name]; ok {
				name = given
			}
			column := slices.Index(header, name)
			if column < 0 {
				continue
			}
			all := make([]float64, len(rows))
			for i, row := range rows {
				if all[i], err = strconv.ParseFloat(row[column], 64); err != nil {
					all[i] = math.NaN()
				}
			}
			n := last - first + 1
			from, to := 0, n
			for from < to && math.IsNaN(all[from]) {
				from++
			}
			for from < to && math.IsNaN(all[to-1]) {
				to--
			}
			s := &Series{Quantity: q.Name, First: first + from, Last: first + to - 1, Draws: len(rows) / n, file: f.Name}
			for d := range s.Draws {
				s.Values = append(s.Values, all[d*n+from:d*n+to]...)
			}
			t.Series = append(t.Series, s)
		}
	}
	return t, nil
}
