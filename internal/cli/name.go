package cli

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"krca/internal/store"
)

var nameCommand = command{
	name: "name", arguments: "RUN CLUSTER NAME", minArgs: 3, maxArgs: 3,
	summary: "Name a cluster in the tables, exports and reports; an empty name takes it away.",
	example: `krca name city_survey 1 "Transit first"`,
	define:  withoutFlags(nameCluster),
}

func nameCluster(s *session, args []string) error {
	cluster, err := strconv.Atoi(args[1])
	if err != nil {
		return usagef("CLUSTER must be a cluster's number, got %q", args[1])
	}
	name := strings.TrimSpace(args[2])
	if !utf8.ValidString(name) || utf8.RuneCountInString(name) > 200 {
		return usagef("NAME must be UTF-8 text of at most 200 characters")
	}
	run, err := s.openRun(store.Write, args[0])
	if err != nil {
		return err
	}
	if err := s.app.NameCluster(s.ctx, run, cluster, name); err != nil {
		return err
	}
	if name == "" {
		return s.say(fmt.Sprintf("Cluster %d of %s has no name now.", cluster, run.Name))
	}
	return s.say(fmt.Sprintf("Cluster %d of %s is now %q.", cluster, run.Name, name))
}
