// Package figures holds a figure as plain data, and draws it. The same value
// is drawn in every format, written as CSV and compared with a baseline.
//
// [Draw] lays a [Figure] out once, and the [Drawing] is written as PNG, SVG or
// PDF. Each [Kind] of series has a file, an example and a golden image.
//
// gonum/plot draws the axes, bars, boxes, histograms and error bars. The grid, ticks,
// key and tags are our own, since they must measure text in the document's font, with
// mathematics in it, and keep it clear of other text at the printed size.
package figures

// Figure is a grid of panels, filled row by row. Titles and labels are plain
// text in which $…$ is mathematics.
type Figure struct {
	ID      string `json:"id"`
	Columns int    `json:"columns,omitempty"` // 0 means 1
	// Width and Height are in millimetres. Zero chooses a size that suits the grid.
	Width  float64 `json:"width,omitempty"`
	Height float64 `json:"height,omitempty"`
	ShareX Sharing `json:"share_x,omitempty"`
	ShareY Sharing `json:"share_y,omitempty"`
	// Note is small print that travels with the figure, such as its provenance.
	Note   string  `json:"note,omitempty"`
	Panels []Panel `json:"panels"`
}

// Sharing says which panels have a common scale.
type Sharing string

// The ways to share a scale. The zero value shares among panels whose axes have the same title and limits.
const (
	ShareNone   Sharing = "none"
	ShareRow    Sharing = "row"
	ShareColumn Sharing = "column"
	ShareAll    Sharing = "all"
)

// Panel is one pair of axes.
type Panel struct {
	// Letter replaces the panel's own a, b, c…, where rows or columns share one.
	Letter string `json:"letter,omitempty"`
	Title  string `json:"title,omitempty"`
	X      Axis   `json:"x"`
	Y      Axis   `json:"y"`
	// Names labels the places 1, 2, 3… of the x axis, in place of numbers.
	Names  []string `json:"names,omitempty"`
	Series []Series `json:"series,omitempty"`
}

// Axis is a scale. A nil limit follows the data, out to a round tick.
type Axis struct {
	Title string   `json:"title,omitempty"`
	Min   *float64 `json:"min,omitempty"`
	Max   *float64 `json:"max,omitempty"`
	// Years asks for whole ticks with no thousands separator, and limits close to the data.
	Years bool `json:"years,omitempty"`
	// Log spaces the values by their logarithms. One that is not above 0 lies beyond the axis.
	Log bool `json:"log,omitempty"`
	// Logarithms says that the values and limits are natural logarithms already. They are labelled as Log would.
	Logarithms bool `json:"logarithms,omitempty"`
}

// Kind is the way a series is drawn.
type Kind string

// The kinds of series.
const (
	Line       Kind = "line"       // X, Y joined; with a marker at each point if Style.Marker is set
	Points     Kind = "points"     // a marker at X, Y; Low and High, if given, as error bars; Tags beside them
	Fan        Kind = "fan"        // Y as a line, with the interval from Low to High
	Cloud      Kind = "cloud"      // very many X, Y, shaded by their density
	Stems      Kind = "stems"      // a stem from 0 to each Y, as for residuals
	Horizontal Kind = "horizontal" // a rule across the panel at each Y; X is empty
	Vertical   Kind = "vertical"   // a rule up the panel at each X; Y is empty
	Bars       Kind = "bars"       // a bar of height Y at each X, on top of those of the panel's earlier series
	Histogram  Kind = "histogram"  // bins of equal width, with their centres in X
	Area       Kind = "area"       // X, Y joined, and shaded down to 0, as for a density
	Boxes      Kind = "boxes"      // a box from Low to High at each X, with a line at Y
	Dots       Kind = "dots"       // a small pale dot at each X, Y, behind the other series
	Quadrants  Kind = "quadrants"  // the four fields of a Kobe plot, which meet at the one X, Y
	// Interval is a further Low to High for the fan, points or boxes before it, whose look it takes.
	Interval Kind = "interval"
)

// Series is one set of numbers, all finite, and how they are marked.
type Series struct {
	// Name says what the numbers are, in the CSV file and the baseline. It is not drawn.
	Name string `json:"name"`
	Kind Kind   `json:"kind"`
	// Label is the entry in the key. Without one the series is left out of the key.
	Label string `json:"label,omitempty"`
	// IntervalLabel is the key's entry for the interval.
	IntervalLabel string   `json:"interval_label,omitempty"`
	Style         Style    `json:"style,omitzero"`
	Tags          []string `json:"tags,omitempty"`
	// Gaps lists the points, by rising index, that a line or a fan does not join to the one before.
	Gaps []int     `json:"gaps,omitempty"`
	X    []float64 `json:"-"`
	Y    []float64 `json:"-"`
	Low  []float64 `json:"-"`
	High []float64 `json:"-"`
}

// Style is a series' look. Each zero value picks a default that suits the kind.
type Style struct {
	Colour Colour `json:"colour,omitempty"`
	Dash   Dash   `json:"dash,omitempty"`
	Marker Marker `json:"marker,omitempty"`
	// Limits draws a fan's interval as two lines of this dash, in place of a shaded band.
	Limits Dash `json:"limits,omitempty"`
	// Thin draws a fine line, as for one trajectory among several.
	Thin bool `json:"thin,omitempty"`
}

// Colour is a name in a palette that colour-blind readers can tell apart, or
// any other colour as "#rrggbb".
type Colour string

// Dash is a line's pattern, or the hatching of bars.
type Dash string

// Marker is a point's symbol.
type Marker string

// The valid names.
var (
	Sharings = []Sharing{ShareNone, ShareRow, ShareColumn, ShareAll}
	Kinds    = []Kind{
		Line, Points, Fan, Cloud, Stems, Horizontal, Vertical,
		Bars, Histogram, Area, Boxes, Dots, Quadrants, Interval,
	}
	Colours = []Colour{"black", "red", "blue", "green", "orange", "purple", "sky", "grey"}
	Dashes  = []Dash{"solid", "dashed", "dotted", "dash-dot"}
	Markers = []Marker{
		"circle", "open-circle", "diamond", "open-diamond", "square", "open-square",
		"triangle", "open-triangle", "cross", "plus",
	}
)
