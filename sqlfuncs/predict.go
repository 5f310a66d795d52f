package sqlfuncs

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"krca/algo"
	"krca/internal/duck"
)

// The functions that label rows. Their macros pass a model's centroids, and a ranking.
var predictionFunctions = []function{
	behindMacro(scalar[int32]("krca_predict", predict, duck.Any, duck.Any)),
	behindMacro(scalar[assignment]("krca_assign", assign, duck.Any, duck.Any)),
}

func predict(in duck.Chunk, out duck.Vector) error {
	return withLabels(in, func(labels []algo.Label) {
		clusters, nulls := duck.Values[int32](out), out.Nulls()
		for row, label := range labels {
			clusters[row] = int32(label.Cluster + 1)
			if label.Cluster < 0 {
				nulls.Set(row)
			}
		}
	})
}

// assignment is the STRUCT that krca_assign returns.
type assignment struct {
	Cluster       int32   `json:"cluster"`
	Distance      float64 `json:"distance"`
	SecondCluster int32   `json:"second_cluster"`
	Margin        float64 `json:"margin"`
}

func assign(in duck.Chunk, out duck.Vector) error {
	return withLabels(in, func(labels []algo.Label) {
		cluster, distance, second, margin := out.Field(0), out.Field(1), out.Field(2), out.Field(3)
		clusters, distances := duck.Values[int32](cluster), duck.Values[float64](distance)
		seconds, margins := duck.Values[int32](second), duck.Values[float64](margin)
		nullWithoutCluster := []*duck.Nulls{out.Nulls(), cluster.Nulls(), distance.Nulls()}
		nullWithoutSecond := []*duck.Nulls{second.Nulls(), margin.Nulls()}
		for row, label := range labels {
			clusters[row], distances[row] = int32(label.Cluster+1), label.Distance
			seconds[row], margins[row] = int32(label.Second+1), label.Margin
			if label.Cluster < 0 {
				setNull(nullWithoutCluster, row)
			}
			if label.Second < 0 {
				setNull(nullWithoutSecond, row)
			}
		}
	})
}

func setNull(vectors []*duck.Nulls, row int) {
	for _, nulls := range vectors {
		nulls.Set(row)
	}
}

// withLabels labels a chunk, and calls use with labels that are valid during that call.
func withLabels(in duck.Chunk, use func([]algo.Label)) error {
	models, err := newModelColumn(in.Column(0))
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
		predictor, err := l.predictorFor(models, row)
		if err != nil {
			return fmt.Errorf("the model is not valid: %w", err)
		}
		end := models.endOfSameModel(row, in.Rows)
		err = predictor.Predict(l.labels[row:end], func(i int) ([]int32, error) { return rankings.ranking(row + i) })
		if err != nil {
			return err
		}
		row = end
	}
	use(l.labels)
	return nil
}

// A modelColumn reads the centroids of each row's model.
type modelColumn struct {
	duck.Lists
	centroids *numberLists
}

func newModelColumn(v duck.Vector) (*modelColumn, error) {
	if lists, ok := v.Lists(); ok {
		if centroids, err := newNumberLists(lists.Elements, "a centroid"); err == nil {
			return &modelColumn{Lists: lists, centroids: centroids}, nil
		}
	}
	return nil, errors.New("expected a model whose centroids are a list of rankings, " +
		"such as {centroids: [[1, 2, 3], [3, 2, 1]]}, got another type")
}

// endOfSameModel is the end of the rows, from first on, that share one model in memory.
// All rows do when the model is a constant, or comes from a join with one row.
func (m *modelColumn) endOfSameModel(first, rows int) int {
	from, to := m.Span(first)
	for row := first + 1; row < rows; row++ {
		if !m.Valid(row) {
			return row
		}
		if otherFrom, otherTo := m.Span(row); otherFrom != from || otherTo != to {
			return row
		}
	}
	return rows
}

// A labeller caches the predictors of the models that it saw last, since checking and
// preparing a model costs more than labelling a row.
type labeller struct {
	cache  []cachedPredictor // the newest first
	key    []int32           // scratch
	labels []algo.Label      // scratch
}

const cachedPredictors = 32

type cachedPredictor struct {
	key       []int32 // for each centroid its length, then its ranks
	predictor *algo.Predictor
}

var labellers = sync.Pool{New: func() any { return new(labeller) }}

func (l *labeller) predictorFor(models *modelColumn, row int) (*algo.Predictor, error) {
	from, to := models.Span(row)
	l.key = l.key[:0]
	for at := from; at < to; at++ {
		centroid, err := models.centroids.ranking(at)
		if err != nil {
			return nil, fmt.Errorf("centroid %d: %w", at-from+1, err)
		}
		l.key = append(l.key, int32(len(centroid)))
		l.key = append(l.key, centroid...)
	}
	for _, cached := range l.cache {
		if slices.Equal(cached.key, l.key) {
			return cached.predictor, nil
		}
	}

	var centroids [][]int32
	for rest := l.key; len(rest) > 0; {
		length := rest[0]
		centroids = append(centroids, rest[1:1+length])
		rest = rest[1+length:]
	}
	predictor, err := algo.NewPredictor(centroids)
	if err != nil {
		return nil, err
	}
	kept := l.cache[:min(len(l.cache), cachedPredictors-1)]
	l.cache = slices.Insert(kept, 0, cachedPredictor{key: slices.Clone(l.key), predictor: predictor})
	return predictor, nil
}
