package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"

	"golang.org/x/term"

	"krca/internal/cli/render"
	"krca/internal/duck/goheap"
	"krca/internal/duck/linked"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// A session is one run of a command: its streams, its common flags and its database.
type session struct {
	ctx            context.Context
	stopSignals    func()
	stdin          io.Reader
	stdout, stderr io.Writer

	config      store.Config
	format      string
	memoryLimit string
	quiet       bool

	printer  render.Printer
	store    *store.Store
	progress *progress
}

func (s *session) defineFlags(flags *flagGroups) {
	ownFormat := flags.all().Lookup("format") != nil
	set := flags.group("Everywhere")
	set.StringVar(&s.config.Path, "db", "krca.duckdb", "the database `FILE`")
	if s.format = string(render.Table); !ownFormat {
		set.StringVar(&s.format, "format", s.format, "print results in the `FORMAT` table, csv or json")
	}
	set.IntVar(&s.config.Threads, "threads", 0, "use `N` threads (default: all CPUs)")
	set.StringVar(&s.memoryLimit, "memory-limit", "", "stay within `SIZE`, such as 2GB (default: 80% of the machine's memory)")
	set.BoolVarP(&s.quiet, "quiet", "q", false, "print no notes or progress")
}

// The heap is large arrays without pointers, so collecting early is cheap and keeps
// the peak near what is in use. The ballast, which is never touched and so takes no
// memory, keeps a small heap from being collected all the time.
var ballast = make([]byte, 96<<20)

// leastMemory is what the program needs to read even a small file.
const leastMemory = 200e6

func (s *session) checkFlags() (err error) {
	s.printer = render.Printer{Out: s.stdout, Terminal: isTerminal(s.stdout)}
	if s.printer.Format, err = render.ParseFormat(s.format); err != nil {
		return fmt.Errorf("--format %w", err)
	}
	if s.config.Threads < 0 || s.config.Threads > 1024 {
		return fmt.Errorf("--threads must be from 1 to 1024, got %d", s.config.Threads)
	}
	if s.config.Threads > 0 && s.config.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(s.config.Threads)
	}
	if s.config.Path == "" {
		return errors.New("--db needs a file name")
	}
	debug.SetGCPercent(20)
	goheap.Enable()
	if s.memoryLimit == "" {
		return nil
	}
	if s.config.MemoryLimit, err = human.ParseBytes(s.memoryLimit); err != nil {
		return fmt.Errorf("--memory-limit: %w", err)
	}
	if s.config.MemoryLimit < leastMemory {
		return fmt.Errorf("--memory-limit must be at least %.0fMB, which krca needs for the smallest job", leastMemory/1e6)
	}
	linked.ReturnFreedMemory()
	debug.SetMemoryLimit(s.config.MemoryLimit*3/4 + int64(len(ballast)))
	return nil
}

func isTerminal[T any](stream T) bool {
	f, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// open opens the database, and starts to show progress.
func (s *session) open(mode store.Mode) (err error) {
	if s.store, err = store.Open(s.ctx, s.config, mode); err != nil {
		return err
	}
	if !s.quiet && isTerminal(s.stderr) {
		s.progress, err = startProgress(s.ctx, s.stderr, s.store.DB)
		s.ctx = s.progress.watch(s.ctx)
	}
	return err
}

func (s *session) close() error {
	s.progress.stop()
	if s.store == nil {
		return nil
	}
	return s.store.Close()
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

func (s *session) print(text string) error {
	s.progress.stage("")
	_, err := io.WriteString(s.stdout, text)
	return err
}

// say prints a line of the result. Only a table has room for one; CSV and JSON
// must stay whole, so there it is a note.
func (s *session) say(line string) error {
	if s.printer.Format != render.Table {
		s.note(line)
		return nil
	}
	return s.print(quote.Terminal(line) + "\n")
}

func (s *session) note(line string) {
	if !s.quiet {
		s.progress.above(func() { _, _ = fmt.Fprintln(s.stderr, quote.Terminal(line)) })
	}
}

// warn is not silenced by --quiet.
func (s *session) warn(lines ...string) {
	for _, line := range lines {
		s.progress.above(func() { _, _ = fmt.Fprintln(s.stderr, "Warning: "+quote.Terminal(line)) })
	}
}

// show prints the rows of a query.
func (s *session) show(query string) error {
	s.progress.stage("")
	return s.printer.Query(s.ctx, s.store.DB, query)
}
