package clickhouse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"krca/internal/output/sqlgen"
	"krca/internal/record"
	"krca/loaders"
)

// A Table is a ClickHouse table of rankings that has been checked and counted.
type Table struct {
	Items  []string
	Counts loaders.Counts
	// Reading is how the table is read, and Description says that in words.
	Reading     record.Reading
	Description string
	// Notes are sentences on what could not be checked.
	Notes []string

	client  *Client
	name    string
	columns []column
	// isFinal says that the table's engine may hold superseded rows, so that it is read with FINAL.
	isFinal bool
	rows    sqlgen.ClickHouseRows
	id      *column // nil for none
	// weight is the SQL for a row's weight, and isKept the test for a row that counts.
	weight, isKept string
	// distinctRankings is an estimate, and so is distinctWeighted, of the different pairs
	// of a ranking and a weight.
	distinctRankings, distinctWeighted int64
}

// Supports says that the options ask only for what a table on a server can be read with.
func Supports(o loaders.Options) bool {
	supported := loaders.Options{
		Ranks: o.Ranks, ID: o.ID, Weight: o.Weight, Items: o.Items, Blanks: o.Blanks,
		RankDirection: o.RankDirection, Incomplete: o.Incomplete, Invalid: o.Invalid, Missing: o.Missing,
	}
	return reflect.DeepEqual(o, supported)
}

// Open reads a table's columns as the flags say, and checks every row on the server.
func Open(ctx context.Context, client *Client, name string, o loaders.Options) (*Table, error) {
	if err := client.readSettings(ctx); err != nil {
		return nil, err
	}
	t := &Table{client: client, name: name, weight: "1", isKept: "1"}
	err := t.open(ctx, o)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, err
}

func (t *Table) open(ctx context.Context, o loaders.Options) error {
	if err := t.listColumns(ctx); err != nil {
		return err
	}
	if err := t.findFinal(ctx); err != nil {
		return err
	}
	if err := t.chooseColumns(ctx, o); err != nil {
		return err
	}
	if err := t.checkRows(ctx, o); err != nil {
		return err
	}
	if err := t.checkIDs(ctx); err != nil {
		return err
	}
	return t.noteIfView(ctx)
}

func (t *Table) isWeighted() bool { return t.Reading.WeightColumn != "" }

// qualified quotes TABLE or DATABASE.TABLE.
func qualified(name string) string {
	if database, table, ok := strings.Cut(name, "."); ok {
		return sqlgen.ClickHouseName(database) + "." + sqlgen.ClickHouseName(table)
	}
	return sqlgen.ClickHouseName(name)
}

// isTable is the SQL test for the rows of a system table that are about a table.
func isTable(nameColumn, name string) string {
	if database, table, ok := strings.Cut(name, "."); ok {
		return "database = " + literal(database) + " AND " + nameColumn + " = " + literal(table)
	}
	return "database = currentDatabase() AND " + nameColumn + " = " + literal(name)
}

// A selection is a query over the rows that count.
type selection struct {
	// aliases may be used by all the other parts.
	aliases string
	columns []string
	// where is a further test, and rest what follows it. Either may be "".
	where, rest string
	// centroids is how many the aliases score.
	centroids int
}

func (t *Table) query(s selection) query {
	// The condition is one comparison: old servers fail as they try to split one with aliases.
	sql := fmt.Sprintf("WITH %s\nSELECT %s FROM %s WHERE (%s AND %s) = 1 %s",
		s.aliases, strings.Join(s.columns, ", "), t.from(), t.isKept, cmp.Or(s.where, "1"), s.rest)
	return query{sql: sql, columns: len(s.columns), blockRows: t.blockRows(max(s.centroids, 1))}
}

// queryNearest selects from the rows with their nearest centroids.
func (t *Table) queryNearest(centroids [][]int32, rest string, columns ...string) query {
	return t.query(selection{aliases: t.rows.Nearest(centroids), columns: columns, rest: rest, centroids: len(centroids)})
}

// queryMostProbable selects from the rows with their clusters under a mixture.
func (t *Table) queryMostProbable(model *record.Model, rest string, columns ...string) query {
	q := t.query(selection{aliases: t.rows.MostProbable(model), columns: columns, rest: rest})
	q.blockRows = t.rows.MixtureBlockRows(len(model.Worths))
	return q
}

// blockRows keeps the server's working arrays at about a million numbers.
func (t *Table) blockRows(k int) int {
	arraysPerRow := 4
	if t.rows.LoopsOverCentroids(k) {
		arraysPerRow = k
	}
	return max(1, (1<<20)/(arraysPerRow*t.rows.M))
}

// firstRow runs a query that had a row when the table was checked.
func (t *Table) firstRow(ctx context.Context, q query) ([]string, error) {
	rows, err := t.client.all(ctx, q)
	if err != nil {
		return nil, err
	}
	if rows == nil {
		return nil, errChanged
	}
	return rows[0], nil
}

var errChanged = errors.New("the number of rows changed during the run, so the table was written to or a shard " +
	"lost data; run it again, on a view of a fixed period if rows keep coming")
