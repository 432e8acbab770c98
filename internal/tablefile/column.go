package tablefile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Names, in canonical form. Where a file has several, the earliest counts.
var (
	yearNames = []string{"year", "yr", "years", "jaar"}
	drawNames = []string{
		"simulation", "sim", "draw", "draws", "iteration", "iter", "sample", "replicate", "rep", "mcmc",
	}
	chainNames = []string{"chain"}

	// bareStems begin numbered columns without saying what they hold, as in X1994 and V1.
	bareStems = []string{"", "x", "v"}
)

// column is a cell of the header, taken apart: "Biomass West [1994] (t)" has the
// key biomass_west_[1994], the stem biomass_west, the number 1994 and the unit t.
type column struct {
	name, key, stem, unit string
	number                int // or -1
	spelling              spelling
	unnamed               bool
}

// spelling is what a name has on either side of its number: "B[" and "]".
type spelling struct{ before, after string }

// String gives the spelling as a pattern for the setting of columns.
func (s spelling) String() string { return s.before + "{i}" + s.after }

// rowNamesHeader matches what R and pandas call an unnamed first column on reading it back.
var rowNamesHeader = regexp.MustCompile(`^(X|\.\.\.1|Unnamed: 0|row\.?names?)$`)

func newColumns(header []string) []column {
	columns := make([]column, len(header))
	for c, name := range header {
		columns[c] = newColumn(name)
		if name == "" {
			columns[c].name = fmt.Sprintf("#%d", c+1)
		}
		repeated := c+1 < len(header) && header[c+1] == name+".1"
		columns[c].unnamed = name == "" || c == 0 && rowNamesHeader.MatchString(name) && !repeated
	}
	return columns
}

func newColumn(name string) column {
	c := column{name: strings.Clone(shown(name)), number: -1}
	name, c.unit = cutUnit(name)
	c.key = canonical(name)
	if year, ok := yearIn(name); ok && isNumber(name) {
		c.number = year
	} else if n, whole := wholeNumber(name); whole {
		c.number = n
	} else if strings.ContainsFunc(name, unicode.IsLetter) && !unicode.IsDigit(rune(name[0])) {
		name = strings.TrimSpace(name)
		numbered := strings.TrimRight(name, " ]).") // R turns move[1] into move.1.
		c.stem, c.number = cutNumber(numbered)
		c.spelling = spelling{strings.TrimRight(numbered, "0123456789"), name[len(numbered):]}
	}
	return c
}

// cutUnit takes a percent sign, or a unit in brackets, from the end of a name. Digits in brackets are an index.
func cutUnit(name string) (rest, unit string) {
	if open := strings.LastIndexAny(name, "(["); open > 0 && strings.ContainsAny(name[len(name)-1:], ")]") {
		inside := name[open+1 : len(name)-1]
		if strings.Trim(inside, "0123456789, ") == "" {
			return name, ""
		}
		return name[:open], shown(strings.TrimSpace(inside))
	}
	if rest, percent := strings.CutSuffix(name, "%"); percent && !isNumber(name) {
		return rest, "%"
	}
	return name, ""
}

// cutNumber splits move_1994 into its canonical stem and its number, or -1.
func cutNumber(name string) (string, int) {
	stem := strings.TrimRight(name, "0123456789")
	n, err := strconv.ParseInt(name[len(stem):], 10, 32)
	if err != nil {
		return "", -1
	}
	return canonical(strings.TrimRight(stem, "[(")), int(n)
}

// canonical is a name in lower case, with one underscore between its words.
func canonical(name string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return r == '_' || r == '.' || r == '-' || r == '\'' || unicode.IsSpace(r)
	}), "_")
}

// named returns the columns of that name: spelt just so or, failing that, in any
// case, or with a unit.
func named(columns []column, name string) []int {
	want := newColumn(name)
	for _, matches := range []func(column) bool{
		func(c column) bool { return c.name == name && (c.unnamed || name != want.key) },
		func(c column) bool { return c.key == want.key && c.unit == want.unit },
		func(c column) bool { return c.key == want.key && want.unit == "" },
	} {
		var found []int
		for i, c := range columns {
			if matches(c) && (c.key != "" || c.name == name) {
				found = append(found, i)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// member is a column of a numbered family.
type member struct{ column, number int }

// placeholder stands for the number in a pattern of column names.
var placeholder = regexp.MustCompile(`\{(i|year|draw|age)\}`)

// family returns the columns that have a stem or match a pattern, by rising number.
func family(columns []column, stemOrPattern string) []member {
	var members []member
	stem := canonical(stemOrPattern)
	parts := placeholder.Split(strings.ToLower(stemOrPattern), 2)
	for i, c := range columns {
		n := -1
		if len(parts) == 2 {
			n = numberBetween(c, parts[0], parts[1])
		} else if c.stem == stem {
			n = c.number
		}
		if n >= 0 && !c.unnamed {
			members = append(members, member{i, n})
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(a.number, b.number) })
	return members
}

// numberBetween returns the number that a column's name has between two texts, or -1.
func numberBetween(c column, before, after string) int {
	if before == "" && after == "" && isBare(c.stem, slices.Concat(yearNames, drawNames, ageNames)) {
		return c.number
	}
	rest, found := strings.CutPrefix(strings.ToLower(c.name), before)
	digits, rest := cutDigits(rest)
	n, err := strconv.ParseInt(digits, 10, 32)
	if !found || rest != after || err != nil {
		return -1
	}
	return int(n)
}

// isBare holds for a stem that names no quantity, but at most what the numbers count.
func isBare(stem string, counted []string) bool {
	return slices.Contains(bareStems, stem) || slices.Contains(counted, stem)
}

// dated returns the members that are numbered by year. It returns none if the
// numbers are an index that merely runs as high as years do.
func dated(members []member) []member {
	first := slices.IndexFunc(members, func(m member) bool { return isYear(m.number) })
	if first < 0 || first > 0 && members[first-1].number == members[first].number-1 {
		return nil
	}
	end := len(members)
	for !isYear(members[end-1].number) {
		end--
	}
	return members[first:end]
}

// counts holds for members numbered 1, 2, 3… or 0, 1, 2…, as 5, 50, 95 are not.
func counts(members []member) bool {
	for i, m := range members {
		if m.number != members[0].number+i {
			return false
		}
	}
	return len(members) > 0 && members[0].number <= 1
}
