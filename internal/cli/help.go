package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

// flagGroups is a command's flags under headings.
type flagGroups struct {
	titles []string
	sets   []*pflag.FlagSet
	merged *pflag.FlagSet
}

func newFlagSet() *pflag.FlagSet {
	set := pflag.NewFlagSet("krca", pflag.ContinueOnError)
	set.SortFlags, set.Usage = false, func() {}
	set.SetOutput(io.Discard)
	return set
}

func newFlagGroups() *flagGroups { return &flagGroups{merged: newFlagSet()} }

func (g *flagGroups) group(title string) *pflag.FlagSet {
	g.titles, g.sets = append(g.titles, title), append(g.sets, newFlagSet())
	return g.sets[len(g.sets)-1]
}

// all is one set of the flags of all groups.
func (g *flagGroups) all() *pflag.FlagSet {
	for _, set := range g.sets {
		g.merged.AddFlagSet(set)
	}
	return g.merged
}

func overview() string {
	text := "krca finds the k rankings that best represent many people's rankings, and stores them in DuckDB.\n\nCommands:\n"
	for _, c := range commands {
		text += fmt.Sprintf("  %-11s %s\n", c.name, c.summary)
	}
	return text + "\nStart with:\n  " + strings.SplitN(clusterCommand.example, "\n", 2)[0] + "\n"
}

func (c *command) help() string {
	flags := newFlagGroups()
	c.define(flags)
	new(session).defineFlags(flags)
	text := fmt.Sprintf("%s\n\nUsage:\n  krca %s [flags]\n\nExample:\n  %s\n",
		c.summary, strings.TrimSpace(c.name+" "+c.arguments), strings.ReplaceAll(c.example, "\n", "\n  "))
	for i, set := range flags.sets {
		text += "\n" + flags.titles[i] + ":\n" + set.FlagUsagesWrapped(110)
	}
	return text
}
