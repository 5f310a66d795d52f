package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// headerBytes is what DuckDB writes to a new file before any data.
const headerBytes = 3 * 4096

// isUnfinished says that a file is what is left of making a database on a full disk: nothing,
// or a part of the header.
func isUnfinished(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || logSize(path) > 0 {
		return false
	}
	return info.Size() == 0 || info.Size() < headerBytes && database.IsFile(path)
}

// removeUnfinished makes way for a new database, unless another process is making it at this moment.
func removeUnfinished(path string) error {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	return whileLocked(target, func() error {
		if !isUnfinished(target) {
			return nil
		}
		return os.Remove(target)
	})
}

// logSize is that of a database's write-ahead log, or 0 if it has none.
func logSize(path string) int64 {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	info, err := os.Stat(path + ".wal")
	if err != nil {
		return 0
	}
	return info.Size()
}

// ErrOnlyInLog is wrapped by the error of Close if DuckDB could not move all changes from its log into the file.
var ErrOnlyInLog = errors.New("the latest changes are saved, but only in")

func explainLog(path string) error {
	return fmt.Errorf("%w %[2]s.wal: DuckDB could not move them into %[2]s, as happens on a full disk. "+
		"A copy of %[2]s alone lacks them, so keep the two files together, or make room and run "+
		"krca sql --db %[3]s CHECKPOINT", ErrOnlyInLog, path, quote.Shell(path))
}

// removeSpilledRows clears what DuckDB had put beside the file when a process was killed. Only the
// holder of the lock for writing may call it, since then no other process has the database open.
func removeSpilledRows(path string) {
	folder := path + ".tmp"
	leftovers, _ := filepath.Glob(filepath.Join(quote.Path(folder), "duckdb_temp_*"))
	for _, leftover := range leftovers {
		_ = os.Remove(leftover) // one that stays harms no result
	}
	if leftovers != nil {
		_ = os.Remove(folder) // only if it is empty
	}
}
