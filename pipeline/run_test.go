package pipeline

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"agulhas/internal/testkit"
	"agulhas/pipeline/internal/output"
)

func tool(t *testing.T, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skipf("skipped: %s is not installed", name)
	}
	out, err := exec.CommandContext(t.Context(), name, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return string(out)
}

// pdfText has single spaces for all white space.
func pdfText(t *testing.T, args ...string) string {
	t.Helper()
	return strings.Join(strings.Fields(tool(t, "pdftotext", append(args, "-")...)), " ")
}

func TestTheExampleMakesEveryOutput(t *testing.T) {
	t.Parallel()
	o, l := options("", Assemble), new(log)
	o.Output, o.FigureFormats = t.TempDir(), figureFormats
	report, err := Run(t.Context(), o, l)
	testkit.Must(t, err)
	if l.warnings != nil {
		t.Errorf("warnings: %q", l.warnings)
	}

	want := []string{"report.pdf"}
	for _, name := range strings.Fields("fits intervals models projections quantities risk tuning grids hindcast published") {
		want = append(want, "results/"+name+".csv")
	}
	for document, tables := range map[string]int{
		"regime-fit": 2, "regime-outlook": 1, "autocorrelated": 3, "density": 2, "catch-split": 1, "sensitivity": 6, "candidates": 3, "report-appendix": 4,
	} {
		for n := range tables {
			want = append(want, fmt.Sprintf("tables/%s-%d.csv", document, n+1))
		}
	}
	figureCounts := map[string]int{"regime-fit": 3, "regime-outlook": 4, "autocorrelated": 4, "density": 3, "catch-split": 2, "sensitivity": 6, "candidates": 3}
	for id, n := range figureCounts {
		want = append(want, "documents/"+id+".pdf")
		for i := range 4 * n {
			want = append(want, fmt.Sprintf("figures/%s-%d.%s", id, i/4+1, []string{"csv", "pdf", "png", "svg"}[i%4]))
		}
	}
	var manifest output.Manifest
	testkit.Must(t, json.Unmarshal([]byte(text(t, o.Output, "manifest.json")), &manifest))
	var got []string
	for _, f := range manifest.Outputs {
		content := text(t, o.Output, f.Name)
		if digest, _ := output.Digest(strings.NewReader(content)); digest != f.SHA256 {
			t.Errorf("the manifest has the wrong digest of %s", f.Name)
		}
		if strings.HasSuffix(f.Name, ".svg") && !strings.Contains(content, "synthetic") {
			t.Errorf("%s does not say that it is synthetic", f.Name)
		}
		got = append(got, f.Name)
	}
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), got); diff != "" {
		t.Error(diff)
	}
	if len(manifest.Inputs) != 15 || manifest.Seed != 2014 || manifest.Simulations != 1000 || manifest.Settings["scenario.movee-ii-omp.regime_years"] != "5, 6, 7" {
		t.Errorf("the manifest has %d inputs, seed %d and %d simulations", len(manifest.Inputs), manifest.Seed, manifest.Simulations)
	}
	if size := len(text(t, report)); size > 3e6 {
		t.Errorf("the report has %d bytes", size)
	}

	tool(t, "qpdf", "--check", report)
	if bad := regexp.MustCompile(`NaN|\bInf\b|\{\{|\}\}|@\w+:`).FindString(pdfText(t, report)); bad != "" {
		t.Errorf("the report holds %q", bad)
	}
	for id := range figureCounts {
		if page := pdfText(t, "-l", "1", filepath.Join(o.Output, "documents", id+".pdf")); !strings.Contains(page, "are synthetic") {
			t.Errorf("the first page of %s does not say that its tables are synthetic", id)
		}
	}
}

func TestSameBytesWhateverTheThreadsZoneOrFolder(t *testing.T) {
	_, noPandoc := exec.LookPath("pandoc")
	defer func(zone *time.Location, threads int) { time.Local = zone; runtime.GOMAXPROCS(threads) }(time.Local, runtime.GOMAXPROCS(0))
	var manifests []string
	for i, dir := range []string{"", filepath.Join(t.TempDir(), "é tude")} {
		if dir != "" {
			testkit.Must(t, Init(dir, false))
		}
		runtime.GOMAXPROCS(1 + 6*i)
		time.Local = time.FixedZone("", 5*3600*i)
		t.Setenv("TZ", []string{"UTC", "Asia/Tokyo"}[i])
		o := options(dir, Assemble)
		o.FigureFormats, o.Word, o.SaveDraws, o.Simulations = figureFormats, noPandoc == nil, true, new(200)
		manifests = append(manifests, text(t, run(t, o), "manifest.json"))
	}
	// The manifest holds every output's digest.
	if diff := cmp.Diff(manifests[0], manifests[1]); diff != "" {
		t.Error(diff)
	}
}

func TestNumbersAndClaimsFollowTheData(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, false)
	before := pdfText(t, filepath.Join(run(t, options(dir, Assemble)), "documents", "density.pdf"))
	// 1 − move has the opposite logit, and so the opposite slope.
	lines := strings.Split(strings.TrimSpace(text(t, dir, "posterior-2015.csv")), "\n")
	for i, line := range lines[1:] {
		cells := strings.Split(line, ",")
		cells[2] = fmt.Sprintf("%.5f", 1-number(t, cells[2]))
		lines[i+1] = strings.Join(cells, ",")
	}
	put(t, dir, "posterior-2015.csv", strings.Join(lines, "\n")+"\n")
	out := run(t, options(dir, Assemble))
	after := pdfText(t, filepath.Join(out, "documents", "density.pdf"))
	for _, pair := range [][2]string{{"rises by 0.62", "falls by 0.62"}, {"which is lower than the", "which is higher than the"}} {
		if !strings.Contains(before, pair[0]) || !strings.Contains(after, pair[1]) {
			t.Errorf("%q did not become %q", pair[0], pair[1])
		}
	}
	if row := rows(t, text(t, out, "results/published.csv"), "Density dependence, no stock–recruit curve: a")[0]; row[3] != "missed" {
		t.Errorf("the published slope is %v", row)
	}
}

func TestRealTablesCarryNoNotice(t *testing.T) {
	t.Parallel()
	o := options(newStudy(t, true), Assemble, "data.history.synthetic=false")
	if page := pdfText(t, filepath.Join(run(t, o), "report.pdf")); strings.Contains(page, "synthetic") {
		t.Error("the report speaks of synthetic data")
	}
}

// interrupter cancels a run as a stage begins.
type interrupter struct {
	log
	at     Stage
	cancel func()
}

func (i *interrupter) Begin(stage Stage, _ string) {
	if stage == i.at {
		i.cancel()
	}
}

func TestAnInterruptedRunLeavesTheEarlierOutputs(t *testing.T) {
	t.Parallel()
	o := options(newStudy(t, true), Assemble)
	o.Output = run(t, o)
	state := func() string {
		entries, err := os.ReadDir(o.Output)
		testkit.Must(t, err)
		return fmt.Sprint(len(entries), text(t, o.Output, "results/projections.csv"), text(t, o.Output, "report.pdf"))
	}
	earlier := state()
	o.Seed = new(int64(2))
	for _, stage := range []Stage{Fit, Project, Render, Assemble} {
		ctx, cancel := context.WithCancel(t.Context())
		if _, err := Run(ctx, o, &interrupter{at: stage, cancel: cancel}); err == nil || state() != earlier {
			t.Errorf("interrupted at %s: the error is %v, or the outputs changed", stage, err)
		}
	}
}

func TestStudiesSavedOnWindows(t *testing.T) {
	t.Parallel()
	dir := newStudy(t, true)
	want := text(t, run(t, options(dir, Assemble)), "report.pdf")
	testkit.Must(t, os.Mkdir(filepath.Join(dir, "my tables"), 0o777))
	testkit.Must(t, os.Rename(filepath.Join(dir, "movement.csv"), filepath.Join(dir, "my tables", "é.csv")))
	edit(t, dir, "study.toml", `"movement.csv"`, `'my tables\é.csv'`)
	put(t, dir, "study.toml", "\ufeff"+strings.ReplaceAll(text(t, dir, "study.toml"), "\n", "\r\n"))
	utf16 := []byte{0xff, 0xfe}
	for _, r := range strings.ReplaceAll(text(t, dir, "paper.md"), "\n", "\r\n") {
		utf16 = append(utf16, byte(r), byte(r>>8))
	}
	put(t, dir, "paper.md", string(utf16))
	if text(t, run(t, options(dir, Assemble)), "report.pdf") != want {
		t.Error("the report differs")
	}
}

func TestFilesOutsideTheFolderAreListedInOneNote(t *testing.T) {
	parent, err := filepath.EvalSymlinks(t.TempDir())
	testkit.Must(t, err)
	dir, linked := filepath.Join(parent, "study"), filepath.Join(t.TempDir(), "linked")
	testkit.Must(t, Init(dir, true))
	if os.Symlink(dir, linked) != nil {
		t.Skip("skipped: no symbolic links here")
	}
	noted := func(path string, until Stage) []string {
		heard := new(log)
		_, err := Run(t.Context(), options(path, until), heard)
		testkit.Must(t, err)
		return slices.DeleteFunc(heard.notes, func(note string) bool { return !strings.Contains(note, "outside its folder") })
	}
	if notes := noted(linked, Render); len(notes) > 0 {
		t.Errorf("a link to the whole folder: %q", notes)
	}

	table, references := filepath.Join(parent, "movement.csv"), filepath.Join(parent, "references.bib")
	printed := filepath.Join(parent, "study.csv")
	testkit.Must(t, os.Rename(filepath.Join(dir, "movement.csv"), table))
	testkit.Must(t, os.Symlink(table, filepath.Join(dir, "movement.csv")))
	testkit.Must(t, os.Rename(filepath.Join(dir, "references.bib"), references))
	edit(t, dir, "study.toml", `"references.bib"`, "'"+references+"'")
	edit(t, dir, "study.toml", `"paper.md"`, `"../study/paper.md"`)
	put(t, "", printed, "a,b\n1,2\n")
	edit(t, dir, "paper.md", "", "\n```table\nshow = 'file'\nfile = '../study.csv'\n```\n")
	t.Chdir(dir)
	for until, want := range map[Stage]string{
		Read:   "the study reads 2 files outside its folder: " + table + ", " + references,
		Render: "the study reads 3 files outside its folder: " + table + ", " + references + ", " + printed,
	} {
		if notes := noted("", until); !slices.Equal(notes, []string{want}) {
			t.Errorf("until %s: %q", until, notes)
		}
	}
}
