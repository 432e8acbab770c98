package figures

import (
	"io"
	"testing"
)

// clouds is four panels of n points each.
func clouds(n int) Figure {
	p := Panel{X: Axis{Title: "Ratio", Min: new(0.0), Max: new(15.0)}, Y: shareAxis, Series: []Series{swarm(n)}}
	return Figure{Columns: 2, Panels: []Panel{p, p, p, p}}
}

func BenchmarkDraw(b *testing.B) {
	for _, c := range []struct {
		name   string
		figure Figure
	}{
		{"one-panel", grid(1, 1)},
		{"seven-panels", grid(7, 2)},
		{"tags", small(Axis{}, Axis{}, crowd())},
		{"clouds-21000", clouds(21000)},
		{"clouds-420000", clouds(420000)},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustDraw(b, c.figure)
			}
		})
	}
}

func BenchmarkWriteCSV(b *testing.B) {
	f := clouds(21000)
	for b.Loop() {
		if err := f.WriteCSV(io.Discard); err != nil {
			b.Fatal(err)
		}
	}
}
