package tablefile

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"agulhas/internal/fault"
)

// openWorkbook returns the sheet that the options name, or else the only one with a table.
func (r *reader) openWorkbook(name, raw string) (s *sheet, err error) {
	defer func() {
		if cause := recover(); cause != nil { // excelize trusts the indices in a file
			s, err = nil, fmt.Errorf("%s: %w", name, damaged(fmt.Errorf("%v", cause)))
		}
	}()
	book, err := unzipWorkbook(raw, r.room)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	defer func() { _ = book.Close() }() // it was only read

	titles := book.GetSheetList()
	if r.options.Sheet != "" {
		at := slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, r.options.Sheet) })
		if at < 0 {
			return nil, fmt.Errorf("%s: %w", name, fault.Unknown("sheet", r.options.Sheet, titles))
		}
		titles = titles[at : at+1]
	}
	var sheets []*sheet
	for _, title := range titles {
		text, err := sheetText(book, title, r.room)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		r.room -= int64(len(text))
		if s := r.findTable(name, text, []byte{'\t'}); s != nil {
			s.workbook, s.title = true, shown(title)
			sheets = append(sheets, s)
		}
	}
	return r.chooseSheet(name, sheets)
}

func (r *reader) chooseSheet(name string, sheets []*sheet) (*sheet, error) {
	if len(sheets) == 0 {
		return nil, fmt.Errorf("%s: %w", name, errEmpty)
	}
	chosen := sheets[0]
	var tables, others []string
	for _, s := range sheets {
		if s.rank >= ragged {
			chosen, tables = s, append(tables, strconv.Quote(s.title))
		} else {
			others = append(others, strconv.Quote(s.title))
		}
	}
	if len(tables) == 0 {
		tables, others = others, nil
	}
	if len(tables) > 1 {
		return nil, fmt.Errorf("%s: has the sheets %s; set sheet (--sheet) to the one to read", name, list(tables))
	}
	for _, title := range others {
		r.leaveOut(name, "sheet %s, which holds no table by year", title)
	}
	return chosen, nil
}

func damaged(cause error) error {
	return fmt.Errorf("is a damaged workbook (%w); save it again as .xlsx or CSV", cause)
}

func unzipWorkbook(raw string, room int64) (*excelize.File, error) {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damaged(err)
	}
	left, isWorkbook := uint64(room), false
	for _, part := range archive.File {
		if part.UncompressedSize64 > left { // archive/zip refuses a part that outgrows this size
			return nil, errTooLarge
		}
		left -= part.UncompressedSize64
		isWorkbook = isWorkbook || strings.HasSuffix(part.Name, "workbook.xml")
	}
	if !isWorkbook {
		return nil, errors.New("is a zip archive but no .xlsx workbook (perhaps .ods or .xlsb); save the table as CSV or .xlsx")
	}
	// Equal limits keep excelize from writing temporary files.
	book, err := excelize.OpenReader(strings.NewReader(raw), excelize.Options{UnzipSizeLimit: room, UnzipXMLSizeLimit: room})
	if err != nil {
		return nil, damaged(err)
	}
	for _, part := range archive.File { // excelize takes broken XML for a sheet's end
		stored, _ := book.Pkg.Load(part.Name)
		if xml, ok := stored.([]byte); ok && path.Dir(part.Name) == "xl/worksheets" && path.Ext(part.Name) == ".xml" &&
			!bytes.HasSuffix(bytes.TrimSpace(xml), []byte("worksheet>")) {
			return nil, damaged(errors.New("a sheet is cut short"))
		}
	}
	return book, nil
}

// sheetText writes a sheet as tab-separated text, a line a row and all of one width.
func sheetText(book *excelize.File, title string, room int64) (string, error) {
	stored, err := book.Rows(title)
	if err != nil {
		return "", damaged(err)
	}
	formatted, err := book.Rows(title)
	if err != nil {
		return "", damaged(err)
	}
	var lines []string
	width, size := 0, int64(0)
	for stored.Next() && formatted.Next() {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		looks, lookErr := formatted.Columns()
		if err := errors.Join(err, lookErr); err != nil {
			return "", damaged(err)
		}
		for c := range min(len(cells), len(looks)) {
			cells[c] = cellText(cells[c], looks[c])
		}
		lines = append(lines, strings.Join(cells, "\t"))
		width, size = max(width, len(cells)), size+int64(len(lines[len(lines)-1]))
		if size+int64(width)*int64(len(lines)) > room {
			return "", errTooLarge
		}
	}
	if err := stored.Error(); err != nil {
		return "", damaged(err)
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(line)
		if line != "" {
			text.WriteString(strings.Repeat("\t", width-1-strings.Count(line, "\t")))
		}
		text.WriteByte('\n')
	}
	return text.String(), nil
}

var (
	dateOrTruth = regexp.MustCompile(`(?i)\d[-/:]\d|\d\.\d+\.\d|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|true|false`)
	oneCell     = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ", `"`, "'")
)

// cellText is the stored value, with all its digits. Dates, times and truth
// values are stored as numbers, so for them it is the text that the sheet shows.
func cellText(stored, look string) string {
	if look != stored && dateOrTruth.MatchString(look) {
		stored = look
	}
	return oneCell.Replace(stored)
}
