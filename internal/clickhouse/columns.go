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

	"krca/internal/output/sqlgen"
	"krca/internal/rankings"
	"krca/internal/record"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

type column struct{ name, sqlType string }

var (
	numberType = regexp.MustCompile(`^(Array\()?(LowCardinality\()?(Nullable\()?(U?Int|B?Float|Decimal)`)
	// aggregatedType wraps a type whose values are read like any others.
	aggregatedType = regexp.MustCompile(`^SimpleAggregateFunction\(\w+(?:\([^)]*\))?, (.*)\)$`)
	fractionType   = regexp.MustCompile(`Float|Decimal`)
)

func (c column) quoted() string         { return sqlgen.ClickHouseName(c.name) }
func (c column) isArray() bool          { return strings.HasPrefix(c.sqlType, "Array") }
func (c column) isLowCardinality() bool { return strings.Contains(c.sqlType, "LowCardinality") }
func (c column) holdsNumbers() bool     { return numberType.MatchString(c.sqlType) }
func (c column) holdsFractions() bool   { return fractionType.MatchString(c.sqlType) }

func (t *Table) listColumns(ctx context.Context) error {
	sql := "SELECT name, type FROM system.columns WHERE " + isTable("table", t.name)
	rows, err := t.client.all(ctx, query{sql: sql, columns: 2})
	if err != nil {
		return err
	}
	if rows == nil {
		return fmt.Errorf("ClickHouse at %s has no such table; name it as DATABASE.TABLE", t.client)
	}
	for _, row := range rows {
		sqlType := aggregatedType.ReplaceAllString(unescaper.Replace(row[1]), "$1")
		t.columns = append(t.columns, column{name: unescaper.Replace(row[0]), sqlType: sqlType})
	}
	return nil
}

// find returns the indexes of the columns that a flag names. A pattern passes over those taken.
func (t *Table) find(flag, spec string, taken []int) ([]int, error) {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.name
	}
	return loaders.FindColumns(names, flag, spec, taken)
}

func (t *Table) findOne(flag, spec string) (int, error) {
	found, err := t.find(flag, spec, nil)
	if err != nil {
		return 0, err
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("--%s %s fits several columns; name one", flag, quote.Shell(spec))
	}
	return found[0], nil
}

func checkNumbers(flag string, c column, allowArray bool) error {
	if !c.holdsNumbers() || (c.isArray() && !allowArray) {
		return fmt.Errorf("column %s has the type %s, and --%s needs numbers; convert it in a view",
			quote.Cell(c.name), c.sqlType, flag)
	}
	return nil
}

// chooseColumns finds the id, the weight and the ranks.
func (t *Table) chooseColumns(ctx context.Context, o loaders.Options) error {
	t.Reading = record.Reading{
		Shape:     record.Ranks,
		Direction: cmp.Or(record.Direction(o.RankDirection), record.LowFirst),
		Missing:   cmp.Or(record.Missing(o.Missing), record.MissingLast),
	}
	var taken []int
	if id, err := t.findOne("id", cmp.Or(o.ID, "id")); err == nil {
		t.id = &t.columns[id]
		taken = append(taken, id)
	} else if o.ID != "" {
		return err
	}
	if o.Weight != "" {
		weight, err := t.findOne("weight", o.Weight)
		if err != nil {
			return err
		}
		c := t.columns[weight]
		if err := checkNumbers("weight", c, false); err != nil {
			return err
		}
		t.Reading.WeightColumn = c.name
		t.weight = "ifNull(toFloat64(" + c.quoted() + "), -1.)" // a NULL is then refused as out of range
		taken = append(taken, weight)
	}

	ranks, err := t.findRanks(cmp.Or(o.Ranks, "ranking"), taken)
	if err != nil && o.Ranks == "" {
		return fmt.Errorf("say with --ranks which array column, or which column for each item, holds the ranks (%w)", err)
	}
	if err != nil {
		return err
	}
	for _, c := range ranks {
		t.Reading.Columns = append(t.Reading.Columns, c.name)
	}
	t.rows.HighFirst = t.Reading.Direction == record.HighFirst
	t.rows.Fractions = slices.ContainsFunc(ranks, column.holdsFractions)
	if t.rows.Blanks, err = parseBlanks(o.Blanks); err != nil {
		return err
	}
	if ranks[0].isArray() {
		return t.readArray(ctx, ranks[0], o)
	}
	return t.readColumnPerItem(ranks, o)
}

func (t *Table) findRanks(spec string, taken []int) ([]column, error) {
	found, err := t.find("ranks", spec, taken)
	if err != nil {
		return nil, err
	}
	var ranks []column
	for _, i := range found {
		if err := checkNumbers("ranks", t.columns[i], len(found) == 1); err != nil {
			return nil, err
		}
		ranks = append(ranks, t.columns[i])
	}
	return ranks, nil
}

func parseBlanks(texts []string) ([]float64, error) {
	var blanks []float64
	for _, text := range texts {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("--blank must be a number for a ClickHouse table, got %q", text)
		}
		blanks = append(blanks, v)
	}
	return blanks, nil
}

// nameItems sets the m items, whose own names may be nil. It returns for each its index
// in the table's rows.
func (t *Table) nameItems(names []string, m int, o loaders.Options) (order []int, err error) {
	if rankings.CheckItems(m) != nil {
		return nil, fmt.Errorf("a ranking has from 2 to the limit of %s items, and --ranks gives %s",
			human.Int(rankings.MaxItems), human.Int(m))
	}
	t.rows.M = m
	t.Items, order, err = loaders.NameItems(names, m, o)
	return order, err
}

func (t *Table) readColumnPerItem(ranks []column, o loaders.Options) error {
	t.Description = "ranks, a column per item"
	order, err := t.nameItems(t.Reading.Columns, len(ranks), o)
	if err != nil {
		return err
	}
	// Some types have none in common, as UInt64 and Int8, or decimals and floats.
	areMixed := slices.ContainsFunc(ranks, func(c column) bool { return c.sqlType != ranks[0].sqlType })
	entries := make([]string, len(order))
	for j, from := range order {
		entries[j] = ranks[from].quoted()
		if areMixed || t.rows.Fractions {
			entries[j] = "toFloat64(" + entries[j] + ")"
		}
	}
	t.rows.Given = "[" + strings.Join(entries, ", ") + "]"
	return nil
}

func (t *Table) readArray(ctx context.Context, ranks column, o loaders.Options) error {
	t.Description = "ranks, an array in each row"
	array := ranks.quoted()
	// The length that most of the first rows have. checkRows holds all rows to it.
	rows, err := t.client.all(ctx, query{columns: 1, sql: fmt.Sprintf(`
		SELECT m FROM (SELECT length(%[1]s) AS m FROM %[2]s WHERE notEmpty(%[1]s) LIMIT 10000)
		GROUP BY m ORDER BY count() DESC, m LIMIT 1`, array, t.from())})
	if err != nil {
		return err
	}
	if rows == nil {
		return errors.New("no row ranks anything; check --ranks")
	}
	m, _ := strconv.Atoi(rows[0][0])
	order, err := t.nameItems(nil, m, o)
	if err != nil {
		return err
	}
	t.rows.Given = array
	if slices.IsSorted(order) {
		return nil
	}
	entries := make([]string, len(order))
	for j, from := range order {
		entries[j] = fmt.Sprintf("%s[%d]", array, from+1)
	}
	// A reordered row keeps its length, so that one of another length is still refused.
	t.rows.Given = fmt.Sprintf("arrayResize([%s], length(%s))", strings.Join(entries, ", "), array)
	return nil
}
