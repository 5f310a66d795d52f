package cli

import (
	"fmt"
	"sync/atomic"

	"krca/internal/duck"
	"krca/internal/experiment/synthetic"
)

var lastFunction atomic.Int64

type syntheticRow struct {
	Ranking []int32 `json:"ranking"`
	Cluster int32   `json:"cluster"`
}

// syntheticRows registers the generator with a database, and returns a query for its first
// n rows: id, ranking, weight and, if they are clustered, true_cluster.
func syntheticRows(g *synthetic.Generator, conn duck.Conn, n int64) (string, error) {
	name := fmt.Sprint("__krca_synthetic_", lastFunction.Add(1))
	truth := ""
	if g.Centroids != nil {
		truth = ", r.cluster AS true_cluster"
	}
	query := fmt.Sprintf("SELECT i + 1 AS id, r.ranking AS ranking, 1::DOUBLE AS weight%s FROM (SELECT i, %s(i) AS r FROM range(%d) AS rows(i))", truth, name, n)
	return query, duck.Scalar{
		Name: name, Params: []duck.Type{duck.TypeOf[int64]()}, Returns: duck.TypeOf[syntheticRow](),
		Run: func(in duck.Chunk, out duck.Vector) error {
			cursor, rankings, clusters := g.Cursor(), duck.NewListWriter[int32](out.Field(0), in.Rows*g.M), duck.Values[int32](out.Field(1))
			for at, i := range duck.Values[int64](in.Column(0)) {
				ranking, cluster := cursor.Row(i)
				rankings.Put(at, ranking)
				clusters[at] = int32(cluster)
			}
			return nil
		},
	}.Register(conn)
}
