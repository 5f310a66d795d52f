package database

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/duckdb/duckdb-go/v2"
)

// A FunctionError is the failure of a statement in one of krca's aggregates.
type FunctionError struct {
	// Message is DuckDB's, and Cause the error that the aggregate returned.
	Message string
	Cause   error
}

func (e *FunctionError) Error() string { return e.Message }
func (e *FunctionError) Unwrap() error { return e.Cause }

// explain returns the most telling error for a statement that failed.
func (db *DB) explain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	if ctx.Err() != nil { // a cancelled query fails in many ways
		return ctx.Err()
	}
	err = withoutWrapper(err)
	if cause := db.own.slot.Failure(); cause != nil {
		return &FunctionError{Message: err.Error(), Cause: cause}
	}
	return err
}

// withoutWrapper strips what the driver wraps around DuckDB's own message.
func withoutWrapper(err error) error {
	if own, ok := errors.AsType[*duckdb.Error](err); ok {
		return own
	}
	return err
}

// DuckDB gives the kind of an error only in its text, so the functions below read that.

// IsUnknownName says that a statement names a table or function that does not exist.
func IsUnknownName(err error) bool { return strings.HasPrefix(err.Error(), "Catalog Error") }

// ExplainMemory replaces DuckDB's advice on running out of memory, which is about settings
// that krca makes. It leaves any other error as it is.
func ExplainMemory(err error) error {
	before, cause, found := strings.Cut(err.Error(), "Out of Memory Error: ")
	if !found {
		return err
	}
	cause, _, _ = strings.Cut(cause, "\n")
	return fmt.Errorf("%sDuckDB needs more memory than it may use: %s; raise --memory-limit, or lower --threads",
		before, cause)
}

var lockHolder = regexp.MustCompile(`held in (.*?\(PID \d+\))`)

func explainOpen(path string, err error) error {
	message := err.Error()
	if !strings.Contains(message, "Could not set lock") {
		return fmt.Errorf("cannot open %s: %w", path, withoutWrapper(err))
	}
	holder := ""
	if found := lockHolder.FindStringSubmatch(message); found != nil {
		holder = ", " + found[1]
	}
	return fmt.Errorf("%s is locked by another program%s: DuckDB allows one writer, or any number of readers. "+
		"Close that program or use another --db; a BI tool that keeps the file open is better pointed at "+
		"the files of krca export", path, holder)
}
