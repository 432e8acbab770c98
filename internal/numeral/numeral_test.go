package numeral

import "testing"

func TestSpan(t *testing.T) {
	if got := Span(1994, 2011) + " " + Span(1994, 1994); got != "1994–2011 1994" {
		t.Errorf("got %q", got)
	}
}

func TestGrouped(t *testing.T) {
	for number, want := range map[string]string{
		"999": "999", "1000": "1_000", "100000": "100_000", "1234567.8901": "1_234_567.8901", "0.12345": "0.12345", "12345%": "12_345%",
	} {
		if got := Grouped(number, "_"); got != want {
			t.Errorf("%s: got %q, want %q", number, got, want)
		}
	}
}
