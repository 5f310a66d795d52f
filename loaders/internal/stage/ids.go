package stage

import (
	"context"
	"database/sql"
	"fmt"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
	"krca/loaders/internal/shape"
)

// id is the SQL for a row's id, from the casts that suit the usable rows or all.
func (s *Stage) id(casts map[int]string) string {
	if s.reading.ID == shape.None {
		return "(rowid + 1)"
	}
	return casts[s.reading.ID]
}

// refuseBadIDs refuses the rows that have no id, or the id of an earlier row.
func (s *Stage) refuseBadIDs(ctx context.Context) error {
	if s.reading.ID == shape.None {
		return nil
	}
	hasBad, err := s.hasBadIDs(ctx)
	if err != nil || !hasBad {
		return err
	}
	statement := sqlfile.Fill(queries, "refuse_ids.sql", struct {
		Stage, ID, IsUsable string
		Kind                kind
	}{s.name, s.id(s.usable), isUsable, kindBadID})
	column := s.source.Table.Columns[s.reading.ID]
	return s.source.DB.Exec(ctx, statement, sql.Named("column", "column "+quote.Cell(column.Name)+": "))
}

// hasBadIDs says that a usable row has no id, or shares it.
func (s *Stage) hasBadIDs(ctx context.Context) (bool, error) {
	ids := "SELECT id FROM " + s.name
	if s.direct == nil {
		ids = fmt.Sprintf("SELECT %s AS id FROM %s WHERE %s", s.id(s.usable), s.name, isUsable)
	}
	// Ids that ascend are distinct. That is quicker to see, and takes no memory.
	ascend, err := database.Value[bool](ctx, s.source.DB, sqlfile.Fill(queries, "ids_ascend.sql", ids))
	if err != nil || ascend {
		return false, err
	}
	return database.Value[bool](ctx, s.source.DB, "SELECT count(*) > count(DISTINCT id) FROM ("+ids+")")
}
