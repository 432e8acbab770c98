package checkpage

import (
	"slices"
	"strings"

	"agulhas/pipeline/internal/check/baseline"
)

// change is a numbered entry of the page's one list of causes. Causes of a kind that
// differ in the same way, such as the quantities of a table that gains a year, share one.
type change struct {
	Number int
	causes []baseline.Cause
}

// changes is that list, in the order of the report's causes.
type changes []*change

func changesOf(causes []baseline.Cause) (all changes) {
	for _, cause := range causes {
		i := slices.IndexFunc(all, func(c *change) bool {
			return cause.How != "" && c.causes[0].Kind == cause.Kind && c.causes[0].How == cause.How
		})
		if i < 0 {
			i = len(all)
			all = append(all, &change{Number: i + 1})
		}
		all[i].causes = append(all[i].causes, cause)
	}
	return all
}

// Subject names all that the entry covers.
func (c *change) Subject() string {
	var names []string
	for _, cause := range c.causes {
		names = append(names, cause.Name)
	}
	subject := c.causes[0].Kind + " " + strings.Join(names, ", ")
	return strings.ToUpper(subject[:1]) + subject[1:]
}

// How says in what way they differ.
func (c *change) How() string { return c.causes[0].How }

// Edited returns the entries that are the author's own edits.
func (all changes) Edited() changes {
	return slices.DeleteFunc(slices.Clone(all), func(c *change) bool { return c.causes[0].Derived })
}

// Derived returns the entries that were tuned or fitted.
func (all changes) Derived() changes {
	return slices.DeleteFunc(slices.Clone(all), func(c *change) bool { return !c.causes[0].Derived })
}

// holding returns the entries that hold any of some causes.
func (all changes) holding(causes []baseline.Cause) changes {
	wanted := func(cause baseline.Cause) bool {
		return slices.ContainsFunc(causes, func(other baseline.Cause) bool { return other.Text() == cause.Text() })
	}
	return slices.DeleteFunc(slices.Clone(all), func(c *change) bool { return !slices.ContainsFunc(c.causes, wanted) })
}
