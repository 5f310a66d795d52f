package clickhouse

import (
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"krca/internal/text/quote"
)

// A transientError may be gone on the next try.
type transientError struct{ error }

func (e transientError) Unwrap() error { return e.error }

// exceptionText matches the code and the message of one of ClickHouse's errors.
var exceptionText = regexp.MustCompile(`(?s)Code: (\d+)[.,].*?(?:DB::\w*Exception|Exception): (.*)`)

// transientCodes are the end of a file, all replicas down, too many queries, and time-outs
// and faults of the network.
var transientCodes = []string{"3", "32", "198", "202", "209", "210", "279"}

// remedyFor is what to do about an error's code, or "".
func remedyFor(code string) string {
	switch code {
	case "60":
		return "check the table's name"
	case "81":
		return "check the database's name"
	case "164":
		return "this user is read-only and may not change the settings that krca needs; use one with readonly = 2"
	case "192", "193", "194", "516":
		return "check CLICKHOUSE_USER and CLICKHOUSE_PASSWORD"
	}
	return ""
}

// serverError explains the text that a server sent in place of rows.
func serverError(text string, status int) error {
	found := exceptionText.FindStringSubmatch(text)
	if found == nil {
		err := fmt.Errorf("it answered %d %s (%s); check that this is the HTTP port",
			status, http.StatusText(status), oneLine(text, 200))
		if status == http.StatusTooManyRequests || status >= http.StatusBadGateway {
			return transientError{err}
		}
		return err
	}
	code := found[1]
	message, _, _ := strings.Cut(found[2], ", e.what()")
	cause := fmt.Sprintf("%s (code %s)", oneLine(message, 400), code)
	if slices.Contains(transientCodes, code) {
		return transientError{errors.New(cause + "; a shard may be down, and krca uses no result from part of " +
			"the data: run it again when all are up")}
	}
	if remedy := remedyFor(code); remedy != "" {
		cause += "; " + remedy
	}
	return errors.New(cause)
}

func oneLine(text string, length int) string {
	return quote.Short(strings.Join(strings.Fields(text), " "), length)
}
