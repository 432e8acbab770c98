// Package inputs embeds the example's study file and its synthetic tables,
// which make_example.py generated.
package inputs

import "embed"

// Example holds study.toml and the five tables.
//
//go:embed study.toml *.csv
var Example embed.FS
