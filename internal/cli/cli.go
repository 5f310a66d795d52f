// Package cli is krca's command line, with a file for each command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// A command defines its flags, and returns the function that runs it.
type command struct {
	name, arguments string
	// least and most bound the number of arguments.
	least, most      int
	summary, example string
	define           func(flags *flagGroups) func(s *session, args []string) error
}

var commands = []*command{
	&clusterCommand, &loadCommand, &sqlCommand, &predictCommand, &showCommand, &listCommand, &nameCommand, &dropCommand,
	&exportCommand, &reportCommand, &movieLensCommand, &generateCommand, &experimentCommand, &versionCommand,
}

// A usageError is a wrong call, as opposed to a failure.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{err}
}

// Run runs a command line, and returns its exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr}
	c, err := s.dispatch(args)
	if closeErr := s.close(); err == nil {
		err = closeErr
	}
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted; whatever was not yet saved is left as it was")
	}
	message := "krca: " + quote.Lines(database.ExplainMemory(err).Error())
	status := 1
	if _, wrongCall := errors.AsType[usageError](err); wrongCall {
		status, message = 2, message+"\nRun 'krca help' for the commands."
		if c != nil {
			message = strings.Replace(message, "help' for the commands", "help "+c.name+"' for its flags and an example", 1)
		}
	}
	_, _ = fmt.Fprintln(stderr, message)
	return status
}

func findCommand(name string) (*command, error) {
	if at := slices.IndexFunc(commands, func(c *command) bool { return c.name == name }); at >= 0 {
		return commands[at], nil
	}
	if _, err := os.Stat(name); err == nil {
		return nil, usagef("there is no command %q; to cluster that file, run krca cluster %s", name, quote.Shell(name))
	}
	return nil, usagef("there is no command %q", name)
}

func (s *session) dispatch(args []string) (*command, error) {
	// The flags that every command takes may also come before it.
	front := newFlagGroups()
	new(session).defineFlags(front)
	front.all().SetInterspersed(false)
	wantsVersion := front.all().Bool("version", false, "")
	err := front.all().Parse(args)
	rest := front.all().Args()
	switch {
	case errors.Is(err, pflag.ErrHelp) || err == nil && len(rest) == 1 && rest[0] == "help":
		return nil, s.print(overview())
	case err != nil:
		return nil, usage(err)
	case *wantsVersion:
		args, rest = []string{"version"}, []string{"version"}
	case len(rest) == 0:
		return nil, usagef("name a command\n\n%s", overview())
	case rest[0] == "help":
		args, rest = []string{rest[1], "--help"}, []string{rest[1], "--help"}
	}
	c, err := findCommand(rest[0])
	if err != nil {
		return nil, err
	}
	return c, s.run(c, slices.Concat(args[:len(args)-len(rest)], rest[1:]))
}

func (s *session) run(c *command, args []string) error {
	flags := newFlagGroups()
	run := c.define(flags)
	s.defineFlags(flags)
	if err := flags.all().Parse(args); errors.Is(err, pflag.ErrHelp) {
		return s.print(c.help())
	} else if err != nil {
		return usage(err)
	}
	if args = flags.all().Args(); len(args) < c.least || len(args) > c.most {
		return usagef("usage: krca %s, but there are %d arguments%s", strings.TrimSpace(c.name+" "+c.arguments), len(args), quotingHint(args, c.most))
	}
	if err := s.checkFlags(); err != nil {
		return usage(err)
	}
	// The first signal asks the work to stop; a second ends the process.
	s.ctx, s.stopSignals = signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer s.stopSignals()
	context.AfterFunc(s.ctx, s.stopSignals)
	return run(s, args)
}

func quotingHint(args []string, most int) string {
	if len(args) <= most {
		return ""
	}
	return " (" + quote.Some(args, 4) + "); put quotes around one that has spaces or a *"
}
