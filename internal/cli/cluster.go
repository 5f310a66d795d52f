package cli

import (
	"cmp"
	"slices"
	"time"

	"krca/internal/store"
)

var clusterCommand = command{
	name: "cluster", arguments: "SOURCE", most: 1,
	summary: "Find the k rankings that best represent a file, table or query, and store the result.",
	example: "krca cluster examples/city_survey.csv -k 3\nkrca cluster survey.xlsx --ranks 'Q3_*' --weight w -k 2..8 --name segments",
	define: func(flags *flagGroups) func(*session, []string) error {
		c := &clusterFlags{fit: defineFit(flags, "auto")}
		c.fit.set.StringVar(&c.init, "init", "", "start from the centroids of an earlier `RUN`, and say which cluster continues which")
		defineName(c.fit.set, &c.name, "the run's `NAME`, which starts the names of its tables (default: the source's)")
		c.source, c.remote = defineSource(flags), defineRemote(flags)
		return c.run
	},
}

type clusterFlags struct {
	source     *sourceFlags
	fit        *fitFlags
	remote     *remoteFlags
	name, init string
}

func (c *clusterFlags) run(s *session, args []string) error {
	if err := cmp.Or(c.source.check(args), c.fit.check(), c.remote.check(c)); err != nil {
		return err
	}
	if err := s.open(store.Write); err != nil {
		return err
	}
	fit := &store.Fit{Settings: c.fit.given, Started: time.Now()}
	var earlier *store.Run
	if c.init != "" {
		var err error
		if earlier, err = s.store.Run(s.ctx, c.init); err != nil {
			return err
		}
		fit.Init, fit.InitRun = earlier.Centroids(), earlier.Name
	}
	run := c.runLocal
	if c.remote.url != "" {
		run = c.runRemote
	}
	tables, err := run(s, args, fit, earlier)
	if err != nil {
		return err
	}
	stored, err := s.store.Run(s.ctx, fit.Name)
	if err != nil {
		return err
	}
	return cmp.Or(s.printRun(stored), s.sayWritten(tables))
}

func (c *clusterFlags) runLocal(s *session, args []string, fit *store.Fit, earlier *store.Run) (tables []string, err error) {
	src, err := s.findSource(c.source, args)
	if err != nil {
		return nil, err
	}
	fit.Name = cmp.Or(c.name, src.name)
	asIs := src.usableAsIs(c.source) && (earlier == nil || slices.Equal(earlier.Items, src.Items))
	err = s.store.CheckRun(s.ctx, fit.Name, c.fit.sweeps() && earlier == nil)
	if err == nil && !asIs {
		err = s.store.CheckDataset(s.ctx, &store.Dataset{Name: fit.Name, Snapshot: src.inDatabase})
	}
	if err != nil {
		return nil, err
	}
	if asIs {
		fit.Dataset = src.stored
		fit.Dataset.Source = src.Label
	} else if fit.Dataset, err = s.readLike(earlier, src, c.source, fit.Name); err != nil {
		return nil, err
	}
	fit.Dataset.Snapshot = src.inDatabase && !asIs
	if _, err := s.store.Run(s.ctx, fit.Name); err == nil {
		s.note("This replaces the run " + fit.Name + map[bool]string{false: " and its dataset"}[asIs] + "; another --name would keep it.")
	}
	if err := s.fit(fit); err != nil {
		return nil, err
	}
	s.progress.stage("Writing the tables")
	err = s.store.Save(s.ctx, func() (err error) {
		if !asIs {
			tables = fit.Dataset.Tables()
			if err := s.store.PutDataset(s.ctx, fit.Dataset); err != nil {
				return err
			}
		}
		written, err := s.store.PutRun(s.ctx, fit)
		tables = append(tables, written...)
		return err
	})
	if err != nil || asIs {
		return tables, err
	}
	s.warnOfRejects(fit.Dataset)
	return tables, s.warnOfStaleRuns(fit.Dataset, fit.Name)
}

func (s *session) fit(fit *store.Fit) error {
	s.progress.stage("Clustering " + fit.Name)
	warnings, err := s.store.Fit(s.ctx, fit)
	s.warn(warnings...)
	return err
}
