package clickhouse

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"

	"krca/internal/output/sqlgen"
	"krca/internal/record"
	"krca/internal/text/quote"
)

// CheckView returns an error unless the name is free or is that of one of krca's views.
// Those are known by an alias in their definition, since old servers have no comments.
func (t *Table) CheckView(ctx context.Context, name string) (exists bool, err error) {
	sql := "SELECT engine = 'View' AND position(create_table_query, 'krca_scores') > 0 FROM system.tables WHERE " +
		isTable("name", name)
	rows, err := t.client.all(ctx, query{sql: sql, columns: 1})
	if err != nil || rows == nil {
		return false, err
	}
	if isOurs := rows[0][0] == "1"; !isOurs || name == t.name {
		return true, fmt.Errorf("ClickHouse at %s has a table or view %s that is the source or is not krca's, "+
			"and it will not be replaced; choose another --labels-to", t.client, quote.Cell(name))
	}
	return true, nil
}

// CreateView makes a view of the table's columns with those of a label. An earlier view
// of krca's gives way only once the new one exists.
func (t *Table) CreateView(ctx context.Context, name string, model *record.Model) error {
	exists, err := t.CheckView(ctx, name)
	if err != nil {
		return err
	}
	from := t.from()
	if !strings.Contains(t.name, ".") { // the view may be read from another database
		row, err := t.firstRow(ctx, query{sql: "SELECT currentDatabase()", columns: 1})
		if err != nil {
			return err
		}
		from = sqlgen.ClickHouseName(unescaper.Replace(row[0])) + "." + from
	}
	view := qualified(name)
	var ofView []string
	if t.client.readsFinalBehindViews() {
		ofView = []string{finalSetting + " = 1"}
	}
	definition := " AS " + t.rows.Select(model, from, t.unusedName, ofView...)
	statements := []string{"CREATE VIEW " + view + definition}
	if exists {
		draft := qualified(name + "_krca_" + rand.Text()[:8])
		statements = []string{
			"CREATE VIEW " + draft + definition,
			"DROP TABLE " + view,
			"RENAME TABLE " + draft + " TO " + view,
		}
	}
	settings := map[string]string{}
	if t.client.current[lowCardinalitySetting] == "0" && slices.ContainsFunc(t.columns, column.isLowCardinality) {
		settings[lowCardinalitySetting] = "1"
	}
	for _, statement := range statements {
		if _, err := t.client.all(ctx, query{sql: statement, settings: settings, once: true}); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) unusedName(name string) string {
	for slices.ContainsFunc(t.columns, func(c column) bool { return c.name == name }) {
		name = "label_" + name
	}
	return name
}
