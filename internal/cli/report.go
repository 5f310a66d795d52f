package cli

import (
	"krca/internal/store"
)

var reportCommand = command{
	name: "report", arguments: "RUN", minArgs: 1, maxArgs: 1,
	summary: "Write a run as one web page that needs no network, to send to a colleague.",
	example: "krca report city_survey --by district --out report.html",
	define: func(flags *flagGroups) action {
		set := flags.group("Flags")
		out := set.String("out", "report.html", "the `FILE` to write")
		by := set.StringArray("by", nil, "show the segments' shares by a `COLUMN` of the dataset; may be repeated")
		force := set.Bool("force", false, "replace the file if it exists")
		return func(s *session, args []string) error {
			run, err := s.openRun(store.Read, args[0])
			if err != nil {
				return err
			}
			if err := s.app.Report(s.ctx, run, *by, *out, *force); err != nil {
				return err
			}
			return s.say("Wrote " + *out + ".")
		}
	},
}
