package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

// TestTheGallery draws each block of docs/figures.md that is marked "picture NAME",
// and holds it against docs/images/gallery/NAME.png, which the page must show.
func TestTheGallery(t *testing.T) {
	docs := filepath.Join(testkit.Root, "docs")
	page, err := os.ReadFile(filepath.Join(docs, "figures.md"))
	testkit.Must(t, err)
	t.Chdir(t.TempDir())
	document, names := "+++\ntitle = 'Gallery'\n+++\n", []string{}
	for _, m := range block.FindAllStringSubmatch(string(page), -1) {
		language, marking, body := m[1]+m[4], m[2]+m[5], m[3]+m[6]
		if name, ok := strings.CutPrefix(marking, "picture "); ok {
			names = append(names, name)
			document += fmt.Sprintf("\n@fig:%[1]s\n\n```figure\nwidth = 110\n%[2]s```\n\nFigure: %[1]s. {#fig:%[1]s}\n", name, body)
		} else if !strings.Contains(body, "agulhas run") {
			follow(t, language, marking, body)
		}
	}
	follow(t, "markdown", "write gallery.md", document)
	typed(t, "agulhas run --until render --dpi 110 --set documents=gallery.md")
	for i, name := range names {
		drawn, err := os.ReadFile(fmt.Sprintf("outputs/figures/gallery-%d.png", i+1))
		testkit.Must(t, err)
		testkit.Golden(t, filepath.Join(docs, "images", "gallery", name+".png"), drawn)
		if !strings.Contains(string(page), `src="images/gallery/`+name+`.png"`) {
			t.Errorf("the page does not show %s", name)
		}
	}
	if pictures, _ := os.ReadDir(filepath.Join(docs, "images", "gallery")); len(pictures) != len(names) || len(names) < 12 {
		t.Errorf("%d pictures for %d blocks", len(pictures), len(names))
	}
}
