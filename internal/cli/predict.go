package cli

import (
	"krca/internal/store"
)

var predictCommand = command{
	name: "predict", arguments: "RUN SOURCE", least: 1, most: 2,
	summary: "Label new rows with the clusters of a stored run, matching the items by name.",
	example: "krca predict city_survey examples/city_survey_wave2.csv --format csv\nkrca predict city_survey examples/city_survey_wave2.csv --name wave2",
	define: func(flags *flagGroups) func(*session, []string) error {
		name := new(string)
		defineName(flags.group("Flags"), name, "store the labels in the table `NAME`_labels instead of printing them")
		f := defineSource(flags)
		return func(s *session, args []string) error {
			if err := f.check(args[1:]); err != nil {
				return err
			}
			return s.predict(args[0], args[1:], f, *name)
		}
	},
}

// terminalRows is where a table is cut that someone is looking at.
const terminalRows = 40

func (s *session) predict(runName string, args []string, f *sourceFlags, name string) error {
	run, err := s.openRun(map[bool]store.Mode{true: store.Read, false: store.Write}[name == ""], runName)
	if err != nil {
		return err
	}
	src, err := s.findSource(f, args)
	if err == nil && name != "" {
		err = s.store.CheckResult(s.ctx, name+store.Labels)
	}
	if err != nil {
		return err
	}
	d, err := s.readLike(run, src, f, name)
	if err != nil {
		return err
	}
	labels, err := s.store.Labelling(s.ctx, run.CentroidsQuery(), d.Rows)
	if err != nil {
		return err
	}
	if name == "" {
		if d.Rejects != "" {
			s.warn("the refused rows have no label; with --name they are stored with their reasons")
		}
		if s.printer.Terminal {
			s.printer.MaxRows = terminalRows
		}
		return s.show(labels)
	}
	s.progress.stage("Writing the labels")
	if err := s.store.Save(s.ctx, func() error { return s.store.PutPrediction(s.ctx, d, labels) }); err != nil {
		return err
	}
	s.warnOfRejects(d)
	return s.sayWritten(append([]string{name + store.Labels}, d.Tables()[1:]...))
}
