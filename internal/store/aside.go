package store

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"krca/internal/text/quote"
)

// setAside renames a table, which from then on is the user's, and returns its name. Of its indexes
// it keeps those given, under new names, since DuckDB renames no table that has any.
func (tx *Tx) setAside(ctx context.Context, old *oldTable, indexes []index, remark string) (string, error) {
	comment := strings.TrimSpace(fmt.Sprintf("The table %s, as it was before krca replaced it. %s", old.name, remark))
	name, isThere, err := tx.placeAside(ctx, old, indexes, comment)
	if err != nil {
		return "", err
	}
	if isThere {
		return name, tx.DB.Exec(ctx, "DROP TABLE "+quote.Name(old.name))
	}
	var statements []string
	for _, i := range old.indexes {
		statements = append(statements, "DROP INDEX "+quote.Name(i.Name))
	}
	statements = append(statements, "ALTER TABLE "+quote.Name(old.name)+" RENAME TO "+quote.Name(name),
		"COMMENT ON TABLE "+quote.Name(name)+" IS "+quote.Literal(comment))
	if err := tx.DB.Exec(ctx, strings.Join(statements, ";\n")); err != nil {
		return "", err
	}
	for _, i := range indexes {
		if err := tx.createIndex(ctx, i, name+"_"+i.Name, name); err != nil {
			return "", err
		}
	}
	return name, nil
}

// placeAside returns the first free name of NAME_edited, NAME_edited_2 and so on. But if the one before
// it is a copy of the table, as after a script that loads and edits has run again, it returns that.
func (tx *Tx) placeAside(ctx context.Context, old *oldTable, indexes []index, comment string,
) (name string, isThere bool, err error) {
	present, err := tx.listTables(ctx)
	if err != nil {
		return "", false, err
	}
	var last *tableInfo
	name = old.name + "_edited"
	for number := 2; present.find(name) != nil; number++ {
		last, name = present.find(name), fmt.Sprint(old.name, "_edited_", number)
	}
	if last == nil || last.Comment != comment {
		return name, false, nil
	}
	if isThere, err = tx.isCopyOf(ctx, last.Name, old, indexes); isThere {
		name = last.Name
	}
	return name, isThere, err
}

func (tx *Tx) isCopyOf(ctx context.Context, table string, old *oldTable, indexes []index) (bool, error) {
	other, err := tx.inspect(ctx, ownedTable{name: table})
	if err != nil {
		return false, err
	}
	isAlike := func(a, b index) bool { return a.IsUnique == b.IsUnique && slices.Equal(a.Expressions, b.Expressions) }
	if !slices.Equal(other.constraints, old.constraints) || !slices.EqualFunc(other.indexes, indexes, isAlike) {
		return false, nil
	}
	// Both are taken as the user's own, so that every column counts.
	ofOther, err := tx.fingerprintOf(ctx, table, other.ownedTable, other.columns)
	if err != nil {
		return false, err
	}
	ofOld, err := tx.fingerprintOf(ctx, old.name, other.ownedTable, old.columns)
	return err == nil && ofOld.equals(ofOther), err
}
