package export

import (
	"archive/zip"
	"errors"
	"io"
	"math"
	"os"
)

// versionWithZip64 is what an entry of 4 GB or more must ask of its reader.
const versionWithZip64 = 45

// markLargeEntries mends an archive that Go's writer made. That marks an entry as large in the
// directory at the end, but not in the entry's own header, and Excel takes the difference for damage.
func markLargeEntries(path string) (err error) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return err
	}
	for _, entry := range archive.File {
		if max(entry.UncompressedSize64, entry.CompressedSize64) < math.MaxUint32 {
			continue
		}
		data, err := entry.DataOffset()
		if err != nil {
			return err
		}
		// The header is 30 bytes and the name, and has the version after a signature of 4.
		header := data - 30 - int64(len(entry.Name))
		if _, err := file.WriteAt([]byte{versionWithZip64, 0}, header+4); err != nil {
			return err
		}
	}
	return nil
}
