package ink

import (
	"bytes"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"image/png"
	"slices"
	"strings"
	"testing"

	"agulhas/internal/testkit"

	"pgregory.net/rapid"
)

// corners names the colour in the middle of each quadrant, in reading order.
func corners(m image.Image) string {
	colours := color.Palette{red, color.NRGBA{G: 255, A: 255}, blue, color.Gray{Y: 127}, color.Black, color.White}
	var names []byte
	for i := range 4 {
		size := m.Bounds().Size()
		names = append(names, "rgb-kw"[colours.Index(m.At(size.X*(1+2*(i%2))/4, size.Y*(1+2*(i/2))/4))])
	}
	return string(names)
}

// photograph is a JPEG whose last quadrant is black, with an EXIF orientation.
func photograph(t rapid.TB, orientation byte) []byte {
	flat := image.NewRGBA(image.Rect(0, 0, 64, 32))
	draw.Draw(flat, flat.Rect, quadrants(64, 32), image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, flat, nil); err != nil {
		t.Fatal(err)
	}
	exif := "\xFF\xE1\x00\x1EExif\x00\x00II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00"
	return slices.Concat(file.Bytes()[:2], []byte(exif), []byte{orientation, 0, 0, 0}, file.Bytes()[2:])
}

// checkShown has us draw the file, and poppler draw our PDF of it.
func checkShown(t *testing.T, file []byte, want string) *Raster {
	t.Helper()
	r, err := DecodeRaster(file)
	if err != nil {
		t.Fatal(err)
	}
	m := Image{Rect{0, 0, 100, 100}, r}
	if got := corners(drawn(t, m)); got != want {
		t.Errorf("the PNG shows %s, want %s", got, want)
	}
	t.Run("pdf", func(t *testing.T) {
		if got := corners(byPoppler(t, Picture{100, 100, []Mark{m}}, "72")); got != want {
			t.Errorf("the PDF shows %s, want %s", got, want)
		}
	})
	return r
}

func TestPhotographsAreTurnedUpright(t *testing.T) {
	// By the EXIF standard's table of where the first row and column belong.
	for i, want := range []string{"rgbk", "grkb", "kbgr", "bkrg", "rbgk", "brkg", "kgbr", "gkrb"} {
		if r := checkShown(t, photograph(t, byte(i+1)), want); (r.Width < r.Height) != (i >= 4) {
			t.Errorf("orientation %d gives %d × %d", i+1, r.Width, r.Height)
		}
	}
}

func TestAnUprightJPEGIsEmbeddedUnchanged(t *testing.T) {
	file := photograph(t, 1)
	r, err := DecodeRaster(file)
	if err != nil || !bytes.Contains(pdfOf(t, Info{}, Picture{9, 9, []Mark{Image{Rect{0, 0, 9, 9}, r}}}), file) {
		t.Errorf("the PDF lacks the file: %v", err)
	}
}

func TestKindsOfPNG(t *testing.T) {
	area := image.Rect(0, 0, 8, 8)
	for _, m := range []draw.Image{
		image.NewNRGBA(area), image.NewNRGBA64(area),
		image.NewPaletted(area, append(color.Palette{color.NRGBA{A: 128}}, palette.WebSafe...)),
	} {
		draw.Draw(m, area, quadrants(8, 8), image.Point{}, draw.Src)
		var file bytes.Buffer
		if err := png.Encode(&file, m); err != nil {
			t.Fatal(err)
		}
		checkShown(t, file.Bytes(), "rgb-")
	}
	checkShown(t, interlacedPNG(), "rgbk")
}

// interlacedPNG is two pixels square, so only passes 1, 6 and 7 have rows.
func interlacedPNG() []byte {
	header := appendChunk([]byte(pngSignature), "IHDR", append(appendLongs(nil, 2, 2), 8, 2, 0, 0, 1))
	return finishPNG(header, deflate([]byte{0, 255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 0}))
}

func TestDecodeRasterRefusesOtherFiles(t *testing.T) {
	for file, want := range map[string]string{
		"GIF89a": "neither", "": "neither", string(photograph(t, 1)[:640]): "damaged", pngSignature: "damaged",
		string(finishPNG(startPNG(60_000, 60_000, 2), nil)): "60000 × 60000 pixels",
	} {
		if _, err := DecodeRaster([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.8q: got %v, want %q", file, err, want)
		}
	}
}

func TestDamagedEXIFLeavesThePhotograph(t *testing.T) {
	sound := photograph(t, 6)
	testkit.Property(t, func(t *rapid.T) {
		file := bytes.Clone(sound)
		for range 3 {
			file[rapid.IntRange(6, 33).Draw(t, "at")] = rapid.Byte().Draw(t, "to")
		}
		if r, err := DecodeRaster(file); err != nil || r.Width*r.Height != 64*32 {
			t.Fatalf("got %v", err)
		}
	})
}
