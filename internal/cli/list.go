package cli

import "krca/internal/store"

var listCommand = command{
	name:    "list",
	summary: "List the datasets and runs in the database.",
	example: "krca list --format json",
	define:  withoutFlags(list),
}

func list(s *session, _ []string) error {
	if err := s.open(store.Read); err != nil {
		return err
	}
	return s.printQuery(s.app.Listing())
}
