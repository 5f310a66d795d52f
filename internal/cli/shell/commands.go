package shell

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"krca/internal/cli/render"
	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

//go:embed help.txt
var help string

var errQuit = errors.New("quit")

// command runs a line that starts with a dot.
func (s *Shell) command(ctx context.Context, words []string) (err error) {
	argument := strings.Trim(strings.Join(words[1:], " "), `"'`)
	switch words[0] {
	case ".quit", ".exit", ".q":
		return errQuit
	case ".help":
		_, err = fmt.Fprint(s.Printer.Out, help)
	case ".tables":
		return s.printTables(ctx, "table_name", argument)
	case ".schema":
		return s.printTables(ctx, "sql", argument)
	case ".mode":
		if argument == "" {
			_, err = fmt.Fprintln(s.Printer.Out, s.Printer.Format)
			return err
		}
		format, err := render.ParseFormat(argument)
		if err != nil {
			return fmt.Errorf("the mode %w", err)
		}
		s.Printer.Format = format
	case ".maxrows":
		rows, err := strconv.Atoi(argument)
		if err != nil || rows < 0 {
			return fmt.Errorf(".maxrows takes a number, or 0 for all rows, got %q", argument)
		}
		s.Printer.MaxRows = rows
	default:
		return fmt.Errorf("there is no command %s; .help lists them", words[0])
	}
	return err
}

// printTables prints a column of the tables and views whose names fit a LIKE pattern.
func (s *Shell) printTables(ctx context.Context, column, pattern string) error {
	lines, err := database.Column[string](ctx, s.DB, `
		SELECT `+column+` FROM (
		  SELECT table_name, sql FROM duckdb_tables()
		  UNION ALL SELECT view_name, sql FROM duckdb_views() WHERE NOT internal)
		WHERE $1 = '' OR table_name ILIKE $1 ORDER BY table_name`, pattern)
	if err != nil {
		return err
	}
	if lines == nil && pattern != "" {
		return fmt.Errorf("no table or view fits %q; .tables lists them", pattern)
	}
	for _, line := range lines {
		if _, err := fmt.Fprintln(s.Printer.Out, quote.Terminal(strings.TrimSpace(line))); err != nil {
			return err
		}
	}
	return nil
}
