package sqlfuncs

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"krca/algo"
	"krca/internal/duck"
)

// models reads the centroids of each row's model.
type models struct {
	duck.Lists
	centroids *numberLists
}

func newModels(v duck.Vector) (*models, error) {
	if lists, ok := v.Lists(); ok {
		if centroids, err := newNumberLists(lists.Elements, ""); err == nil {
			return &models{lists, centroids}, nil
		}
	}
	return nil, errors.New("expected a model whose centroids are a list of rankings, such as {centroids: [[1, 2, 3], [3, 2, 1]]}, got another type")
}

// run is the end of the rows, from this one on, that share its model in memory,
// as all rows do when the model is a constant or comes from a join with one row.
func (m *models) run(row, rows int) int {
	from, to := m.Span(row)
	for row++; row < rows && m.Valid(row); row++ {
		if a, b := m.Span(row); a != from || b != to {
			break
		}
	}
	return row
}

// A labeller keeps the predictors of the models that it saw last, since checking
// and preparing a model costs more than labelling a row.
type labeller struct {
	recent []prepared
	flat   []int32
	labels []algo.Label
}

type prepared struct {
	flat      []int32 // each centroid's length, then its ranks
	predictor *algo.Predictor
}

var labellers = sync.Pool{New: func() any { return new(labeller) }}

func (l *labeller) predictor(m *models, row int) (*algo.Predictor, error) {
	from, to := m.Span(row)
	l.flat = l.flat[:0]
	for at := from; at < to; at++ {
		centroid, err := m.centroids.ranking(at)
		if err != nil {
			return nil, fmt.Errorf("the model is not valid: centroid %d: %w", at-from+1, err)
		}
		l.flat = append(append(l.flat, int32(len(centroid))), centroid...)
	}
	for _, p := range l.recent {
		if slices.Equal(p.flat, l.flat) {
			return p.predictor, nil
		}
	}
	var centroids [][]int32
	for rest := l.flat; len(rest) > 0; rest = rest[1+rest[0]:] {
		centroids = append(centroids, rest[1:1+rest[0]])
	}
	predictor, err := algo.NewPredictor(centroids)
	if err != nil {
		return nil, fmt.Errorf("the model is not valid: %w", err)
	}
	l.recent = slices.Insert(l.recent[:min(len(l.recent), 31)], 0, prepared{slices.Clone(l.flat), predictor})
	return predictor, nil
}

// label labels a chunk of (centroids, ranking) and lends the labels to use.
func label(in duck.Chunk, use func([]algo.Label)) error {
	models, err := newModels(in.Column(0))
	if err != nil {
		return err
	}
	rankings, err := newNumberLists(in.Column(1), "a ranking")
	if err != nil {
		return err
	}
	l := labellers.Get().(*labeller)
	defer labellers.Put(l)
	l.labels = slices.Grow(l.labels[:0], in.Rows)[:in.Rows]
	for row := 0; row < in.Rows; {
		if !models.Valid(row) {
			l.labels[row] = algo.Label{Cluster: -1, Second: -1}
			row++
			continue
		}
		predictor, err := l.predictor(models, row)
		if err != nil {
			return err
		}
		end := models.run(row, in.Rows)
		if err := predictor.Predict(l.labels[row:end], func(i int) ([]int32, error) { return rankings.ranking(row + i) }); err != nil {
			return err
		}
		row = end
	}
	use(l.labels)
	return nil
}

var predict = scalar("__krca_predict", "krca_predict", []duck.Type{duck.Any, duck.Any}, duck.TypeOf[int32](), func(in duck.Chunk, out duck.Vector) error {
	return label(in, func(labels []algo.Label) {
		clusters, nulls := duck.Values[int32](out), out.Nulls()
		for row, l := range labels {
			if clusters[row] = int32(l.Cluster + 1); l.Cluster < 0 {
				nulls.Set(row)
			}
		}
	})
})

type assignment struct {
	Cluster       int32   `json:"cluster"`
	Distance      float64 `json:"distance"`
	SecondCluster int32   `json:"second_cluster"`
	Margin        float64 `json:"margin"`
}

var assign = scalar("__krca_assign", "krca_assign", []duck.Type{duck.Any, duck.Any}, duck.TypeOf[assignment](), func(in duck.Chunk, out duck.Vector) error {
	return label(in, func(labels []algo.Label) {
		clusters, distances := duck.Values[int32](out.Field(0)), duck.Values[float64](out.Field(1))
		seconds, margins := duck.Values[int32](out.Field(2)), duck.Values[float64](out.Field(3))
		nulls := []*duck.Nulls{out.Nulls(), out.Field(0).Nulls(), out.Field(1).Nulls(), out.Field(2).Nulls(), out.Field(3).Nulls()}
		for row, l := range labels {
			clusters[row], distances[row], seconds[row], margins[row] = int32(l.Cluster+1), l.Distance, int32(l.Second+1), l.Margin
			if l.Second >= 0 {
				continue
			}
			for i, n := range nulls {
				if l.Cluster < 0 || i >= 3 {
					n.Set(row)
				}
			}
		}
	})
})
