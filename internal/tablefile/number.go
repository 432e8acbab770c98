package tablefile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parseShortDecimal reads up to 15 digits with an optional decimal mark, which nearly
// every cell is. Numerator and denominator are exact, so the quotient is
// correctly rounded (Clinger 1990).
func parseShortDecimal(cell string, mark byte) (float64, bool) {
	if len(cell) >= len(powersOfTen) || cell == "" {
		return 0, false
	}
	var digits int64
	decimals := 0
	for i := range len(cell) {
		if d := cell[i] - '0'; d <= 9 { // a byte below '0' wraps round, and is above 9 too
			digits = digits*10 + int64(d)
		} else if cell[i] == mark && decimals == 0 && i+1 < len(cell) {
			decimals = len(cell) - 1 - i
		} else {
			return 0, false
		}
	}
	return float64(digits) / powersOfTen[decimals], true
}

// number reads a finite number with the given decimal mark. It may have a sign,
// separators between thousands, an exponent and a percent sign.
func number(cell string, mark byte) (float64, bool) {
	if x, ok := parseShortDecimal(cell, mark); ok {
		return x, true
	}
	plain := make([]byte, 0, 32) // the number as strconv takes it; this much stays on the stack
	rest, percent := strings.CutSuffix(cell, "%")
	if percent {
		rest = strings.TrimRightFunc(rest, isInvisible)
	}
	if sign, size := utf8.DecodeRuneInString(rest); sign == '-' || sign == '−' {
		plain = append(plain, '-')
		rest = rest[size:]
	} else if sign == '+' {
		rest = rest[size:]
	}
	whole, rest, grouped := cutWhole(rest, mark)
	var fraction string
	if rest != "" && rest[0] == mark {
		fraction, rest = cutDigits(rest[1:])
	}
	exponent := 0
	if rest != "" {
		e, err := strconv.ParseInt(rest[1:], 10, 16)
		if err != nil || grouped || !strings.ContainsRune("eEdD", rune(rest[0])) { // D is Fortran's
			return 0, false
		}
		exponent = int(e)
	}
	if percent {
		exponent -= 2
	}
	plain = append(plain, whole...)
	plain = append(plain, '.')
	plain = append(plain, fraction...)
	if exponent != 0 {
		plain = strconv.AppendInt(append(plain, 'e'), int64(exponent), 10)
	}
	x, err := strconv.ParseFloat(string(plain), 64)
	return x, err == nil
}

// cutWhole takes the digits before the decimal mark, dropping separators between thousands.
func cutWhole(text string, mark byte) (digits, rest string, grouped bool) {
	digits, rest = cutDigits(text)
	separator, size := utf8.DecodeRuneInString(rest)
	if digits == "" || len(digits) > 3 || digits[0] == '0' ||
		separator == rune(mark) || !strings.ContainsRune(".,'’ \u00a0\u2009\u202f", separator) {
		return digits, rest, false
	}
	between := rest[:size]
	for strings.HasPrefix(rest, between) {
		group, after := cutDigits(rest[size:])
		if len(group) != 3 {
			break
		}
		rest = after
	}
	return strings.ReplaceAll(text[:len(text)-len(rest)], between, ""), rest, true
}

func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}

// isNumber holds for a number with either decimal mark.
func isNumber(cell string) bool {
	_, ok := anyNumber(cell)
	return ok
}

// anyNumber reads a number with a decimal point or, failing that, a comma.
func anyNumber(cell string) (float64, bool) {
	if x, ok := number(cell, '.'); ok {
		return x, true
	}
	return number(cell, ',')
}

// wholeNumber reads a count or an index, which may be written 7, 7.0 or 1e+05.
func wholeNumber(cell string) (int, bool) {
	x, ok := anyNumber(cell)
	if !ok || x < 0 || x > math.MaxInt32 || x != math.Trunc(x) {
		return 0, false
	}
	return int(x), true
}

func isYear(n int) bool { return n >= earliestYear && n <= latestYear }

// yearIn reads a year, which may be written 1994, 1994.0, X1994, 1,994 or 1.994.
func yearIn(cell string) (int, bool) {
	if year, err := strconv.Atoi(cell); err == nil {
		return year, isYear(year)
	}
	cell = strings.TrimPrefix(cell, "X")
	for _, mark := range [...]byte{'.', ','} {
		if x, ok := number(cell, mark); ok && x >= earliestYear && x <= latestYear && x == math.Trunc(x) {
			return int(x), true
		}
	}
	return 0, false
}

// notFinite matches how C++ programs such as ADMB and Stan print NaN, which is its first group, and infinity.
var notFinite = regexp.MustCompile(
	`(?i)^[-+]?(?:(nan(?:\(\w*\))?|1\.#(?:qnan|snan|ind))|inf|infinity|1\.#inf)0*(?:e\+0+)?$`)

var missingWords = []string{"NA", "", "NaN", "N/A", "<NA>", "null", "none", "missing", "."}

// isMissing holds for the ways in which programs write that there is no value.
// A dash is not one: a spreadsheet's accounting format shows zero so.
func isMissing(cell string) bool {
	if slices.ContainsFunc(missingWords, func(word string) bool { return strings.EqualFold(cell, word) }) {
		return true
	}
	match := notFinite.FindStringSubmatch(cell)
	return match != nil && match[1] != ""
}

// isText holds for a label, such as an area's name.
func isText(cell string) bool {
	return !isNumber(cell) && !isMissing(cell) && !notFinite.MatchString(cell)
}
