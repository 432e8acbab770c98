package pipeline

// log is a Reporter that keeps notes and warnings.
type log struct{ notes, warnings []string }

func (*log) Begin(Stage, string)   {}
func (*log) Progress(float64)      {}
func (l *log) Note(message string) { l.notes = append(l.notes, message) }
func (l *log) Warn(message string) { l.warnings = append(l.warnings, message) }
