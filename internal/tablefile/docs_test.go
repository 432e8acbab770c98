package tablefile_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// TestManual reads each example of docs/tables.md: a csv block, with the toml
// block of settings that may follow it. It must give the page's two draws of
// move, or of numbers by age, or, if a text block follows, that fault.
func TestManual(t *testing.T) {
	page, err := os.ReadFile("../../docs/tables.md")
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(page), "\r\n", "\n")
	examples := regexp.MustCompile("```csv (\\S+)\n([^`]*)```\n(?:\n```toml\n([^`]*)```\n)?(?:\n```text\n([^`]*)\n```)?").FindAllStringSubmatch(text, -1)
	if n := strings.Count(text, "```csv"); n == 0 || len(examples) != n {
		t.Fatalf("found %d of %d examples", len(examples), n)
	}
	for _, example := range examples {
		if settings, byAge := strings.CutPrefix(example[3], `by_age = ["numbers"]`); byAge {
			got := agedValues(read(t, agedRequest(example[2], settings)))
			if got != "1: 0 [900] [950]; 2: 0 [500] [450]; 3: 0 [200] [250]" {
				t.Errorf("%s gives %s", example[1], got)
			}
			continue
		}
		r := request(example[3], file(example[1], example[2]))
		if fault := example[4]; fault != "" {
			refused(t, r, fault)
		} else if got := values(read(t, r)); got != "move 1994 [0.28 0.11] [0.31 0.15]" {
			t.Errorf("%s gives %s", example[1], got)
		}
	}
}
