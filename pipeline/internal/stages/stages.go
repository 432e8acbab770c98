// Package stages holds the five stages, a file each:
//
//	Read ─▶ Input ─ Fit ─▶ Fitted ─ Project ─▶ Projected ─ Render ─▶ Rendered ─ Assemble ─▶ Assembled
//
// Each returns something new, and changes nothing that it is given. So one result may start several
// later ones, as the preview and check's reruns do. Only the study's folder keeps a record, of what was read.
package stages

// Reporter is told how the stages are getting on. Progress may be called concurrently.
type Reporter interface {
	Begin(stage, what string)
	// Progress adds to the share of the stage that is done.
	Progress(share float64)
	Note(message string)
	Warn(message string)
}

// Silence is a Reporter that tells nobody.
type Silence struct{}

// Begin does nothing.
func (Silence) Begin(_, _ string) {}

// Progress does nothing.
func (Silence) Progress(float64) {}

// Note does nothing.
func (Silence) Note(string) {}

// Warn does nothing.
func (Silence) Warn(string) {}
