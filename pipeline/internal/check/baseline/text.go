package baseline

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// shown writes x to four figures, or as many as tell it from other.
func shown(x, other float64) string {
	digits := 4
	for digits < 9 && strconv.FormatFloat(x, 'g', digits, 64) == strconv.FormatFloat(other, 'g', digits, 64) {
		digits++
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}

// Was is the old value as text.
func (d Difference) Was() string { return shown(d.Old, d.New) }

// Is is the new value as text.
func (d Difference) Is() string { return shown(d.New, d.Old) }

func (d Difference) String() string {
	where := slices.DeleteFunc([]string{d.Series, d.Where, d.What}, func(s string) bool { return s == "" })
	if d.Panel != "" {
		where[0] = "panel " + d.Panel + ", " + where[0]
	}
	text := fmt.Sprintf("%s: was %s, now %s; %s", strings.Join(where, ", "), d.Was(), d.Is(), d.Judgement)
	if d.Others > 0 {
		text += fmt.Sprintf("; %d more of its numbers changed", d.Others)
	}
	return text
}

// Basis says what was compared with what, and how strictly.
func (r *Report) Basis() string {
	run := func(s *Snapshot) string { return fmt.Sprintf("seed %d and %d simulations", s.Seed, s.Simulations) }
	text := "Both runs have " + run(r.Now) + ", so any difference beyond rounding is a change."
	if r.Reseeded {
		text = fmt.Sprintf("The baseline has %s, and this run %s. Data and fits are held exactly. A simulated number has changed if it moved by more than %.1f standard errors, which allows for %d comparisons.",
			run(r.Old), run(r.Now), r.Threshold, r.Tests)
	}
	if r.Old.Version != r.Now.Version {
		text += fmt.Sprintf(" The baseline was stored by agulhas %s, and this is %s.", r.Old.Version, r.Now.Version)
	}
	return text
}

// Summary counts the verdicts.
func (r *Report) Summary() string {
	count := func(items []*Item) string {
		var parts []string
		for _, v := range Verdicts {
			if n := len(slices.DeleteFunc(slices.Clone(items), func(i *Item) bool { return i.Verdict != v })); n > 0 {
				parts = append(parts, fmt.Sprintf("%d %s", n, v))
			}
		}
		if parts == nil {
			return "none"
		}
		return strings.Join(parts, ", ")
	}
	return fmt.Sprintf("Figures: %s. Fits: %s.", count(r.Figures), count(r.Fits))
}

// Unexplained says that the item changed though none of its inputs did.
func (item *Item) Unexplained() bool {
	return item.Verdict == Changed && len(item.Causes) == 0 && !item.reshaped
}

// WriteText writes the report for a terminal. The page has what it cuts short.
func (r *Report) WriteText(w io.Writer) error {
	var b strings.Builder
	list := func(lines []string, most int) {
		for i, line := range lines {
			if i == most && len(lines) > most+1 {
				fmt.Fprintf(&b, "    and %d more\n", len(lines)-most)
				break
			}
			fmt.Fprintf(&b, "    %s\n", line)
		}
	}
	texts := func(prefix string, causes []Cause) (lines []string) {
		for _, c := range causes {
			lines = append(lines, prefix+c.Text)
		}
		return lines
	}
	fmt.Fprintf(&b, "%s\n\n", r.Basis())
	for k, items := range [][]*Item{r.Figures, r.Fits} {
		for _, item := range items {
			fmt.Fprintf(&b, "%s %s: %s\n", []string{"figure", "fit"}[k], item.ID, item.Verdict)
			var lines []string
			for _, d := range item.Differences {
				lines = append(lines, d.String())
			}
			list(append(lines, item.Notes...), 4)
			list(texts("rests on ", item.Causes), 2)
			if item.Unexplained() {
				b.WriteString("    none of its tables, settings or parameters differs: look to its declaration, or the program's version\n")
			}
		}
	}
	if len(r.Causes) > 0 {
		b.WriteString("\nWhat differs from the baseline's study:\n")
		list(texts("", r.Causes), 30)
		b.WriteString("Numbers in the documents' text and tables are not compared, and may have changed with these.\n")
	}
	fmt.Fprintf(&b, "\n%s\n", r.Summary())
	_, err := io.WriteString(w, b.String())
	return err
}
