package app

import (
	"context"
	"fmt"
	"sync/atomic"

	"krca/internal/duck"
	"krca/internal/experiment/synthetic"
	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/record"
	"krca/internal/store"
)

// Generate stores the first n rankings of a generator as a dataset.
func (a *App) Generate(ctx context.Context, g *synthetic.Generator, n int64, name string) error {
	rows, err := a.syntheticRows(g, n)
	if err != nil {
		return err
	}
	a.reporter.Stage("Generating")
	d := &store.Dataset{
		Name:        name,
		Source:      g.Description,
		Reading:     record.PlainRanks(),
		Description: "generated",
		Items:       numberedItems("", g.M),
		Rows:        rows,
	}
	return a.save(ctx, func(tx *store.Tx) error {
		_, err := tx.PutDataset(ctx, d)
		return err
	})
}

// GenerateFile writes them to a file instead, with a column for each item.
func (a *App) GenerateFile(ctx context.Context, g *synthetic.Generator, n int64, path string, force bool) error {
	rows, err := a.syntheticRows(g, n)
	if err != nil {
		return err
	}
	a.reporter.Stage("Generating")
	items := numberedItems("item_", g.M) // a bare number would not say that the column is an item
	return atomicfile.Write(path, atomicfile.Guard{Force: force}, func(temporary string) error {
		return export.Rankings(ctx, a.store.DB, rows, items, temporary)
	})
}

func numberedItems(prefix string, m int) []string {
	items := make([]string, m)
	for j := range items {
		items[j] = fmt.Sprint(prefix, j+1)
	}
	return items
}

// lastGenerator numbers the SQL functions of generators, since none can be registered twice.
var lastGenerator atomic.Int64

type syntheticRow struct {
	Ranking []int32 `json:"ranking"`
	Cluster int32   `json:"cluster"`
}

// syntheticRows registers a generator as a SQL function, and returns a query for its first
// n rows: id, ranking, weight and, if they are clustered, true_cluster.
func (a *App) syntheticRows(g *synthetic.Generator, n int64) (string, error) {
	function := duck.Scalar{
		Name:    fmt.Sprint("__krca_synthetic_", lastGenerator.Add(1)),
		Params:  []duck.Type{duck.TypeOf[int64]()},
		Returns: duck.TypeOf[syntheticRow](),
		Run: func(in duck.Chunk, out duck.Vector) error {
			cursor := g.Cursor()
			rankings := duck.NewListWriter[int32](out.Field(0), in.Rows*g.M)
			clusters := duck.Values[int32](out.Field(1))
			for row, number := range duck.Values[int64](in.Column(0)) {
				ranking, cluster := cursor.Row(number)
				rankings.PutRanks(row, ranking)
				clusters[row] = int32(cluster)
			}
			return nil
		},
	}
	columns := "i + 1 AS id, r.ranking AS ranking, 1::DOUBLE AS weight"
	if g.Centroids != nil {
		columns += ", r.cluster AS true_cluster"
	}
	query := fmt.Sprintf("SELECT %s FROM (SELECT i, %s(i) AS r FROM range(%d) AS rows(i))", columns, function.Name, n)
	return query, function.Register(a.store.DB.Raw())
}
