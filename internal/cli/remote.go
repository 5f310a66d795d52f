package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"krca/internal/clickhouse"
	"krca/internal/duck/statement"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

// remoteFlags are the part of cluster that concerns ClickHouse.
type remoteFlags struct {
	set           *pflag.FlagSet
	url, labelsTo string
	fetchLabels   bool
	maxFetch      int64
	timeout       time.Duration
	client        *clickhouse.Client
}

func defineRemote(flags *flagGroups) *remoteFlags {
	r := &remoteFlags{set: flags.group("ClickHouse (credentials: CLICKHOUSE_USER and CLICKHOUSE_PASSWORD)")}
	r.set.StringVar(&r.url, "clickhouse", "", "SOURCE is a table on the server at `URL`, and its rows stay there")
	r.set.StringVar(&r.labelsTo, "labels-to", "", "create the view `NAME` there, which labels every row")
	r.set.BoolVar(&r.fetchLabels, "fetch-labels", false, "stream the labels into the local table of labels")
	r.set.Int64Var(&r.maxFetch, "max-fetch", 0, "solve locally up to `N` distinct rankings (default: a million, fewer above 20 items)")
	r.set.DurationVar(&r.timeout, "timeout", time.Hour, "cancel a query after this `TIME`")
	return r
}

func (r *remoteFlags) check(c *clusterFlags) (err error) {
	if r.url == "" {
		r.set.VisitAll(func(f *pflag.Flag) {
			if f.Changed {
				err = usagef("--%s needs the address of a server in --clickhouse", f.Name)
			}
		})
		return err
	}
	o := c.source.Options
	understood := loaders.Options{Ranks: o.Ranks, ID: o.ID, Weight: o.Weight, Blanks: o.Blanks, RankDirection: o.RankDirection, Incomplete: o.Incomplete, Invalid: o.Invalid}
	switch {
	case c.source.query != "" || !reflect.DeepEqual(o, understood):
		return usagef("--clickhouse reads a table's --ranks, and takes no other shape, no --query and no flag for files; make a view there instead")
	case r.maxFetch < 0 || r.timeout <= 0:
		return usagef("--max-fetch must be at least 0, and --timeout above 0")
	}
	r.client, err = clickhouse.NewClient(r.url, r.timeout, os.Getenv)
	return usage(err)
}

func (c *clusterFlags) runRemote(s *session, args []string, fit *store.Fit, earlier *store.Run) (tables []string, err error) {
	r := c.remote
	fit.Name = cmp.Or(c.name, store.NameFor(args[0][strings.LastIndex(args[0], ".")+1:]))
	if err := cmp.Or(s.resolveItems(c.source), s.store.CheckRun(s.ctx, fit.Name, c.fit.sweeps() && earlier == nil)); err != nil {
		return nil, err
	}
	if earlier != nil {
		c.source.Expect = earlier.Items
	}
	table, err := r.open(s, args[0], c.source.Options)
	if err != nil {
		return nil, err
	}
	fit.Dataset = &store.Dataset{Source: r.client.String() + " " + args[0], Items: table.Items, SetAside: setAside(table.Counts)}

	s.progress.stage("Clustering " + fit.Name)
	options := c.fit.options
	options.Init, options.Threads, options.MemoryLimit, options.Progress = fit.Init, s.config.Threads, s.config.MemoryLimit, statement.Progress(s.ctx)
	if !r.set.Changed("max-fetch") {
		r.maxFetch = clickhouse.DefaultFetch(len(table.Items))
	}
	model, how, err := table.Fit(s.ctx, options, r.maxFetch)
	if err != nil {
		return nil, err
	}
	s.note(how + ".")
	s.warn(model.Warnings...)
	if r.fetchLabels {
		s.progress.stage("Fetching the labels")
		file, err := os.CreateTemp("", "krca-labels-*.csv")
		if err != nil {
			return nil, err
		}
		defer os.Remove(file.Name())
		labels, err := table.FetchLabels(s.ctx, model.Centroids(), file)
		if err = errors.Join(err, file.Close()); err != nil {
			return nil, err
		}
		fit.Labels = labels(file.Name())
	}
	s.progress.stage("Writing the tables")
	if err := s.store.Save(s.ctx, func() (err error) {
		if err = s.store.Adopt(s.ctx, record.NewModel(model, options)); err == nil {
			tables, err = s.store.PutRun(s.ctx, fit)
		}
		return err
	}); err != nil || r.labelsTo == "" {
		return tables, err
	}
	if err := table.CreateView(s.ctx, r.labelsTo, model.Centroids()); err != nil {
		return nil, fmt.Errorf("the run is saved, but its view is not, and krca export --format sql writes the same SELECT: %w", err)
	}
	s.note("Created the view " + r.labelsTo + " at " + r.client.String() + ".")
	return tables, nil
}

// open checks the table and the view's name, and says what it found.
func (r *remoteFlags) open(s *session, name string, options loaders.Options) (*clickhouse.Table, error) {
	if r.client.ExposesPassword() {
		s.warn("the password crosses the network unencrypted; use an https address")
	}
	s.progress.stage("Checking the rows of " + name)
	table, err := clickhouse.Open(s.ctx, r.client, name, options)
	if err == nil && r.labelsTo != "" {
		_, err = table.CheckView(s.ctx, r.labelsTo)
	}
	if err != nil {
		return nil, err
	}
	s.noteReading(name+" at "+r.client.String(), table.Reading, table.Items, table.Counts)
	if refused := table.Counts.Refused; refused > 0 {
		s.warn(human.Count(refused, "row") + " of " + quote.Cell(name) + " set aside as not valid")
	}
	return table, nil
}
