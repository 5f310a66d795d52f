// Package store keeps datasets and runs in a DuckDB file, as plain tables. Its SQL is in
// the folder sql. A [Store] reads, and a [Tx] writes.
package store

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"strconv"

	"krca/internal/duck/database"
	"krca/internal/text/sqlfile"
)

//go:embed sql
var embedded embed.FS

var queries = sqlfile.In(embedded)

// Mode is what a command may do to the file.
type Mode int

const (
	// Read opens the file read-only, and fails without it.
	Read Mode = iota
	// ReadOrEmpty is Read, but with an empty database in memory if there is no file.
	ReadOrEmpty
	// Write creates the file if need be, and removes it again if nothing is saved.
	Write
	// UserSQL creates the file if need be, and leaves it there.
	UserSQL
)

// InMemory is the path of a database that has no file.
const InMemory = ":memory:"

// Config says which file to open, and how much of the machine DuckDB may use; 0 is no limit.
type Config struct {
	Path        string
	Threads     int
	MemoryLimit int64
}

// A Store is an open database.
type Store struct {
	DB   *database.DB
	path string
	// format is the file's format version, or noCatalog.
	format int
	// removeOnClose says that this process made the file, and has saved nothing in it.
	removeOnClose bool
	// isWriter says that this process has the file to itself.
	isWriter bool
}

// Open opens the database, and refuses a format that is newer than this build.
func Open(ctx context.Context, config Config, mode Mode) (*Store, error) {
	path, settings := config.Path, url.Values{}
	_, err := os.Stat(path)
	absent := errors.Is(err, fs.ErrNotExist) || isUnfinished(path)
	isWriter := (mode == Write || mode == UserSQL) && path != InMemory
	if isWriter && err == nil && absent {
		if err := removeUnfinished(path); err != nil {
			return nil, fmt.Errorf("%s is empty, and cannot be made a database: %w", path, err)
		}
	}
	switch {
	case err == nil && !absent && !database.IsFile(path):
		// DuckDB would take a CSV file for a table, and keep the results in memory.
		return nil, fmt.Errorf("%s is not a DuckDB database that can be read; "+
			"--db names the file that results are stored in, such as krca.duckdb", path)
	case absent && mode == Read:
		return nil, fmt.Errorf("there is no database %s; krca cluster makes one, and --db names another", path)
	case absent && mode == ReadOrEmpty:
		path = InMemory
	case mode == Read || mode == ReadOrEmpty:
		settings.Set("access_mode", "read_only")
	case mode == Write:
		// Otherwise closing would write a new table again, to even out its row groups.
		settings.Set("max_vacuum_tasks", "0")
		// Row groups that wait to be compressed take memory, and the last ones are left to one thread.
		settings.Set("write_buffer_row_group_count", "1")
	}
	if config.Threads > 0 {
		settings.Set("threads", strconv.Itoa(config.Threads))
	}
	if config.MemoryLimit > 0 {
		settings.Set("memory_limit", database.SizeText(config.MemoryLimit))
	}
	db, err := database.Open(ctx, path, settings)
	if err != nil {
		if isWriter && isUnfinished(path) {
			_ = removeUnfinished(path) // or else the next command does
		}
		return nil, err
	}
	if isWriter {
		removeSpilledRows(path)
	}

	s := &Store{DB: db, path: config.Path, isWriter: isWriter}
	if absent && mode == Write && path != InMemory {
		// Another process may have made the file since it was found absent.
		s.removeOnClose, err = database.Value[bool](ctx, db, "SELECT count(*) = 0 FROM duckdb_tables()")
	}
	if err == nil {
		s.format, err = s.readFormat(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Path is the file's name as the user gave it.
func (s *Store) Path() string { return s.path }

// Close closes the database. See ErrOnlyInLog.
func (s *Store) Close() error {
	if s.removeOnClose {
		_ = os.Remove(s.path) // while it is still locked; an empty leftover does no harm
		return s.DB.Close()
	}
	err := s.DB.Close()
	if err == nil && s.isWriter && logSize(s.path) > 0 {
		return explainLog(s.path)
	}
	return err
}

// A Tx is a Store within a transaction, in which the catalog has the present format.
type Tx struct {
	*Store
	effects Effects
}

// Save runs write in one transaction, so that the file has all of its changes or none.
func (s *Store) Save(ctx context.Context, write func(*Tx) error) error {
	formatBefore := s.format
	err := s.DB.Transact(ctx, func() error {
		tx := &Tx{Store: s}
		if err := tx.upgradeCatalog(ctx); err != nil {
			return err
		}
		return write(tx)
	})
	if err != nil {
		s.format = formatBefore
		return err
	}
	s.removeOnClose = false
	return nil
}

// isNamed is the SQL test that a column holds the name given as the parameter $name.
func isNamed(column string) string { return sqlfile.Fill(queries, "is named", column) }
