package preview

import (
	"bytes"
	"context"
	_ "embed" // for the page
	"errors"
	"fmt"
	"html/template"
	"io"
	"mime"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"
)

var (
	//go:embed page.html
	pageSource   string
	pageTemplate = template.Must(template.New("page").Parse(pageSource))
	//go:embed panel.css
	panelStyle string
	//go:embed preview.js
	script string
)

// Listen opens a port that only this machine can reach. Port 0 is any free one.
func Listen(ctx context.Context, port int) (net.Listener, error) {
	return new(net.ListenConfig).Listen(ctx, "tcp4", fmt.Sprint("127.0.0.1:", port))
}

// Serve answers the browser, and follows the study, until the context ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	_, port, err := net.SplitHostPort(listener.Addr().String())
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(ctx)
	server := &http.Server{Handler: guard(port, s.routes()), ReadHeaderTimeout: 10 * time.Second}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	var following sync.WaitGroup
	following.Go(func() { s.follow(ctx) })
	err = server.Serve(listener)
	stop()
	following.Wait()
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// policy lets the page run its own script and nothing else, and keeps it out of other pages' frames.
const policy = "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; " +
	"style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// guard refuses what another web site could make the browser send. Such a site
// gives its own Origin, or, if it has pointed its name at this machine, its own Host.
func guard(port string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		ownHost := r.Host == "127.0.0.1:"+port || r.Host == "localhost:"+port
		ownOrigin := origin == "" || origin == "http://"+r.Host
		followsLink := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
		if !ownHost || !ownOrigin || (site == "cross-site" || site == "same-site") && !followsLink {
			http.Error(w, "The preview answers only its own page, at http://127.0.0.1:"+port+"/", http.StatusForbidden)
			return
		}
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
}

// routes are all that is served. None reads a file.
func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.servePage)
	mux.HandleFunc("GET /panel.css", serveText("text/css", panelStyle))
	mux.HandleFunc("GET /preview.js", serveText("text/javascript", script))
	mux.HandleFunc("GET /events", s.serveEvents)
	mux.HandleFunc("GET /report.pdf", s.servePDF)
	mux.HandleFunc("GET /numbers/{name}", s.serveNumbers)
	mux.HandleFunc("POST /what-if", s.takeWhatIf)
	mux.HandleFunc("POST /reset", func(w http.ResponseWriter, _ *http.Request) {
		s.update(func(now *state) { s.ask(now, nil) })
		w.WriteHeader(http.StatusNoContent)
	})
	return mux
}

func serveText(mediaType, text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		_, _ = io.WriteString(w, text)
	}
}

// servePage gives the first run a moment, so that the browser seldom opens on an empty page.
func (s *Server) servePage(w http.ResponseWriter, r *http.Request) {
	patience, stop := context.WithTimeout(r.Context(), 5*time.Second)
	defer stop()
	now := s.await(patience, func(now state) bool { return now.View != nil || !now.Busy })
	send(w, "text/html; charset=utf-8", func(w io.Writer) error { return pageTemplate.Execute(w, now) })
}

// serveEvents tells a window the state's version, and whether a run is going on, whenever either may have changed.
func (s *Server) serveEvents(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	for {
		now, superseded := s.current()
		fmt.Fprintf(w, "retry: 500\ndata: {\"version\": %d, \"busy\": %t}\n\n", now.Version, now.Busy)
		if err := http.NewResponseController(w).Flush(); err != nil {
			return
		}
		select {
		case <-superseded:
		case <-r.Context().Done():
			return
		}
	}
}

// servePDF waits for any run, so that the file has the settings that were last asked for.
func (s *Server) servePDF(w http.ResponseWriter, r *http.Request) {
	now := s.await(r.Context(), func(now state) bool { return !now.Busy })
	if now.Busy {
		return // the window has closed
	}
	if now.Mistake != "" {
		http.Error(w, "The study has a mistake:\n"+now.Mistake, http.StatusConflict)
		return
	}
	name := "report.pdf"
	if len(now.View.Changed) > 0 {
		name = "report-what-if.pdf"
	}
	download(w, name, "application/pdf", now.View.PDF)
}

func (s *Server) serveNumbers(w http.ResponseWriter, r *http.Request) {
	now, _ := s.current()
	name := r.PathValue("name")
	if now.View == nil || now.View.Numbers[name] == nil {
		http.NotFound(w, r)
		return
	}
	download(w, name, "text/csv; charset=utf-8", now.View.Numbers[name])
}

// takeWhatIf answers once the change has been run, or refused, or superseded.
func (s *Server) takeWhatIf(w http.ResponseWriter, r *http.Request) {
	const longestForm = 1024
	r.Body = http.MaxBytesReader(w, r.Body, longestForm)
	changed, err := s.whatIf(r.PostFormValue("key"), r.PostFormValue("value"))
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	now := s.await(r.Context(), func(now state) bool { return !now.Busy || !slices.Equal(now.Changed, changed) })
	if now.Refused != "" {
		http.Error(w, now.Refused, http.StatusBadRequest)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

func download(w http.ResponseWriter, name, mediaType string, write func(io.Writer) error) {
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	send(w, mediaType, write)
}

// send answers with all of something, or else with why it could not be made.
func send(w http.ResponseWriter, mediaType string, write func(io.Writer) error) {
	var whole bytes.Buffer
	if err := write(&whole); err != nil {
		w.Header().Del("Content-Disposition")
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", mediaType)
	_, _ = whole.WriteTo(w) // the window may have closed
}
