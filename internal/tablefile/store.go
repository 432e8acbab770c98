package tablefile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// sharedParts holds what a workbook's sheets share, such as its strings. excelize unpacks them, and formats dates.
type sharedParts struct {
	book    *excelize.File
	parts   map[string][]byte // each sheet's XML, by its title
	strings [][]byte          // those that cells refer to by number
	// stale means that the workbook asks to be calculated when opened. XlsxWriter then stores 0 for each formula.
	stale bool
	dated map[int]bool // whether each style so far shows a date or a time
}

// scratch is the title of a sheet that is added in memory, to see how a value is shown.
const scratch = "agulhas scratch"

func newSharedParts(book *excelize.File) (*sharedParts, error) {
	s := &sharedParts{book: book, parts: map[string][]byte{}, dated: map[int]bool{}}
	files := map[string][]byte{}
	var folder string // of the workbook's main part, which its links start from
	for name, content := range book.Pkg.Range {
		name := strings.ToLower(name.(string))
		files[name], _ = content.([]byte)
		if path.Base(name) == "workbook.xml" {
			folder = path.Dir(name)
		}
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.Unmarshal(files[path.Join(folder, "_rels/workbook.xml.rels")], &links); err != nil {
		return nil, err
	}
	for _, link := range links.Relationship {
		name, absolute := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(link.Target, `\`, "/")), "/")
		if !absolute {
			name = path.Join(folder, name)
		}
		for _, sheet := range book.WorkBook.Sheets.Sheet {
			if sheet.ID == link.ID && path.Base(link.Type) == "worksheet" {
				s.parts[sheet.Name] = files[name]
			}
		}
		if path.Base(link.Type) == "sharedStrings" {
			s.readStrings(files[name])
		}
	}
	if calculation := book.WorkBook.CalcPr; calculation != nil && calculation.FullCalcOnLoad != nil {
		s.stale = *calculation.FullCalcOnLoad
	}
	_, err := book.NewSheet(scratch)
	return s, err
}

func (s *sharedParts) readStrings(part []byte) {
	for t := (&xmlScanner{rest: part}); t.next(); {
		if t.opens && string(t.name) == "si" {
			s.strings = append(s.strings, readContent(t, nil).text)
		}
	}
}

// content is what a cell or a shared string holds.
type content struct {
	text                 []byte
	hasValue, hasFormula bool
}

// readContent reads up to the end of the element that has just opened. Its text is appended to room.
func readContent(t *xmlScanner, room []byte) content {
	c := content{text: room}
	element := t.name
	phonetic := false // within a guide to pronunciation, which is no part of the text
	for (!t.closes || !bytes.Equal(t.name, element)) && t.next() {
		switch string(t.name) {
		case "f":
			c.hasFormula = true
		case "rPh":
			phonetic = !t.closes
		case "v", "t":
			c.hasValue = true
			if !t.opens && !phonetic {
				c.text = t.appendText(c.text)
			}
		}
	}
	return c
}

// cell reads the cell that has just opened. Its text is the stored value, with all its digits.
// Dates, times and truth values are stored as numbers, so for them it is what the sheet shows.
func (s *sharedParts) cell(t *xmlScanner, room []byte) (text []byte, calculated bool, err error) {
	// The kinds are s for a shared string, str for a formula's text, b for a truth value, and n or none for a number.
	kind, style := t.kind, t.style
	c := readContent(t, room)
	empty := len(c.text) == 0 && (!c.hasValue || string(kind) != "str")
	if c.hasFormula && (empty || s.stale && string(c.text) == "0") {
		return room, false, nil
	}
	switch {
	case len(c.text) == 0:
	case string(kind) == "s":
		i, err := strconv.Atoi(string(bytes.TrimSpace(c.text)))
		if err != nil || i < 0 || i >= len(s.strings) {
			return nil, false, errors.New("a cell's text is missing")
		}
		return append(room, s.strings[i]...), true, nil
	case string(kind) == "b":
		truth := c.text[0] == '1' || c.text[0] == 't'
		return append(room, strings.ToUpper(strconv.FormatBool(truth))...), true, nil
	case style != nil && (kind == nil || string(kind) == "n"):
		if id, _ := strconv.Atoi(string(style)); id > 0 && s.dated[id] {
			if look := s.look(string(c.text), id); dateOrTime.MatchString(look) {
				return append(room, look...), true, nil
			}
		}
	}
	return c.text, true, nil
}

var dateOrTime = regexp.MustCompile(`(?i)\d[-/:]\d|\d\.\d+\.\d|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec`)

// look is a number as a style shows it, or as it is stored if there is no such style.
func (s *sharedParts) look(stored string, style int) string {
	setErr := errors.Join(s.book.SetCellDefault(scratch, "A1", stored), s.book.SetCellStyle(scratch, "A1", "A1", style))
	look, err := s.book.GetCellValue(scratch, "A1")
	if setErr != nil || err != nil {
		return stored
	}
	return look
}
