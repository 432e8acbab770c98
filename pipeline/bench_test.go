package pipeline

import (
	"fmt"
	"testing"
)

func BenchmarkReport(b *testing.B) {
	for b.Loop() {
		o := RunOptions{Output: b.TempDir(), Until: Assemble, FigureFormats: []string{"png"}, DPI: 150}
		if _, err := Run(b.Context(), o, new(log)); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkProject(b *testing.B) {
	for _, n := range []int{2000, 20_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				o := RunOptions{StudyOptions: StudyOptions{Simulations: &n}, Output: b.TempDir(), Until: Project, DPI: 150}
				if _, err := Run(b.Context(), o, new(log)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
