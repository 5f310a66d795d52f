package cli

import (
	"os"
	"time"

	"github.com/spf13/pflag"

	"krca/internal/app"
	"krca/internal/clickhouse"
)

// remoteFlags are the part of cluster that concerns ClickHouse.
type remoteFlags struct {
	set           *pflag.FlagSet
	url, labelsTo string
	fetchLabels   bool
	maxFetch      int64
	timeout       time.Duration
}

func defineRemote(flags *flagGroups) *remoteFlags {
	r := &remoteFlags{set: flags.group("ClickHouse (credentials: CLICKHOUSE_USER and CLICKHOUSE_PASSWORD)")}
	r.set.StringVar(&r.url, "clickhouse", "", "SOURCE is a table on the server at `URL`, and its rows stay there")
	r.set.StringVar(&r.labelsTo, "labels-to", "", "create the view `NAME` there, which labels every row")
	r.set.BoolVar(&r.fetchLabels, "fetch-labels", false, "stream the labels into the local table of labels")
	r.set.Int64Var(&r.maxFetch, "max-fetch", 0,
		"solve locally up to `N` distinct rankings (default: a million, fewer above 20 items)")
	r.set.DurationVar(&r.timeout, "timeout", time.Hour, "cancel a query after this `TIME`")
	return r
}

// remote checks the flags. It returns nil if the input is not on a server.
func (r *remoteFlags) remote(in app.Input) (*app.Remote, error) {
	if r.url == "" {
		if flag := firstUsed(r.set); flag != "" {
			return nil, usagef("--%s needs the address of a server in --clickhouse", flag)
		}
		return nil, nil
	}
	if in.Name == "" || !clickhouse.Supports(in.Options) {
		return nil, usagef("--clickhouse reads a table's --ranks, and takes no other shape, no --query and " +
			"no flag for files; make a view there instead")
	}
	if r.maxFetch < 0 || r.timeout <= 0 {
		return nil, usagef("--max-fetch must be at least 0, and --timeout above 0")
	}
	client, err := clickhouse.NewClient(r.url, r.timeout, os.Getenv)
	if err != nil {
		return nil, usage(err)
	}
	remote := &app.Remote{Client: client, View: r.labelsTo, FetchLabels: r.fetchLabels}
	if r.set.Changed("max-fetch") {
		remote.MaxFetch = &r.maxFetch
	}
	return remote, nil
}
