package pipeline

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"agulhas/internal/testkit"
)

var screens = flag.String("screens", "", "a folder for pictures of the pages that the browser tests open")

// patience is how long a browser is given to show something.
const patience = 30 * time.Second

// window is a tab of a headless Chromium.
type window struct {
	*testing.T
	ctx   context.Context
	close func()
}

func openWindow(t *testing.T, address string) window {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("skipped: chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, giveUp := context.WithTimeout(context.Background(), 4*time.Minute)
	t.Cleanup(giveUp)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(quit)
	return window{T: t, ctx: ctx}.newTab(address)
}

// newTab opens another tab of the same browser.
func (w window) newTab(address string) window {
	w.Helper()
	ctx, closeTab := chromedp.NewContext(w.ctx)
	w.Cleanup(closeTab)
	w = window{w.T, ctx, closeTab}
	w.do(chromedp.Navigate("about:blank"))
	_, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	testkit.Must(w, err)
	w.do(chromedp.EmulateViewport(1440, 850), chromedp.Navigate(address))
	return w
}

func (w window) do(steps ...chromedp.Action[chromedp.Void]) {
	w.Helper()
	testkit.Must(w, chromedp.Do(w.ctx, steps...))
}

// value runs JavaScript, and gives its result as text.
func (w window) value(script string) string {
	w.Helper()
	got, err := chromedp.Run(w.ctx, chromedp.Evaluate[string]("Promise.resolve("+script+").then(String)", chromedp.EvalAwaitPromise))
	testkit.Must(w, err)
	return got
}

// awaits waits until an element shows some words.
func (w window) awaits(selector, words string) {
	w.Helper()
	script := fmt.Sprintf("document.querySelector(%q)?.innerText", selector)
	for deadline := time.Now().Add(patience); !strings.Contains(w.value(script), words); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("%s never showed %q, only %.500q", selector, words, w.value(script))
		}
	}
}

// enter types a value into a box of the preview's panel, and presses Enter.
func (w window) enter(key, value string) {
	w.Helper()
	box := fmt.Sprintf("input[name=%q]", key)
	w.value(fmt.Sprintf("document.querySelector(%q).select()", box))
	w.do(chromedp.SendKeys(box, value+"\r"))
}

// becomes waits until some JavaScript gives a result.
func (w window) becomes(script, want string) {
	w.Helper()
	for deadline := time.Now().Add(patience); w.value(script) != want; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("%s is %.500q, and never %q", script, w.value(script), want)
		}
	}
}

// looksRight checks the page at a laptop's width and a phone's: nothing sticks
// out, and axe-core finds no violation if AXE names its script.
func (w window) looksRight(name string) {
	w.Helper()
	for _, width := range []int64{390, 1440} {
		w.do(chromedp.EmulateViewport(width, 850))
		if w.value("document.documentElement.scrollWidth <= innerWidth") != "true" {
			w.Errorf("%s is wider than %d pixels", name, width)
		}
		if *screens != "" {
			picture, err := chromedp.Run(w.ctx, chromedp.CaptureScreenshot())
			testkit.Must(w, err)
			put(w.T, *screens, fmt.Sprintf("%s-%d.png", name, width), string(picture))
		}
		if axe := os.Getenv("AXE"); axe != "" {
			w.value("(() => {" + text(w.T, axe) + "\n})()")
			const violations = `axe.run().then(r => r.violations.map(v => v.id + ": " + v.nodes[0].html.slice(0, 200)).join("\n"))`
			if found := w.value(violations); found != "" {
				w.Errorf("%s at %d pixels:\n%s", name, width, found)
			}
		}
	}
}

func TestTheReportInABrowser(t *testing.T) {
	w, dir := openWindow(t, "about:blank"), newStudy(t, false)
	out, _ := withHTML(t, dir)
	w.do(chromedp.Navigate("file://" + filepath.ToSlash(filepath.Join(out, "report.html"))))
	if broken := w.value("[...document.images].filter(i => !i.naturalWidth || !i.alt).length"); broken != "0" {
		t.Errorf("%s figures cannot be shown, or have no alt text", broken)
	}
	w.value(`[...document.querySelectorAll(".live")].find(v => v.dataset.trace.includes("simulation error")).focus()`)
	if shown := w.value(`getComputedStyle(document.activeElement, "::after").content`); !strings.Contains(shown, "simulation error 0.") {
		t.Error("a focused value shows", shown)
	}
	w.looksRight("report")
	w.tablesAreReadable()
}

// tablesAreReadable checks that a laptop shows every table whole, and that on a phone the rows keep their names.
func (w window) tablesAreReadable() {
	w.Helper()
	const cutOff = `[...document.querySelectorAll(".table .scroll")].filter(s => s.scrollWidth > s.clientWidth)`
	w.do(chromedp.EmulateViewport(1440, 850))
	if names := w.value(cutOff + ".map(s => s.ariaLabel)"); names != "" {
		w.Error("a laptop cuts off", names)
	}
	w.do(chromedp.EmulateViewport(390, 850))
	const named = `.map(s => {
		s.scrollLeft = s.scrollWidth;
		const frame = s.getBoundingClientRect(), name = s.querySelector("tbody th").getBoundingClientRect();
		return Math.abs(name.left - frame.left) < 1 && name.width < 0.6 * frame.width;
	})`
	if kept := w.value(cutOff + named); kept == "" || strings.Contains(kept, "false") {
		w.Errorf("on a phone, the tables that scroll keep their rows' names: %q", kept)
	}
}

func TestThePreviewInABrowser(t *testing.T) {
	dir := newStudy(t, true)
	edit(t, dir, "study.toml", "[scenario.future]", "multiply = { sigma = 1 }\n\n[scenario.future]")
	w := openWindow(t, previewed(t, dir))
	w.awaits("article", "gives the estimates")
	w.value("(window.unreloaded = true, scrollTo(0, 500))")
	const place = `[window.unreloaded, document.querySelector("table").getBoundingClientRect().top.toFixed(0)]`
	before := w.value(place)

	edit(t, dir, "paper.md", "gives the estimates", "lists the estimates")
	w.awaits("article", "lists the estimates")
	edit(t, dir, "paper.md", "# Summary\n\n", "A first paragraph.\n\nA second.\n\n# Summary\n\n")
	w.awaits("article", "A second.")
	if after := w.value(place); after != before {
		t.Errorf("an edit moved the page from %s to %s", before, after)
	}

	edit(t, dir, "paper.md", "fit.autoc.rho", "fit.autoc.roh")
	w.awaits("#mistake", `paper.md:18: unknown value "fit.autoc.roh"`)
	w.do(chromedp.Reload())
	w.awaits("#mistake", "paper.md:18")
	w.awaits("article", "lists the estimates")
	w.looksRight("mistake")
	edit(t, dir, "paper.md", "{{fit.autoc.roh | 2}}", "about {{fit.autoc.rho | 2}}")
	w.awaits("article", "of about")
	if shown := w.value(`document.getElementById("mistake").innerText`); shown != "" {
		t.Error("the mistake is still shown:", shown)
	}

	w.enter("simulations", "3")
	w.awaits("#refusal", "simulations must be from 100")
	w.enter("fit.autoc.multiply.sigma", "0.5")
	for range 2 {
		w.awaits("#flags", "--set fit.autoc.multiply.sigma=0.5")
		w.awaits("figure.moved", "This figure has changed")
		w.awaits("del + .moved", "0.")
		w.do(chromedp.Reload())
	}
	w.do(chromedp.Click("#next"))
	w.looksRight("what-if")
	w.do(chromedp.EmulateViewport(390, 850), chromedp.Click("#toggle"))
	w.looksRight("drawer")
	w.do(chromedp.Click("#reset"))
	w.awaits("#outcome", "Change a number")
	if marks := w.value(`document.querySelectorAll(".moved, del").length`); marks != "0" {
		t.Errorf("%s marks outlast a reset", marks)
	}

	// The rest share this browser, which is slow to start.
	for _, part := range []struct {
		name string
		test func(window)
	}{
		{"NextChangeVisitsEveryMark", nextChangeVisitsEveryMark},
		{"TheFlagsRepeatThePage", theFlagsRepeatThePage},
		{"BoxesShowTheValuesInUse", boxesShowTheValuesInUse},
		{"ManyTabsFollow", manyTabsFollow},
		{"TheSearchFindsValuesAndLabels", theSearchFindsValuesAndLabels},
		{"ThePlaceHolds", thePlaceHolds},
		{"RefusalsLeaveThePageAndClear", refusalsLeaveThePageAndClear},
	} {
		t.Run(part.name, func(t *testing.T) { part.test(window{T: t, ctx: w.ctx}) })
	}
}
