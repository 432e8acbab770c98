package markdown

import (
	"regexp"
	"strings"

	"agulhas/internal/fault"
	"agulhas/internal/typeset/equation"
	"agulhas/internal/typeset/style"
)

var anyDefiner = regexp.MustCompile(strings.TrimPrefix(definer.String(), "^"))

// MayDefine says whether a document may define commands. It is much quicker than MacrosAfter.
func MayDefine(text string) bool { return anyDefiner.MatchString(text) }

// MacrosAfter gives the commands that a document hands on to the next. It reads no
// file and generates no table, and leaves the document's faults for Read to report.
func MacrosAfter(excerpt fault.Excerpt, inherited equation.Macros, look *style.Style) equation.Macros {
	draft, err := Read("", excerpt, Resources{Macros: inherited, Style: look})
	if err != nil {
		return inherited
	}
	return draft.macros.Bequest()
}
