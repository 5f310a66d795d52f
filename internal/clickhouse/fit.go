package clickhouse

import (
	"context"
	"fmt"

	"krca/algo"
	"krca/internal/rankings"
	"krca/internal/text/human"
)

// DefaultFetch is the most distinct rankings of m items that are solved locally.
func DefaultFetch(m int) int64 { return min(1_000_000, 20_000_000/int64(m)) }

// Work says how a fit was done.
type Work struct {
	// Fetched is the number of distinct rankings, if all were fetched. Otherwise it is 0,
	// and the other fields apply.
	Fetched    int
	SampleRows int64
	// Iterations counts the passes over all rows. SecondsEach and BytesEach are the mean
	// time of one, and the mean size of its answer.
	Iterations  int64
	SecondsEach float64
	BytesEach   int64
}

func (w Work) String() string {
	if w.Fetched > 0 {
		return "Fetched the " + human.Count(w.Fetched, "distinct ranking") + " with their counts, and solved here"
	}
	return fmt.Sprintf("Searched on a sample of %s, then ran %s over all rows on the server, "+
		"each of which took %.2f s and returned %s bytes",
		human.Count(w.SampleRows, "row"), human.Count(w.Iterations, "iteration"), w.SecondsEach, human.Int(w.BytesEach))
}

// Fit clusters the table. With at most maxFetch distinct rankings it fetches them with their
// counts; otherwise the rows stay where they are.
func (t *Table) Fit(ctx context.Context, o algo.Options, maxFetch int64) (*algo.Model, Work, error) {
	if t.distinctRankings > maxFetch {
		return t.fitOnServer(ctx, o)
	}
	data, err := t.fetch(ctx, t.distinctWeighted <= maxFetch, "", o.Threads)
	if err != nil {
		return nil, Work{}, err
	}
	if data.Rows() != t.Counts.Kept {
		return nil, Work{}, errChanged
	}
	model, err := algo.Fit(ctx, data, o)
	return model, Work{Fetched: data.Distinct()}, err
}

func (t *Table) fitOnServer(ctx context.Context, o algo.Options) (*algo.Model, Work, error) {
	if o.Exact || o.Bootstrap > 0 {
		return nil, Work{}, fmt.Errorf("%s has about %s distinct rankings, and --exact and --bootstrap need them all here; "+
			"raise --max-fetch, or leave those out", t.name, human.Int(t.distinctRankings))
	}
	sample, err := t.sample(ctx, o)
	if err != nil {
		return nil, Work{}, err
	}
	e := &engine{Table: t}
	receivedBefore := t.client.Received()
	model, err := algo.FitOn(ctx, e, sample, o)
	if err != nil {
		return nil, Work{}, err
	}
	return model, Work{
		SampleRows:  sample.Rows(),
		Iterations:  e.iterations,
		SecondsEach: e.elapsed.Seconds() / float64(e.iterations),
		BytesEach:   (t.client.Received() - receivedBefore) / e.iterations,
	}, nil
}

// sample picks rows by a hash, of the id or else of the ranking, so that it does not depend
// on how they are sharded or ordered.
func (t *Table) sample(ctx context.Context, o algo.Options) (*algo.Data, error) {
	size := max(min(200_000, DefaultFetch(t.rows.M)/4), 20*int64(max(o.K, o.MaxK)))
	key := "krca_given"
	if t.id != nil {
		key = t.id.quoted()
	}
	hash := fmt.Sprintf("intHash64(cityHash64(ifNull(toString(%s), ''), %s))", key, literal(fmt.Sprint(o.Seed)))
	return t.fetch(ctx, true, fmt.Sprintf("%s %% %d = 0", hash, max(1, t.Counts.Kept/size)), o.Threads)
}

// fetch collapses on the server the rows that meet a test, if there is one. Grouped by their
// weights too, they add up exactly as local rows do. Otherwise the server adds the weights.
func (t *Table) fetch(ctx context.Context, groupByWeight bool, test string, threads int) (*algo.Data, error) {
	s := selection{aliases: t.rows.Aliases(), where: test}
	weightIsSum := t.isWeighted() && !groupByWeight
	switch {
	case weightIsSum:
		s.columns, s.rest = []string{
			"krca_x", "sum(" + t.weight + ")", "count()",
			fmt.Sprintf("sum(%s * %[1]s)", t.weight), fmt.Sprintf("countIf(%s != floor(%[1]s))", t.weight),
		}, "GROUP BY krca_x"
	case t.isWeighted():
		s.columns, s.rest = []string{"krca_x", t.weight + " AS krca_weight", "count()"}, "GROUP BY krca_x, krca_weight"
	default:
		s.columns, s.rest = []string{"krca_x", "1", "count()"}, "GROUP BY krca_x"
	}
	builder, err := algo.NewBuilder(t.rows.M)
	if err != nil {
		return nil, err
	}
	ranking, centred := make([]int32, t.rows.M), make([]float64, t.rows.M)
	err = t.client.each(ctx, t.query(s), func(cells []string) error {
		var p parser
		p.array(centred, cells[0])
		group := algo.Group{Weight: p.number(cells[1]), Rows: p.integer(cells[2])}
		if weightIsSum {
			group.SquaredWeights, group.HasFractions = p.number(cells[3]), p.integer(cells[4]) > 0
		}
		if p.err != nil {
			return p.err
		}
		rankings.FromCentred(ranking, centred)
		if weightIsSum {
			return builder.AddGroup(ranking, group)
		}
		return builder.AddRepeated(ranking, group.Weight, group.Rows)
	})
	if err != nil {
		return nil, err
	}
	return builder.Data(threads), nil
}
