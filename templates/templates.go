// Package templates embeds the series' style, the example's documents, the
// two small studies, and the report's appendix.
package templates

import (
	"embed"
	"io/fs"
)

// Style holds style.toml, the look of the FISHERIES series.
//
//go:embed style.toml
var Style embed.FS

// PublishedAppendix is the document that sets results beside published values.
//
//go:embed published.md
var PublishedAppendix string

//go:embed example minimal stock
var studies embed.FS

var (
	// Example holds the example's documents and bibliography.
	Example = within("example")
	// Minimal holds the smallest useful study.
	Minimal = within("minimal")
	// Stock holds a study of one stock, with a model of its own.
	Stock = within("stock")
)

func within(folder string) fs.FS {
	files, _ := fs.Sub(studies, folder) // which fails only on a malformed name
	return files
}
