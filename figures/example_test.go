package figures_test

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"log"
	"os"
	"path/filepath"

	"agulhas/figures"
)

// This draws a projection with its interval and a limit, and saves it as a PNG file.
func Example() {
	figure := figures.Figure{
		Width: 127, Height: 76.2, // millimetres: 5 by 3 inches
		Panels: []figures.Panel{{
			X: figures.Axis{Title: "Year", Years: true},
			Y: figures.Axis{Title: "Spawning biomass (kt)", Min: new(0.0)},
			Series: []figures.Series{
				{
					Kind: figures.Fan, Label: "Median", IntervalLabel: "90% interval",
					X:    []float64{2025, 2026, 2027, 2028},
					Y:    []float64{310, 340, 390, 420},
					Low:  []float64{280, 250, 240, 235},
					High: []float64{345, 460, 600, 710},
				},
				{Kind: figures.Horizontal, Label: `$B_\text{lim}$`, Y: []float64{200}},
			},
		}},
	}
	drawing, err := figures.Draw(figure, nil, 0) // in the built-in font
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := drawing.WritePNG(&file, 200); err != nil {
		log.Fatal(err)
	}

	folder, err := os.MkdirTemp("", "figures")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "biomass.png")
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		log.Fatal(err)
	}
	size, err := png.DecodeConfig(&file)
	if err := errors.Join(err, os.RemoveAll(folder)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s has %d × %d pixels\n", filepath.Base(path), size.Width, size.Height)
	// Output: biomass.png has 1000 × 600 pixels
}

// A figure is plain data. Draw lays it out once, and the drawing is written in any format.
func ExampleDraw() {
	f := figures.Figure{Panels: []figures.Panel{{
		X:      figures.Axis{Title: "Year", Years: true},
		Y:      figures.Axis{Title: "Biomass (t)", Log: true},
		Series: []figures.Series{{Kind: figures.Line, X: []float64{2001, 2002, 2003}, Y: []float64{40, 900, 300}}},
	}}}
	drawing, err := figures.Draw(f, nil, 0)
	if err != nil {
		log.Fatal(err)
	}
	var png, svg, pdf bytes.Buffer
	if err := errors.Join(drawing.WritePNG(&png, 150), drawing.WriteSVG(&svg), drawing.WritePDF(&pdf, "Biomass")); err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(png.Bytes()[1:4]), bytes.Contains(svg.Bytes(), []byte("<svg")), string(pdf.Bytes()[:4]))
	// Output: PNG true %PDF
}

// show draws one panel, and prints the ranges of its axes.
func show(p figures.Panel) {
	f := figures.Figure{Panels: []figures.Panel{p}}
	if _, err := figures.Draw(f, nil, 0); err != nil {
		log.Fatal(err)
	}
	l := f.Limits()[0]
	fmt.Printf("x from %g to %g, y from %g to %g\n", l.XMin, l.XMax, l.YMin, l.YMax)
}

// A line breaks at its gaps, and a point that is left alone gets a marker.
func Example_line() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{Kind: figures.Line, X: []float64{2001, 2002, 2005}, Y: []float64{1, 4, 3}, Gaps: []int{2}},
		},
	})
	// Output: x from 2001 to 2005, y from 1 to 4
}

// Points may have error bars.
func Example_points() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{
				Kind: figures.Points, X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3},
				Low: []float64{1, 3, 2}, High: []float64{3, 6, 4},
			},
		},
	})
	// Output: x from 2001 to 2003, y from 1 to 6
}

// A fan is a median with its interval.
func Example_fan() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{
				Kind: figures.Fan, Label: "Median", IntervalLabel: "90% interval",
				X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}, Low: []float64{1, 3, 2}, High: []float64{3, 6, 4},
			},
		},
	})
	// Output: x from 2001 to 2003, y from 1 to 6
}

// An interval nests within the fan before it.
func Example_interval() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{
				Kind: figures.Fan, IntervalLabel: "95% interval",
				X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}, Low: []float64{0, 2, 1}, High: []float64{4, 6, 5},
			},
			{
				Kind: figures.Interval, IntervalLabel: "50% interval",
				X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}, Low: []float64{1, 3, 2}, High: []float64{3, 5, 4},
			},
		},
	})
	// Output: x from 2001 to 2003, y from 0 to 6
}

// A cloud is one image, however many points it has.
func Example_cloud() {
	show(figures.Panel{
		Series: []figures.Series{
			{Kind: figures.Cloud, X: []float64{0, 1, 1, 4}, Y: []float64{0, 2, 2, 3}},
		},
	})
	// Output: x from 0 to 4, y from 0 to 3
}

// Dots lie behind the other series.
func Example_dots() {
	show(figures.Panel{
		Series: []figures.Series{
			{Kind: figures.Dots, X: []float64{0, 1, 4}, Y: []float64{0, 2, 3}},
		},
	})
	// Output: x from 0 to 4, y from 0 to 3
}

// Stems rise and fall from 0.
func Example_stems() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{Kind: figures.Stems, X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}},
		},
	})
	// Output: x from 2001 to 2003, y from 0 to 4
}

// A horizontal rule has no x.
func Example_horizontal() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{Kind: figures.Line, X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}},
			{Kind: figures.Horizontal, Label: "Limit", Y: []float64{1}},
		},
	})
	// Output: x from 2001 to 2003, y from 1 to 4
}

// A vertical rule has no y.
func Example_vertical() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{Kind: figures.Line, X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}},
			{Kind: figures.Vertical, Label: "Closure", X: []float64{2004}},
		},
	})
	// Output: x from 2001 to 2004, y from 2 to 4
}

// Bars stack in the order of their series.
func Example_bars() {
	show(figures.Panel{
		X: figures.Axis{Years: true},
		Series: []figures.Series{
			{Kind: figures.Bars, Label: "Trawl", X: []float64{2001, 2002, 2003}, Y: []float64{2, 4, 3}},
			{Kind: figures.Bars, Label: "Seine", X: []float64{2001, 2002, 2003}, Y: []float64{1, 3, 1}},
		},
	})
	// Output: x from 2000 to 2004, y from 0 to 7
}

// A histogram is given by the centres of its bins.
func Example_histogram() {
	show(figures.Panel{
		Series: []figures.Series{
			{Kind: figures.Histogram, X: []float64{0.5, 1.5, 2.5}, Y: []float64{2, 4, 3}},
		},
	})
	// Output: x from 0 to 3, y from 0 to 4
}

// An area is shaded down to 0.
func Example_area() {
	show(figures.Panel{
		Series: []figures.Series{
			{Kind: figures.Area, X: []float64{0, 1, 3}, Y: []float64{2, 4, 3}},
		},
	})
	// Output: x from 0 to 3, y from 0 to 4
}

// Boxes stand on an axis of names, and an interval gives their whiskers.
func Example_boxes() {
	show(figures.Panel{
		Names: []string{"Low", "High"},
		Series: []figures.Series{
			{Kind: figures.Boxes, X: []float64{1, 2}, Y: []float64{2, 4}, Low: []float64{1, 3}, High: []float64{3, 5}},
			{Kind: figures.Interval, X: []float64{1, 2}, Y: []float64{2, 4}, Low: []float64{0, 1}, High: []float64{4, 7}},
		},
	})
	// Output: x from 0.5 to 2.5, y from 0 to 7
}

// A Kobe plot is a path over its quadrants.
func Example_quadrants() {
	show(figures.Panel{
		Series: []figures.Series{
			{Kind: figures.Quadrants, X: []float64{1}, Y: []float64{1}},
			{Kind: figures.Line, X: []float64{2, 0.6, 1.2}, Y: []float64{0.4, 1.6, 0.8}, Tags: []string{"1990", "", "2020"}},
		},
	})
	// Output: x from 0.6 to 2, y from 0.4 to 1.6
}
