package clickhouse

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"krca/internal/output/sqlgen"
	"krca/internal/text/quote"
)

// CheckView returns an error unless the name is free or is that of one of krca's views.
func (t *Table) CheckView(ctx context.Context, name string) (exists bool, err error) {
	rows, err := t.client.all(ctx, query{columns: 1,
		sql: "SELECT engine = 'View' AND position(create_table_query, 'krca_scores') > 0 FROM system.tables WHERE " + isTable("name", name)})
	if rows != nil && (rows[0][0] != "1" || name == t.name) {
		err = fmt.Errorf("ClickHouse at %s has a table or view %s that is the source or is not krca's, and it will not be replaced; choose another --labels-to", t.client, quote.Cell(name))
	}
	return rows != nil, err
}

// CreateView makes a view of the table's columns with cluster and distance. An
// earlier view of krca's gives way only once the new one exists.
func (t *Table) CreateView(ctx context.Context, name string, centroids [][]int32) error {
	exists, err := t.CheckView(ctx, name)
	if err != nil {
		return err
	}
	unused := func(name string) string {
		for slices.ContainsFunc(t.columns, func(c column) bool { return c.name == name }) {
			name = "label_" + name
		}
		return name
	}
	from, view, draft := t.from, qualified(name), qualified(name+"_krca_"+rand.Text()[:8])
	if !strings.Contains(t.name, ".") { // the view may be read from another database
		rows, err := t.client.all(ctx, query{sql: "SELECT currentDatabase()", columns: 1})
		if err != nil || rows == nil {
			return cmp.Or(err, errChanged)
		}
		from = sqlgen.ClickHouseName(unescaper.Replace(rows[0][0])) + "." + from
	}
	definition := " AS " + t.rows.Select(centroids, from, unused("cluster"), unused("distance"))
	statements := []string{"CREATE VIEW " + view + definition}
	if exists {
		statements = []string{"CREATE VIEW " + draft + definition, "DROP TABLE " + view, "RENAME TABLE " + draft + " TO " + view}
	}
	for _, statement := range statements {
		if _, err := t.client.all(ctx, query{sql: statement, once: true}); err != nil {
			return err
		}
	}
	return nil
}

var wholeType = regexp.MustCompile(`^(?:LowCardinality\()?(?:Nullable\()?(U?Int(?:8|16|32|64)|UUID)\)*$`)

// idType is the DuckDB type of the id.
func (t *Table) idType() string {
	if t.id == nil {
		return "BIGINT"
	}
	found := wholeType.FindStringSubmatch(t.id.sqlType)
	if found == nil {
		return "VARCHAR"
	}
	return cmp.Or(map[string]string{"UInt64": "UBIGINT", "UUID": "UUID"}[found[1]], "BIGINT")
}

// FetchLabels streams every row's label into a file as CSV. It returns the DuckDB query
// that reads them from there.
func (t *Table) FetchLabels(ctx context.Context, centroids [][]int32, file *os.File) (string, error) {
	id, second, margin := "0", "NULL", "NULL"
	if t.id != nil {
		id = t.id.quoted()
	}
	if len(centroids) > 1 {
		const runnerUp = "arrayReverseSort(krca_scores)[2]"
		second, margin = sqlgen.ClickHouseCluster(centroids, runnerUp), fmt.Sprintf("(%s - %s) / 2", t.rows.Score("krca_best"), t.rows.Score(runnerUp))
	}
	q := (&engine{Table: t}).nearest(centroids, strings.Join([]string{id, "krca_cluster", "krca_distance", t.weight, second, margin}, ", "), "", 6)
	out, count, largest := bufio.NewWriterSize(file, 1<<16), int64(0), uint64(0)
	err := t.client.each(ctx, q, func(cells []string) error {
		var p parser
		if count++; t.id == nil {
			cells[0] = strconv.FormatInt(count, 10)
		} else if n, err := strconv.ParseUint(cells[0], 10, 64); err == nil {
			largest = max(largest, n)
		} else if cells[0] = unescaper.Replace(cells[0]); !utf8.ValidString(cells[0]) {
			return fmt.Errorf("the id %s is not UTF-8; give the table a view with hex(id)", quote.Cell(cells[0]))
		}
		_, _ = out.WriteString(`"` + strings.ReplaceAll(cells[0], `"`, `""`) + `"`)
		for i, cell := range cells[1:] {
			if i >= 3 && len(centroids) == 1 {
				cell = ""
			} else {
				p.number(cell) // an error's text may start in the middle of a row
			}
			_ = out.WriteByte(',')
			_, _ = out.WriteString(cell)
		}
		return cmp.Or(p.err, out.WriteByte('\n'))
	})
	if err == nil && count != t.Counts.Kept {
		err = errChanged
	}
	idType := t.idType()
	if idType == "UBIGINT" && largest < 1<<63 {
		idType = "BIGINT" // BI tools mishandle unsigned integers
	}
	return fmt.Sprintf(`FROM read_csv(%s, header = false, auto_detect = false, hive_partitioning = false, quote = '"', escape = '"', allow_quoted_nulls = false, buffer_size = 4000000,
			columns = {id: '%s', cluster: 'INTEGER', distance: 'DOUBLE', weight: 'DOUBLE', second_cluster: 'INTEGER', margin: 'DOUBLE'})`, quote.Literal(quote.Path(file.Name())), idType), cmp.Or(err, out.Flush())
}
