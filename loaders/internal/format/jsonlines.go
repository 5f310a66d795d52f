package format

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"os"
	"unicode/utf8"
)

// DuckDB needs a slow pass on one thread to find the types of all JSON records. But most lines differ from an earlier
// one only in their digits and texts, and so can add no key and no type. An abridged file leaves those out.

const (
	// shortLineBytes is within what DuckDB reads without larger buffers, which would leave threads idle.
	shortLineBytes = 8 << 20
	// mostAbridgedBytes is where abridging stops paying.
	mostAbridgedBytes = 16 << 20
)

// abridge returns the first lines of a file, and each later one whose outline is new. It returns nil unless every line
// is one short record in UTF-8, and most are left out.
func abridge(ctx context.Context, path string, firstLines int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, PathCause(err)
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 1<<18), shortLineBytes)

	var abridged, outline []byte
	var all, kept int
	seen := map[string]bool{}
	for lines.Scan() && ctx.Err() == nil {
		line := bytes.TrimSpace(lines.Bytes())
		if len(line) == 0 {
			continue
		}
		outline = appendOutline(outline[:0], line)
		if all++; all > firstLines && seen[string(outline)] && utf8.Valid(line) {
			continue
		}
		if !isOneRecord(outline) || !utf8.Valid(line) || len(abridged) > mostAbridgedBytes {
			return nil, nil
		}
		seen[string(outline)] = true
		abridged = append(append(abridged, line...), '\n')
		kept++
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) || kept > all/2 {
		return nil, nil
	}
	return abridged, errors.Join(lines.Err(), ctx.Err())
}

// appendOutline copies a line of JSON, with 0 for each run of digits and "" for each text that is no key.
func appendOutline(outline, line []byte) []byte {
	// A longer run of digits may not fit a BIGINT, and so is copied.
	const mostDigits = 18
	for at := 0; at < len(line); {
		end := at + 1
		switch c := line[at]; {
		case isDigit(c):
			for end < len(line) && isDigit(line[end]) {
				end++
			}
			if end-at > mostDigits {
				outline = append(outline, line[at:end]...)
			}
			outline = append(outline, '0')
		case c == '"':
			end = endOfString(line, at)
			if endsValue(line[end:]) {
				outline = append(outline, `""`...)
			} else {
				outline = append(outline, line[at:end]...)
			}
		default:
			outline = append(outline, c)
		}
		at = end
	}
	return outline
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// endsValue says that what follows a string shows it to be no key.
func endsValue(rest []byte) bool {
	for _, c := range rest {
		if c > ' ' {
			return c != ':'
		}
	}
	return false
}

// endOfString is the place after the quote that closes the one at start, or else the end of the line.
func endOfString(line []byte, start int) int {
	for at := start + 1; at < len(line); at++ {
		switch line[at] {
		case '\\':
			at++
		case '"':
			return at + 1
		}
	}
	return len(line)
}

// isOneRecord says that a line opens an object or a list, and closes it only at its end.
func isOneRecord(line []byte) bool {
	depth := 0
	for at := 0; at < len(line) && (line[0] == '{' || line[0] == '['); at++ {
		switch line[at] {
		case '"':
			at = endOfString(line, at) - 1
		case '{', '[':
			depth++
		case '}', ']':
			if depth--; depth == 0 {
				return at == len(line)-1
			}
		}
	}
	return false
}
