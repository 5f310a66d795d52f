package loaders

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A rawRow is one row of cells, and the line or sheet row that it starts on.
type rawRow struct {
	cells []string
	line  int
}

// A recordReader returns io.EOF after the last record.
type recordReader func() (rawRow, error)

// A csvScanner splits delimited text. Package encoding/csv either refuses a quote
// inside a bare cell (5" disk) or lets an unclosed quote swallow the rest of the
// file. This takes the first, refuses the second, and also takes CR line ends and
// spaces around a quoted cell.
type csvScanner struct {
	in        *bufio.Reader
	delimiter byte
	line      int
	legacy    legacyText
	text      []byte // the cells of a record, end to end
	ends      []int
}

// noDelimiter makes each line one cell.
const noDelimiter = 0

func newCSVScanner(r io.Reader, delimiter byte) *csvScanner {
	s := &csvScanner{in: bufio.NewReaderSize(r, 1<<16), delimiter: delimiter, line: 1}
	if mark, _ := s.in.Peek(len(byteOrderMark)); string(mark) == byteOrderMark {
		_, _ = s.in.Discard(len(mark))
	}
	return s
}

// next skips empty lines.
func (s *csvScanner) next() (rawRow, error) {
	for {
		r := rawRow{line: s.line}
		s.text, s.ends = s.text[:0], s.ends[:0]
		for more := true; more; {
			var err error
			if more, err = s.cell(); errors.Is(err, io.EOF) && len(s.text)+len(s.ends) == 0 {
				return r, io.EOF
			} else if err != nil && !errors.Is(err, io.EOF) {
				return r, fmt.Errorf("line %d, column %d: %w", r.line, len(s.ends)+1, err)
			}
			if s.ends = append(s.ends, len(s.text)); len(s.ends) > maxColumns || len(s.text) > maxRowBytes {
				return r, fmt.Errorf("line %d is over the limit of %d columns or %d MiB; check the line ends and the --delimiter", r.line, maxColumns, maxRowBytes>>20)
			}
		}
		text, from := string(s.text), 0
		if len(s.ends) == 1 && strings.Trim(text, " \t\x1a") == "" {
			continue
		}
		r.cells = make([]string, len(s.ends))
		for i, to := range s.ends {
			r.cells[i], from = s.legacy.decode(text[from:to], r.line), to
		}
		return r, nil
	}
}

var errCellSize = fmt.Errorf("a cell is over the limit of %d MiB; check for a quote that is not closed", maxCellBytes>>20)

// cell appends one cell to s.text, and reports whether the record has more.
func (s *csvScanner) cell() (more bool, err error) {
	start, onlySpaces, closed := len(s.text), true, false
	for len(s.text)-start <= maxCellBytes {
		b, err := s.in.ReadByte()
		switch {
		case err != nil:
			return false, err
		case b == 0:
			return false, errors.New("a zero byte: the file is damaged, or not in this --encoding")
		case b == s.delimiter:
			return true, nil
		case b == '\n' || b == '\r':
			s.endLine(b)
			return false, nil
		case closed && b != ' ':
			return false, errors.New(`text follows a closing quote; a quote inside a quoted cell is written twice ("")`)
		case b == '"' && onlySpaces:
			s.text, closed = s.text[:start], true
			if err := s.quoted(start); err != nil {
				return false, err
			}
		case !closed:
			s.text, onlySpaces = append(s.text, b), onlySpaces && b == ' '
		}
	}
	return false, errCellSize
}

func (s *csvScanner) skip(b byte) bool {
	next, _ := s.in.Peek(1)
	if len(next) == 0 || next[0] != b {
		return false
	}
	_, _ = s.in.Discard(1)
	return true
}

func (s *csvScanner) endLine(b byte) {
	if s.line++; b == '\r' {
		s.skip('\n')
	}
}

func (s *csvScanner) quoted(start int) error {
	for len(s.text)-start <= maxCellBytes {
		b, err := s.in.ReadByte()
		switch {
		case errors.Is(err, io.EOF):
			return errors.New("a quote is never closed; close it, or fetch the file again if it is cut off")
		case err != nil:
			return err
		case b == '"' && !s.skip('"'):
			return nil
		case b == '\n' || b == '\r':
			s.endLine(b)
			b = '\n'
		}
		s.text = append(s.text, b)
	}
	return errCellSize
}

// readSome returns up to n records, and the error that ended them early, if any.
func readSome(next recordReader, n int) (records []rawRow, err error) {
	for cells := 0; len(records) < n && (cells < 100_000 || len(records) < 40); {
		r, err := next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return records, err
		}
		records, cells = append(records, r), cells+len(r.cells)
	}
	return records, nil
}

// width is the number of cells up to the last that is not empty.
func (r rawRow) width() int {
	width := len(r.cells)
	for width > 0 && clean(r.cells[width-1]) == "" {
		width--
	}
	return width
}

func (r rawRow) cell(i int) string {
	if i < len(r.cells) {
		return clean(r.cells[i])
	}
	return ""
}

func (r rawRow) filled() (n int) {
	for i := range r.cells {
		if r.cell(i) != "" {
			n++
		}
	}
	return n
}
