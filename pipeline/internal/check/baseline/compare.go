package baseline

import (
	"cmp"
	"fmt"
	"slices"

	"agulhas/pipeline/internal/provenance"
)

// Verdict is how something compares.
type Verdict string

// The verdicts. Only a claim is Flipped or Fragile.
const (
	Flipped  Verdict = "flipped"
	Changed  Verdict = "changed"
	Missing  Verdict = "missing"
	New      Verdict = "new"
	Restyled Verdict = "restyled"
	Fragile  Verdict = "fragile"
	Noise    Verdict = "within simulation noise"
	Same     Verdict = "same"
)

// Verdicts lists them from the gravest.
var Verdicts = []Verdict{Flipped, Changed, Missing, New, Restyled, Fragile, Noise, Same}

// Passes says whether the verdict lets a check pass.
func (v Verdict) Passes() bool { return v == Same || v == Noise || v == Fragile }

// graverFirst orders items by their verdicts.
func graverFirst(a, b *Item) int {
	return slices.Index(Verdicts, a.Verdict) - slices.Index(Verdicts, b.Verdict)
}

// Report is a comparison of a run with its baseline. Its lists are ordered by their verdicts, the gravest first.
type Report struct {
	Old, Now *Snapshot
	comparison
	// Claims and Values have an item for each passage that has any.
	Claims, Values []*Item
	// Posteriors are the quantities whose new draws are not of the old posterior.
	Posteriors []*Item
	// Added are the passages with a live value that the baseline lacks.
	// Dropped are the baseline's passages with a claim that is gone.
	Added, Dropped []*Passage
	Edits          []Edit
	Causes         []Cause

	// Tests were made against simulation error, and each had to pass Threshold standard errors.
	Tests     int
	Threshold float64
	// Replicates measured the rest of the noise, of which ScatterThreshold errors were allowed.
	Replicates       int
	ScatterThreshold float64

	noise   noise
	renames renames
}

// comparison is two runs' numbers side by side.
type comparison struct {
	Figures, Images, Tables, Fits []*Item

	values, combinations *Item
	revisions            []*revision
}

// Item is a figure, an image, a table, a fit or a passage.
type Item struct {
	ID string
	// Title is what a reader of the documents calls it, if it is in this run and has a number.
	Title   string
	Caption string
	Verdict Verdict
	// Differences holds each series' largest, the most telling first.
	Differences []Difference
	// Notes tell of changes in shape or style.
	Notes []string
	// Causes are those of the report's that its changes rest on.
	Causes []Cause

	// Old and Now are a figure. Rearranged means that its panels are not all where they were.
	Old, Now   *Figure
	Rearranged bool
	// Beyond tells of the panels that have gained points beyond their axes. It does not bear on the verdict.
	Beyond []string
	Image  *Image
	// Is is a passage, and Was the old one of a claim.
	Was, Is []Piece
	// Quotes are a passage's that moved, and Cells a table's.
	Quotes []MovedQuote
	Cells  []MovedCell

	inOld, inNow       bool
	reshaped, restyled bool
	series             []*series
	panels             []alike
	uses               provenance.Uses // of what was reshaped
}

// MovedQuote is a live value or a claim that reads otherwise than it did.
type MovedQuote struct {
	Document string
	Index    int // among the document's quotes
	Was      string
}

// MovedCell is a cell of a generated table that has changed, by its place in the present table.
type MovedCell struct {
	Row, Column int
	Was         string
}

// itemOf starts an item under its present heading, or else its old one.
func itemOf[T headed](p pair[T]) *Item {
	item := &Item{inOld: p.oldAt >= 0, inNow: p.nowAt >= 0}
	h := side(!item.inNow, p.old, p.now).heading()
	item.ID, item.Title, item.Caption = h.ID, h.title, cmp.Or(h.printed, h.Caption)
	if p.inBoth() && p.old.heading().ID != h.ID {
		item.Notes = []string{"it was " + p.old.heading().ID}
	}
	return item
}

// reshape notes that something came or went, which is a change whatever the noise.
func (item *Item) reshape(format string, args ...any) {
	item.reshaped = true
	item.Notes = append(item.Notes, fmt.Sprintf(format, args...))
}

func (item *Item) reshapeSeries(s *series, how string) {
	item.reshape("panel %s, %s: %s", s.panel, s.name, how)
	item.uses = item.uses.With(s.uses)
}

// restyle notes differences that are only of labels, axes or marks.
func (item *Item) restyle(notes ...string) {
	item.restyled = item.restyled || len(notes) > 0
	item.Notes = append(item.Notes, notes...)
}

// Options says how a run is compared.
type Options struct {
	// NewDraws means that the posteriors were sampled again.
	NewDraws  bool
	Replicate Replicator
}

// Compare holds a run, which must be fresh from Take, against a baseline.
func Compare(old, now *Snapshot, o Options) (*Report, error) {
	p := &pairing{old: old, now: now, renames: findRenames(old.Settings, now.Settings)}
	p.noise = findNoise(old, now, p.revisions(), o.NewDraws)
	c, err := p.compare()
	if err != nil {
		return nil, err
	}
	r := &Report{Old: old, Now: now, comparison: *c, noise: p.noise, renames: p.renames}
	r.each(func(_ address, _ *series, g *gap) {
		if g.tested {
			r.Tests++
		}
	})
	r.Threshold = threshold(r.Tests)
	r.judgeAll()
	if r.noise.redrawn != nil || r.inDoubt() {
		err = r.replicate(o.Replicate)
	}
	for _, item := range r.Figures {
		item.noteBeyond()
	}
	return r, err
}

// pairing sets an old run beside a new one.
type pairing struct {
	old, now *Snapshot
	renames  renames
	noise    noise
	// replicate means that old is a replicate of now, whose numbers are wanted and need no tests.
	replicate bool
}

func (p *pairing) compare() (c *comparison, err error) {
	c = &comparison{Fits: p.fits(), values: p.values(), combinations: p.combinations(), revisions: p.revisions()}
	if p.old.Format > 1 {
		c.Images, c.Tables = p.images(), p.tables()
	}
	c.Figures, err = p.figures()
	return c, err
}

// List is the items of one kind.
type List struct {
	Kind, Title string
	Items       []*Item
}

// Lists gives the kinds of item, with what a co-author needs first.
func (r *Report) Lists() []List {
	return []List{
		{"claim", "Claims", r.Claims}, {"text", "Sentences with numbers", r.Values}, {"table", "Tables", r.Tables},
		{"figure", "Figures", r.Figures}, {"image", "Images", r.Images}, {"fit", "Fits", r.Fits},
		{"posterior", "Posteriors", r.Posteriors},
	}
}

// Passed says whether everything is the same, or differs only by noise.
func (r *Report) Passed() bool {
	return !slices.ContainsFunc(r.Lists(), func(l List) bool {
		return slices.ContainsFunc(l.Items, func(i *Item) bool { return !i.Verdict.Passes() })
	})
}
