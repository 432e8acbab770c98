package project

import "agulhas/internal/csvout"

// GridsCSV writes grids.csv, which says what each scenario of a grid is.
func (f *Findings) GridsCSV() []byte {
	b := []byte("grid,scenario,base,setting,value\n")
	for _, g := range f.Study.Grids {
		for _, s := range g.Scenarios {
			for _, v := range s.Origin.Values {
				b = csvout.AppendRow(b, []string{g.ID, s.ID, s.Origin.Base.ID, v.Setting, v.Text})
			}
		}
	}
	return b
}
