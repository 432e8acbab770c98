package baseline

// MovedQuote is a live value or a claim that reads otherwise than it did.
type MovedQuote struct {
	Document string
	Index    int // among the document's quotes
	Was      string
}

// MovedCell is a cell of a generated table that has changed, by its place in the present table.
type MovedCell struct {
	Row, Column int
	Was         string
}

func (item *Item) move(q pair[said]) {
	item.Quotes = append(item.Quotes, MovedQuote{q.now.in.Document, q.now.index, q.old.text()})
}
