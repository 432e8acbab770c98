package baseline

import (
	"fmt"
	"slices"
	"testing"

	"agulhas/pipeline/internal/render/live"
)

// simulated is a number with its simulation error, printed to 2 decimals.
func simulated(x, standardError float64) *Datum {
	return &Datum{Text: fmt.Sprintf("%.2f", x), Numbers: Row{x}, Errors: Row{standardError}}
}

func plainNumber(x float64) *Datum { return &Datum{Text: fmt.Sprintf("%.2f", x), Numbers: Row{x}} }

// quoting is a run whose one sentence shows a value v. With an outcome it is a claim.
func quoting(seed int64, v *Datum, outcome string) *Snapshot {
	shown := v.Text
	if outcome != "" {
		shown = outcome
	}
	s := snapshot(seed)
	s.Values = []*Value{{Name: "v", Datum: *v}}
	quote := Quote{Key: "v", Reads: []string{"v"}, Outcome: outcome, From: 6, To: 6 + len(shown)}
	s.Passages = []*Passage{{Document: "p", Place: "p.md:3", Text: "It is " + shown + ".", Quotes: []Quote{quote}}}
	return s
}

// The larger error counts for both runs, so the threshold is 2.807 × √2 × 0.1 = 0.397.
func TestALiveValueIsTestedByItsStandardError(t *testing.T) {
	for x, want := range map[float64]Verdict{1.001: Same, 1.39: Noise, 0.61: Noise, 1.4: Changed, 0.6: Changed} {
		r := compared(t, quoting(1, simulated(1, 0.1), ""), quoting(2, simulated(x, 0), ""))
		judged(t, r, r.Values, want)
		r = compared(t, quoting(1, simulated(1, 0), ""), quoting(2, simulated(x, 0.1), ""))
		judged(t, r, r.Values, want)
	}
	// With a quarter of the simulations the old error is 0.2, and 1/√(0.04 + 0.01) = 4.47.
	old := quoting(1, simulated(1, 0.2), "")
	old.Simulations = 250
	says(t, compared(t, old, quoting(1, simulated(2, 0.05), "")),
		"text p.md:3: changed\n    It is [1.00 → 2.00].\n    v: was 1, now 2; exceeds simulation error (4.5 standard errors)\n")
}

func TestAValueWithNoErrorIsExactUnlessItIsRough(t *testing.T) {
	rough := func(d *Datum, by live.Rough) *Datum {
		d.Rough = by
		return d
	}
	for _, c := range []struct {
		old, now *Datum
		want     Verdict
	}{
		{plainNumber(1), plainNumber(1.01), Changed},
		{simulated(0, 0), simulated(1, 0), Changed},
		{plainNumber(1), rough(plainNumber(2), live.BySeed), Noise},
		{plainNumber(1), rough(plainNumber(2), live.ByDraws), Changed},
		{&Datum{Text: "west"}, &Datum{Text: "south"}, Changed},
		{rough(&Datum{Text: "west"}, live.BySeed), &Datum{Text: "south"}, Noise},
		{&Datum{Text: "none"}, simulated(1, 0.1), Noise},
	} {
		r := compared(t, quoting(1, c.old, ""), quoting(2, c.now, ""))
		judged(t, r, r.Values, c.want)
	}
}

func TestAClaimFlipsOnlyIfItsNumbersChange(t *testing.T) {
	old := quoting(1, simulated(0.9, 0.1), "below")
	r := compared(t, old, quoting(2, simulated(1.1, 0.1), "above"))
	judged(t, r, r.Claims, Fragile)
	r = compared(t, old, quoting(2, simulated(0.1, 0.1), "below"))
	judged(t, r, r.Claims, Same)
	saysNot(t, r, "p.md:3", "Sentences")
	r = compared(t, old, quoting(2, simulated(2, 0.1), "above"))
	judged(t, r, r.Claims, Flipped)
	says(t, r, "claim p.md:3: flipped\n    was: It is below.\n    now: It is above.\n", "\nClaims: 1 flipped.\n")
	if want := []MovedQuote{{Document: "p", Was: "below"}}; !slices.Equal(r.Claims[0].Quotes, want) {
		t.Errorf("the moved quotes are %v", r.Claims[0].Quotes)
	}
}

func TestQuotesThatComeAndGoAreListedAndPass(t *testing.T) {
	claim, value := quoting(1, plainNumber(1), "so"), quoting(1, plainNumber(1), "")
	says(t, compared(t, claim, snapshot(1)), "p.md:3 had a claim that is no longer made: It is so.")
	saysNot(t, compared(t, value, snapshot(1)), "p.md:3")
	r := compared(t, snapshot(1), value)
	says(t, r, "p.md:3 has a live value that the baseline lacks, which is not compared: It is 1.00.")
	if !r.Passed() {
		t.Error(written(r))
	}

	twice := quoting(1, plainNumber(2), "")
	twice.Passages = append(twice.Passages, quoting(1, plainNumber(2), "").Passages...)
	says(t, compared(t, value, twice), "Sentences with numbers: 2 changed.")
	twice = quoting(1, plainNumber(1), "so")
	twice.Passages = append(twice.Passages, claim.Passages...)
	saysNot(t, compared(t, twice, claim), "no longer made")
}

// printing is a run with one generated table.
func printing(seed int64, header []string, rows ...[]*Datum) *Snapshot {
	s := snapshot(seed)
	s.Printed = []*Printed{{Heading: Heading{ID: "t"}, Header: header, Rows: rows}}
	return s
}

func row(name string, cells ...*Datum) []*Datum { return append([]*Datum{{Text: name}}, cells...) }

func TestACellIsTestedAndPlaced(t *testing.T) {
	risks := func(seed int64, b float64) *Snapshot {
		return printing(seed, []string{"Scenario", "Risk"},
			row("C", plainNumber(0)), row("A", plainNumber(1)), row("B", simulated(b, 0.01)))
	}
	r := compared(t, risks(1, 0.2), risks(1, 0.201)) // which is printed as it was
	judged(t, r, r.Tables, Same)
	r = compared(t, risks(1, 0.2), risks(2, 0.23))
	judged(t, r, r.Tables, Noise)
	r = compared(t, risks(1, 0.2), risks(2, 0.3))
	says(t, r, `row "B", column "Risk": was 0.20, now 0.30; exceeds simulation error (7.1 standard errors)`+"\n")
	if want := []MovedCell{{Row: 2, Column: 1, Was: "0.20"}}; !slices.Equal(r.Tables[0].Cells, want) {
		t.Errorf("the moved cells are %v", r.Tables[0].Cells)
	}
}

func TestRowsAndColumnsComeGoAndAreRenamed(t *testing.T) {
	one, two, remark := plainNumber(1), plainNumber(2), &Datum{Text: "at a bound"}
	header := []string{"Fit", "X"}
	plain := printing(1, header, row("A", one), row("2001", two))
	wider := printing(1, []string{"Fit", "X", "Y"}, row("A", one, one), row("2001", two, two))
	remarked := printing(1, []string{"Fit", "X", ""}, row("A", one, remark), row("2001", two, new(Datum)))
	for _, c := range []struct {
		old, now *Snapshot
		want     Verdict
		says     string
	}{
		{plain, printing(1, header, row("2001", two), row("A", one)), Same, ""},
		{plain, printing(1, header, row("B", one), row("2001", two)), Restyled, `a row was "A", now "B"`},
		{plain, printing(1, header, row("B", two), row("2001", two)), Changed, `row "B", column "X": was 1.00, now 2.00`},
		{plain, printing(1, header, row("A", one), row("2002", two)), Changed, "gains the row 2002\n    it loses the row 2001"},
		{plain, printing(1, []string{"Fit", "Z"}, row("A", one), row("2001", two)), Restyled, `a column was "X", now "Z"`},
		{plain, wider, Changed, "it gains the column Y"},
		{wider, plain, Changed, "it loses the column Y"},
		{plain, remarked, Changed, `row "A", column "remark on X": was empty, now at a bound`},
		{remarked, plain, Changed, `row "A", column "remark on X": was at a bound, now empty`},
	} {
		r := compared(t, c.old, c.now)
		judged(t, r, r.Tables, c.want)
		says(t, r, c.says)
	}
}

func TestRowsAreNamedByTheirLeadingWords(t *testing.T) {
	one := plainNumber(1)
	grouped := Printed{Header: make([]string, 3), Rows: [][]*Datum{
		row("A", &Datum{Text: "a"}, one), row("", &Datum{Text: "b"}, one),
	}}
	bare := Printed{Header: make([]string, 1), Rows: [][]*Datum{{one}, {one}}}
	got := append(grouped.rowNames(), bare.rowNames()...)
	if !slices.Equal(got, []string{"A, a", "A, b", "row 1", "row 2"}) {
		t.Errorf("%q", got)
	}
}

// A text that changes counts as much as a number that doubles.
func TestTheCellsThatChangedMostComeFirst(t *testing.T) {
	one := plainNumber(1)
	header := []string{"X", "Y", "Remark"}
	old := printing(1, header, []*Datum{one, one, {Text: "low"}})
	r := compared(t, old, printing(1, header, []*Datum{plainNumber(1.9), plainNumber(2.1), {Text: "high"}}))
	var got []string
	for _, d := range r.Tables[0].Differences {
		got = append(got, d.Was+" to "+d.Is)
	}
	if !slices.Equal(got, []string{"1.00 to 2.10", "low to high", "1.00 to 1.90"}) || len(r.Tables[0].Cells) != 3 {
		t.Errorf("%q, in the cells %v", got, r.Tables[0].Cells)
	}
}
