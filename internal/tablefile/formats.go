package tablefile

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// numberKind is what a workbook's style says that a stored number is.
type numberKind int

const (
	plainNumber numberKind = iota
	percentage             // stored as a fraction
	dayCount               // a date or a time
)

// numberKinds has one for each of a workbook's styles. They come from the format's code, which is
// the same in every language, and not from what it shows.
func numberKinds(book *excelize.File) (kinds []numberKind) {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]numberKind{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = kindOfCode(format.FormatCode)
		}
	}
	for _, style := range book.Styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		kind, isCustom := custom[id]
		if !isCustom {
			kind = kindOfBuiltIn(id)
		}
		kinds = append(kinds, kind)
	}
	return kinds
}

// kindOfBuiltIn follows ECMA-376, part 1, 18.8.30, with its East Asian and Thai formats.
func kindOfBuiltIn(id int) numberKind {
	within := func(first, last int) bool { return id >= first && id <= last }
	switch {
	case within(9, 10), within(67, 68):
		return percentage
	case within(14, 22), within(27, 36), within(45, 47), within(50, 58), within(71, 81):
		return dayCount
	}
	return plainNumber
}

var (
	elapsedTime = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	// decoration matches the parts of a code that say nothing of the number: text, padding, a colour or a language.
	decoration  = regexp.MustCompile(`(?i)"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard`)
	digitPlaces = regexp.MustCompile(`[#?]|(^|[^.,0])0`) // but for a second's decimals
)

// kindOfCode goes by a code's first section, which is for positive numbers.
func kindOfCode(code string) numberKind {
	code = decoration.ReplaceAllString(elapsedTime.ReplaceAllString(code, "$1"), "")
	code, _, _ = strings.Cut(code, ";")
	switch {
	case strings.Contains(code, "%"):
		return percentage
	case strings.ContainsAny(code, "dmyhsDMYHS") && !digitPlaces.MatchString(code):
		return dayCount
	}
	return plainNumber
}

// written gives a stored number the form that says its kind, with all its digits. Other text is unchanged.
func (k numberKind) written(stored []byte, from1904 bool) []byte {
	if k == plainNumber {
		return stored
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(string(stored)), 64)
	switch {
	case err != nil:
		return stored
	case k == percentage:
		return []byte(asPercentage(x))
	}
	day, err := excelize.ExcelDateToTime(x, from1904)
	if err != nil {
		return []byte("a date before 1900")
	}
	return []byte(day.Format("2006-01-02"))
}

// asPercentage moves the decimal point, since 100 × 0.28 is not 28 in binary.
func asPercentage(x float64) string {
	digits, negative := strings.CutPrefix(strconv.FormatFloat(x, 'f', -1, 64), "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	fraction += "00"
	whole = strings.TrimLeft(whole+fraction[:1], "0") + fraction[1:2]
	if fraction = strings.TrimRight(fraction[2:], "0"); fraction != "" {
		whole += "." + fraction
	}
	if negative {
		whole = "-" + whole
	}
	return whole + "%"
}
