package cli

import (
	"errors"
	"fmt"

	"krca/internal/app"
	"krca/internal/cli/render"
	"krca/internal/text/human"
)

// commonFlags are those that every command takes.
type commonFlags struct {
	config      app.Config
	format      string
	memoryLimit string
	quiet       bool
}

// define must come after the command's own flags.
func (f *commonFlags) define(flags *flagGroups) {
	commandHasFormat := flags.all().Lookup("format") != nil
	set := flags.group("Everywhere")
	set.StringVar(&f.config.Path, "db", "krca.duckdb", "the database `FILE`")
	f.format = string(render.Table)
	if !commandHasFormat {
		set.StringVar(&f.format, "format", f.format, "print results in the `FORMAT` table, csv or json")
	}
	set.IntVar(&f.config.Threads, "threads", 0, "use `N` threads (default: all CPUs)")
	set.StringVar(&f.memoryLimit, "memory-limit", "",
		"stay within `SIZE`, such as 2GB (default: 80% of the machine's memory)")
	set.BoolVarP(&f.quiet, "quiet", "q", false, "print no notes or progress")
}

// leastMemory is what the program needs to read even a small file.
const leastMemory = 200e6

// applyCommonFlags checks the flags, and sets up the printer and the process.
func (s *session) applyCommonFlags() (err error) {
	s.printer = render.Printer{Out: s.stdout, Terminal: isTerminal(s.stdout)}
	if s.printer.Format, err = render.ParseFormat(s.format); err != nil {
		return fmt.Errorf("--format %w", err)
	}
	if s.config.Threads < 0 || s.config.Threads > 1024 {
		return fmt.Errorf("--threads must be from 1 to 1024, got %d", s.config.Threads)
	}
	if s.config.Path == "" {
		return errors.New("--db needs a file name")
	}
	if s.memoryLimit != "" {
		if s.config.MemoryLimit, err = human.ParseBytes(s.memoryLimit); err != nil {
			return fmt.Errorf("--memory-limit: %w", err)
		}
		if s.config.MemoryLimit < leastMemory {
			return fmt.Errorf("--memory-limit must be at least %.0fMB, which krca needs for the smallest job", leastMemory/1e6)
		}
	}
	tuneRuntime(s.config)
	return nil
}
