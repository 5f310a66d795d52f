package cli

import (
	"os"

	"krca/internal/output/atomicfile"
	"krca/internal/output/report"
	"krca/internal/store"
)

var reportCommand = command{
	name: "report", arguments: "RUN", least: 1, most: 1,
	summary: "Write a run as one web page that needs no network, to send to a colleague.",
	example: "krca report city_survey --by district --out report.html",
	define: func(flags *flagGroups) func(*session, []string) error {
		set := flags.group("Flags")
		out := set.String("out", "report.html", "the `FILE` to write")
		by := set.StringArray("by", nil, "show the segments' shares by a `COLUMN` of the dataset; may be repeated")
		force := set.Bool("force", false, "replace the file if it exists")
		return func(s *session, args []string) error {
			run, err := s.openRun(store.Read, args[0])
			if err != nil {
				return err
			}
			s.progress.stage("Writing the report")
			if err := atomicfile.One(*out, *force, func(path string) error {
				page, warnings, err := report.Page(s.ctx, s.store, run, *by)
				if s.warn(warnings...); err != nil {
					return err
				}
				return os.WriteFile(path, page, 0o666)
			}); err != nil {
				return err
			}
			return s.say("Wrote " + *out + ".")
		}
	},
}
