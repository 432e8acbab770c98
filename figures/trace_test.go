package figures

import "testing"

func TestALookMeansOneThingInAFigure(t *testing.T) {
	of := func(kind Kind, label string) Series {
		return Series{Kind: kind, Label: label, X: []float64{1, 2}, Y: []float64{1, 2}}
	}
	all := Figure{Panels: []Panel{
		{Series: []Series{of(Points, ""), of(Line, "History"), of(Line, "A"), of(Line, "B")}},
		{Series: []Series{of(Points, "Keyed"), of(Fan, "History")}},
		{Series: []Series{of(Quadrants, ""), of(Line, "Path")}},
	}}.traces()
	if unkeyed, keyed := all[0].look, all[4].look; unkeyed.Marker == keyed.Marker || unkeyed.Colour == keyed.Colour {
		t.Errorf("points with no label look like those with one: %v", keyed)
	}
	if line, fan := all[1].look.Colour, all[5].look.Colour; line != fan {
		t.Errorf("one label is %s as a line and %s as a fan", line, fan)
	}
	if path := all[7].look.Colour; path == "green" || path == "red" || path == "orange" {
		t.Errorf("a path over quadrants is %s", path)
	}
}
