package pipeline

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"agulhas/internal/testkit"
)

// familyStudy is the minimal study, with a scenario that is like another and one that is tuned.
func familyStudy(t *testing.T) string {
	t.Helper()
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "seed = 1", "seed = 1\nsimulations = 200")
	edit(t, dir, "study.toml", "", `
[scenario.child]
label = "Niño–like years"
like = "future"

[scenario.aimed]
data = "history"
until = 2030
movement = "MoveR"
last_years = 10
scale = 0.11

[quantity.average_move]
formula = "average(move)"

[tune.scale]
setting = "scenario.aimed.scale"
within = [0, 1]
scenario = "aimed"
quantity = "average_move"
target = 0.1
`)
	return dir
}

// opened shows a study's preview in a new tab.
func (w window) opened(study StudyOptions) window {
	w.Helper()
	w = w.newTab(previewedWith(w.T, study))
	w.awaits("article", "Method")
	return w
}

// shows waits for a box's value, and for the words beside it.
func (w window) shows(key, want string) {
	w.Helper()
	w.becomes(fmt.Sprintf(`(box => box.parentElement.textContent + ": " + box.value)(document.querySelector("[name='%s']"))`, key), want)
}

func (w window) click(id string) {
	w.Helper()
	w.do(chromedp.Click("#" + id))
}

func nextChangeVisitsEveryMark(w window) {
	dir := newStudy(w.T, true)
	edit(w.T, dir, "paper.md", "", "\n```table\nshow = 'projections'\nscenarios = ['future']\n```\n\n"+
		"{{scenario.future.last_year}} and {{scenario.future.last_year}} share the last line.\n")
	w = w.opened(StudyOptions{Path: dir})
	w.enter("scenario.future.until", "2025")
	w.awaits("figure.moved", "This figure has changed")

	// Each press gives the mark's number, if nothing covers that mark.
	const twoRounds = `(marks => [...marks, ...marks].map(() => {
		document.getElementById("next").click();
		const mark = document.querySelector(".current"), box = mark.getClientRects()[0];
		const y = Math.max(box.top, 0) + 5;
		return mark.contains(document.elementFromPoint(box.left + box.width / 2, y)) ? marks.indexOf(mark) : "hidden";
	}))([...document.querySelectorAll(".moved")])`
	marks := int(number(w.T, w.value(`document.querySelectorAll(".moved").length`)))
	var want []string
	for i := range 2 * marks {
		want = append(want, fmt.Sprint(i%marks))
	}
	if got := w.value(twoRounds); marks < 6 || got != strings.Join(want, ",") {
		w.Errorf("of %d marks, it visits %s", marks, got)
	}
	w.value(`void inTurn(refresh).then(() => window.refreshed = true)`) // which must keep the reader's mark
	w.becomes(`window.refreshed && document.querySelectorAll(".current").length`, "1")
	w.do(chromedp.EmulateViewport(390, 700))
	w.click("toggle")
	w.value(`(document.querySelector(".current").classList.remove("current"), scrollTo(0, 0))`)
	if got := w.value(twoRounds); got != strings.Join(want, ",") {
		w.Errorf("above a phone's drawer, it visits %s", got)
	}
}

// downloadsTo makes the browser save its downloads in a new folder.
func (w window) downloadsTo() string {
	w.Helper()
	dir := w.TempDir()
	_, err := chromedp.Call(w.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir})
	testkit.Must(w, err)
	return dir
}

func theFlagsRepeatThePage(w window) {
	dir := newStudy(w.T, true)
	set := []string{"scenario.future.label=It's a $5 test", "scenario.future.until=2030"}
	w = w.opened(StudyOptions{Path: dir, Seed: new(int64(7)), Simulations: new(200), Set: set})
	w.enter("scenario.future.until", "2025")
	const flags = `--seed 7 --simulations 200 --set 'scenario.future.label=It'\''s a $5 test' --set scenario.future.until=2025`
	w.becomes(`document.getElementById("flags").textContent`, flags)

	pdf := filepath.Join(w.downloadsTo(), "report-what-if.pdf")
	w.click("pdf")
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		if _, err := os.Stat(pdf); err == nil || time.Now().After(deadline) {
			testkit.Must(w, err)
			break
		}
	}
	if _, err := exec.LookPath("pdftotext"); err != nil {
		w.Skip("skipped: pdftotext is not installed")
	}
	printed, err := exec.CommandContext(w.Context(), "pdftotext", "-raw", pdf, "-").Output()
	testkit.Must(w, err)
	if words := strings.Join(strings.Fields(string(printed)), " "); !strings.Contains(words, flags) {
		w.Errorf("the PDF lacks the flags: %.600s", words)
	}
}

func boxesShowTheValuesInUse(w window) {
	dir := familyStudy(w.T)
	w = w.opened(StudyOptions{Path: dir})
	const flags = `document.getElementById("flags")?.textContent ?? ""`
	w.enter("scenario.future.until", "2030")
	w.shows("scenario.child.until", "until was 2040: 2030")
	w.enter("scenario.child.until", "2040")
	w.becomes(flags, "--set scenario.future.until=2030 --set scenario.child.until=2040")
	w.shows("scenario.child.until", "until: 2040")

	// What is saved into the study is a what-if no longer, and the rest stays one.
	edit(w.T, dir, "study.toml", "until = 2040", "until = 2030")
	w.becomes(flags, "--set scenario.child.until=2040")
	w.shows("scenario.future.until", "until: 2030")
	w.enter("scenario.child.until", "2030.0")
	w.becomes(flags, "")
	w.shows("scenario.child.until", "until: 2030")

	tunedTo := func(set ...string) string {
		out := run(w.T, options(dir, Project, set...))
		return rows(w.T, text(w.T, out, "results", "tuning.csv"), "scale")[0][1]
	}
	first, second := tunedTo(), tunedTo("tune.scale.target=0.05")
	w.enter("tune.scale.target", "0.05")
	w.shows("scenario.aimed.scale", "scale tuned, was "+first+": "+second)
	w.looksRight("retuned")
	w.enter("scenario.aimed.scale", first)
	w.becomes(flags, "--set tune.scale.target=0.05 --set scenario.aimed.scale="+first)
	w.shows("scenario.aimed.scale", "scale: "+first)
}

func manyTabsFollow(w window) {
	dir := newStudy(w.T, true)
	address := previewed(w.T, dir)
	var tabs []window
	for range 7 {
		tabs = append(tabs, w.newTab(address))
	}
	edit(w.T, dir, "paper.md", "# Method", "# How")
	for _, tab := range tabs {
		tab.awaits("article", "How")
	}
	tabs[6].close() // which has the connection
	edit(w.T, dir, "paper.md", "# How", "# Why")
	for _, tab := range tabs[:6] {
		tab.awaits("article", "Why")
	}
}

func theSearchFindsValuesAndLabels(w window) {
	w = w.opened(StudyOptions{Path: familyStudy(w.T)})
	const child = "scenario.child.until,scenario.child.rho_limit"
	for _, c := range []struct{ search, found string }{
		{"2030", "scenario.aimed.until"},
		{"child 0.990", "scenario.child.rho_limit"},
		{"Niño–like", child},
		{" NINO-like  years", child},
		{"tuned", "scenario.aimed.scale"},
		{"anchovy", ""},
	} {
		w.value(fmt.Sprintf(`(box => (box.value = %q, box.dispatchEvent(new Event("input"))))(document.getElementById("find"))`, c.search))
		found := w.value(`[...document.querySelectorAll("#settings input")].filter(box => box.checkVisibility()).map(box => box.name)`)
		said := w.value(`document.getElementById("panel").innerText.includes("Nothing matches")`)
		if found != c.found || said != fmt.Sprint(c.found == "") {
			w.Errorf("%q finds %q; it says that nothing matches: %s", c.search, found, said)
		}
	}
}

func thePlaceHolds(w window) {
	dir := newStudy(w.T, true)
	var paragraphs strings.Builder
	for i := range 60 {
		fmt.Fprintf(&paragraphs, "This is paragraph %d of many.\n\nThe same again.\n\n", i)
	}
	edit(w.T, dir, "paper.md", "# Results", paragraphs.String()+"# Results")
	w = w.opened(StudyOptions{Path: dir})
	const read = `[...document.querySelectorAll("p")].find(p => p.textContent.includes("paragraph 30 "))`
	w.value(read + ".scrollIntoView()")
	const place = "Math.round(" + read + ".getBoundingClientRect().top / 3)"
	w.value("scrollBy(0, Math.round(" + read + ".getBoundingClientRect().top) - 51)") // a repeated paragraph is first in the window
	for i, edits := range [][]string{
		{"# Method\n\n", "# Method\n\nOne.\n\nTwo.\n\nThe same again.\n\n", "paragraph 55 ", "Paragraph 55 "},
		{"One.\n\nTwo.\n\n", "", "paragraph 58 of many.", "paragraph 58.\n\nMore."},
		{"# Summary\n\n", "# Summary\n\nThree.\n\n", "of many", "of the many"},
		{"This is paragraph 2 of the many.\n\nThe same again.\n\n", "", "The same again", "The same once again"},
	} {
		end := fmt.Sprintf("End %d.", i)
		put(w.T, dir, "paper.md", strings.NewReplacer(edits...).Replace(text(w.T, dir, "paper.md"))+"\n"+end+"\n")
		w.awaits("article", end)
		if got := w.value(place); got != "17" {
			w.Fatalf("save %d moved the paragraph from 3 × 17 pixels to 3 × %s", i, got)
		}
	}
}

func refusalsLeaveThePageAndClear(w window) {
	dir := newStudy(w.T, true)
	w = w.opened(StudyOptions{Path: dir})
	const refusal = `document.getElementById("refusal").innerText`
	w.enter("simulations", "3")
	w.awaits("#refusal", "simulations must be from 100")
	w.shows("simulations", "simulations: 1000")
	edit(w.T, dir, "paper.md", "fit.autoc.rho", "fit.autoc.roh")
	w.awaits("#mistake", "roh")
	w.becomes(refusal, "")

	w.click("pdf")
	w.awaits("#refusal", "There is no PDF.\nThe study has a mistake")
	w.awaits("article", "Method")
	w.looksRight("no-pdf")
	edit(w.T, dir, "paper.md", "fit.autoc.roh", "fit.autoc.rho")
	w.becomes(refusal, "")
}
