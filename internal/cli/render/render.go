// Package render prints rows as a table, as CSV or as JSON.
package render

import (
	"bufio"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"

	"krca/internal/text/quote"
)

// Format is a way to print rows.
type Format string

// The formats.
const (
	Table Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json"
)

// ParseFormat checks the name of a format.
func ParseFormat(name string) (Format, error) {
	if f := Format(strings.ToLower(name)); f == Table || f == CSV || f == JSON {
		return f, nil
	}
	return "", fmt.Errorf("must be table, csv or json, got %q", name)
}

// A Printer prints results.
type Printer struct {
	Out    io.Writer
	Format Format
	// Terminal says that Out is one, so that no format may pass on control characters.
	Terminal bool
	// MaxRows cuts a table, and 0 does not. CSV and JSON are never cut.
	MaxRows int
}

// A Column is a heading, and whether its cells are numbers.
type Column struct {
	Name    string
	Numeric bool
}

// A sink takes the rows of one result. Its cells are text, or JSON for that format.
type sink interface {
	row(cells []sql.NullString) error
	close() error
}

func (p *Printer) sink(columns []Column) sink {
	if p.Format == Table {
		return &tableSink{out: p.Out, columns: columns, maxRows: p.MaxRows}
	}
	lines := lineWriter{bufio.NewWriterSize(p.Out, 1<<16), p.Terminal}
	if p.Format == JSON {
		s := &jsonSink{lineWriter: lines}
		for _, c := range columns {
			s.keys = append(s.keys, jsonString(c.Name))
		}
		return s
	}
	s, header := csvSink{lines}, make([]sql.NullString, len(columns))
	for i, c := range columns {
		header[i] = sql.NullString{String: c.Name, Valid: true}
	}
	_ = s.row(header) // a bufio.Writer keeps its error for close
	return s
}

type lineWriter struct {
	*bufio.Writer
	terminal bool
}

func (w lineWriter) put(texts ...string) (err error) {
	for _, text := range texts {
		if w.terminal {
			text = quote.Lines(text)
		}
		_, err = w.WriteString(text)
	}
	return err
}

type csvSink struct{ lineWriter }

// row writes NULL as nothing and an empty text as "", as DuckDB does.
func (s csvSink) row(cells []sql.NullString) error {
	for i, cell := range cells {
		text := cell.String
		if cell.Valid && (text == "" || strings.ContainsAny(text, "\",\r\n")) {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		if i > 0 {
			_ = s.put(",")
		}
		_ = s.put(text)
	}
	return s.put("\n")
}

func (s csvSink) close() error { return s.Flush() }

// A jsonSink writes an array with an object on each line.
type jsonSink struct {
	lineWriter
	keys []string
	rows int64
}

var notFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

func (s *jsonSink) row(cells []sql.NullString) error {
	start := ",\n{"
	s.rows++
	if s.rows == 1 {
		start = "[\n{"
	}
	for i, cell := range cells {
		value := cell.String
		if !cell.Valid {
			value = "null"
		} else if strings.Contains(value, "NaN") || strings.Contains(value, "Infinity") { // JSON has neither
			value = notFinite.ReplaceAllStringFunc(value, func(token string) string {
				if token[0] == '"' {
					return token
				}
				return "null"
			})
		}
		_ = s.put(start, s.keys[i], ":", value)
		start = ","
	}
	return s.put("}")
}

func (s *jsonSink) close() error {
	if s.rows == 0 {
		_ = s.put("[")
	} else {
		_ = s.put("\n")
	}
	_ = s.put("]\n")
	return s.Flush()
}

func jsonString(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

// Object prints a value as indented JSON.
func Object[T any](p *Printer, value T) error {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	w := lineWriter{bufio.NewWriter(p.Out), p.Terminal}
	_ = w.put(text.String())
	return w.Flush()
}
