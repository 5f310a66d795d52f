package cli

import (
	"krca/internal/store"
	"krca/internal/text/quote"
)

var dropCommand = command{
	name: "drop", arguments: "NAME", minArgs: 1, maxArgs: 1,
	summary: "Remove the run and the dataset of a name, and no table that krca did not create.",
	example: "krca drop city_survey",
	define:  withoutFlags(drop),
}

func drop(s *session, args []string) error {
	if err := s.open(store.Write); err != nil {
		return err
	}
	dropped, err := s.app.Drop(s.ctx, args[0])
	if err != nil {
		return err
	}
	if dropped == nil {
		return s.say("Forgot the run; its tables were already gone.")
	}
	return s.say("Dropped " + quote.Some(dropped, 12) + ".")
}
