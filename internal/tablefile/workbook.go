package tablefile

import (
	"archive/zip"
	"errors"
	"fmt"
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
	stored, err := newWorkbook(book)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, damaged(err))
	}
	var sheets []*sheet
	for _, title := range titles {
		text, formulas, err := stored.sheetText(title, r.room)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		r.room -= int64(len(text))
		if s := r.findTable(name, text, []byte{'\t'}); s != nil {
			s.workbook = true
			s.title = shown(title)
			s.uncalculated = formulas
			s.hidden = stored.isHidden(title)
			sheets = append(sheets, s)
		}
	}
	if s, err = r.chooseSheet(name, sheets); err != nil || !s.hidden || r.options.Sheet != "" {
		return s, err
	}
	const hidden = "the table is in sheet %q, which is hidden; if that is the one to read, set sheet (--sheet) to it"
	if r.anyTable { // which has no warnings
		return nil, fmt.Errorf("%s: "+hidden, name, s.title)
	}
	r.warn(name, hidden, s.title)
	return s, nil
}

// workbook is a store, with what says how its numbers are meant.
type workbook struct {
	*sharedParts
	kinds    []numberKind // by style
	from1904 bool         // its days are counted from then, and not from 1900
}

func newWorkbook(book *excelize.File) (*workbook, error) {
	for name, content := range book.Pkg.Range {
		if part, ok := content.([]byte); ok {
			book.Pkg.Store(name, keepSuperscripts(part))
		}
	}
	stored, err := newSharedParts(book)
	if err != nil {
		return nil, err
	}
	w := &workbook{sharedParts: stored, kinds: numberKinds(book)}
	for style, kind := range w.kinds {
		w.dated[style] = kind == dayCount
	}
	if properties := book.WorkBook.WorkbookPr; properties != nil {
		w.from1904 = properties.Date1904
	}
	return w, nil
}

// kindOf is that of the cell that has just opened. Text is plain, whatever its style.
func (w *workbook) kindOf(cell *xmlScanner) numberKind {
	if cell.style == nil || cell.kind != nil && string(cell.kind) != "n" {
		return plainNumber
	}
	style, _ := strconv.Atoi(string(cell.style))
	if style < 0 || style >= len(w.kinds) {
		return plainNumber
	}
	return w.kinds[style]
}

func (w *workbook) isHidden(title string) bool {
	visible, err := w.book.GetSheetVisible(title)
	return err == nil && !visible
}

func (r *reader) chooseSheet(name string, sheets []*sheet) (*sheet, error) {
	if len(sheets) == 0 {
		return nil, fmt.Errorf("%s: %w", name, errEmpty)
	}
	chosen := sheets[0]
	least := listed // beside a table by year, names and values are more likely settings
	if slices.ContainsFunc(sheets, func(s *sheet) bool { return s.rank >= ragged }) {
		least = ragged
	}
	var tables, others []string
	for _, s := range sheets {
		title := strconv.Quote(s.title)
		if s.hidden {
			title += " (hidden)"
		}
		if s.rank >= least {
			chosen = s
			tables = append(tables, title)
		} else {
			others = append(others, title)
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
	left := uint64(room)
	isWorkbook := false
	for _, part := range archive.File {
		if part.UncompressedSize64 > left { // archive/zip refuses a part that outgrows this size
			return nil, errTooLarge
		}
		left -= part.UncompressedSize64
		isWorkbook = isWorkbook || strings.HasSuffix(part.Name, "workbook.xml")
	}
	if !isWorkbook {
		return nil, errors.New("is a zip archive but no .xlsx workbook (perhaps .ods or .xlsb); " +
			"save the table as CSV or .xlsx")
	}
	// Equal limits keep excelize from writing temporary files.
	limits := excelize.Options{UnzipSizeLimit: room, UnzipXMLSizeLimit: room}
	book, err := excelize.OpenReader(strings.NewReader(raw), limits)
	if err != nil {
		return nil, damaged(err)
	}
	return book, nil
}

// address is a cell's place in a sheet: its line from 1, and its column from 0.
type address struct{ line, column int }

func (s *sheet) notCalculated(at address) error {
	cell, _ := excelize.CoordinatesToCellName(at.column+1, at.line) // it was within a sheet's limits when read
	return fault.Place{File: s.name, Line: at.line}.Errorf("cell %s of sheet %q has a formula but no stored value; "+
		"open the workbook in a spreadsheet, recalculate it and save it", cell, s.title)
}

// checkCalculated refuses a formula with no stored value, unless it is in a title or in a column that is not used.
func (p *plan) checkCalculated() error {
	var faults faultLog
	for _, at := range p.uncalculated {
		used := at.line > p.headerLine && at.column < len(p.roles) && p.roles[at.column] != unusedRole
		if !at.inComment && (used || at.line == p.headerLine || len(p.sources) == 0) {
			faults.add("formulas with no stored value", func() error { return p.notCalculated(at.address) })
		}
	}
	return faults.err(p.name)
}
