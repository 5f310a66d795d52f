package cli

import (
	"context"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"krca/internal/app"
	"krca/internal/cli/render"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// A session is one run of a command: its streams, its common flags and its database.
type session struct {
	commonFlags
	ctx            context.Context
	stopSignals    func()
	stdin          io.Reader
	stdout, stderr io.Writer

	printer  render.Printer
	app      *app.App
	progress *progress
}

// terminalRows is where a table is cut that someone is looking at.
const terminalRows = 40

func isTerminal[Stream any](stream Stream) bool {
	f, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// open opens the database, and starts to show progress.
func (s *session) open(mode store.Mode) (err error) {
	if s.app, err = app.Open(s.ctx, s.config, mode, s); err != nil {
		return err
	}
	if !s.quiet && isTerminal(s.stderr) {
		s.progress, err = startProgress(s.ctx, s.stderr, s.app.DB())
		s.ctx = s.progress.followFits(s.ctx)
	}
	return err
}

// openRun opens the database, and reads a run.
func (s *session) openRun(mode store.Mode, name string) (*record.Run, error) {
	if err := s.open(mode); err != nil {
		return nil, err
	}
	return s.app.Run(s.ctx, name)
}

func (s *session) close() error {
	s.progress.stop()
	if s.app == nil {
		return nil
	}
	return s.app.Close()
}

// input is standard input, as a reader that gives up when the command is interrupted.
func (s *session) input() io.Reader {
	r, w := io.Pipe()
	go func() {
		_, err := io.Copy(w, s.stdin)
		w.CloseWithError(err)
	}()
	context.AfterFunc(s.ctx, func() { w.CloseWithError(context.Canceled) })
	return r
}

// Stage implements app.Reporter.
func (s *session) Stage(name string) { s.progress.stage(name) }

// Step implements app.Reporter.
func (s *session) Step(detail string) { s.progress.step(detail) }

// Note implements app.Reporter.
func (s *session) Note(sentence string) {
	if !s.quiet {
		s.printToStderr(sentence)
	}
}

// Warn implements app.Reporter. It is not silenced by --quiet.
func (s *session) Warn(warning string) { s.printToStderr("Warning: " + warning) }

func (s *session) printToStderr(line string) {
	s.progress.whileCleared(func() { _, _ = fmt.Fprintln(s.stderr, quote.Terminal(line)) })
}

// print writes text to standard output as it is.
func (s *session) print(text string) error {
	s.progress.hide()
	_, err := io.WriteString(s.stdout, text)
	return err
}

// say prints lines of the result, and passes over empty ones. Only a table has room for
// them. CSV and JSON must stay whole, so there they are notes.
func (s *session) say(lines ...string) error {
	for _, line := range lines {
		if line == "" {
			continue
		}
		if s.printer.Format != render.Table {
			s.Note(line)
		} else if err := s.print(quote.Terminal(line) + "\n"); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) sayWritten(tables []string) error {
	return s.say(fmt.Sprintf("Wrote %s to %s.", quote.Some(tables, 12), s.config.Path))
}

// printQuery prints the rows of a query.
func (s *session) printQuery(query string) error {
	s.progress.hide()
	return s.printer.Query(s.ctx, s.app.DB(), query)
}
