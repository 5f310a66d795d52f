package clickhouse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"krca/algo"
	"krca/internal/text/human"
)

// DefaultFetch is the most distinct rankings of m items that are solved locally.
func DefaultFetch(m int) int64 { return min(1_000_000, 20_000_000/int64(m)) }

// Fit clusters the table. With at most fetch distinct rankings it fetches them with
// their counts; otherwise the rows stay where they are. It says which it did.
func (t *Table) Fit(ctx context.Context, o algo.Options, fetch int64) (model *algo.Model, how string, err error) {
	if t.rankings <= fetch {
		data, err := t.fetch(ctx, t.pairs <= fetch, "", o.Threads)
		if err == nil && data.Rows() != t.Counts.Kept {
			err = errChanged
		}
		if err != nil {
			return nil, "", err
		}
		model, err = algo.Fit(ctx, data, o)
		return model, fmt.Sprintf("Fetched the %s with their counts, and solved here", human.Count(data.Distinct(), "distinct ranking")), err
	}
	if o.Exact || o.Bootstrap > 0 {
		return nil, "", fmt.Errorf("%s has about %s distinct rankings, and --exact and --bootstrap need them all here; raise --max-fetch, or leave those out", t.name, human.Int(t.rankings))
	}
	sample, err := t.sample(ctx, o)
	if err != nil {
		return nil, "", err
	}
	e := &engine{Table: t}
	before := t.client.Received()
	if model, err = algo.FitOn(ctx, e, sample, o); err != nil {
		return nil, "", err
	}
	return model, fmt.Sprintf("Searched on a sample of %s, then ran %s over all rows on the server, each of which took %.2f s and returned %s bytes",
		human.Count(sample.Rows(), "row"), human.Count(e.queries, "iteration"), e.elapsed.Seconds()/float64(e.queries), human.Int((t.client.Received()-before)/e.queries)), nil
}

// sample picks rows by a hash, of the id or else of the ranking, so that it does not
// depend on how they are sharded or ordered.
func (t *Table) sample(ctx context.Context, o algo.Options) (*algo.Data, error) {
	size := max(min(200_000, DefaultFetch(t.rows.M)/4), 20*int64(max(o.K, o.MaxK)))
	key := "krca_given"
	if t.id != nil {
		key = t.id.quoted()
	}
	test := fmt.Sprintf("intHash64(cityHash64(ifNull(toString(%s), ''), %s)) %% %d = 0", key, literal(fmt.Sprint(o.Seed)), max(1, t.Counts.Kept/size))
	return t.fetch(ctx, true, test, o.Threads)
}

// fetch collapses rows on the server. Grouped by their weights too, they add up
// exactly as local rows do.
func (t *Table) fetch(ctx context.Context, byWeight bool, test string, threads int) (*algo.Data, error) {
	q := t.query(t.rows.Aliases(), "krca_x, sum("+t.weight+"), count()", test, "GROUP BY krca_x", 3)
	if byWeight = byWeight && t.weighted; byWeight {
		q = t.query(t.rows.Aliases(), "krca_x, "+t.weight+" AS krca_weight, count()", test, "GROUP BY krca_x, krca_weight", 3)
	}
	builder, err := algo.NewBuilder(t.rows.M)
	if err != nil {
		return nil, err
	}
	ranking, scratch := make([]int32, t.rows.M), make([]float64, t.rows.M)
	err = t.client.each(ctx, q, func(cells []string) error {
		var p parser
		p.ranking(ranking, scratch, cells[0])
		weight, count := p.number(cells[1]), p.integer(cells[2])
		switch {
		case p.err != nil:
			return p.err
		case !t.weighted:
			return builder.AddRepeated(ranking, 1, count)
		case byWeight || count == 1:
			return builder.AddRepeated(ranking, weight, count)
		}
		return cmp.Or(builder.Add(ranking, weight), builder.AddRepeated(ranking, 0, count-1))
	})
	return builder.Data(threads), err
}

// An engine answers each of algo's questions with one aggregate query.
type engine struct {
	*Table
	queries int64
	elapsed time.Duration
}

func (e *engine) nearest(centroids [][]int32, selection, rest string, columns int) query {
	q := e.query(e.rows.Nearest(centroids), selection, "", rest, columns)
	q.blockRows = e.blockRows(len(centroids))
	return q
}

// Assign implements algo.Engine.
func (e *engine) Assign(ctx context.Context, centroids [][]int32) (algo.Totals, error) {
	weighted := "krca_x"
	if e.weighted {
		weighted = "arrayMap(krca_v -> krca_v * " + e.weight + ", krca_x)"
	}
	defer func(started time.Time) { e.queries, e.elapsed = e.queries+1, e.elapsed+time.Since(started) }(time.Now())
	rows, err := e.client.all(ctx, e.nearest(centroids,
		fmt.Sprintf("krca_cluster, count(), sum(%[1]s), sum(%[1]s * krca_distance), sumForEach(%s)", e.weight, weighted), "GROUP BY krca_cluster ORDER BY krca_cluster", 5))
	k, counted := len(centroids), int64(0)
	totals := algo.Totals{Weights: make([]float64, k), RankSums: make([][]float64, k), Sizes: make([]int64, k), Objectives: make([]float64, k)}
	var p parser
	for _, row := range rows {
		l := p.integer(row[0]) - 1
		if l < 0 || l >= int64(k) {
			return totals, cmp.Or(p.err, errors.New("the server's answer names a cluster that does not exist"))
		}
		totals.Sizes[l], totals.Weights[l], totals.Objectives[l] = p.integer(row[1]), p.number(row[2]), p.number(row[3])
		totals.RankSums[l] = p.array(make([]float64, e.rows.M), row[4])
		for j, centred := range totals.RankSums[l] {
			totals.RankSums[l][j] = (centred + float64(e.rows.M+1)*totals.Weights[l]) / 2
		}
		counted, totals.Objective = counted+totals.Sizes[l], totals.Objective+totals.Objectives[l]
	}
	if err = cmp.Or(err, p.err); err == nil && (counted != e.Counts.Kept || math.IsNaN(totals.Objective)) {
		err = errChanged
	}
	return totals, err
}

// WorstServed implements algo.Engine.
func (e *engine) WorstServed(ctx context.Context, centroids [][]int32) ([]int32, error) {
	rows, err := e.client.all(ctx, e.nearest(centroids,
		fmt.Sprintf("krca_x, (%s > 0) * (krca_xx - %s) AS krca_regret", e.weight, e.rows.Score("krca_best")), "ORDER BY krca_regret DESC, krca_x LIMIT 1", 2))
	if err != nil || rows == nil {
		return nil, cmp.Or(err, errChanged)
	}
	var p parser
	ranking := p.ranking(make([]int32, e.rows.M), make([]float64, e.rows.M), rows[0][0])
	if p.number(rows[0][1]) == 0 || p.err != nil {
		return nil, p.err
	}
	centroid := make([]int32, len(ranking))
	for place, j := range algo.Order(ranking) {
		centroid[j] = int32(place + 1)
	}
	return centroid, nil
}
