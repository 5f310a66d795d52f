package clickhouse

import (
	"context"
	"errors"
	"fmt"

	"krca/algo"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

// kindOfRow is the SQL for the kind of a row, given the test that it is not refused.
func kindOfRow(isGood string) string {
	const hasTie = "arrayUniq(arrayFilter(krca_v -> krca_v > 0, krca_ranks)) < " +
		"arrayCount(krca_v -> krca_v > 0, krca_ranks)"
	return fmt.Sprintf("multiIf(krca_blank, 'blank', NOT (%s), 'refused', %s, 'tied', "+
		"has(krca_ranks, 0.), 'partial', 'complete')",
		isGood, hasTie)
}

// checkRows counts the rows of each kind in one query, stops at those that the flags do
// not allow, and settles which rows later queries keep.
func (t *Table) checkRows(ctx context.Context, o loaders.Options) error {
	isGood := "krca_valid"
	if t.isWeighted() {
		isGood += fmt.Sprintf(" AND %[1]s >= 0 AND %[1]s <= %g", t.weight, algo.MaxWeight)
	}
	if t.id != nil {
		isGood += " AND isNotNull(" + t.id.quoted() + ")"
	}
	aliases := t.rows.Aliases() + ",\n  " + kindOfRow(isGood) + " AS krca_kind"
	if err := t.countRows(ctx, aliases, o.Incomplete != "drop"); err != nil {
		return err
	}

	c := t.Counts
	incomplete := c.Partial + c.Tied
	switch {
	case c.Refused > 0 && (o.Invalid != "skip" || c.Kept == 0):
		cause := fmt.Sprintf("not valid: it needs %d ranks in 1..%[1]d or NULL, an id, and a weight from 0 up; "+
			"correct them, use --blank 0 if 0 means unranked, or use --invalid skip", t.rows.M)
		return t.refuse(ctx, aliases, "krca_kind = 'refused'", c.Refused, cause)
	case incomplete > 0 && o.Incomplete == "error":
		cause := "tied or partial; use --incomplete keep or --incomplete drop"
		return t.refuse(ctx, aliases, "krca_kind IN ('partial', 'tied')", incomplete, cause)
	case c.Kept == 0:
		return errors.New("no row is left to cluster; check --ranks and --incomplete")
	}

	t.rows.Strict = c.Kept == c.Complete && !t.rows.Fractions
	if c.Dropped() > 0 {
		t.isKept = kindOfRow(isGood) + " = 'complete'"
	} else if c.Blank+c.Refused > 0 {
		t.isKept = isGood
	}
	return nil
}

func (t *Table) countRows(ctx context.Context, aliases string, keepIncomplete bool) error {
	rows, err := t.client.all(ctx, t.query(selection{
		aliases: aliases,
		columns: []string{
			"krca_kind", "count()", "uniq(cityHash64(krca_ranks))", "uniq(cityHash64(krca_ranks, " + t.weight + "))",
		},
		rest: "GROUP BY krca_kind",
	}))
	if err != nil {
		return err
	}
	var p parser
	for _, row := range rows {
		count, kept := p.integer(row[1]), false
		switch kind := row[0]; kind {
		case "complete":
			t.Counts.Complete, kept = count, true
		case "partial":
			t.Counts.Partial, kept = count, keepIncomplete
		case "tied":
			t.Counts.Tied, kept = count, keepIncomplete
		case "blank":
			t.Counts.Blank = count
		case "refused":
			t.Counts.Refused = count
		default:
			return fmt.Errorf("ClickHouse at %s gave the unexpected answer %s", t.client, quote.Cell(kind))
		}
		if kept {
			t.Counts.Kept += count
			t.distinctRankings += p.integer(row[2])
			t.distinctWeighted += p.integer(row[3])
		}
	}
	return p.err
}

// refuse returns an error that shows one of the rows that meet a test.
func (t *Table) refuse(ctx context.Context, aliases, test string, count int64, cause string) error {
	id := "'unknown'"
	if t.id != nil {
		id = t.id.quoted()
	}
	row, err := t.firstRow(ctx, t.query(selection{
		aliases: aliases, columns: []string{id, "krca_given", t.weight}, where: test, rest: "LIMIT 1",
	}))
	if err != nil {
		return err
	}
	example := fmt.Sprintf("id %s, ranks %s", quote.Cell(unescaper.Replace(row[0])), quote.Short(row[1], 100))
	if t.isWeighted() {
		example += ", weight " + row[2]
	}
	return fmt.Errorf("%s, such as the one with %s: %s", human.Count(count, "row"), example, cause)
}
