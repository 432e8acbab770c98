package figures

import (
	"fmt"
	"image/color"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"agulhas/internal/fault"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette is Okabe and Ito's, with Tol's red for their vermilion, which reads as
// orange, and a grey for their yellow, which is too pale for a line.
var palette = map[Colour]color.NRGBA{
	"black":  {0x00, 0x00, 0x00, 0xff},
	"red":    {0xcc, 0x33, 0x11, 0xff},
	"blue":   {0x00, 0x72, 0xb2, 0xff},
	"green":  {0x00, 0x9e, 0x73, 0xff},
	"orange": {0xe6, 0x9f, 0x00, 0xff},
	"purple": {0xcc, 0x79, 0xa7, 0xff},
	"sky":    {0x56, 0xb4, 0xe9, 0xff},
	"grey":   {0x70, 0x70, 0x70, 0xff},
}

var (
	white    = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	axisLine = draw.LineStyle{Color: color.NRGBA{0x33, 0x33, 0x33, 0xff}, Width: 0.5}
	gridLine = draw.LineStyle{Color: color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}, Width: 0.4}
)

var hexColour = regexp.MustCompile(`^#[0-9a-fA-F]{6}$`)

// Check refuses a colour that is neither in Colours nor written "#rrggbb". None is the default.
func (c Colour) Check() error {
	if c == "" || slices.Contains(Colours, c) || hexColour.MatchString(string(c)) {
		return nil
	}
	return fmt.Errorf(`%w; any other is written as "#1b9e77"`, fault.Unknown("colour", c, Colours))
}

func (c Colour) rgb() color.NRGBA {
	if named, ok := palette[c]; ok {
		return named
	}
	n, _ := strconv.ParseUint(strings.TrimPrefix(string(c), "#"), 16, 32) // it has been checked
	return color.NRGBA{uint8(n >> 16), uint8(n >> 8), uint8(n), 0xff}
}

// lightness is the grey that the colour prints as, from 0 to 1.
func (c Colour) lightness() float64 {
	return float64(color.GrayModel.Convert(c.rgb()).(color.Gray).Y) / 0xff
}

var dashPatterns = map[Dash][]vg.Length{
	"dashed":   {4.5, 2.2},
	"dotted":   {1.1, 1.6},
	"dash-dot": {5.5, 1.7, 1.1, 1.7},
}

// Widths of lines, in points.
const (
	fineWidth     = 0.5
	errorBarWidth = 0.6
	mediumWidth   = 0.8
	mainWidth     = 1.2
)

// look is a series' style with its defaults filled in.
type look struct {
	Style
	kind Kind
	// edged outlines a band that overlaps another.
	edged bool
}

func (l look) stroke(width vg.Length, dash Dash) draw.LineStyle {
	return draw.LineStyle{Color: l.Colour.rgb(), Width: width, Dashes: dashPatterns[dash]}
}

func (l look) line() draw.LineStyle {
	switch {
	case l.Thin:
		return l.stroke(fineWidth, l.Dash)
	case l.kind.rule() || l.kind == Stems || l.Marker != "":
		return l.stroke(mediumWidth, l.Dash)
	}
	return l.stroke(mainWidth, l.Dash)
}

func (l look) errorBar() draw.LineStyle { return l.stroke(errorBarWidth, "solid") }
