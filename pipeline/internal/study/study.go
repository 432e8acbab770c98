// Package study is study.toml: its types, and the checks that need no table.
//
// A study is read in two steps. Decoding fills the fields that have a toml tag. A checker then fills the others,
// chiefly by linking each id to the section that it names, and gathers the faults so that they are reported together.
package study

import (
	"cmp"
	"slices"
	"strings"

	"agulhas/internal/tablefile"
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/schema/quantity"
)

// Format is the version of study.toml that this program reads.
const Format = 1

// Limits on what a study may ask for, far above real use.
const (
	LeastSimulations = 100
	MostSimulations  = 1_000_000
	MostYears        = 1000
	// MostSimulatedYears bounds simulations × years, summed over scenarios.
	MostSimulatedYears = 2_000_000_000
	deepestMixture     = 5
	mostAges           = 30
	mostEntries        = 1000
	latestYear         = 9999
	mostMortality      = 10 // per year
	mostSurveySD       = 5
	mostNudge          = 0.1
)

// Study is a study file whose ids all resolve.
type Study struct {
	tomlfile.Places
	Format       int          `toml:"format,required"`
	Title        string       `toml:"title"`
	Subtitle     string       `toml:"subtitle"`
	Date         string       `toml:"date"`
	Seed         int64        `toml:"seed"`
	Simulations  *int         `toml:"simulations"`
	Coefficients Coefficients `toml:"coefficients"`
	Documents    []string     `toml:"documents"`
	Bibliography []string     `toml:"bibliography"`
	Style        string       `toml:"style"`
	// Symbols gives some names their TeX.
	Symbols map[quantity.Name]string `toml:"symbols"`

	Data             []*Data            `toml:"data"`
	QuantitySections []*QuantitySection `toml:"quantity"`
	Fits             []*Fit             `toml:"fit"`
	Models           []*Model           `toml:"model"`
	Population       *Population        `toml:"population"`
	Harvests         []*Harvest         `toml:"harvest"`
	ScenarioSections []*ScenarioSection `toml:"scenario"`
	Tunes            []*Tune            `toml:"tune"`
	Grids            []*Grid            `toml:"grid"`
	Risk             *Risk              `toml:"risk"`
	Hindcasts        []*Hindcast        `toml:"hindcast"`
	Published        []*Published       `toml:"published"`

	// VariedFits are those that only the scenarios of grids use.
	VariedFits []*Fit
	// Scenarios is what each of ScenarioSections means, and then the scenarios of each grid.
	Scenarios []*Scenario
	// Quantities is every quantity that the study knows.
	Quantities quantity.Schema
	Mentions   []Mention
	// Measures are those of risk, of which a scenario has any that its quantities allow.
	Measures []quantity.Measure
	// Settings is every value of the file, after --set and like.
	Settings []tomlfile.Setting

	// written is the file after its overrides, and inherited is its scenarios after like.
	written, inherited *tomlfile.Node
	// overridden lists the keys that overrides have set.
	overridden []tomlfile.Key
	// variedFits holds VariedFits by their settings, so that scenarios which agree in a fit share it.
	variedFits map[string]*Fit
}

// Coefficients says which parameters the projections use.
type Coefficients string

// The sources of coefficients. The zero value counts as fitted.
const (
	FittedCoefficients    Coefficients = "fitted"
	PublishedCoefficients Coefficients = "published"
)

// Data is a table of estimates, or of another program's projections.
type Data struct {
	tomlfile.Entry
	tablefile.Options
	Label string   `toml:"label"`
	Files []string `toml:"file"`
	// QuantityFiles gives the files of each quantity, where each has its own.
	QuantityFiles map[string][]string `toml:"files"`
	Synthetic     bool                `toml:"synthetic"`

	// Years, if given, are the only ones that are kept.
	Years   Years    `toml:"years"`
	JoinIDs []string `toml:"join"`
	// ByAge names the table's quantities that have ages. They are not among Quantities for that.
	ByAge []string `toml:"by_age"`

	// Joined is the tables that this one is made of, if it has no file.
	Joined []*Data
	// Quantities is all that the study knows.
	Quantities quantity.Schema
	// Projections means that a scenario names this as its table.
	Projections bool
}

// Years is a first and a last year, or empty.
type Years []int

// Risk sets the biomass that risk is measured against.
type Risk struct {
	tomlfile.Places
	ReferenceYears Years `toml:"reference_years,required"`
}

// Hindcast scores how well some scenarios' hypotheses predict a quantity of one history.
type Hindcast struct {
	tomlfile.Entry
	DataIDs     []string      `toml:"data,required"`
	Years       Years         `toml:"years,required"`
	ScenarioIDs []string      `toml:"scenarios,required"`
	Quantity    quantity.Name `toml:"quantity"`

	Data      []*Data
	Scenarios []*Scenario
}

// SettingTexts gives every setting by its key, for the record.
func (s *Study) SettingTexts() map[string]string {
	texts := map[string]string{}
	for _, setting := range s.Settings {
		texts[setting.Key] = setting.Text
	}
	return texts
}

// Title is how a key calls the table.
func (d *Data) Title() string { return titleOf(d.Label, d.ID) }

func titleOf(label, id string) string {
	return cmp.Or(label, quantity.TitleOf(quantity.Name(strings.ReplaceAll(id, "-", " "))))
}

// IsSynthetic says whether the table is marked synthetic, or joins one that is.
func (d *Data) IsSynthetic() bool {
	return d.Synthetic || slices.ContainsFunc(d.Joined, (*Data).IsSynthetic)
}

// AnySynthetic says whether any of the study's tables is marked synthetic.
func (s *Study) AnySynthetic() bool { return slices.ContainsFunc(s.Data, (*Data).IsSynthetic) }

// AllSynthetic says whether every table of estimates is.
func (s *Study) AllSynthetic() bool {
	return !slices.ContainsFunc(s.Data, func(d *Data) bool { return !d.Synthetic && !d.Projections && d.Joined == nil })
}
