package clickhouse

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"krca/internal/text/quote"
)

// readRows watches for the text of an error, which ClickHouse writes into the body if it
// has already sent the status 200. It shows as a line that is no row.
func (c *Client) readRows(body io.Reader, columns int, row func([]string) error) error {
	lines := bufio.NewReaderSize(body, 1<<16)
	for {
		line, readErr := lines.ReadString('\n')
		c.received.Add(int64(len(line)))
		if line == "" && errors.Is(readErr, io.EOF) {
			return nil
		}
		var rowErr error
		if readErr == nil && !startsError(line, columns) {
			if columns == 0 {
				continue // the answer to a statement is of no interest
			}
			if cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t"); len(cells) == columns {
				if rowErr = row(cells); rowErr == nil {
					continue
				}
			}
		}

		rest, _ := io.ReadAll(io.LimitReader(lines, 1<<16))
		if text := line + string(rest); exceptionText.MatchString(text) {
			return serverError(text, http.StatusOK)
		}
		if rowErr != nil {
			return rowErr
		}
		return transientError{fmt.Errorf(
			"its answer broke off or is not ClickHouse's, at %s; check the server and the network", quote.Cell(line))}
	}
}

// startsError tells an error from a row where the number of cells cannot. A current server puts a
// carriage return before the error, which in a cell would be escaped. An old one writes only its text.
func startsError(line string, columns int) bool {
	return strings.HasSuffix(line, "\r\n") || columns <= 1 && exceptionText.MatchString(line)
}
