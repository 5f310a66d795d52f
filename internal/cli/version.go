package cli

import (
	"fmt"

	"krca/internal/cli/render"
	"krca/internal/duck/database"
	"krca/internal/store"
	"krca/internal/version"
)

var versionCommand = command{
	name:    "version",
	summary: "Print the versions of krca and of the DuckDB inside it.",
	example: "krca version",
	define:  withoutFlags(printVersion),
}

func printVersion(s *session, _ []string) error {
	s.config.Path = store.InMemory
	if err := s.open(store.UserSQL); err != nil {
		return err
	}
	if s.printer.Format != render.Table {
		return s.printQuery("SELECT krca_version() AS krca, version() AS duckdb")
	}
	engine, err := database.Value[string](s.ctx, s.app.DB(), "SELECT version()")
	if err != nil {
		return err
	}
	return s.say(fmt.Sprintf("krca %s (DuckDB %s)", version.String(), engine))
}
