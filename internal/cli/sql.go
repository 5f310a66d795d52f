package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"krca/internal/cli/shell"
	"krca/internal/store"
	"krca/internal/text/sqlscript"
	"krca/internal/version"
)

var sqlCommand = command{
	name: "sql", arguments: "['QUERY']", most: 1,
	summary: "Run SQL with krca's functions: a query, a file, standard input, or a shell on a terminal.",
	example: "krca sql 'SELECT cluster, count(*) FROM city_survey_labels GROUP BY ALL'",
	define: func(flags *flagGroups) func(*session, []string) error {
		set := flags.group("Flags")
		file := set.StringP("file", "f", "", "run the statements of a `FILE`")
		readOnly := set.Bool("read-only", false, "refuse to write, and let other readers have the file at the same time")
		return func(s *session, args []string) error {
			switch {
			case *file != "" && len(args) > 0:
				return usagef("give a query or --file, not both")
			case len(args) > 0:
				return s.script(strings.NewReader(args[0]), "", *readOnly)
			case *file != "" && *file != "-":
				f, err := os.Open(*file)
				if err != nil {
					return err
				}
				defer f.Close()
				return s.script(f, *file, *readOnly)
			case isTerminal(s.stdin) && isTerminal(s.stdout):
				return s.shell(*readOnly)
			}
			return s.script(s.input(), "standard input", *readOnly)
		}
	},
}

// script runs statements up to the first that fails.
func (s *session) script(r io.Reader, label string, readOnly bool) error {
	text, err := io.ReadAll(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	if err != nil {
		return err
	}
	if slices.Contains(text, 0) {
		return fmt.Errorf("%s has a zero byte, so it is not SQL in UTF-8; save it as that", label)
	}
	statements, _ := sqlscript.Split(string(text))
	mode := store.Peek
	if readOnly {
		mode = store.Read
	} else if slices.ContainsFunc(statements, func(st sqlscript.Statement) bool { return !st.OnlyReads() }) {
		mode = store.Free
	}
	_, absent := os.Stat(s.config.Path)
	if err := s.open(mode); err != nil {
		return err
	}
	for _, statement := range statements {
		if !s.printer.Terminal { // a line of progress would cut into the rows
			s.progress.stage("Running")
		}
		err := s.printer.Statement(s.ctx, s.store.DB, statement)
		if err == nil {
			continue
		}
		if absent != nil && mode == store.Peek && strings.HasPrefix(err.Error(), "Catalog Error") {
			err = fmt.Errorf("%w\nThere is no database %s here; --db names another", err, s.config.Path)
		}
		if label != "" && !errors.Is(err, context.Canceled) {
			err = fmt.Errorf("%s, in the statement at line %d: %w", label, statement.Line, err)
		}
		return err
	}
	if mode == store.Free && s.store.Exec(s.ctx, "ROLLBACK") == nil {
		s.warn("the last transaction had no COMMIT, and was rolled back")
	}
	return nil
}

func (s *session) shell(readOnly bool) error {
	if err := s.open(map[bool]store.Mode{false: store.Free, true: store.Read}[readOnly]); err != nil {
		return err
	}
	s.stopSignals() // the shell has its own use for Ctrl-C
	s.note(fmt.Sprintf("krca %s on %s. Type .help for the commands and functions.", version.String(), s.store.Path()))
	s.printer.MaxRows = terminalRows
	return (&shell.Shell{DB: s.store.DB, Printer: s.printer, Errors: s.stderr}).Run(context.Background())
}
