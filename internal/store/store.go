// Package store keeps datasets and runs in a DuckDB file, as plain tables.
package store

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"strconv"

	"krca/internal/duck/database"
)

// formatVersion is the newest layout of the file that this build knows.
const formatVersion = 1

//go:embed schema.sql
var schema string

var catalogTables = []string{"krca_meta", "krca_datasets", "krca_items", "krca_runs"}

// Mode is what a command may do to the file.
type Mode int

const (
	// Read opens the file read-only, and fails without it.
	Read Mode = iota
	// Peek is Read, but with an empty database in memory if there is no file.
	Peek
	// Write creates the file if need be, and removes it again if nothing is saved.
	Write
	// Free is for the user's own SQL: the file is created if need be, and stays.
	Free
)

// Config says which file to open and how much of the machine to use; 0 is no limit.
type Config struct {
	Path        string
	Threads     int
	MemoryLimit int64
}

// dataMemory is the limit less what the program and DuckDB's allocator use unseen.
func (c Config) dataMemory() int64 { return (c.MemoryLimit - 100e6) / 4 * 3 }

// A Store is an open database.
type Store struct {
	*database.DB
	config     Config
	hasCatalog bool
	disposable bool // this process made the file, and has saved nothing in it
}

// Open opens the database, and refuses a format that is newer than this build.
func Open(ctx context.Context, config Config, mode Mode) (*Store, error) {
	path, settings := config.Path, url.Values{}
	_, err := os.Stat(path)
	absent := errors.Is(err, fs.ErrNotExist)
	switch {
	case err == nil && !database.IsFile(path): // DuckDB would take a CSV file for a table, and keep the results in memory
		return nil, fmt.Errorf("%s is not a DuckDB database that can be read; --db names the file that results are stored in, such as krca.duckdb", path)
	case absent && mode == Read:
		return nil, fmt.Errorf("there is no database %s; krca cluster makes one, and --db names another", path)
	case absent && mode == Peek:
		path = ""
	case mode == Read || mode == Peek:
		settings.Set("access_mode", "read_only")
	case mode == Write:
		settings.Set("max_vacuum_tasks", "0") // or closing would write a new table again, to even out its row groups
	}
	if config.Threads > 0 {
		settings.Set("threads", strconv.Itoa(config.Threads))
	}
	if config.MemoryLimit > 0 {
		settings.Set("memory_limit", sizeText(config.dataMemory()))
	}
	db, err := database.Open(ctx, path, settings)
	if err != nil {
		return nil, err
	}
	s := &Store{DB: db, config: config}
	if absent && mode == Write && path != ":memory:" { // another process may have made it since
		s.disposable, err = database.Value[bool](ctx, db, "SELECT count(*) = 0 FROM duckdb_tables()")
	}
	if err := cmp.Or(err, s.checkFormat(ctx)); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func sizeText(bytes int64) string { return strconv.FormatInt(bytes, 10) + " bytes" }

// Path is the file's name as the user gave it.
func (s *Store) Path() string { return s.config.Path }

func (s *Store) checkFormat(ctx context.Context) error {
	meta, err := s.describe(ctx, "krca_meta")
	if err != nil || meta == nil {
		return err
	}
	version, err := database.Value[int](ctx, s.DB, "SELECT max(format_version) FROM krca_meta")
	if err != nil && !meta.is(kindCatalog) {
		return nil // the user's own table; Save will refuse to touch it
	}
	if s.hasCatalog = true; version > formatVersion {
		return fmt.Errorf("%s has format version %d, and this krca reads up to %d; upgrade krca, or use another --db", s.Path(), version, formatVersion)
	}
	return err
}

// Close closes the database.
func (s *Store) Close() error {
	if s.disposable {
		_ = os.Remove(s.Path()) // while it is still locked; an empty leftover does no harm
	}
	return s.DB.Close()
}

// Save runs f in one transaction, so that the file has all of its writes or none.
func (s *Store) Save(ctx context.Context, f func() error) error {
	err := s.Transact(ctx, func() error {
		if !s.hasCatalog {
			if err := s.createCatalog(ctx); err != nil {
				return err
			}
		}
		return f()
	})
	if err == nil {
		s.hasCatalog, s.disposable = true, false
	}
	return err
}

func (s *Store) createCatalog(ctx context.Context) error {
	for _, table := range catalogTables {
		if found, err := s.describe(ctx, table); err != nil || found != nil {
			return errors.Join(err, fmt.Errorf("%s has a table %s that krca cannot use as its catalog; rename that table, or use another --db", s.Path(), table))
		}
	}
	err := s.Exec(ctx, schema)
	for _, table := range catalogTables {
		if err == nil {
			err = s.mark(ctx, table, kindCatalog)
		}
	}
	return err
}

// now is the SQL for the time in UTC, without a zone: BI tools mishandle zones.
const now = "make_timestamp(epoch_us(now()))"
