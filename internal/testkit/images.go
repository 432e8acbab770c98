package testkit

import (
	"bytes"
	"flag"
	"image"
	"image/png"
	"os"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the images that tests compare with")

// Alike allows the faint differences of another processor's rounding, and a stray pixel or two.
func Alike(t *testing.T, a, b []byte) bool {
	t.Helper()
	var images [2]image.Image
	for i, file := range [][]byte{a, b} {
		var err error
		if images[i], err = png.Decode(bytes.NewReader(file)); err != nil {
			t.Fatal(err)
		}
	}
	bounds := images[0].Bounds()
	if bounds != images[1].Bounds() {
		return false
	}
	const faint, strays = 0x1000, 4
	apart := func(a, b uint32) bool { return max(a, b)-min(a, b) > faint }
	differing := 0
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			r0, g0, b0, _ := images[0].At(x, y).RGBA()
			r1, g1, b1, _ := images[1].At(x, y).RGBA()
			if apart(r0, r1) || apart(g0, g1) || apart(b0, b1) {
				differing++
			}
		}
	}
	return differing <= strays
}

// Golden holds a PNG file against the one at path, which -update rewrites.
func Golden(t *testing.T, path string, got []byte) {
	t.Helper()
	if *update {
		Must(t, os.WriteFile(path, got, 0o644))
	}
	want, err := os.ReadFile(path)
	Must(t, err)
	if !Alike(t, got, want) {
		t.Errorf("the drawing differs from %s; if that is meant, run this test with -update and look at it", path)
	}
}
