package baseline

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// The terminal's lists are cut short at these lengths.
const (
	mostGaps       = 10
	mostCauses     = 30
	mostItemLines  = 4
	mostItemCauses = 2
)

// shown writes x to four figures, or as many as tell it from other.
func shown(x, other float64) string {
	const storedDigits = 9
	digits := 4
	for digits < storedDigits && toDigits(x, digits) == toDigits(other, digits) {
		digits++
	}
	// Reading it back keeps 12340 from being written as 1.234e+04.
	rounded, _ := strconv.ParseFloat(toDigits(x, digits), 64)
	return strconv.FormatFloat(rounded, 'g', -1, 64)
}

func toDigits(x float64, digits int) string { return strconv.FormatFloat(x, 'g', digits, 64) }

// line words a difference of a kind of item.
func (d Difference) line(kind string) string {
	where := nonEmpty([]string{d.Series, d.Where, d.What})
	switch kind {
	case "table":
		where = []string{fmt.Sprintf("row %q, column %q", d.Series, d.Panel)}
	case "figure":
		where[0] = "panel " + d.Panel + ", " + where[0]
	}
	text := fmt.Sprintf("%s: was %s, now %s; %s", strings.Join(where, ", "), d.Was, d.Is, d.Judgement)
	if d.Others > 0 {
		text += fmt.Sprintf("; %d more of its numbers changed", d.Others)
	}
	return text
}

// Basis says what was compared with what, and how strictly.
func (r *Report) Basis() string {
	run := func(s *Snapshot) string { return fmt.Sprintf("seed %d and %d simulations", s.Seed, s.Simulations) }
	n := r.noise
	text := "Both runs have " + run(r.Now)
	if n.reseeded {
		text = fmt.Sprintf("The baseline has %s, and this run %s", run(r.Old), run(r.Now))
	}
	switch {
	case n.redrawn != nil:
		text += ". Some posteriors were sampled again. What rests on them has changed if it moved by more than "
		text += fmt.Sprintf("%.1f Monte Carlo errors, as measured on %d resamples.", r.ScatterThreshold, r.Replicates)
	case n.reordered != nil:
		text += ". Some draws are in another order, which acts as a new seed. Data and fits are held exactly."
	case n.reseeded:
		text += ". Data and fits are held exactly."
	default:
		text += ", so any difference beyond rounding is a change."
	}
	if n.reseeded || n.reordered != nil || n.redrawn != nil {
		text += fmt.Sprintf(" A simulated number must have moved by more than %.1f standard errors", r.Threshold)
		text += fmt.Sprintf(", which allows for %d comparisons.", r.Tests)
	}
	if n.redrawn == nil && r.Replicates > 0 {
		what := "in paired differences"
		if n.tunes != nil {
			what = "that tuning adds"
		}
		text += fmt.Sprintf(" The noise %s was measured on %d reruns.", what, r.Replicates)
	}
	if r.Old.Version != r.Now.Version {
		text += fmt.Sprintf(" The baseline was stored by agulhas %s, and this is %s.", r.Old.Version, r.Now.Version)
	}
	return text
}

// Gaps says what could not be compared.
func (r *Report) Gaps() (lines []string) {
	if r.Old.Format == 1 {
		return []string{"The baseline is of format 1, which lacks the documents’ claims, numbers, tables and images, " +
			"so those are not compared. agulhas accept stores them."}
	}
	for _, p := range r.Added {
		lines = append(lines, p.Place+" has a live value that the baseline lacks, which is not compared: "+p.Text)
	}
	for _, p := range r.Dropped {
		lines = append(lines, p.Place+" had a claim that is no longer made: "+p.Text)
	}
	return lines
}

// Counts gives how many items have each verdict.
func (l List) Counts() string {
	counts := map[Verdict]int{}
	for _, item := range l.Items {
		counts[item.Verdict]++
	}
	var parts []string
	for _, v := range Verdicts {
		if n := counts[v]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, v))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

// Unexplained says that the item changed though none of its inputs did.
func (item *Item) Unexplained() bool {
	return len(item.Causes) == 0 && !item.reshaped && (item.Verdict == Changed || item.Verdict == Flipped)
}

// nothing stands for a passage that has no words.
const nothing = "(nothing)"

// Sentence writes a passage, with each changed value as [old → new].
func Sentence(pieces []Piece) string {
	var b strings.Builder
	for _, p := range pieces {
		if p.Old != "" {
			fmt.Fprintf(&b, "[%s → %s]", p.Old, p.Text)
		} else {
			b.WriteString(p.Text)
		}
	}
	return cmp.Or(b.String(), nothing)
}

// WriteText writes the report for a terminal. The page has what it cuts short.
func (r *Report) WriteText(w io.Writer) error {
	var b strings.Builder
	b.WriteString(r.Basis() + "\n\n")
	var ofText, ofResults []string
	for _, l := range r.Lists() {
		for _, item := range l.Items {
			// Passages are many, so those that have not changed are only counted.
			isPassage := item.Is != nil || l.Kind == "claim"
			if !isPassage || item.Verdict != Same && item.Verdict != Noise {
				item.write(&b, l.Kind)
			}
		}
		counts := l.Title + ": " + l.Counts() + "."
		if l.Kind == "figure" || l.Kind == "fit" {
			ofResults = append(ofResults, counts)
		} else if len(l.Items) > 0 {
			ofText = append(ofText, counts)
		}
	}
	if r.Edits != nil {
		b.WriteString("\nWhere a claim has other words, or live values have changed places:\n")
	}
	for _, e := range r.Edits {
		fmt.Fprintf(&b, "    %s\n        was: %s\n        now: %s\n", e.Place, e.Was, e.Is)
	}
	if gaps := r.Gaps(); gaps != nil {
		b.WriteString("\nWhat is not compared:\n")
		writeList(&b, gaps, mostGaps)
	}
	writeCauses(&b, "What differs from the baseline's study:", r.Causes, false)
	writeCauses(&b, "What was tuned or fitted to another value:", r.Causes, true)
	if ofText != nil {
		b.WriteString("\n" + strings.Join(ofText, " "))
	}
	b.WriteString("\n" + strings.Join(ofResults, " ") + "\n")
	_, err := io.WriteString(w, b.String())
	return err
}

func (item *Item) write(b *strings.Builder, kind string) {
	fmt.Fprintf(b, "%s %s: %s\n", kind, item.ID, item.Verdict)
	if item.Was != nil {
		fmt.Fprintf(b, "    was: %s\n    now: %s\n", Sentence(item.Was), Sentence(item.Is))
	} else if item.Is != nil {
		fmt.Fprintf(b, "    %s\n", Sentence(item.Is))
	}
	var lines []string
	for _, d := range item.Differences {
		lines = append(lines, d.line(kind))
	}
	writeList(b, item.Beyond, mostItemLines)
	writeList(b, item.Notes, mostItemLines)
	writeList(b, lines, mostItemLines)
	if len(item.Causes) > 0 {
		fmt.Fprintf(b, "    rests on %s\n", subjects(item.Causes))
	}
	if item.Unexplained() {
		b.WriteString("    no estimate, setting or parameter explains it: ")
		b.WriteString("look to its declaration, a file that it prints, or the program's version\n")
	}
}

// writeList indents the first so many lines and counts the rest, unless that is only one.
func writeList(b *strings.Builder, lines []string, most int) {
	for i, line := range lines {
		if i == most && len(lines) > most+1 {
			fmt.Fprintf(b, "    and %d more\n", len(lines)-most)
			return
		}
		fmt.Fprintf(b, "    %s\n", line)
	}
}

// writeCauses lists, under a heading, either the derived causes or the others.
func writeCauses(b *strings.Builder, heading string, causes []Cause, derived bool) {
	var lines []string
	for _, c := range causes {
		if c.Derived == derived {
			lines = append(lines, c.Text())
		}
	}
	if lines != nil {
		b.WriteString("\n" + heading + "\n")
		writeList(b, lines, mostCauses)
	}
}

// subjects names the first few causes, and counts the rest. How each differs is left to the report's own list.
func subjects(causes []Cause) string {
	var names []string
	for i, c := range causes {
		if i == mostItemCauses && len(causes) > mostItemCauses+1 {
			names = append(names, fmt.Sprintf("and %d more", len(causes)-i))
			break
		}
		names = append(names, c.Subject())
	}
	return strings.Join(names, "; ")
}
