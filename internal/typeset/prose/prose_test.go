package prose

import (
	"slices"
	"strings"
	"testing"
)

// textsOf makes a plain text of each part of a line that bars divide.
func textsOf(line string) (texts []Text) {
	for part := range strings.SplitSeq(line, "|") {
		texts = append(texts, Text{{Text: part}})
	}
	return texts
}

func TestTheMarkersOfAList(t *testing.T) {
	for want, list := range map[string]List{
		"2.":       {Start: 1},
		"z)":       {Start: 25, Counting: LowerAlpha, Delimiter: OneParen},
		"BB.":      {Start: 27, Counting: UpperAlpha},
		"(iv)":     {Start: 3, Counting: LowerRoman, Delimiter: TwoParens},
		"MCMXCIX.": {Start: 1998, Counting: UpperRoman},
	} {
		if got := list.Marker(1); got != want {
			t.Errorf("the second item is %s, want %s", got, want)
		}
	}
}

func TestNeighboursShareTheHeadingOfTheirGroup(t *testing.T) {
	var table Table
	table.SetHeader(textsOf("Year|West // Median|West // SD|South // Median|West // N"))
	var columns []int
	for _, g := range table.Groups {
		columns = append(columns, g.Columns)
	}
	got := strings.Join(table.Headings(), "|")
	if got != "Year|West: Median|West: SD|South: Median|West: N" || !slices.Equal(columns, []int{1, 2, 1, 1}) {
		t.Errorf("the headings are %s, in groups of %v", got, columns)
	}

	var code Table
	if code.SetHeader([]Text{{{Text: "a // b", Face: Monospace}}}); code.Groups != nil {
		t.Error("code names a group")
	}
}

func TestATablesCSVHasNumbersThatAProgramCanRead(t *testing.T) {
	table := Table{Header: textsOf("A|B|C|D"), Rows: [][]Text{textsOf("−1\u202f234.5|–|1–2|=A1")}}
	if got := string(table.CSV()); got != "A,B,C,D\n-1234.5,NA,1–2,'=A1\n" {
		t.Error(got)
	}
}

func TestTheWholePartOfACell(t *testing.T) {
	for cell, want := range map[string]string{
		"12.5": "12", "−0.3 ± 0.1": "−0", "1\u202f234.5 t": "1\u202f234", "< 0.01": "< 0", "1e-5": "1",
		"2nd": "", "12 boats were lost": "", "NA": "",
	} {
		if got := WholePart(Text{{Text: cell}}); got != want {
			t.Errorf("that of %q is %q, want %q", cell, got, want)
		}
	}
}

func TestAColumnOfMostlyNumbersIsNumeric(t *testing.T) {
	for column, want := range map[string]bool{
		"1|2|none": true, "1|none": false, "1|NA|–|": true, "1|2|3|not estimated in that year": false,
	} {
		var table Table
		for _, cell := range textsOf(column) {
			table.Rows = append(table.Rows, []Text{cell})
		}
		if table.Numeric(0) != want {
			t.Errorf("%s should give %v", column, want)
		}
	}
}

func TestPlainTextKeepsPowersAndDropsFootnoteMarks(t *testing.T) {
	text := Text{
		{Text: "10"}, {Text: "−3", Face: Superscript}, {Text: "\u00a0t"},
		{Text: "1", Face: Superscript, Anchor: "note-1"}, {Text: "\n"}, {Text: "Figure 2", Anchor: "fig"},
	}
	if got := text.Plain(); got != "10⁻³ t Figure 2" {
		t.Error(got)
	}
}

func TestPrintedMathematicsKeepsItsSpacesAndScripts(t *testing.T) {
	for tex, want := range map[string]string{
		`\operatorname{logit} p_y = 0.000387 B_{y-1} - 1.182`: "logit p_y = 0.000387B_(y−1) − 1.182",

		`B_0 \le 10^{-3}`:                "B₀ ≤ 10⁻³",
		`\left. \sqrt[3]{x} \right|_{0}`: "³√(x)|₀",
		`\begin{cases} 0 & B < 1 \\ \bar c & \text{otherwise} \end{cases}`: "{0 B < 1; c\u0304 otherwise",

		`M_j N_j`:                  "M_j N_j",
		`B_\text{MSY}^2 + x'`:      "B_MSY² + x′",
		`e^{-x^2/2} \ln \hat R_y`:  "e^(−x²/2) ln R\u0302_y",
		`N_{y,a}^{w} = e^{M_a}`:    "N_(y,a)^w = e^(M_a)",
		`\sum_{y=1}^n \frac{a}{b}`: "∑_(y=1)^n (a)/(b)",
	} {
		maths, err := ParseMaths(tex)
		if err != nil {
			t.Fatal(err)
		}
		if got := (Text{{Maths: maths}}).Printed(false); got != want {
			t.Errorf("%s\n got %q\nwant %q", tex, got, want)
		}
	}
}
