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

// frameEnd matches what a current server writes after the text of an error: its length, a tag and a marker.
var frameEnd = regexp.MustCompile(`(?s)\n\d+ \w+\r?\n__exception__.*`)

// A codedError has ClickHouse's code, or "" if it is none of the server's errors.
type codedError struct {
	error
	code string
}

func (e codedError) Unwrap() error { return e.error }

func hasCode(err error, codes ...string) bool {
	failure, _ := errors.AsType[codedError](err)
	return slices.Contains(codes, failure.code)
}

const (
	codeUnknownSetting = "115"
	codeReadOnly       = "164"
	codeNoFinal        = "181"
	codeSettingIsFixed = "452"
)

var (
	// codesOfNetwork are the end of a file, all replicas down, and time-outs and faults of the network.
	codesOfNetwork = []string{"3", "32", "198", "209", "210", "279"}
	// codesOfLoad are too many queries, and too little CPU.
	codesOfLoad = []string{"202", "745"}
	// codesOfQueryCache refuse to cache a query for its functions, its tables or its overflow modes.
	codesOfQueryCache = []string{"704", "719", "731"}
)

// remedyFor is what to do about an error's code, or "".
func remedyFor(code string) string {
	switch {
	case slices.Contains(codesOfNetwork, code):
		return "a shard may be down, and krca uses no result from part of the data: run it again when all are up"
	case slices.Contains(codesOfLoad, code):
		return "run it again when the server is less busy"
	}
	switch code {
	case "60":
		return "check the table's name"
	case "81":
		return "check the database's name"
	case "158", "307", "396":
		return "krca uses no result from part of the data; use a user whose profile allows more"
	case codeReadOnly:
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
	message, _, _ := strings.Cut(frameEnd.ReplaceAllString(found[2], ""), ", e.what()")
	cause := fmt.Sprintf("%s (code %s)", oneLine(message, 400), code)
	if remedy := remedyFor(code); remedy != "" {
		cause += "; " + remedy
	}
	err := codedError{errors.New(cause), code}
	if slices.Contains(codesOfNetwork, code) || slices.Contains(codesOfLoad, code) {
		return transientError{err}
	}
	return err
}

func oneLine(text string, length int) string {
	return quote.Short(strings.Join(strings.Fields(text), " "), length)
}
