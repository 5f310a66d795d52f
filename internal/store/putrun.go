package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// CheckRun says before long work whether PutRun could write a run of that name, with the usual
// tables and some others.
func (s *Store) CheckRun(ctx context.Context, name string, others ...record.Suffix) error {
	suffixes := append([]record.Suffix{record.Labels, record.Centroids, record.Clusters}, others...)
	var tables []string
	for _, suffix := range suffixes {
		tables = append(tables, name+string(suffix))
	}
	return s.checkReplaceable(ctx, kindRun, tables...)
}

// PutRun writes a run in place of the earlier one of its name, and lists its tables. The run's
// seconds count from started until its tables are written.
func (tx *Tx) PutRun(ctx context.Context, run *record.Run, labelling Labelling, started time.Time) ([]string, error) {
	clusterNames := tx.namesByConsensus(ctx, run.Name)
	tables, err := tx.tablesOf(ctx, run, labelling, clusterNames)
	if err != nil {
		return nil, err
	}
	var dataset parent
	if run.Dataset != nil {
		if dataset, err = tx.asParent(ctx, *run.Dataset); err != nil {
			return nil, err
		}
	}
	var fresh []newTable
	var names []string
	for _, t := range tables {
		table := newTable{ownedTable: ownedTable{run.Table(t.suffix), kindRun}, query: t.query, args: t.args}
		if t.suffix == record.Labels || t.suffix == record.Memberships {
			table.parent = dataset
		}
		fresh, names = append(fresh, table), append(names, table.name)
	}
	if err := tx.replace(ctx, fresh...); err != nil {
		return nil, err
	}
	if err := tx.retireEarlierRun(ctx, run, names); err != nil {
		return nil, err
	}
	for _, cluster := range run.Clusters() {
		delete(clusterNames, cluster.Consensus)
	}
	tx.noteLostNames(run.Name, clusterNames)

	row := run.Row()
	row.Seconds = time.Since(started).Seconds()
	text, err := json.Marshal(row)
	if err != nil {
		return nil, err
	}
	insert := sqlfile.Fill(queries, "insert_run.sql", duck.TypeOf[record.RunRow]())
	return names, tx.DB.Exec(ctx, insert, sql.Named("row", string(text)))
}

// retireEarlierRun removes what is left of the earlier run of a name, once some tables of the new one are written.
func (tx *Tx) retireEarlierRun(ctx context.Context, run *record.Run, written []string) error {
	stale := slices.DeleteFunc(tablesOfRun(run.Name), func(t ownedTable) bool { return slices.Contains(written, t.name) })
	// Its copy of its source goes too, unless this run is made of that.
	if snapshot := run.Name + snapshotSuffix; run.Dataset == nil || !sameName(*run.Dataset, snapshot) {
		stale = append(stale, ownedTable{snapshot, kindSnapshot}, ownedTable{snapshot + tasksSuffix, kindTasks})
		if err := tx.retireRejectsOfRun(ctx, run.Name); err != nil {
			return err
		}
	}
	if err := tx.retire(ctx, stale...); err != nil {
		return err
	}
	return tx.forgetRun(ctx, run.Name)
}

// A runTable is the query that gives one of a run's tables.
type runTable struct {
	suffix record.Suffix
	query  string
	args   []any
}

// tablesOf lets the SQL functions that analysts call turn the model into rows.
func (tx *Tx) tablesOf(ctx context.Context, run *record.Run, labelling Labelling, clusterNames map[string]string,
) ([]runTable, error) {
	modelText, err := json.Marshal(run.Model)
	if err != nil {
		return nil, err
	}
	namesText, err := json.Marshal(clusterNames)
	if err != nil {
		return nil, err
	}
	modelType := duck.TypeOf[record.Model]()
	model, items := sql.Named("model", string(modelText)), sql.Named("items", run.Items)
	names := sql.Named("names", string(namesText))

	var tables []runTable
	if labelling.Labels != "" {
		tables = append(tables, runTable{suffix: record.Labels, query: labelling.Labels})
	}
	if labelling.Memberships != "" {
		tables = append(tables, runTable{suffix: record.Memberships, query: labelling.Memberships})
	}
	tables = append(tables,
		runTable{record.Centroids, sqlfile.Fill(queries, "centroids_table.sql", modelType), []any{model, items}},
		runTable{record.Clusters, sqlfile.Fill(queries, "clusters_table.sql", modelType), []any{model, items, names}},
	)
	if run.Sweep != nil {
		sweep, err := database.RowsQuery(run.Sweep)
		if err != nil {
			return nil, err
		}
		tables = append(tables, runTable{suffix: record.Sweep, query: sweep})
	}
	// A table of the user's by this name is no reason to lose the run.
	if run.Splits != nil && tx.CheckRunTable(ctx, run.Name, record.Splits) == nil {
		splits, err := database.RowsQuery(record.SpellSplits(run.Splits, run.Items))
		if err != nil {
			return nil, err
		}
		tables = append(tables, runTable{suffix: record.Splits, query: splits})
	}
	return tables, nil
}

// namesByConsensus has the named clusters of a stored run. A cluster that comes back with
// the same order keeps its name.
func (tx *Tx) namesByConsensus(ctx context.Context, run string) map[string]string {
	names := map[string]string{}
	earlier, err := tx.Run(ctx, run)
	if err != nil {
		return names // a run that cannot be read has none to keep
	}
	for _, c := range earlier.Clusters() {
		if c.Name != nil {
			names[c.Consensus] = *c.Name
		}
	}
	return names
}

// tablesOfRun lists all that a run may have.
func tablesOfRun(name string) (tables []ownedTable) {
	for _, suffix := range record.Suffixes {
		tables = append(tables, ownedTable{name + string(suffix), kindRun})
	}
	return tables
}

// forgetRun takes a run out of the catalog.
func (tx *Tx) forgetRun(ctx context.Context, name string) error {
	tx.effects.Runs = append(tx.effects.Runs, name)
	return tx.deleteFromCatalog(ctx, "krca_runs", name)
}

// CheckRunTable says before long work whether PutRunTable could write the table.
func (s *Store) CheckRunTable(ctx context.Context, run string, suffix record.Suffix) error {
	return s.checkReplaceable(ctx, kindRun, run+string(suffix))
}

// PutRunTable adds a table to a run that has been written.
func (tx *Tx) PutRunTable(ctx context.Context, run string, suffix record.Suffix, query string) error {
	return tx.replace(ctx, newTable{ownedTable: ownedTable{run + string(suffix), kindRun}, query: query})
}

// NameCluster names a cluster; "" takes its name away.
func (tx *Tx) NameCluster(ctx context.Context, run *record.Run, cluster int, name string) error {
	if cluster < 1 || cluster > int(run.K) {
		return fmt.Errorf("the run %s has the clusters 1 to %d, and no %d", quote.Name(run.Name), run.K, cluster)
	}
	for l, taken := range run.ClusterNames {
		if taken != nil && *taken == name && l+1 != cluster {
			return fmt.Errorf("cluster %d is already called %s, and a BI tool would merge the two; "+
				"choose another name", l+1, quote.Cell(name))
		}
	}
	table := quote.Name(run.Table(record.Clusters))
	return tx.DB.Exec(ctx, "UPDATE "+table+" SET name = nullif(?, '') WHERE cluster = ?", name, cluster)
}
