package pipeline

import (
	"reflect"
	"regexp"
	"strings"
	"testing"

	"agulhas/internal/fault"
	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/study"
)

func TestTheManualsLiveValues(t *testing.T) {
	t.Parallel()
	p, err := Build(t.Context(), StudyOptions{}, Project, new(log))
	testkit.Must(t, err)
	found := p.projected.Builder
	examples := regexp.MustCompile("(?m)^\\| `(\\{\\{.*\\}\\})` \\| ([^|]*) \\|").FindAllStringSubmatch(text(t, testkit.Root, "docs/live-values.md"), -1)
	if len(examples) < 16 {
		t.Fatalf("only %d examples", len(examples))
	}
	for _, example := range examples {
		got, err := found.Names.Expand(fault.Excerpt{Text: strings.ReplaceAll(example[1], `\|`, "|")})
		if err != nil || got.Text != example[2] {
			t.Errorf("%s gives %q, %v; the manual has %q", example[1], got.Text, err, example[2])
		}
	}
}

func TestTheManualHasEveryKeyOfAStudy(t *testing.T) {
	t.Parallel()
	manual := text(t, testkit.Root, "docs/study.md") + text(t, testkit.Root, "docs/published.md") + text(t, testkit.Root, "docs/formulas.md") +
		text(t, testkit.Root, "docs/hypotheses.md")
	var walk func(reflect.Type)
	walk = func(of reflect.Type) {
		for of.Kind() == reflect.Pointer || of.Kind() == reflect.Slice {
			of = of.Elem()
		}
		if of.Kind() != reflect.Struct {
			return
		}
		for _, f := range reflect.VisibleFields(of) {
			if key, _, _ := strings.Cut(f.Tag.Get("toml"), ","); key != "" {
				if !regexp.MustCompile("(?m)(^|[`[])" + key + "( =|[`.\\]])").MatchString(manual) {
					t.Errorf("the manual lacks %s", key)
				}
				walk(f.Type)
			}
		}
	}
	walk(reflect.TypeFor[study.Study]())
}
