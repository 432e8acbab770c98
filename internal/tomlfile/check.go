package tomlfile

import (
	"slices"

	"agulhas/internal/fault"
)

// CheckKeys checks that the table has the keys that who requires, and none that
// it would ignore.
func (p Places) CheckKeys(who string, required []string, accepted ...[]string) error {
	var faults fault.List
	for _, key := range required {
		if !p.Has(key) {
			faults.Add(p.Of(key).Errorf("%s needs %s; add it", who, key))
		}
	}
	known := slices.Concat(append(accepted, required)...)
	for _, key := range p.table.Keys() {
		if !slices.Contains(known, key) {
			faults.Add(p.Of(key).Errorf("%s has no use for %s; remove it", who, key))
		}
	}
	return faults.Err()
}

// OneOf checks a key's value, if the table has the key.
func OneOf[S ~string](at Places, key string, value S, valid ...S) error {
	if !at.Has(key) || slices.Contains(valid, value) {
		return nil
	}
	return at.Of(key).Errorf("%w", fault.Unknown(key, value, valid))
}
