package clickhouse

import (
	"context"
	"fmt"

	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// findFinal tries FINAL, since the engine behind a Distributed table may be known only to its shards.
func (t *Table) findFinal(ctx context.Context) error {
	// Without a WHERE, old servers fail to put the shards' answers together.
	sql := "SELECT 1 FROM " + qualified(t.name) + " FINAL WHERE rand() >= 0 LIMIT 1"
	_, err := t.client.all(ctx, query{sql: sql, columns: 1})
	t.isFinal = err == nil
	if hasCode(err, codeNoFinal) {
		return nil
	}
	return err
}

// from is the SQL for the table's current rows.
func (t *Table) from() string {
	if t.isFinal {
		return qualified(t.name) + " FINAL"
	}
	return qualified(t.name)
}

// noteIfView speaks up where superseded rows would pass unseen: FINAL does not reach into a view, and
// there is no id to give them away.
func (t *Table) noteIfView(ctx context.Context) error {
	if t.id != nil || t.client.readsFinalBehindViews() {
		return nil
	}
	sql := "SELECT 1 FROM system.tables WHERE engine = 'View' AND " + isTable("name", t.name)
	views, err := t.client.all(ctx, query{sql: sql, columns: 1})
	if views != nil {
		t.Notes = append(t.Notes, "This is a view, and it is read as it is: "+
			"if a ReplacingMergeTree or the like is behind it, the view must say FINAL.")
	}
	return err
}

// The server holds all ids of a query in memory. So they are checked in slices, by their hash.
const (
	idsInSlice = 10_000_000
	mostSlices = 10
)

// checkIDs refuses a repeated id. Rows on a server have no order, so there is no first one to keep.
func (t *Table) checkIDs(ctx context.Context) error {
	if t.id == nil {
		return nil
	}
	c := t.Counts
	sliceCount := 1 + (c.Complete+c.Partial+c.Tied+c.Blank+c.Refused-1)/idsInSlice
	for slice := range min(sliceCount, mostSlices) {
		test := "isNotNull(" + t.id.quoted() + ")"
		if sliceCount > 1 {
			test += fmt.Sprintf(" AND cityHash64(ifNull(toString(%s), '')) %% %d = %d",
				t.id.quoted(), sliceCount, slice)
		}
		repeats, err := t.client.all(ctx, query{columns: 2, sql: fmt.Sprintf(
			"SELECT %s, count() FROM %s WHERE %s GROUP BY %[1]s HAVING count() > 1 LIMIT 1", t.id.quoted(), t.from(), test)})
		if err != nil {
			return err
		}
		if repeats != nil {
			return fmt.Errorf("column %s: the id %s is in %s rows; name another --id, or cluster a view with one row "+
				"for each id", quote.Cell(t.id.name), quote.Cell(unescaper.Replace(repeats[0][0])), repeats[0][1])
		}
	}
	if sliceCount > mostSlices {
		t.Notes = append(t.Notes, "Only about "+human.Int(mostSlices*idsInSlice)+" of the ids were checked for repeats.")
	}
	return nil
}
