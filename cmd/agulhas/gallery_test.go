package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"agulhas/internal/testkit"
)

func TestTheGallery(t *testing.T) {
	blocks := drawPictures(t, "docs/figures.md", "images/gallery")
	pictures, _ := os.ReadDir(filepath.Join(testkit.Root, "docs", "images", "gallery"))
	if len(pictures) != blocks || blocks < 12 {
		t.Errorf("%d pictures for %d blocks", len(pictures), blocks)
	}
}

func TestTheReadmesFigure(t *testing.T) {
	if drawPictures(t, "README.md", "docs/images") != 1 {
		t.Error("the README should declare one figure")
	}
}

// drawPictures draws each block of a page that is marked "picture NAME", and holds it against
// NAME.png in a folder beside the page, which the page must show. It returns their number.
func drawPictures(t *testing.T, name, folder string) int {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(testkit.Root, name))
	testkit.Must(t, err)
	t.Chdir(t.TempDir())
	document, pictures := "+++\ntitle = 'Gallery'\n+++\n", []string{}
	for _, m := range block.FindAllStringSubmatch(string(page), -1) {
		language, marking, body := m[1]+m[4], m[2]+m[5], m[3]+m[6]
		if picture, ok := strings.CutPrefix(marking, "picture "); ok {
			pictures = append(pictures, path.Join(folder, picture+".png"))
			document += fmt.Sprintf("\n@fig:%[1]s\n\n```figure\nwidth = 110\n%[2]s```\n\nFigure: %[1]s. {#fig:%[1]s}\n", picture, body)
		} else if !strings.Contains(body, "agulhas run") {
			follow(t, language, marking, body)
		}
	}
	follow(t, "markdown", "write gallery.md", document)
	typed(t, "agulhas run --until render --dpi 110 --set documents=gallery.md")
	for i, picture := range pictures {
		drawn, err := os.ReadFile(fmt.Sprintf("outputs/figures/gallery-%d.png", i+1))
		testkit.Must(t, err)
		testkit.Golden(t, filepath.Join(testkit.Root, path.Dir(name), picture), drawn)
		if !strings.Contains(string(page), `src="`+picture+`"`) {
			t.Errorf("the page does not show %s", picture)
		}
	}
	return len(pictures)
}
