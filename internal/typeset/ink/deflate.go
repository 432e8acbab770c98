package ink

import (
	"bytes"
	"hash/adler32"
	"sync"

	"github.com/klauspost/compress/flate"
)

var compressors = sync.Pool{New: func() any {
	z, _ := flate.NewWriter(nil, flate.BestSpeed) // only a level out of range fails
	return z
}}

// zlibStream compresses what write writes; write returns its Adler-32 checksum. Writing to memory cannot fail.
func zlibStream(write func(*flate.Writer) uint32) []byte {
	const header = "\x78\x01" // deflate, with a window of 32 kB, at the fastest level
	out := bytes.NewBufferString(header)
	z := compressors.Get().(*flate.Writer)
	defer compressors.Put(z)
	z.Reset(out)
	sum := write(z)
	_ = z.Close()
	return appendLongs(out.Bytes(), sum)
}

func deflate(data []byte) []byte {
	return zlibStream(func(z *flate.Writer) uint32 {
		_, _ = z.Write(data)
		return adler32.Checksum(data)
	})
}

// deflateRows compresses each row as its difference from the one above, which is PNG's filter 2.
// row is called in order, and may reuse its slice.
func deflateRows(height, rowSize int, row func(y int) []byte) []byte {
	return zlibStream(func(z *flate.Writer) uint32 {
		const filterUp = 2
		above := make([]byte, rowSize)
		filtered := make([]byte, 1+rowSize) // the filter's number, then the differences
		sum := adler{plain: 1}
		for y := range height {
			pixels := row(y)[:rowSize]
			clear(filtered)
			filtered[0] = filterUp
			sum = sum.with(adler{filterUp, filterUp}, 1)
			sum = sum.with(subtract(filtered[1:], pixels, above), rowSize)
			copy(above, pixels)
			_, _ = z.Write(filtered)
		}
		return uint32(sum.weighted<<16 | sum.plain)
	})
}

// adler is the two sums of Adler-32: of the bytes, and of each times its place from the end.
// A zero adds to neither, so the blank parts of a figure need not be visited.
type adler struct{ plain, weighted uint64 }

// with gives the sums after n more bytes, whose own sums are next.
func (a adler) with(next adler, n int) adler {
	const modulus = 65521
	return adler{(a.plain + next.plain) % modulus, (a.weighted + a.plain*uint64(n) + next.weighted) % modulus}
}

// subtract writes row − above where they differ, and returns the sums of the difference.
func subtract(out, row, above []byte) (sum adler) {
	for i := equalBlocks(row, above); i < len(row); i += equalBlocks(row[i:], above[i:]) {
		end := min(i+block, len(row))
		var own adler
		for j, b := range row[i:end] {
			d := b - above[i+j]
			out[i+j] = d
			own.plain += uint64(d)
			own.weighted += own.plain
		}
		sum.plain += own.plain
		sum.weighted += own.weighted + own.plain*uint64(len(row)-end)
		i = end
	}
	return sum
}

// block is a number of bytes that, as an array, is compared in one step.
const block = 16

// equalBlocks counts the leading bytes that a and b have in common, in whole blocks.
func equalBlocks(a, b []byte) (n int) {
	b = b[:len(a)]
	for n+block <= len(a) && [block]byte(a[n:n+block]) == [block]byte(b[n:n+block]) {
		n += block
	}
	return n
}
