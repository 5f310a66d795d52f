package cli

import (
	"cmp"
	"fmt"

	"krca/internal/experiment/synthetic"
	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/store"
	"krca/internal/text/human"
)

var generateCommand = command{
	name: "generate", arguments: "uniform|clustered", least: 1, most: 1,
	summary: "Make synthetic rankings with one of the paper's generators, as a dataset or a file.",
	example: "krca generate clustered -n 10000 -m 8 -k 4 --omega 3\nkrca generate uniform -n 1e6 -m 20 --out uniform.parquet",
	define: func(flags *flagGroups) func(*session, []string) error {
		g, set := &generateFlags{}, flags.group("Flags")
		set.StringVarP(&g.n, "rows", "n", "", "make `N` rankings")
		set.IntVarP(&g.m, "items", "m", 0, "rank `M` items")
		set.IntVarP(&g.k, "clusters", "k", 3, "for clustered: the number `K` of centroids")
		set.IntVar(&g.omega, "omega", 2, "for clustered: the number `W` of swaps between a centroid and a row")
		set.Int64Var(&g.seed, "seed", 1, "the `N` that fixes all chance")
		defineName(set, &g.name, "the dataset's `NAME` (default: uniform or clustered)")
		set.StringVar(&g.out, "out", "", "write a .csv, .tsv, .parquet or .jsonl `FILE` with a column per item, and no dataset")
		set.BoolVar(&g.force, "force", false, "replace the file if it exists")
		return func(s *session, args []string) error {
			if args[0] == "uniform" && (set.Changed("clusters") || set.Changed("omega")) {
				return usagef("-k and --omega apply to clustered, not to uniform")
			}
			return g.run(s, args[0])
		}
	},
}

type generateFlags struct {
	n, name, out string
	m, k, omega  int
	seed         int64
	force        bool
}

func (g *generateFlags) generator(kind string) (*synthetic.Generator, string, error) {
	switch kind {
	case "uniform":
		generator, err := synthetic.Uniform(g.m, g.seed)
		return generator, fmt.Sprintf("synthetic: uniform, seed %d", g.seed), err
	case "clustered":
		generator, err := synthetic.Clustered(g.m, g.k, g.omega, g.seed)
		return generator, fmt.Sprintf("synthetic: clustered, k %d, omega %d, seed %d", g.k, g.omega, g.seed), err
	}
	return nil, "", fmt.Errorf("the generator must be uniform or clustered, got %q", kind)
}

func (g *generateFlags) run(s *session, kind string) error {
	n, ok := parseCount(g.n)
	if !ok || n < 1 || g.m == 0 {
		return usagef("give the number of rankings and of items, such as -n 1000 -m 6")
	}
	generator, source, err := g.generator(kind)
	if err != nil {
		return usage(err)
	}
	if g.out != "" {
		if s.config.Path = ":memory:"; !export.CanWriteRankings(g.out) || g.name != "" {
			return usagef("--out takes a .csv, .tsv, .parquet or .jsonl file, and goes without --name")
		}
	}
	if err := s.open(store.Write); err != nil {
		return err
	}
	d := &store.Dataset{Name: cmp.Or(g.name, kind), Source: source, Reading: "generated"}
	for j := range g.m {
		d.Items = append(d.Items, fmt.Sprint(j+1))
	}
	if d.Rows, err = syntheticRows(generator, s.store.Raw(), int64(n)); err != nil {
		return err
	}
	s.progress.stage("Generating")
	where := g.out
	if g.out == "" {
		where, err = d.Name+" in "+s.store.Path(), s.store.Save(s.ctx, func() error { return s.store.PutDataset(s.ctx, d) })
	} else {
		for j := range d.Items {
			d.Items[j] = "item_" + d.Items[j] // a bare number would not say that the column is an item
		}
		err = atomicfile.One(g.out, g.force, func(path string) error { return export.Rankings(s.ctx, s.store.DB, d, path) })
	}
	if err != nil {
		return err
	}
	return s.say(fmt.Sprintf("Wrote %s of %d items to %s.", human.Count(n, "synthetic ranking"), g.m, where))
}
