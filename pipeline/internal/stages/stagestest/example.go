package stagestest

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"agulhas/inputs"
	"agulhas/internal/testkit"
)

var (
	sectionStart = regexp.MustCompile(`(?m)^\[`)
	word         = regexp.MustCompile(`[\w-]+`)
)

// Example writes the example's tables in a new folder, with a study that has no documents and only
// some sections: those named, such as "scenario.mover", and those that they refer to.
// They give the numbers that they do in the whole example, in a small part of the time.
func Example(t *testing.T, names ...string) string {
	t.Helper()
	dir := t.TempDir()
	testkit.Must(t, os.CopyFS(dir, inputs.Example))
	var order []string
	bodies := map[string]string{}
	for _, section := range sectionStart.Split(testkit.Text(t, dir, "study.toml"), -1)[1:] {
		name, body, _ := strings.Cut(section, "]")
		order = append(order, name)
		bodies[name] = body
	}

	kept := append([]string{"risk"}, names...)
	for i := 0; i < len(kept); i++ {
		if bodies[kept[i]] == "" {
			t.Fatalf("the example has no [%s]", kept[i])
		}
		for _, name := range referredTo(bodies[kept[i]]) {
			if bodies[name] != "" && !slices.Contains(kept, name) {
				kept = append(kept, name)
			}
		}
	}

	study := "format = 1\nseed = 2014\n"
	for _, name := range order {
		if slices.Contains(kept, name) {
			study += "[" + name + "]" + bodies[name]
		}
	}
	testkit.Put(t, dir, "study.toml", study)
	return dir
}

// referredTo lists every section that a word in the body of another could be the id of.
func referredTo(body string) (names []string) {
	for _, id := range word.FindAllString(body, -1) {
		names = append(names, "data."+id, "fit."+id, "model."+id, "harvest."+id, "scenario."+id, "quantity."+id)
	}
	return names
}
