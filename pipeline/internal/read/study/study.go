// Package study is study.toml: its types, and the checks that need no table.
package study

import (
	"agulhas/internal/tomlfile"
	"agulhas/pipeline/internal/read/tablefile"
	"agulhas/pipeline/internal/sardine/fishery"
	"agulhas/pipeline/internal/sardine/movement"
	"agulhas/pipeline/internal/sardine/stock"
	"agulhas/pipeline/internal/schema/model"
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
	Bibliography string       `toml:"bibliography"`
	Style        string       `toml:"style"`

	Data       []*Data      `toml:"data"`
	Fits       []*Fit       `toml:"fit"`
	Population *Population  `toml:"population"`
	Harvests   []*Harvest   `toml:"harvest"`
	Scenarios  []*Scenario  `toml:"scenario"`
	Risk       *Risk        `toml:"risk"`
	Hindcasts  []*Hindcast  `toml:"hindcast"`
	Published  []*Published `toml:"published"`

	// Settings is every value of the file, after --set and like.
	Settings []tomlfile.Setting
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
	Files []string `toml:"file"`
	// QuantityFiles gives the files of each quantity, where each has its own.
	QuantityFiles map[string][]string `toml:"files"`
	Synthetic     bool                `toml:"synthetic"`

	// Projections means that a scenario names this as its table.
	Projections bool
}

// Fit is a model and the data that it is fitted to, or its parameters given.
type Fit struct {
	tomlfile.Entry
	model.Options
	ModelName string             `toml:"model,required"`
	Label     string             `toml:"label"`
	DataIDs   []string           `toml:"data"`
	Years     Years              `toml:"years"`
	Given     map[string]float64 `toml:"given"`
	Multiply  map[string]float64 `toml:"multiply"`

	Model *model.Model
	Data  []*Data
	// Published holds the coefficients that the study lists for this fit, by name.
	Published   map[string]float64
	PublishedID string
}

// Years is a first and a last year, or empty.
type Years []int

// Population is the biology of every scenario that runs the population.
type Population struct {
	tomlfile.Places
	stock.Biology
}

// Harvest is a named harvest rule.
type Harvest struct {
	tomlfile.Entry
	fishery.Harvest
}

// Scenario is one future: simulated here, mixed from others, or read from a table.
type Scenario struct {
	tomlfile.Entry
	movement.Options
	Like    string   `toml:"like"`
	Label   string   `toml:"label"`
	DataIDs []string `toml:"data"`
	From    *int     `toml:"from"`
	Until   int      `toml:"until"`

	Movement   string `toml:"movement"`
	FitID      string `toml:"fit"`
	RecruitIDs *struct {
		West  string `toml:"west,required"`
		South string `toml:"south,required"`
	} `toml:"recruits"`
	HarvestID  string             `toml:"harvest"`
	SplitID    string             `toml:"split"`
	SplitN     float64            `toml:"split_n"`
	SplitError fishery.ShareError `toml:"split_error"`

	Weights map[string]float64 `toml:"mix"`
	TableID string             `toml:"table"`

	Data                        []*Data
	Hypothesis                  *movement.Hypothesis
	Fit, Split                  *Fit
	RecruitsWest, RecruitsSouth *Fit
	Harvest                     *Harvest
	Parts                       []Part
	Depth                       int // of mixtures within mixtures; 0 for any other scenario
	Table                       *Data
}

// Part is a scenario and its weight in a mixture. The weights add up to 1.
type Part struct {
	Scenario *Scenario
	Weight   float64
}

// Risk sets the biomass that risk is measured against.
type Risk struct {
	tomlfile.Places
	ReferenceYears Years `toml:"reference_years,required"`
}

// Hindcast scores some scenarios' hypotheses on one history.
type Hindcast struct {
	tomlfile.Entry
	DataIDs     []string `toml:"data,required"`
	Years       Years    `toml:"years,required"`
	ScenarioIDs []string `toml:"scenarios,required"`

	Data      []*Data
	Scenarios []*Scenario
}

// Name is the scenario's label, or else its id.
func (s *Scenario) Name() string { return nameOf(s.Label, s.ID) }

// Name is the fit's label, or else its id.
func (f *Fit) Name() string { return nameOf(f.Label, f.ID) }

func nameOf(label, id string) string {
	if label != "" {
		return label
	}
	return id
}

// SettingTexts gives every setting by its key, for the record.
func (s *Study) SettingTexts() map[string]string {
	texts := map[string]string{}
	for _, setting := range s.Settings {
		texts[setting.Key] = setting.Text
	}
	return texts
}
