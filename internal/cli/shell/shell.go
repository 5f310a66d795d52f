// Package shell is the interactive form of krca sql.
package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"krca/internal/cli/render"
	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlscript"
)

// A Shell reads statements from the process's terminal.
type Shell struct {
	DB      *database.DB
	Printer render.Printer
	Errors  io.Writer
}

const prompt, continuation = "krca> ", "  ... "

// Run reads and runs statements until the end of input or .quit. Ctrl-C cancels
// the running statement or the one being typed, and never the shell.
func (s *Shell) Run(ctx context.Context) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt) // between statements too
	defer signal.Stop(interrupts)

	editor := liner.NewLiner()
	defer editor.Close()
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetWordCompleter(func(line string, at int) (string, []string, string) { return s.complete(ctx, line, at) })
	if f, err := os.Open(historyPath()); err == nil {
		_, _ = editor.ReadHistory(f) // the shell works without its history
		_ = f.Close()
	}
	defer saveHistory(editor)

	for ctx.Err() == nil {
		input, err := readInput(editor)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			continue
		case errors.Is(err, io.EOF):
			_, err = fmt.Fprintln(s.Printer.Out)
			return err
		case err != nil:
			return err
		}
		if entry := historyEntry(input); entry != "" {
			editor.AppendHistory(entry)
		}
		err = s.execute(ctx, input)
		if errors.Is(err, errQuit) {
			return nil
		}
		s.report(err)
	}
	return ctx.Err()
}

func isCommand(input string) bool { return strings.HasPrefix(strings.TrimSpace(input), ".") }

// readInput reads a command, or lines up to the end of a statement.
func readInput(editor *liner.State) (string, error) {
	input, nextPrompt := "", prompt
	for {
		line, err := editor.Prompt(nextPrompt)
		if err != nil {
			return "", err
		}
		input += line + "\n"
		if _, complete := sqlscript.Split(input); complete || isCommand(input) {
			return input, nil
		}
		nextPrompt = continuation
	}
}

// execute runs a command, or statements up to the first that fails, until Ctrl-C.
func (s *Shell) execute(ctx context.Context, input string) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	if isCommand(input) {
		return s.command(ctx, strings.Fields(strings.TrimRight(input, "; \n")))
	}
	statements, _ := sqlscript.Split(input)
	for _, statement := range statements {
		if err := s.Printer.Statement(ctx, s.DB, statement); err != nil {
			return err
		}
	}
	return nil
}

func (s *Shell) report(err error) {
	if errors.Is(err, context.Canceled) {
		_, _ = fmt.Fprintln(s.Errors, "\nInterrupted.")
	} else if err != nil {
		_, _ = fmt.Fprintln(s.Errors, quote.Lines(err.Error()))
	}
}

// historyEntry puts an input on one line. A line comment would swallow what
// follows it there, so it is left out.
func historyEntry(input string) string {
	return strings.TrimSpace(strings.ReplaceAll(sqlscript.WithoutLineComments(input), "\n", " "))
}

func historyPath() string {
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".krca_history")
}

func saveHistory(editor *liner.State) {
	if f, err := os.OpenFile(historyPath(), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err == nil {
		_, _ = editor.WriteHistory(f)
		_ = f.Close()
	}
}

// complete offers the tables, columns and functions of ours that the word at the cursor starts.
func (s *Shell) complete(ctx context.Context, line string, at int) (head string, words []string, tail string) {
	head, tail = string([]rune(line)[:at]), string([]rune(line)[at:])
	start := strings.LastIndexAny(head, " (,.[=") + 1
	words, _ = database.Column[string](ctx, s.DB, `
		SELECT name FROM (
		  SELECT unnest([table_name, column_name]) AS name FROM duckdb_columns() WHERE NOT internal
		  UNION SELECT function_name FROM duckdb_functions() WHERE function_name SIMILAR TO '(krca|rank)_.*')
		WHERE starts_with(lower(name), lower(?)) AND name SIMILAR TO '[\pL\pN_]+' ORDER BY name`, head[start:])
	return head[:start], words, tail
}
