package textfile_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"agulhas/internal/textfile"
)

func inUTF16(text string, order binary.AppendByteOrder) string {
	var raw []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = order.AppendUint16(raw, unit)
	}
	return string(raw)
}

func TestEveryFormGivesTheSameText(t *testing.T) {
	const want = "name = \"Müller – €\"\nyear = 2015\n"
	windows := strings.ReplaceAll(want, "\n", "\r\n")
	for name, raw := range map[string]string{
		"UTF-8":                want,
		"UTF-8, marked":        "\ufeff" + windows,
		"old Mac line ends":    strings.ReplaceAll(want, "\n", "\r"),
		"doubled returns":      strings.ReplaceAll(want, "\n", "\r\r\n"),
		"DOS end of file":      windows + "\x1a",
		"UTF-16 LE, marked":    inUTF16("\ufeff"+windows, binary.LittleEndian),
		"UTF-16 BE, marked":    inUTF16("\ufeff"+windows, binary.BigEndian),
		"UTF-16 LE, no mark":   inUTF16(windows, binary.LittleEndian),
		"UTF-16 BE, no mark":   inUTF16(want, binary.BigEndian),
		"Windows-1252, a byte": "name = \"M\xfcller \x96 \x80\"\r\nyear = 2015\r\n",
	} {
		if got, err := textfile.Decode("f", raw, ""); err != nil || got.Content != want {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestAnAssumedCodePageIsReported(t *testing.T) {
	const polish = "first\nby Ngcobo-\xa3ukasz, 2015\n"
	text, err := textfile.Decode("refs.bib", polish, "")
	want := `refs.bib:2: not UTF-8, so read as Windows-1252, which gives "£ukasz"; if that is wrong, save the file as UTF-8`
	if err != nil || text.Warning != want {
		t.Errorf("got %q, %v", text.Warning, err)
	}
	for raw, encoding := range map[string]string{polish: "windows-1250", "by Łukasz": "", "\ufeffby Łukasz": "windows-1250"} {
		text, err := textfile.Decode("refs.bib", raw, encoding)
		if err != nil || text.Warning != "" || !strings.Contains(text.Content, "Łukasz") {
			t.Errorf("%q as %q: got %+v, %v", raw, encoding, text, err)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ raw, encoding, want string }{
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "", "f: is not a text file"},
		{"Müller\nM\xfcller\n", "", "f:2: has bytes that are not UTF-8"},
		{"\ufeffa\nb\nM\xfcller\n", "", "f:3: has bytes that are not UTF-8"},
		{"M\xfcller", "utf-8", "f:1: has bytes that are not UTF-8"},
		{"\xff\xfea\x00\n\x00b", "", "f:2: has bytes that are not UTF-16"},
		{"a", "windos-1252", `f: unknown encoding "windos-1252"; did you mean "windows-1252"?`},
	} {
		if _, err := textfile.Decode("f", c.raw, c.encoding); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.raw, err, c.want)
		}
	}
}
