// Package ballast makes the collector wait for 32 MB more garbage, which spares a
// short run its many early collections.
//
// The ballast is never touched, so it takes no real memory. It has a package of its
// own so as to be made before any other starts: later, Go may take pages that have
// been used, and then clears all 32 MB.
package ballast

// Memory is held for the life of the program.
var Memory = make([]byte, 32<<20)
