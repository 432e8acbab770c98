package pipeline

import (
	"context"
	"html"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"agulhas/internal/testkit"
)

// previewed serves a study until the test ends, and returns its address.
func previewed(t *testing.T, dir string) string {
	t.Helper()
	return previewedWith(t, StudyOptions{Path: dir})
}

func previewedWith(t *testing.T, study StudyOptions) string {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	ready, ended := make(chan string), make(chan error)
	o := PreviewOptions{StudyOptions: study, Port: new(0), Ready: func(address string) { ready <- address }}
	go func() { ended <- Preview(ctx, o, quiet{}) }()
	t.Cleanup(func() {
		stop()
		testkit.Must(t, <-ended)
	})
	return <-ready
}

type answer struct {
	status int
	body   string
}

// ask posts the form if there is one. Headers come as names and values.
func ask(t *testing.T, address string, form url.Values, headers ...string) answer {
	t.Helper()
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(form.Encode()))
	testkit.Must(t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	testkit.Must(t, err)
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	testkit.Must(t, err)
	return answer{response.StatusCode, string(body)}
}

// await fetches the page until it matches.
func await(t *testing.T, address, pattern string) string {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		page := ask(t, address, nil).body
		if regexp.MustCompile(pattern).MatchString(page) {
			return page
		}
		if time.Now().After(deadline) {
			t.Fatalf("the page never had %s:\n%s", pattern, regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*>`).ReplaceAllString(page, ""))
		}
	}
}

func whatIf(key, value string) url.Values { return url.Values{"key": {key}, "value": {value}} }

func listing(t *testing.T, dir string) (all string) {
	t.Helper()
	testkit.Must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if all += path; err == nil && !entry.IsDir() {
			all += text(t, path)
		}
		return err
	}))
	return all
}

func TestThePreviewFollowsEveryKindOfFile(t *testing.T) {
	dir := newStudy(t, true)
	address := previewed(t, dir)
	await(t, address, `>2040</span>`)
	edit(t, dir, "paper.md", "# Method", "# How")
	await(t, address, `>How</h2>`)
	edit(t, dir, "study.toml", "2040", "2035")
	await(t, address, `>2035</span>`)
	edit(t, dir, "movement.csv", "", "2021,0.5\n")
	await(t, address, `>2021</span>`)

	// A file that does not exist yet is watched too, and so is one that is saved by renaming.
	edit(t, dir, "study.toml", `"movement.csv"`, `"later.csv"`)
	await(t, address, `(?s)study\.toml:\d+: cannot open \S*later\.csv.*>2021</span>`)
	testkit.Must(t, os.Rename(filepath.Join(dir, "movement.csv"), filepath.Join(dir, "later.csv")))
	await(t, address, `<div id="mistake"[^>]*></div>`)

	// Only the laying out of pages finds a character that no font has.
	edit(t, dir, "paper.md", "# How", "# How 鰯")
	await(t, address, `has a mistake.*paper\.md:\d+: `)
	if got := ask(t, address+"report.pdf", nil); got.status != http.StatusConflict {
		t.Errorf("a PDF of a study with a mistake: %d", got.status)
	}
}

func TestAPreviewThatStartsWithAMistakeRecovers(t *testing.T) {
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "seed = 1", "seed = <b>")
	address := previewed(t, dir)
	await(t, address, `(?s)study\.toml:5: .*No page yet`)
	if got := ask(t, address+"what-if", whatIf("seed", "2")); got.status != http.StatusBadRequest {
		t.Error(got)
	}
	edit(t, dir, "study.toml", "<b>", "1")
	await(t, address, `>Method</h2>`)
}

func TestAWhatIfIsWhatSetGivesAndChangesNoFile(t *testing.T) {
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "[scenario.future]", "multiply = { sigma = 1 }\n\n[scenario.future]")
	edit(t, dir, "paper.md", "# Method", "It is {{if scenario.future.move.last.q95 > 0.6}}wide{{else}}narrow, at 0.5{{end}}.\n\n"+
		"```table\nshow = 'projections'\nscenarios = ['future']\n```\n\n# Method")
	before, address := listing(t, dir), previewed(t, dir)
	await(t, address, `It is wide`)
	ask(t, address+"what-if", whatIf("fit.autoc.multiply.sigma", " 1e-2"))
	page := await(t, address, `<del>wide</del> <span class="live moved"[^>]*>narrow, at 0.5</span>\.`)
	for _, want := range []string{
		`>--set fit.autoc.multiply.sigma=0.01<`, `<figure class="moved"`, `This is a what-if, with --set fit.autoc.multiply.sigma=0.01.`,
		`<del>It is wide.</del><ins>It is narrow, at 0.5.</ins>`, `<td class="decimal[^"]*">(<span[^>]*>)?<del>`, `<span class="live" [^>]*>2040</span>`,
	} {
		if !regexp.MustCompile(want).MatchString(page) {
			t.Errorf("the page lacks %s", want)
		}
	}
	pdf, numbers := ask(t, address+"report.pdf", nil), ask(t, address+"numbers/paper-1.csv", nil)
	ask(t, address+"reset", url.Values{})
	if page := await(t, address, `It is wide\.</p>`); strings.Contains(page, `moved"`) || ask(t, address+"report.pdf", nil) == pdf {
		t.Error("the what-if outlasts its reset")
	}
	if listing(t, dir) != before {
		t.Error("the study's folder has changed")
	}
	out := run(t, options(dir, Assemble, "fit.autoc.multiply.sigma=0.01"))
	if !strings.HasPrefix(pdf.body, "%PDF") || numbers.body != text(t, out, "figures", "paper-1.csv") {
		t.Error("the downloads are not those of a run with --set")
	}
}

func TestThePreviewRefusesAllButItsOwnPage(t *testing.T) {
	dir := newStudy(t, true)
	address := previewed(t, dir)
	await(t, address, "Method")
	own := strings.TrimSuffix(address, "/")
	if !strings.HasPrefix(own, "http://127.0.0.1:") {
		t.Fatal(address)
	}
	for _, c := range []struct {
		path    string
		form    url.Values
		headers []string
		want    int
	}{
		{"", nil, []string{"Origin", own}, http.StatusOK},
		{"", nil, []string{"Host", strings.Replace(own, "http://127.0.0.1", "localhost", 1)}, http.StatusOK},
		{"", nil, []string{"Host", strings.Replace(own, "http://127.0.0.1", "example.org", 1)}, http.StatusForbidden},
		{"events", nil, []string{"Origin", "http://example.org"}, http.StatusForbidden},
		{"report.pdf", nil, []string{"Sec-Fetch-Site", "cross-site"}, http.StatusForbidden},
		{"what-if", whatIf("seed", "2"), []string{"Origin", "null"}, http.StatusForbidden},
		{"reset", url.Values{}, []string{"Origin", "http://127.0.0.1:1"}, http.StatusForbidden},
		{"study.toml", nil, nil, http.StatusNotFound},
		{"numbers/..%2Fmovement.csv", nil, nil, http.StatusNotFound},
		{"what-if?key=seed&value=2", nil, nil, http.StatusMethodNotAllowed},
		{"what-if", whatIf("data.history.file", "2"), nil, http.StatusBadRequest},
		{"what-if", whatIf("format", "2"), nil, http.StatusBadRequest},
		{"what-if", whatIf("seed", "2\nstyle='x'"), nil, http.StatusBadRequest},
		{"what-if", whatIf("seed", "NaN"), nil, http.StatusBadRequest},
		{"what-if", whatIf("seed", "1.5"), nil, http.StatusBadRequest},
		{"what-if", whatIf("simulations", "1e9"), nil, http.StatusBadRequest},
		{"what-if", whatIf("scenario.future.rho_limit", "2"), nil, http.StatusBadRequest},
	} {
		if got := ask(t, address+c.path, c.form, c.headers...); got.status != c.want {
			t.Errorf("/%s %v %v: %d, want %d", c.path, c.form, c.headers, got.status, c.want)
		}
	}
	if strings.Contains(ask(t, address, nil).body, "--set") {
		t.Error("a refused what-if was kept")
	}
}

func TestAUsersTextStaysTextInThePage(t *testing.T) {
	const hostile = `"><script>alert(1)</script>`
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "until = 2040", "until = 2040\nlabel = '"+hostile+"'")
	edit(t, dir, "paper.md", "# Method", "{{scenario.future.label}} `"+hostile+"` [a](https://example.org/%22onclick=x)\n\n# Method")
	edit(t, dir, "paper.md", "FISHERIES/YYYY", "</title><script>")
	address := previewed(t, dir)
	await(t, address, `data-trace="scenario.future.label\n= `+regexp.QuoteMeta(html.EscapeString(hostile)))
	edit(t, dir, "study.toml", `"MoveAutoC"`, `'`+hostile+`'`)
	if page := await(t, address, "has a mistake"); strings.Count(page, "<script") != 1 {
		t.Error("a script has come from the study")
	}
}

// The preview keeps figures and tables between edits. They must still be those of a fresh run.
func TestAnEditedPreviewIsTheSameAsAFreshOne(t *testing.T) {
	dir := newStudy(t, true)
	put(t, dir, "list.csv", "name\nfirst\n")
	edit(t, dir, "paper.md", "", "\n```table\nshow = 'file'\nfile = 'list.csv'\n```\n")
	address := previewed(t, dir)
	await(t, address, ">first<")
	put(t, dir, "list.csv", "name\nsecond\n")
	await(t, address, ">second<")
	edit(t, dir, "paper.md", "# Method", "@fig:r\n\n```figure\nseries = { show = 'residuals', fit = 'autoc' }\n```\n\nFigure: Left. {#fig:r}\n\n# Method")
	await(t, address, "Left")
	edit(t, dir, "study.toml", "seed = 1", "seed = 22")
	edit(t, dir, "paper.md", "Left", "Right")
	version := regexp.MustCompile(`data-(version|saves)="\d+"`)
	edited, fresh := await(t, address, `(?s)Right.*value="22"`), await(t, previewed(t, dir), "Right")
	if version.ReplaceAllString(edited, "") != version.ReplaceAllString(fresh, "") {
		t.Error("the pages differ")
	}
}
