package pipeline

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"agulhas/internal/testkit"
)

var inFirefox = flag.Bool("firefox", false, "also open the report and the preview in firefox-esr")

// firefoxSettings let Marionette pick a free port, and keep Firefox from the network: it resolves no name, and has no
// telemetry, updates or background services.
const firefoxSettings = `
user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.trr.mode", 5);
user_pref("network.proxy.type", 0);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("network.prefetch-next", false);
user_pref("app.update.disabledForTesting", true);
user_pref("app.normandy.enabled", false);
user_pref("extensions.update.enabled", false);
user_pref("extensions.systemAddon.update.enabled", false);
user_pref("extensions.getAddons.cache.enabled", false);
user_pref("extensions.blocklist.enabled", false);
user_pref("media.gmp-manager.updateEnabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("datareporting.healthreport.uploadEnabled", false);
user_pref("datareporting.usage.uploadEnabled", false);
user_pref("toolkit.telemetry.enabled", false);
user_pref("toolkit.telemetry.unified", false);
user_pref("services.settings.server", "data:,#remote-settings-dummy/v1");
user_pref("browser.safebrowsing.update.enabled", false);
user_pref("browser.safebrowsing.malware.enabled", false);
user_pref("browser.safebrowsing.phishing.enabled", false);
user_pref("browser.safebrowsing.downloads.enabled", false);
user_pref("browser.search.update", false);
user_pref("browser.region.update.enabled", false);
user_pref("browser.region.network.url", "");
user_pref("browser.newtabpage.enabled", false);
user_pref("browser.startup.page", 0);
user_pref("dom.push.connection.enabled", false);
`

// firefox is a headless Firefox, driven on loopback through Marionette, whose messages are LENGTH:JSON.
type firefox struct {
	*testing.T
	connection net.Conn
	replies    *bufio.Reader
}

func startFirefox(t *testing.T) firefox {
	t.Helper()
	if !*inFirefox {
		t.Skip("skipped: give -firefox")
	}
	program, err := exec.LookPath("firefox-esr")
	if err != nil {
		t.Skip("skipped: firefox-esr is not installed")
	}
	profile := t.TempDir()
	put(t, profile, "user.js", firefoxSettings)
	command := exec.CommandContext(t.Context(), program, "--headless", "--marionette", "--no-remote", "--profile", profile)
	command.Env = append(os.Environ(), "HOME="+profile, "MOZ_DISABLE_NONLOCAL_CONNECTIONS=1", "MOZ_CRASHREPORTER_DISABLE=1")
	// Its children share this pipe, so Wait returns when they too have left the profile.
	command.Stderr, command.WaitDelay = new(strings.Builder), patience
	testkit.Must(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() }) // the end of the test kills it

	var port []byte
	for deadline := time.Now().Add(2 * time.Minute); len(port) == 0; time.Sleep(50 * time.Millisecond) {
		if port, err = os.ReadFile(filepath.Join(profile, "MarionetteActivePort")); time.Now().After(deadline) {
			t.Fatal("Firefox never listened:", err)
		}
	}
	connection, err := new(net.Dialer).DialContext(t.Context(), "tcp", "127.0.0.1:"+strings.TrimSpace(string(port)))
	testkit.Must(t, err)
	t.Cleanup(func() { _ = connection.Close() })
	testkit.Must(t, connection.SetDeadline(time.Now().Add(4*time.Minute)))
	f := firefox{t, connection, bufio.NewReader(connection)}
	f.receive() // its greeting
	f.send("WebDriver:NewSession", parameters{})
	return f
}

func (f firefox) receive() []byte {
	f.Helper()
	var length int
	_, err := fmt.Fscanf(f.replies, "%d:", &length)
	testkit.Must(f, err)
	message := make([]byte, length)
	_, err = io.ReadFull(f.replies, message)
	testkit.Must(f, err)
	return message
}

// parameters are those of the commands that the test sends.
type parameters struct {
	URL    string `json:"url,omitempty"`
	Script string `json:"script,omitempty"`
}

// send runs a command, and gives its value if it has one.
func (f firefox) send(command string, p parameters) string {
	f.Helper()
	message, err := json.Marshal([]any{0, 1, command, p})
	testkit.Must(f, err)
	_, err = fmt.Fprintf(f.connection, "%d:%s", len(message), message)
	testkit.Must(f, err)
	var failure struct{ Error, Message string }
	var result struct{ Value string }
	testkit.Must(f, json.Unmarshal(f.receive(), &[]any{new(int), new(int), &failure, &result}))
	if failure.Error != "" {
		f.Fatalf("%s %+v: %+v", command, p, failure)
	}
	return result.Value
}

// value runs JavaScript, and gives its result as text.
func (f firefox) value(script string) string {
	f.Helper()
	return f.send("WebDriver:ExecuteScript", parameters{Script: "return String(" + script + ")"})
}

// holds waits until some JavaScript is true.
func (f firefox) holds(script string) {
	f.Helper()
	for deadline := time.Now().Add(patience); f.value(script) != "true"; time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			f.Fatal("never true:", script)
		}
	}
}

func TestTheReportAndThePreviewInFirefox(t *testing.T) {
	f, dir := startFirefox(t), newStudy(t, true)
	const says = `document.querySelector("article")?.innerText.includes`
	out, _ := withHTML(t, dir)
	f.send("WebDriver:Navigate", parameters{URL: "file://" + filepath.ToSlash(filepath.Join(out, "report.html"))})
	f.holds(says + `("gives the estimates")`)
	f.holds(`document.images.length === 1 && document.images[0].naturalWidth > 0`)
	f.holds(`document.documentElement.scrollWidth <= innerWidth`)

	f.send("WebDriver:Navigate", parameters{URL: previewed(t, dir)})
	f.holds(says + `("gives the estimates")`)
	f.value(`(document.body.dataset.unreloaded = "yes", document.querySelector(".display").scrollIntoView())`)
	const place = `document.querySelector("table").getBoundingClientRect().top`
	before := f.value(place)
	saved := strings.NewReplacer("# Summary\n\n", "# Summary\n\nA first paragraph.\n\n", "The proportion moving,", "Movement,")
	put(t, dir, "paper.md", saved.Replace(text(t, dir, "paper.md")))
	f.holds(says + `("A first paragraph.")`)
	f.holds(`document.body.dataset.unreloaded === "yes"`)
	f.holds("Math.abs(" + place + " - " + before + ") < 2")

	f.value(`(box => (box.value = "2030", box.dispatchEvent(new Event("change", {bubbles: true}))))(
		document.querySelector("[name='scenario.future.until']"))`)
	f.holds(`document.querySelector("del + .moved")?.innerText === "2030"`)
}
