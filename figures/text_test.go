package figures

import (
	"testing"

	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/ink"
)

func TestNoLineBreaksAtAnEqualsSign(t *testing.T) {
	setter := &typesetter{family: ink.Serif(), boxes: map[phrase]equation.Box{}}
	for _, width := range []float64{1, setter.line("h = 0.5, cap", tickFace).Width + 1} {
		lines := setter.wrap("h = 0.5, cap = 0.05", tickFace, width).lines
		if len(lines) != 2 || lines[0].Width != setter.line("h = 0.5,", tickFace).Width {
			t.Errorf("in %g points it does not break at the comma alone", width)
		}
	}
}
