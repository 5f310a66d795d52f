package sqlfuncs

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"

	"krca/algo"
	"krca/internal/duck/statement"
	"krca/internal/record/settings"
)

// A request is the named arguments of an aggregate. A macro passes them as one
// text, name=value|name=value, without those that are NULL. DuckDB folds it to a
// constant, so it costs a row nothing.
type request struct {
	text    string
	options algo.Options
	hasK    bool
	line    int64
}

var lastRequest atomic.Pointer[request]

func parseRequest(text string) (*request, error) {
	if r := lastRequest.Load(); r != nil && r.text == text {
		return r, nil
	}
	r := &request{text: text, options: algo.Options{Seed: 1, Algorithm: algo.Search}}
	for pair := range strings.SplitSeq(text, "|") {
		name, value, _ := strings.Cut(pair, "=")
		if err := r.set(name, value); err != nil {
			return nil, fmt.Errorf("%s %w", name, err)
		}
	}
	if err := r.options.Check(); err != nil {
		return nil, err
	}
	lastRequest.Store(r)
	return r, nil
}

func (r *request) set(name, value string) (err error) {
	switch name {
	case "k":
		r.hasK = true
		return settings.K.Apply(&r.options, value)
	case "init":
		if json.Unmarshal([]byte(value), &r.options.Init) != nil {
			return fmt.Errorf("must be a list of centroids such as model.centroids, got %.60q", value)
		}
		return nil
	case "line":
		r.line, err = strconv.ParseInt(value, 10, 64)
		return err
	case "threads":
		if r.options.Threads, err = strconv.Atoi(value); err != nil || r.options.Threads < 1 {
			return fmt.Errorf("must be a whole number of at least 1, got %q", value)
		}
		return nil
	case "memory_limit":
		if !strings.EqualFold(value, "unlimited") {
			r.options.MemoryLimit, err = settings.Bytes(value)
		}
		return err
	}
	for _, s := range settings.Tuning {
		if s.Name == name {
			return s.Apply(&r.options, value)
		}
	}
	return fmt.Errorf("is not an option, in %.200q", r.text)
}

// context ends when the calling statement is cancelled, where the host says so.
func (r *request) context() context.Context { return statement.Context(r.line) }
