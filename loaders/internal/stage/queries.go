package stage

import (
	"fmt"
	"strings"

	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
	"krca/loaders/internal/cell"
	"krca/loaders/internal/layout"
	"krca/loaders/internal/shape"
)

// The SQL for the two parts of a row's problem. A row that is refused for its id has no cells there.
const (
	reason       = "split_part(problem, chr(10), 1)"
	refusedCells = "coalesce(problem[nullif(instr(problem, chr(10)), 0) + 1:], ranking::VARCHAR)"
)

// Rows is a query for id, ranking, weight and the other columns of the usable rows, or only of the complete ones. Where
// people have tasks it has no ranking.
func (s *Stage) Rows(onlyComplete bool) string {
	if s.direct != nil {
		return "FROM " + s.name
	}
	return s.selectRows(s.kept(onlyComplete))
}

// selectRows gives the columns of Rows their names and types.
func (s *Stage) selectRows(from string) string {
	weight, ranking := "1::DOUBLE", "ranking, "
	if s.reading.Weight != shape.None {
		weight = "weight"
	}
	if s.reading.HasTasks() {
		ranking = ""
	}
	return fmt.Sprintf("SELECT %s AS id, %s%s AS weight%s FROM %s",
		s.id(s.usable), ranking, weight, s.selectOthers(s.usable, s.reservedNames()...), from)
}

// reservedNames are those that no other column of Rows may have.
func (s *Stage) reservedNames() []string {
	if s.reading.HasTasks() {
		return []string{"id", "ranking", "weight", "tasks"}
	}
	return []string{"id", "ranking", "weight"}
}

// Questions has what the source says that a column of Rows asked, where its name does not say so already.
func (s *Stage) Questions() map[string]string {
	questions := map[string]string{}
	for at, name := range s.namesOfOthers(s.reservedNames()) {
		c := s.source.Table.Columns[s.Others[at]]
		if c.Role != layout.Metadata && !strings.Contains(cell.Fold(c.Name), cell.Fold(c.Label)) {
			questions[name] = c.Label
		}
	}
	return questions
}

func (s *Stage) namesOfOthers(before []string) []string {
	return cell.Distinct(s.source.Table.Names(s.Others), before, "_%d")
}

// Tasks is a query for id, task, item_position and choice, with a row for each item that the people of Rows were shown.
// It is "" unless they have tasks.
func (s *Stage) Tasks(onlyComplete bool) string {
	if !s.reading.HasTasks() {
		return ""
	}
	return sqlfile.Fill(queries, "tasks.sql", struct {
		ID, Rows string
		Words    int
	}{s.id(s.usable), s.kept(onlyComplete), shape.EntryWords})
}

// kept is the SQL for the usable rows, or only the complete ones.
func (s *Stage) kept(onlyComplete bool) string {
	switch {
	case s.direct != nil:
		return s.name
	case onlyComplete:
		return s.where(fmt.Sprintf("kind & %d = %d", kindMask, kindComplete))
	}
	return s.where(isUsable)
}

// Rejects is a query for the refused rows, with their reasons.
func (s *Stage) Rejects() string {
	return fmt.Sprintf(`SELECT rowid + 1 AS "row", %s AS id, %s AS reason, %s AS cells%s FROM %s`,
		s.id(s.all), reason, refusedCells, s.selectOthers(s.all, "row", "id", "reason", "cells"), s.where(isRefused))
}

// where filters in a query of its own, since a user's column may be called kind.
func (s *Stage) where(test string) string {
	return fmt.Sprintf("(SELECT rowid, *, __krca_unpack(packed) AS ranking FROM %s WHERE %s)", s.name, test)
}

// selectOthers continues a SELECT list with the other columns, whose names must differ from those before them.
func (s *Stage) selectOthers(casts map[int]string, before ...string) string {
	var list strings.Builder
	for at, name := range s.namesOfOthers(before) {
		list.WriteString(", " + casts[s.Others[at]] + " AS " + quote.Name(name))
	}
	return list.String()
}
