package loaders

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"krca/internal/text/quote"
)

// delimiterOf returns noDelimiter for no name.
func delimiterOf(name string) (byte, error) {
	if b, ok := map[string]byte{"": noDelimiter, "tab": '\t', `\t`: '\t', "space": ' ', "comma": ',', "semicolon": ';'}[name]; ok {
		return b, nil
	}
	if len(name) != 1 || strings.ContainsAny(name, "\"\r\n") {
		return 0, fmt.Errorf("--delimiter must be one character, tab or space, got %q", name)
	}
	return name[0], nil
}

// scanFile lends f a scanner of the file.
func scanFile(path string, delimiter byte, f func(*csvScanner) error) error {
	file, err := os.Open(path)
	if err != nil {
		return pathCause(err)
	}
	defer file.Close()
	return f(newCSVScanner(file, delimiter))
}

// headOf returns the first n records, or those before a fault.
func headOf(path string, delimiter byte, n int) (records []rawRow, err error) {
	err = scanFile(path, delimiter, func(s *csvScanner) error {
		records, err = readSome(s.next, n)
		return err
	})
	return records, err
}

var separatorLine = regexp.MustCompile(`^(?i)"?sep=([^"\r\n])"?[\r\n]`)

// findDelimiter takes the candidate that splits the most of the first records into
// the same number of cells.
func findDelimiter(path string, tabFirst bool) byte {
	candidates := []byte{',', ';', '\t', '|', ' '}
	if tabFirst {
		candidates = []byte{'\t', ',', ';', '|', ' '}
	}
	best, bestCount := byte(noDelimiter), 0
	var bestRecords []rawRow
	for _, delimiter := range candidates {
		records, _ := headOf(path, delimiter, 60)
		if delimiter == ' ' && (bestCount > 0 || len(records) < 2 || !mostlyNumbers(records[len(records)-1].cells)) {
			break // spaces separate nothing but a table of numbers
		}
		counts := map[int]int{}
		for _, r := range records {
			if counts[len(r.cells)]++; len(r.cells) > 1 && counts[len(r.cells)] > bestCount {
				best, bestCount, bestRecords = delimiter, counts[len(r.cells)], records
			}
		}
	}
	// A lone word over rows such as a;b;c is the header of one column, not a title.
	if len(bestRecords) > 1 && len(bestRecords[0].cells) == 1 {
		rest := slices.DeleteFunc(bestRecords, func(r rawRow) bool { return len(r.cells) == 1 })
		if is, err := isHeader(rest); err == nil && !is {
			return noDelimiter
		}
	}
	return best
}

// openCSV leaves a clean file to DuckDB's reader, and converts any other first.
func (l *load) openCSV(ctx context.Context, path string, tabFirst bool) (*table, error) {
	head, err := readHead(path)
	if err != nil {
		return nil, err
	}
	delimiter, _ := delimiterOf(l.Delimiter)
	skip := l.Skip
	if found := separatorLine.FindStringSubmatch(decodeHead(head)); found != nil && len(found[1]) == 1 {
		delimiter, skip = found[1][0], max(skip, 1)
	} else if l.Delimiter == "" {
		delimiter = findDelimiter(path, tabFirst)
	}
	var records []rawRow
	var legacy bool
	if err := scanFile(path, delimiter, func(s *csvScanner) (err error) {
		records, err = readSome(s.next, 2000+skip)
		legacy = s.legacy.note != ""
		return err
	}); err != nil {
		return nil, err
	}
	t, dataLine, err := l.layOut(records, skip)
	if err != nil {
		return nil, err
	}
	t.semicolons = delimiter == ';'
	t.place = func(row int64) (place string) {
		_ = scanFile(path, delimiter, func(s *csvScanner) error { // without a line, the row number still serves
			place = "line " + strconv.Itoa(lineOfRow(s.next, dataLine, row))
			return nil
		})
		return place
	}
	careful := func(ctx context.Context) (*table, error) {
		return t, scanFile(path, delimiter, func(s *csvScanner) error {
			err := l.convert(ctx, t, s.next, dataLine, false)
			t.warnings = s.legacy.warnings()
			return err
		})
	}
	even := !slices.ContainsFunc(records, func(r rawRow) bool { return len(r.cells) != len(t.columns) })
	if plainStart := dataLine == 1 || dataLine == 2 && !t.headerless; legacy || !even || !plainStart || len(t.columns) == 1 {
		return careful(ctx)
	}
	t.path, t.careful = quote.Path(path), careful
	t.query = readCSV(len(t.columns), fmt.Sprintf("header = %t, delim = %s, buffer_size = %d", !t.headerless, quote.Literal(string(rune(delimiter))), csvBuffer), "")
	return t, nil
}

// csvBuffer is a quarter of DuckDB's default, so that a small file still keeps all threads busy.
const csvBuffer = 8_000_000

// readCSV reads every cell as text: DuckDB's casts would round 2.5 to a rank and
// strip the zeros off an id.
func readCSV(columns int, options, moreColumns string) string {
	var types strings.Builder
	for i := range columns {
		fmt.Fprintf(&types, "c%d: 'VARCHAR', ", i)
	}
	return fmt.Sprintf(`FROM read_csv($path, columns = {%s%s}, %s, auto_detect = false, hive_partitioning = false,
		compression = 'none', quote = '"', escape = '"', strict_mode = true)`, &types, moreColumns, options)
}

// brokeDuckDBsReader recognises ragged rows, bad quotes, mixed line ends and text
// that is not UTF-8, somewhere after the start of a file that looked clean.
func brokeDuckDBsReader(err error) bool {
	return err != nil && regexp.MustCompile(`^(Invalid Input|Conversion|Not implemented) Error: .*CSV`).MatchString(err.Error())
}

// lineOfRow returns the line of a row of the data, counted from 1.
func lineOfRow(next recordReader, dataLine int, row int64) int {
	for {
		r, err := next()
		if r.line >= dataLine {
			row--
		}
		if err != nil || row == 0 {
			return r.line
		}
	}
}

// convert writes the records from dataLine on as clean CSV, and points t at that.
// With padded, a short record has merely left its empty cells out.
func (l *load) convert(ctx context.Context, t *table, next recordReader, dataLine int, padded bool) (err error) {
	file, err := l.scratchFile("rows.csv")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	out, longest := bufio.NewWriterSize(file, 1<<16), 1<<20
	var line []byte
	for {
		r, err := next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if r.line < dataLine {
			continue
		}
		line = line[:0]
		for i := range t.columns {
			if i < len(r.cells) {
				line = appendCell(line, r.cells[i])
			}
			line = append(line, ',')
		}
		width := len(t.columns)
		if len(r.cells) > width {
			width = max(width, r.width())
		} else if len(r.cells) < width && !padded && r.width() > 0 {
			width = len(r.cells)
		}
		line = append(strconv.AppendInt(line, int64(width), 10), '\n')
		longest = max(longest, len(line))
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	t.path, t.ragged, t.careful = quote.Path(file.Name()), true, nil
	t.query = readCSV(len(t.columns), fmt.Sprintf("header = false, delim = ',', new_line = '\\n', max_line_size = %d", 2*longest), "width: 'INTEGER'")
	return out.Flush()
}

func appendCell(line []byte, cell string) []byte {
	if !strings.ContainsAny(cell, "\",\r\n") {
		return append(line, cell...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}
