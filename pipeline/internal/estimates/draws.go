package estimates

import (
	"bytes"
	"io"
	"math"
	"strconv"

	"agulhas/internal/csvout"
	"agulhas/pipeline/internal/schema/quantity"
)

// WriteDraws writes each draw of some series as tidy CSV. All of them have years, or none has.
func WriteDraws(w io.Writer, series []*Series) error {
	line := []byte("draw,year")
	first, last := math.MaxInt, 0
	draws := 0
	for _, s := range series {
		line = append(append(line, ','), s.Quantity...)
		first, last = min(first, s.First), max(last, s.Last)
		draws = max(draws, s.Draws)
	}
	if last == quantity.NoYear {
		line = bytes.Replace(line, []byte(",year"), nil, 1)
	}
	if _, err := w.Write(append(line, '\n')); err != nil {
		return err
	}
	for draw := range draws {
		for year := first; year <= last; year++ {
			line = strconv.AppendInt(line[:0], int64(draw+1), 10)
			if year != quantity.NoYear {
				line = strconv.AppendInt(append(line, ','), int64(year), 10)
			}
			for _, s := range series {
				line = csvout.AppendExact(append(line, ','), s.At(draw, year))
			}
			if _, err := w.Write(append(line, '\n')); err != nil {
				return err
			}
		}
	}
	return nil
}
