package stage

import (
	"context"
	"fmt"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/loaders/internal/shape"
)

// A Census counts the rows by their kind. No row is in two of the first five.
type Census struct {
	Complete, Partial, Tied, Blank, Refused int64
	// Repeating rows named an item twice, and Skipped ones are among the Blank.
	Repeating, Skipped int64
	// CompleteWeight and IncompleteWeight are the total weights of the complete rows, and of the partial and tied.
	CompleteWeight, IncompleteWeight float64

	// FirstRefused and FirstIncomplete count from 1, and are 0 if there is no such row.
	FirstRefused, FirstIncomplete int64
}

// A kindCount is the rows of one stored kind. First counts from 1.
type kindCount struct {
	Kind        kind
	Rows, First int64
	Weight      float64
}

// Census counts the rows.
func (s *Stage) Census(ctx context.Context) (Census, error) {
	if s.direct != nil {
		return *s.direct, nil
	}
	weight := "count(*)"
	if s.reading.Weight != shape.None {
		weight = "sum(weight)"
	}
	groups, err := database.Select[kindCount](ctx, s.source.DB,
		"SELECT kind, count(*) AS rows, min(rowid) + 1 AS first, "+weight+" AS weight FROM "+s.name+
			" GROUP BY kind ORDER BY first DESC")
	return censusOf(groups), err
}

// censusOf takes the groups with the latest first row first, so that the last to set a first row has the earliest.
func censusOf(groups []kindCount) Census {
	var c Census
	for _, group := range groups {
		switch k := group.Kind & kindMask; k {
		case kindComplete:
			c.Complete += group.Rows
			c.CompleteWeight += group.Weight
		case kindPartial, kindTied:
			if k == kindPartial {
				c.Partial += group.Rows
			} else {
				c.Tied += group.Rows
			}
			c.IncompleteWeight += group.Weight
			c.FirstIncomplete = group.First
		case kindBlank:
			c.Blank += group.Rows
		default:
			c.Refused += group.Rows
			c.FirstRefused = group.First
		}
		if group.Kind&flagRepeats != 0 {
			c.Repeating += group.Rows
		}
		if group.Kind&flagSkipped != 0 {
			c.Skipped += group.Rows
		}
	}
	return c
}

// A Report says where a row is, and why it is refused if it is.
type Report struct {
	Place, Cause string
	// NamesColumn says that the cause starts with its column, and IsOfID that it is the row's id.
	NamesColumn, IsOfID bool
}

// Report describes a row, which counts from 1.
func (s *Stage) Report(ctx context.Context, row int64) (Report, error) {
	var found struct {
		ID, Cause string
		Kind      kind
	}
	query := fmt.Sprintf("SELECT %s::VARCHAR AS id, %s AS cause, kind FROM %s WHERE rowid = ?",
		s.id(s.all), reason, s.name)
	if err := database.Into(ctx, s.source.DB, &found, query, row-1); err != nil {
		return Report{}, err
	}
	report := Report{
		Cause: found.Cause, NamesColumn: found.Kind == kindBadCell || found.Kind == kindBadID,
		IsOfID: found.Kind == kindBadID,
	}
	if s.reading.IsStacked() {
		report.Place = "id " + quote.Cell(found.ID)
		return report, nil
	}
	report.Place = s.source.Relation.Locate(row)
	// Where there is no line to go to, as in a table, the id is what finds the row.
	if s.source.Relation.Place == nil && s.reading.ID != shape.None && !report.IsOfID {
		report.Place += " (id " + quote.Cell(found.ID) + ")"
	}
	return report, nil
}
