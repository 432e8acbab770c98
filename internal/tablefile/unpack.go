package tablefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/klauspost/compress/gzip"
)

const (
	gzipMagic = "\x1f\x8b"
	zipMagic  = "PK\x03\x04"
)

var errTooLarge = errors.New("takes the table beyond the limit of 1 GB, unpacked; save fewer draws or columns")

// unreadable are the formats that people may take for a table, by their first bytes.
var unreadable = []struct{ magic, what string }{
	{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password"},
	{"%PDF-", "a PDF document"},
	{"\x89HDF", "an HDF5 or NetCDF file"},
	{"CDF\x01", "a NetCDF file"},
	{"PAR1\x15", "a Parquet file"},
	{"RDX2\n", "an R data file"},
	{"RDX3\n", "an R data file"},
	{"X\n\x00\x00", "an R data file"},
	{"BZh91AY", "packed with bzip2"},
	{"\xfd7zXZ", "packed with xz"},
	{"\x28\xb5\x2f\xfd", "packed with zstd"},
	{gzipMagic, "packed with gzip twice"},
}

// unpack returns a file's bytes, out of their gzip if they are in one, and at most room of them.
func unpack(f File, room int64) (raw string, packed bool, err error) {
	in, err := f.Open()
	if err != nil {
		return "", false, withoutPath(err)
	}
	defer func() { _ = in.Close() }() // it was only read
	if raw, err = readAll(in, sizeOf(in), room); err != nil {
		return "", false, withoutPath(err)
	}
	packed = strings.HasPrefix(raw, gzipMagic)
	if packed {
		raw, err = gunzip(raw, room)
		if errors.Is(err, errTooLarge) {
			return "", false, err
		}
		if err != nil {
			return "", false, fmt.Errorf("is a damaged gzip file (%w); copy or pack it again", err)
		}
	}
	for _, format := range unreadable {
		if strings.HasPrefix(raw, format.magic) {
			return "", false, fmt.Errorf("is %s; save the table as CSV or .xlsx", format.what)
		}
	}
	return raw, packed, nil
}

// withoutPath drops the path from a system error, as the message starts with the file's name.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot be read: %w", pathErr.Err)
	}
	return err
}

// sizeOf returns the size of what will be read, or 0 if that is not known.
func sizeOf(in io.Reader) int64 {
	if file, ok := in.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func readAll(in io.Reader, size, room int64) (string, error) {
	if size > room {
		return "", errTooLarge
	}
	var all strings.Builder
	all.Grow(int(size))
	n, err := io.Copy(&all, io.LimitReader(in, room+1))
	if n > room {
		return "", errTooLarge
	}
	return all.String(), err
}

// gunzip unpacks twice, first only to learn the size: the one that gzip stores wraps at 4 GB.
func gunzip(packed string, room int64) (string, error) {
	in, err := gzip.NewReader(strings.NewReader(packed))
	if err != nil {
		return "", err
	}
	size, err := io.Copy(io.Discard, io.LimitReader(in, room+1))
	if err != nil {
		return "", err
	}
	if err := in.Reset(strings.NewReader(packed)); err != nil {
		return "", err
	}
	return readAll(in, size, room)
}
