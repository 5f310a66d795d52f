package clickhouse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"krca/algo"
	"krca/internal/output/sqlgen"
	"krca/internal/record"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

// A Table is a ClickHouse table of rankings that has been checked and counted.
type Table struct {
	Items  []string
	Counts loaders.Counts
	// Reading is how the table is read, and Description says that in words.
	Reading     record.Reading
	Description string

	client     *Client
	name, from string
	columns    []column
	rows       sqlgen.ClickHouseRows
	id         *column
	// weight is the SQL for a row's weight, and keep the test for a row that counts.
	weight, keep string
	weighted     bool
	// rankings and pairs estimate the distinct rankings, without and with their weights.
	rankings, pairs int64
}

type column struct{ name, sqlType string }

func (c column) quoted() string { return sqlgen.ClickHouseName(c.name) }

var numberType = regexp.MustCompile(`^(Array\()?(?:LowCardinality\()?(?:Nullable\()?(U?Int|Float|Decimal)`)

// qualified quotes TABLE or DATABASE.TABLE.
func qualified(name string) string {
	if database, table, ok := strings.Cut(name, "."); ok {
		return sqlgen.ClickHouseName(database) + "." + sqlgen.ClickHouseName(table)
	}
	return sqlgen.ClickHouseName(name)
}

// Open reads a table's columns as the flags say, and checks every row on the server.
func Open(ctx context.Context, client *Client, name string, o loaders.Options) (*Table, error) {
	t := &Table{client: client, name: name, from: qualified(name), weight: "1"}
	if err := client.readSettings(ctx); err != nil {
		return nil, err
	}
	err := t.describe(ctx)
	if err == nil {
		err = t.chooseColumns(ctx, o)
	}
	if err == nil {
		err = t.survey(ctx, o)
	}
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, err
}

// isTable is the SQL test for the rows of a system table that are about a table.
func isTable(nameColumn, name string) string {
	if database, table, ok := strings.Cut(name, "."); ok {
		return "database = " + literal(database) + " AND " + nameColumn + " = " + literal(table)
	}
	return "database = currentDatabase() AND " + nameColumn + " = " + literal(name)
}

func (t *Table) describe(ctx context.Context) error {
	rows, err := t.client.all(ctx, query{sql: "SELECT name, type FROM system.columns WHERE " + isTable("table", t.name), columns: 2})
	if err == nil && rows == nil {
		return fmt.Errorf("ClickHouse at %s has no such table; name it as DATABASE.TABLE", t.client)
	}
	for _, row := range rows {
		t.columns = append(t.columns, column{unescaper.Replace(row[0]), row[1]})
	}
	return err
}

func (t *Table) find(flag, spec string, taken []int) (found []int, err error) {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.name
	}
	if found, err = loaders.FindColumns(names, flag, spec, taken); err == nil && flag != "ranks" && len(found) > 1 {
		err = fmt.Errorf("--%s %s fits several columns; name one", flag, quote.Shell(spec))
	}
	for _, i := range found {
		c := t.columns[i]
		if kind := numberType.FindStringSubmatch(c.sqlType); err == nil && flag != "id" && (kind == nil || kind[1] != "" && (flag != "ranks" || len(found) > 1)) {
			err = fmt.Errorf("column %s has the type %s, and --%s needs numbers; convert it in a view", quote.Cell(c.name), c.sqlType, flag)
		}
	}
	return found, err
}

func (t *Table) chooseColumns(ctx context.Context, o loaders.Options) error {
	var taken []int
	if id, err := t.find("id", cmp.Or(o.ID, "id"), nil); err == nil {
		t.id, taken = &t.columns[id[0]], id
	} else if o.ID != "" {
		return err
	}
	if t.weighted = o.Weight != ""; t.weighted {
		weight, err := t.find("weight", o.Weight, nil)
		if err != nil {
			return err
		}
		t.Reading.WeightColumn = t.columns[weight[0]].name
		t.weight, taken = "ifNull(toFloat64("+t.columns[weight[0]].quoted()+"), -1.)", append(taken, weight...)
	}
	ranks, err := t.find("ranks", cmp.Or(o.Ranks, "ranking"), taken)
	if err != nil {
		if o.Ranks == "" {
			err = fmt.Errorf("say with --ranks which array column, or which column for each item, holds the ranks (%w)", err)
		}
		return err
	}
	for _, blank := range o.Blanks {
		v, err := strconv.ParseFloat(blank, 64)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Errorf("--blank must be a number for a ClickHouse table, got %q", blank)
		}
		t.rows.Blanks = append(t.rows.Blanks, v)
	}
	t.Reading.Shape, t.Reading.Missing = record.Ranks, record.MissingLast
	t.Reading.Direction = cmp.Or(record.Direction(o.RankDirection), record.LowFirst)
	for _, i := range ranks {
		t.Reading.Columns = append(t.Reading.Columns, t.columns[i].name)
	}
	t.rows.HighFirst = t.Reading.Direction == record.HighFirst
	t.rows.Fractions = slices.ContainsFunc(ranks, func(i int) bool {
		return !strings.HasSuffix(numberType.FindStringSubmatch(t.columns[i].sqlType)[2], "Int")
	})
	return t.chooseItems(ctx, ranks, o)
}

func (t *Table) chooseItems(ctx context.Context, ranks []int, o loaders.Options) (err error) {
	first := t.columns[ranks[0]]
	isArray := strings.HasPrefix(first.sqlType, "Array")
	if t.Description, t.rows.M = "ranks, a column per item", len(ranks); isArray {
		t.Description, t.rows.Given = "ranks, an array in each row", first.quoted()
		// The length that most of the first rows have; the survey holds all to it.
		rows, err := t.client.all(ctx, query{columns: 1, sql: fmt.Sprintf(
			"SELECT m FROM (SELECT length(%[1]s) AS m FROM %[2]s WHERE notEmpty(%[1]s) LIMIT 10000) GROUP BY m ORDER BY count() DESC, m LIMIT 1", first.quoted(), t.from)})
		if err != nil || rows == nil {
			return cmp.Or(err, errors.New("no row ranks anything; check --ranks"))
		}
		t.rows.M, _ = strconv.Atoi(rows[0][0])
	}
	if t.rows.M < 2 || t.rows.M > algo.MaxItems {
		return fmt.Errorf("a ranking has from 2 to the limit of %s items, and --ranks gives %s", human.Int(algo.MaxItems), human.Int(t.rows.M))
	}
	var names []string
	for _, i := range ranks {
		names = append(names, t.columns[i].name)
	}
	if isArray {
		names = nil
	}
	var order []int
	if t.Items, order, err = loaders.NameItems(names, t.rows.M, o); err != nil || isArray && slices.IsSorted(order) {
		return err
	}
	entries := make([]string, len(order))
	for at, j := range order {
		switch {
		case isArray:
			entries[at] = fmt.Sprintf("%s[%d]", first.quoted(), j+1)
		case t.rows.Fractions: // decimals and floats have no common type
			entries[at] = "toFloat64(" + t.columns[ranks[j]].quoted() + ")"
		default:
			entries[at] = t.columns[ranks[j]].quoted()
		}
	}
	t.rows.Given = "[" + strings.Join(entries, ", ") + "]"
	if isArray {
		t.rows.Given = fmt.Sprintf("arrayResize(%s, if(length(%s) = %d, %[3]d, length(%[2]s)))", t.rows.Given, first.quoted(), t.rows.M)
	}
	return nil
}

// query puts aliases and a selection over the rows that count and pass a test, if any.
// The condition is one comparison: old servers fail as they try to split one with aliases.
func (t *Table) query(aliases, selection, test, rest string, columns int) query {
	return query{
		sql:     fmt.Sprintf("WITH %s\nSELECT %s FROM %s WHERE (%s AND %s) = 1 %s", aliases, selection, t.from, t.keep, cmp.Or(test, "1"), rest),
		columns: columns, blockRows: t.blockRows(1),
	}
}

// blockRows keeps the server's working arrays at about a million numbers.
func (t *Table) blockRows(k int) int {
	if !t.rows.LoopsOverCentroids(k) {
		k = 4
	}
	return max(1, 1<<20/(k*t.rows.M))
}

// survey counts the rows of each kind in one query, and stops at those that the
// flags do not allow.
func (t *Table) survey(ctx context.Context, o loaders.Options) error {
	good := "krca_valid"
	if t.weighted {
		good += fmt.Sprintf(" AND %[1]s >= 0 AND %[1]s <= %g", t.weight, algo.MaxWeight)
	}
	if t.id != nil {
		good += " AND isNotNull(" + t.id.quoted() + ")"
	}
	kind := fmt.Sprintf("multiIf(krca_blank, 'blank', NOT (%s), 'refused', arrayUniq(arrayFilter(krca_v -> krca_v > 0, krca_ranks)) < arrayCount(krca_v -> krca_v > 0, krca_ranks), 'tied', has(krca_ranks, 0.), 'partial', 'complete')", good)
	aliases := t.rows.Aliases() + ",\n  " + kind + " AS krca_kind"
	t.keep = "1"
	rows, err := t.client.all(ctx, t.query(aliases, "krca_kind, count(), uniq(cityHash64(krca_ranks)), uniq(cityHash64(krca_ranks, "+t.weight+"))", "", "GROUP BY krca_kind", 4))
	var p parser
	c := &t.Counts
	for _, row := range rows {
		count := map[string]*int64{"complete": &c.Complete, "partial": &c.Partial, "tied": &c.Tied, "blank": &c.Blank, "refused": &c.Refused}[row[0]]
		if count == nil {
			return fmt.Errorf("ClickHouse at %s gave the unexpected answer %s", t.client, quote.Cell(row[0]))
		}
		if *count = p.integer(row[1]); row[0] == "complete" || row[0] != "blank" && row[0] != "refused" && o.Incomplete != "drop" {
			c.Kept, t.rankings, t.pairs = c.Kept+*count, t.rankings+p.integer(row[2]), t.pairs+p.integer(row[3])
		}
	}
	switch incomplete := c.Partial + c.Tied; {
	case err != nil || p.err != nil:
		return cmp.Or(err, p.err)
	case c.Refused > 0 && (o.Invalid != "skip" || c.Kept == 0):
		return t.refuse(ctx, aliases, "krca_kind = 'refused'", c.Refused, fmt.Sprintf(
			"not valid: it needs %d ranks in 1..%[1]d or NULL, an id, and a weight from 0 up; correct them, use --blank 0 if 0 means unranked, or use --invalid skip", t.rows.M))
	case incomplete > 0 && o.Incomplete == "error":
		return t.refuse(ctx, aliases, "krca_kind IN ('partial', 'tied')", incomplete, "tied or partial; use --incomplete keep or --incomplete drop")
	case c.Kept == 0:
		return errors.New("no row is left to cluster; check --ranks and --incomplete")
	}
	if t.rows.Strict = c.Kept == c.Complete && !t.rows.Fractions; c.Dropped() > 0 {
		t.keep = kind + " = 'complete'"
	} else if c.Blank+c.Refused > 0 {
		t.keep = good
	}
	return nil
}

// refuse shows one of the rows that fail.
func (t *Table) refuse(ctx context.Context, aliases, test string, count int64, cause string) error {
	id := "'unknown'"
	if t.id != nil {
		id = t.id.quoted()
	}
	rows, err := t.client.all(ctx, t.query(aliases, id+", krca_given, "+t.weight, test, "LIMIT 1", 3))
	if err != nil || rows == nil {
		return cmp.Or(err, errChanged)
	}
	example := fmt.Sprintf("id %s, ranks %s", quote.Cell(unescaper.Replace(rows[0][0])), quote.Short(rows[0][1], 100))
	if t.weighted {
		example += ", weight " + rows[0][2]
	}
	return fmt.Errorf("%s, such as the one with %s: %s", human.Count(count, "row"), example, cause)
}

var errChanged = errors.New("the number of rows changed during the run, so the table was written to or a shard lost data; run it again, on a view of a fixed period if rows keep coming")
