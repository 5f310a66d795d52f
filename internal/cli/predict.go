package cli

import (
	"krca/internal/app"
	"krca/internal/store"
)

var predictCommand = command{
	name: "predict", arguments: "RUN SOURCE", minArgs: 1, maxArgs: 2,
	summary: "Label new rows with the clusters of a stored run, matching the items by name.",
	example: "krca predict city_survey examples/city_survey_wave2.csv --format csv\n" +
		"krca predict city_survey examples/city_survey_wave2.csv --name wave2",
	define: func(flags *flagGroups) action {
		p := &predictFlags{}
		defineName(flags.group("Flags"), &p.name, "store the labels in the table `NAME`_labels instead of printing them")
		p.source = defineSource(flags)
		return p.run
	},
}

type predictFlags struct {
	source *sourceFlags
	name   string
}

func (p *predictFlags) run(s *session, args []string) error {
	in, err := p.source.input(s, args[1:])
	if err != nil {
		return err
	}
	if p.name == "" {
		return printLabels(s, args[0], in)
	}
	run, err := s.openRun(store.Write, args[0])
	if err != nil {
		return err
	}
	tables, err := s.app.SavePrediction(s.ctx, run, in, p.name)
	if err != nil {
		return err
	}
	return s.sayWritten(tables)
}

func printLabels(s *session, runName string, in app.Input) error {
	run, err := s.openRun(store.Read, runName)
	if err != nil {
		return err
	}
	labels, err := s.app.Predict(s.ctx, run, in)
	if err != nil {
		return err
	}
	if s.printer.Terminal {
		s.printer.MaxRows = terminalRows
	}
	return s.printQuery(labels)
}
