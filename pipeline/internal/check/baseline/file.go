package baseline

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"

	"agulhas/internal/csvout"
	"agulhas/internal/fault"
	"agulhas/internal/textfile"
)

// Every baseline opens with these.
const (
	program = "agulhas baseline"
	format  = 2
)

// Row is numbers that are stored on one line, to 9 significant digits.
type Row []float64

// MarshalJSON implements json.Marshaler.
func (r Row) MarshalJSON() ([]byte, error) {
	b := []byte{'['}
	for i, x := range r {
		if i > 0 {
			b = append(b, ',')
		}
		b = csvout.AppendNumber(b, x)
	}
	return append(b, ']'), nil
}

var (
	numberList = regexp.MustCompile(`\[\n[-+.,0-9e\s]+\]`)
	lineBreak  = regexp.MustCompile(`\n\s*`)
)

// Encode writes the snapshot as JSON with a line a point, for a readable diff.
func (s *Snapshot) Encode() ([]byte, error) {
	text, err := json.MarshalIndent(s, "", " ")
	text = numberList.ReplaceAllFunc(text, func(list []byte) []byte {
		return bytes.ReplaceAll(lineBreak.ReplaceAll(list, nil), []byte(","), []byte(", "))
	})
	return append(text, '\n'), err
}

// Recognises says whether a file is, or once was, a baseline.
func Recognises(text []byte) bool {
	const opening = 500 // bytes
	return bytes.Contains(text[:min(len(text), opening)], []byte(program))
}

// Decode reads a stored baseline.
func Decode(name string, raw []byte) (*Snapshot, error) {
	decoded, err := textfile.Decode(name, string(raw), "utf-8")
	if err != nil {
		return nil, err
	}
	text := []byte(decoded.Content)
	s := new(Snapshot)
	err = json.Unmarshal(text, s)
	place := fault.Place{File: name}
	if s.Program == program && s.Format > format {
		const tooNew = "this agulhas reads baselines up to format %d, not %d; use a newer agulhas"
		return nil, place.Errorf(tooNew, format, s.Format)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		place.Line = 1 + bytes.Count(text[:min(int(syntax.Offset), len(text))], []byte("\n"))
	}
	if err == nil {
		err = s.check()
	}
	if err != nil {
		const remedy = "restore it from version control, or store a new one with agulhas accept"
		return nil, place.Errorf("the baseline is damaged (%w); %s", err, remedy)
	}
	for _, f := range s.Figures {
		f.ID = f.Look.ID // format 1 has it only there
	}
	return s, nil
}
