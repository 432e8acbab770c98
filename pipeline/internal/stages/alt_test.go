package stages

import (
	"testing"

	"agulhas/figures"
)

func TestPanelsDescribeTheirFigure(t *testing.T) {
	panel := func(title, y string) figures.Panel {
		return figures.Panel{Title: title, X: figures.Axis{Title: "Year"}, Y: figures.Axis{Title: y}}
	}
	panels := []figures.Panel{panel("West", "Catch"), panel("South", "Catch"), panel("", `Lag $\tau$`)}
	got := altText(figures.Figure{Panels: panels})
	if want := "A chart of 3 panels. Catch against Year: West; South. Lag τ against Year."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
