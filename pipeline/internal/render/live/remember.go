package live

import (
	"sync"

	"agulhas/internal/memo"
)

// Remembered gives the same names, each of which is worked out only once.
func (names Names) Remembered() Names {
	kept := make(Names, len(names))
	for i, name := range names {
		kept[i] = name.remembered()
	}
	return kept
}

func (n Name) remembered() Name {
	kept := n
	if n.Value.Influence != nil {
		kept.Value.Influence = sync.OnceValue(n.Value.Influence)
	}
	if n.Parts != nil {
		kept.Parts = sync.OnceValue(func() []Name { return Names(n.Parts()).Remembered() })
	}
	if n.Later != nil {
		kept.Later = sync.OnceValue(func() Name { return n.Later().remembered() })
	}
	if n.Other != nil {
		others := new(memo.Of[string, Name])
		kept.Other = func(key string) (Name, bool) {
			other, err := others.Get(key, func() (Name, error) {
				if other, ok := n.Other(key); ok {
					return other.remembered(), nil
				}
				return Name{}, errAbsent
			})
			return other, err == nil
		}
	}
	return kept
}
