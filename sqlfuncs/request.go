package sqlfuncs

import (
	"encoding/json"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"

	"krca/algo"
	"krca/internal/duck/statement"
	"krca/internal/record/settings"
	"krca/internal/text/human"
)

// A request is the named arguments of an aggregate. A macro passes those that are not NULL
// as one text, encoded as the query of a URL, so that no value can pass for another name.
// DuckDB folds that text to a constant, which costs a row nothing.
type request struct {
	text    string
	options algo.Options
	hasK    bool
	// slot leads to the statement that calls the aggregate.
	slot *statement.Slot
}

// lastRequest saves parsing the same text again for every chunk.
var lastRequest atomic.Pointer[request]

func parseRequest(text string) (*request, error) {
	if r := lastRequest.Load(); r != nil && r.text == text {
		return r, nil
	}
	values, err := url.ParseQuery(text)
	if err != nil {
		return nil, fmt.Errorf("the options are not those of a macro: %w", err)
	}
	given := settings.Given{}
	for name := range values {
		given[name] = values.Get(name)
	}
	slot, _ := strconv.ParseInt(given["slot"], 10, 64)
	r := &request{text: text, hasK: values.Has(settings.K.Name), slot: statement.Find(slot)}
	if r.options, err = given.Options(); err != nil {
		return nil, err
	}
	if err := applySQLOptions(&r.options, given); err != nil {
		return nil, err
	}
	lastRequest.Store(r)
	return r, nil
}

// applySQLOptions reads the parameters that are no settings, since the command line gives
// them in other ways.
func applySQLOptions(o *algo.Options, given settings.Given) (err error) {
	if text, ok := given["init"]; ok && json.Unmarshal([]byte(text), &o.Init) != nil {
		return fmt.Errorf("init must be a list of centroids such as model.centroids, got %.60q", text)
	}
	if text, ok := given["threads"]; ok {
		if o.Threads, err = strconv.Atoi(text); err != nil || o.Threads < 1 {
			return fmt.Errorf("threads must be a whole number of at least 1, got %q", text)
		}
	}
	if text, ok := given["memory_limit"]; ok && !strings.EqualFold(text, "unlimited") {
		if o.MemoryLimit, err = human.ParseBytes(text); err != nil {
			return fmt.Errorf("memory_limit: %w", err)
		}
	}
	return o.Check()
}
