package baseline

import "strconv"

// pair is something in both runs, or in one. The other is then its zero value.
type pair[T any] struct {
	old, now     T
	oldAt, nowAt int // or -1
}

func (p pair[T]) inBoth() bool { return p.oldAt >= 0 && p.nowAt >= 0 }

// key is one way to recognise a thing. An empty one recognises nothing.
type key[T any] func(thing T, old bool) string

// match pairs things by each key in turn, and in their order where several share
// one. The pairs come in the order of now, followed by whatever only old has.
func match[T any](old, now []T, keys ...key[T]) []pair[T] {
	pairs := make([]pair[T], len(now))
	taken := make([]bool, len(old))
	for i := range now {
		pairs[i] = pair[T]{now: now[i], oldAt: -1, nowAt: i}
	}
	for _, keyOf := range keys {
		waiting := map[string][]int{}
		for k := range old {
			if !taken[k] {
				name := keyOf(old[k], true)
				waiting[name] = append(waiting[name], k)
			}
		}
		for i := range pairs {
			if pairs[i].inBoth() {
				continue
			}
			if name := keyOf(now[i], false); name != "" && len(waiting[name]) > 0 {
				k := waiting[name][0]
				waiting[name] = waiting[name][1:]
				taken[k] = true
				pairs[i] = pair[T]{old: old[k], now: now[i], oldAt: k, nowAt: i}
			}
		}
	}
	for k := range old {
		if !taken[k] {
			pairs = append(pairs, pair[T]{old: old[k], oldAt: k, nowAt: -1})
		}
	}
	return pairs
}

// matchPlaces is match for things that are known by their indices.
func matchPlaces(old, now int, keys ...key[int]) []pair[int] {
	upTo := func(n int) []int {
		places := make([]int, n)
		for i := range places {
			places[i] = i
		}
		return places
	}
	return match(upTo(old), upTo(now), keys...)
}

// byPlace recognises a thing by its index.
func byPlace(i int, _ bool) string { return strconv.Itoa(i) }

// side picks the old or the new of something, as a key needs to.
func side[T any](old bool, was, is T) T {
	if old {
		return was
	}
	return is
}

// headed is a figure, an image or a table.
type headed interface{ heading() Heading }

func (h Heading) heading() Heading { return h }

// matchHeaded goes by label, then by what the things hold, then by caption, and last by number.
func matchHeaded[T headed](old, now []T, contents ...key[T]) []pair[T] {
	keys := []key[T]{func(thing T, _ bool) string {
		if h := thing.heading(); h.Label != "" {
			return h.Document + " " + h.Label
		}
		return ""
	}}
	keys = append(keys, contents...)
	return match(old, now, append(keys,
		func(thing T, _ bool) string { return thing.heading().Caption },
		func(thing T, _ bool) string { return thing.heading().ID })...)
}
