package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
)

// The endings of the names of a run's tables.
const (
	Labels    = "_labels"
	Centroids = "_centroids"
	Clusters  = "_clusters"
	Sweep     = "_sweep"
	// Ratings is the mean rating of each movie in each cluster of a MovieLens run.
	Ratings = "_ratings"
)

// A Record is a row of krca_runs.
type Record struct {
	Name              string   `json:"name"`
	Source            string   `json:"source"`
	K                 int      `json:"k"`
	N                 int64    `json:"n"`
	TotalWeight       float64  `json:"total_weight"`
	M                 int      `json:"m"`
	Objective         float64  `json:"objective"`
	BaselineObjective float64  `json:"baseline_objective"`
	ImprovementPct    *float64 `json:"improvement_pct"`
	LowerBound        *float64 `json:"lower_bound"`
	Algorithm         string   `json:"algorithm"`
	Seed              int64    `json:"seed"`
	Iterations        int64    `json:"iterations"`
	Seconds           float64  `json:"seconds"`
	Options           string   `json:"options"`
	Version           string   `json:"version"`
	CreatedAt         string   `json:"created_at"`
	Dataset           *string  `json:"dataset"`
	SetAside
	Reason *string `json:"reason"`
}

// Table is the SQL for one of the run's tables.
func (r *Record) Table(suffix string) string { return quote.Name(r.Name + suffix) }

// A Cluster is a row of NAME_clusters with its centroid. Lists are in item order.
type Cluster struct {
	Cluster   int       `json:"cluster"`
	Name      *string   `json:"name"`
	Size      int64     `json:"size"`
	Weight    float64   `json:"weight"`
	Share     float64   `json:"share"`
	Objective float64   `json:"objective"`
	Consensus string    `json:"consensus"`
	Stability *float64  `json:"stability"`
	Continues *int      `json:"continues"`
	Centroid  []int32   `json:"centroid"`
	MeanRanks []float64 `json:"mean_ranks"`
	RankLow   []int32   `json:"rank_low"`
	RankHigh  []int32   `json:"rank_high"`
}

// A Run is everything stored of a run but its labels.
type Run struct {
	Record
	Items    []string           `json:"items"`
	Clusters []Cluster          `json:"clusters"`
	Sweep    []record.SweepLine `json:"sweep"`
	// Tables lists the run's tables.
	Tables []string `json:"tables"`
}

// Centroids lists the clusters' centroids.
func (r *Run) Centroids() (centroids [][]int32) {
	for _, c := range r.Clusters {
		centroids = append(centroids, c.Centroid)
	}
	return centroids
}

// Has says whether the run has a table.
func (r *Run) Has(suffix string) bool { return slices.Contains(r.Tables, r.Name+suffix) }

var runSuffixes = []string{Labels, Centroids, Clusters, Sweep, Ratings}

func (s *Store) findRun(ctx context.Context, name string) (*Record, error) {
	if !s.hasCatalog {
		return nil, nil
	}
	return first(database.Select[Record](ctx, s.DB, "FROM krca_runs WHERE "+sameName("name"), name))
}

// ErrNoRun is wrapped by the error of Run for a name that is no run.
var ErrNoRun = errors.New("there is no run")

// Run reads a run.
func (s *Store) Run(ctx context.Context, name string) (*Run, error) {
	found, err := s.findRun(ctx, name)
	if err != nil {
		return nil, err
	} else if found == nil {
		return nil, s.noRun(ctx, name)
	}
	r := &Run{Record: *found}
	for _, suffix := range runSuffixes {
		found, err := s.describe(ctx, r.Name+suffix)
		if err != nil {
			return nil, err
		} else if found.is(kindRun) {
			r.Tables = append(r.Tables, r.Name+suffix)
		}
	}
	if !r.Has(Centroids) || !r.Has(Clusters) {
		return nil, fmt.Errorf("the tables of the run %s were dropped or replaced; run krca cluster again", quote.Name(r.Name))
	}
	if r.Items, err = database.Column[string](ctx, s.DB, "SELECT item FROM "+r.Table(Centroids)+" WHERE cluster = 1 ORDER BY item_position"); err != nil {
		return nil, err
	}
	r.Clusters, err = database.Select[Cluster](ctx, s.DB, `
		FROM `+r.Table(Clusters)+` JOIN (
		  SELECT cluster, list(rank ORDER BY item_position) AS centroid, list(mean_rank ORDER BY item_position) AS mean_ranks,
		         list(rank_low ORDER BY item_position) FILTER (rank_low IS NOT NULL) AS rank_low,
		         list(rank_high ORDER BY item_position) FILTER (rank_high IS NOT NULL) AS rank_high
		  FROM `+r.Table(Centroids)+` GROUP BY cluster) USING (cluster)
		ORDER BY cluster`)
	if err == nil && !r.isWhole() {
		err = fmt.Errorf("rows of the tables of the run %s were changed or deleted; run krca cluster again", quote.Name(r.Name))
	}
	if err == nil && r.Has(Sweep) {
		r.Sweep, err = database.Select[record.SweepLine](ctx, s.DB, "FROM "+r.Table(Sweep)+" ORDER BY k")
	}
	return r, err
}

func (r *Run) isWhole() bool {
	for l, c := range r.Clusters {
		if c.Cluster != l+1 || len(c.Centroid) != r.M {
			return false
		}
	}
	_, err := algo.NewPredictor(r.Centroids())
	return err == nil && len(r.Clusters) == r.K && len(r.Items) == r.M
}

func (s *Store) noRun(ctx context.Context, name string) error {
	var names []string
	if s.hasCatalog {
		names, _ = database.Column[string](ctx, s.DB, "SELECT name FROM krca_runs ORDER BY created_at DESC")
	}
	remedy := "krca cluster makes one"
	if names != nil {
		remedy = "its runs are " + quote.Some(names, 10)
	}
	return fmt.Errorf("%w %s in %s; %s", ErrNoRun, quote.Name(name), s.Path(), remedy)
}

// dropRun removes a run, and its copy of its source unless that table is keep.
func (s *Store) dropRun(ctx context.Context, name, keep string) (dropped []string, err error) {
	for _, suffix := range append(slices.Clone(runSuffixes), snapshotSuffix) {
		k := kindRun
		if suffix == snapshotSuffix {
			if k = kindSnapshot; strings.EqualFold(name+suffix, keep) {
				continue
			}
		}
		was, err := s.dropOwn(ctx, name+suffix, k)
		if was && err == nil {
			dropped, err = append(dropped, name+suffix), s.forgetDataset(ctx, name+suffix)
		}
		if err != nil {
			return nil, err
		}
	}
	return dropped, s.Exec(ctx, "DELETE FROM krca_runs WHERE "+sameName("name"), name)
}

// PutRunTable adds a table to a run. Call it within Save, after PutRun.
func (s *Store) PutRunTable(ctx context.Context, run, suffix, query string) error {
	return s.replace(ctx, run+suffix, kindRun, query)
}

// NameCluster names a cluster; "" takes its name away.
func (s *Store) NameCluster(ctx context.Context, r *Run, cluster int, name string) error {
	if cluster < 1 || cluster > r.K {
		return fmt.Errorf("the run %s has the clusters 1 to %d, and no %d", quote.Name(r.Name), r.K, cluster)
	}
	for _, c := range r.Clusters {
		if c.Name != nil && *c.Name == name && c.Cluster != cluster {
			return fmt.Errorf("cluster %d is already called %s, and a BI tool would merge the two; choose another name", c.Cluster, quote.Cell(name))
		}
	}
	return s.Save(ctx, func() error {
		return s.Exec(ctx, "UPDATE "+r.Table(Clusters)+" SET name = nullif(?, '') WHERE cluster = ?", name, cluster)
	})
}

// SourceRows returns a query for the run's dataset with each row's label in the
// struct __label. It fails if the dataset is gone, or is no longer what was clustered.
func (s *Store) SourceRows(ctx context.Context, r *Run) (string, error) {
	if r.Dataset == nil || !r.Has(Labels) {
		return "", fmt.Errorf("the rows of the run %s are not in this database", quote.Name(r.Name))
	}
	d, err := s.Dataset(ctx, *r.Dataset)
	if err != nil {
		return "", err
	}
	stale := fmt.Errorf("the dataset %s was dropped or changed after the run %s was made; run krca cluster again", quote.Name(*r.Dataset), quote.Name(r.Name))
	if d == nil || !slices.Equal(d.Items, r.Items) {
		return "", stale
	}
	if _, err = s.Labelling(ctx, r.CentroidsQuery(), d.Rows); err != nil {
		return "", err
	}
	// Labelling the rows again is cheaper than a join, and shows any change.
	rows := "FROM (SELECT *, krca_assign({centroids: getvariable('krca_centroids')}, ranking) AS __label " + d.Rows + ") WHERE __label.cluster IS NOT NULL"
	same, err := database.Value[bool](ctx, s.DB, `
		SELECT (SELECT sum(hash(id::VARCHAR, __label.cluster, __label.distance, weight)) FROM (`+rows+`))
		     = (SELECT sum(hash(id::VARCHAR, cluster, distance, weight)) FROM `+r.Table(Labels)+`)`)
	if err == nil && !same {
		err = stale
	}
	return rows, err
}

// CentroidsQuery is a query for the run's centroids as one list of rankings.
func (r *Record) CentroidsQuery() string {
	return "SELECT krca_model(" + quote.Literal(r.Name) + ").centroids"
}
