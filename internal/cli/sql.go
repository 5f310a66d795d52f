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
	"krca/internal/duck/database"
	"krca/internal/store"
	"krca/internal/text/sqlscript"
	"krca/internal/version"
)

var sqlCommand = command{
	name: "sql", arguments: "['QUERY']", maxArgs: 1,
	summary: "Run SQL with krca's functions: a query, a file, standard input, or a shell on a terminal.",
	example: "krca sql 'SELECT cluster, count(*) FROM city_survey_labels GROUP BY ALL'",
	define: func(flags *flagGroups) action {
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
	writes := slices.ContainsFunc(statements, func(st sqlscript.Statement) bool { return !st.OnlyReads() })
	mode := store.ReadOrEmpty
	if readOnly {
		mode = store.Read
	} else if writes {
		mode = store.UserSQL
	}
	if err := s.open(mode); err != nil {
		return err
	}
	for _, statement := range statements {
		if !s.printer.Terminal { // on a terminal, a line of progress would cut into the rows
			s.progress.stage("Running")
		}
		err := s.makeWayFor(statement)
		if err == nil {
			err = s.printer.Statement(s.ctx, s.app.DB(), statement)
		}
		if err != nil {
			return s.explainStatement(err, label, statement.Line)
		}
	}
	if mode == store.UserSQL && s.app.DB().Exec(s.ctx, "ROLLBACK") == nil {
		s.Warn("the last transaction had no COMMIT, and was rolled back")
	}
	return nil
}

// explainStatement adds to an error its place in a script, and whether the database is missing.
func (s *session) explainStatement(err error, label string, line int) error {
	if errors.Is(err, context.Canceled) {
		return err
	}
	_, statErr := os.Stat(s.config.Path)
	if statErr != nil && s.config.Path != store.InMemory && database.IsUnknownName(err) {
		err = fmt.Errorf("%w\nThere is no database %s here; --db names another", err, s.config.Path)
	}
	if label != "" {
		err = fmt.Errorf("%s, in the statement at line %d: %w", label, line, err)
	}
	return err
}

func (s *session) shell(readOnly bool) error {
	mode := store.UserSQL
	if readOnly {
		mode = store.Read
	}
	if err := s.open(mode); err != nil {
		return err
	}
	s.stopSignals() // the shell has its own use for Ctrl-C
	s.Note(fmt.Sprintf("krca %s on %s. Type .help for the commands and functions.", version.String(), s.config.Path))
	s.printer.MaxRows = terminalRows
	interactive := &shell.Shell{DB: s.app.DB(), Printer: s.printer, Errors: s.stderr}
	return interactive.Run(context.Background())
}
