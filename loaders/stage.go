package loaders

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// A stage is a source's rows, parsed, in a temporary table. Its rowid is the row's
// number, which a parallel scan has no other way to keep.
type stage struct {
	*load
	t      *table
	layout layout
	plan   *plan
	others []int
	name   string
	// values is the SQL for the id and the other columns, by column, in their final types.
	values map[int]string
	// reorder lists, for each item of the dataset, its index in the stage.
	reorder []int
}

func (l *load) readTable(ctx context.Context, t *table) (*Dataset, error) {
	if len(t.sample) == 0 {
		return nil, errors.New("it has no rows")
	}
	s := &stage{load: l, t: t, name: fmt.Sprintf("temp.main.__krca_stage_%d", lastJob.Add(1))}
	var err error
	if s.layout, err = l.chooseLayout(ctx, t); err != nil {
		return nil, err
	}
	if err := s.makePlan(ctx); err != nil {
		return nil, err
	}
	d := &Dataset{db: l.db, stage: s.name}
	if d.Items, s.reorder, err = NameItems(s.plan.items, len(s.plan.items), s.Options); err != nil {
		return nil, err
	}
	if s.Items == nil && slices.Equal(s.plan.items, numberedItems(len(d.Items))) && !slices.Equal(d.Items, s.plan.items) && slices.IsSorted(s.reorder) {
		t.notes = append(t.notes, "its items have no names, so they are taken to be the run's, in order: "+quote.Some(d.Items, 6))
	}
	for _, step := range []func(context.Context) error{s.fill, s.findTypes, s.checkIDs} {
		if err == nil {
			err = step(ctx)
		}
	}
	if err == nil {
		err = s.summarise(ctx, d)
	}
	if err != nil {
		return nil, errors.Join(err, d.Close(ctx))
	}
	s.writeQueries(d)
	return d, nil
}

func (s *stage) makePlan(ctx context.Context) (err error) {
	r := s.layout.reading
	s.others = s.layout.others(s.t)
	if err := s.checkDirection(s.t, r); err != nil {
		return err
	}
	if len(r.columns) == 1 && s.t.cells(r.columns[0]) == nil {
		if err := s.t.takeSample(ctx, s.db, true); err != nil {
			return err
		}
	}
	switch {
	case r.shape == shapeLong:
		s.plan, s.others, err = s.planLong(ctx, s.t, s.layout)
	case r.shape == shapeOrder:
		s.plan, err = s.planOrders(ctx, s.t, r)
	case len(r.columns) == 1:
		s.plan, err = s.planList(s.t, r)
	default:
		s.plan = s.planColumns(s.t, r)
	}
	if err != nil {
		return err
	}
	if m := len(s.plan.items); m < 2 {
		return fmt.Errorf("%s gives %s, and a ranking needs at least 2; check the columns", r.flag(), human.Count(m, "item"))
	} else if m > algo.MaxItems {
		return fmt.Errorf("%s items are over the limit of %s; rank fewer items", human.Int(m), human.Int(algo.MaxItems))
	}
	return nil
}

// trimmed is the SQL for a text cell without stray spaces, and NULL if it is empty.
func trimmed(cell string) string {
	// Testing first is several times quicker than trimming every cell.
	return fmt.Sprintf(`CASE WHEN %[1]s NOT BETWEEN '!' AND '~' OR suffix(%[1]s, ' ') OR suffix(%[1]s, chr(9)) OR suffix(%[1]s, chr(160))
		THEN nullif(trim(%[1]s, ' ' || chr(9) || chr(160) || chr(65279)), '') ELSE %[1]s END`, cell)
}

// kept lists the id and the other columns.
func (s *stage) kept() []int {
	if s.layout.id < 0 {
		return s.others
	}
	return append([]int{s.layout.id}, s.others...)
}

// fill parses every row.
func (s *stage) fill(ctx context.Context) error {
	cells, narrow := s.plan.cells, "SMALLINT[]"
	if len(s.plan.items) < 128 {
		narrow = "TINYINT[]"
	}
	kind, problem := "r.kind", "r.problem"
	inner, outer := []string{}, []string{"r.ranking::" + narrow + " AS ranking"}
	var w *weigher
	if i := s.layout.weight; i >= 0 {
		w = &weigher{s.t.columns[i].name, newDialect(&s.Options, s.t, []int{i})}
		cells, outer = append(slices.Clone(cells), s.t.asCell(i)), append(outer, "r.weight AS weight")
	}
	if s.t.ragged {
		// An order may simply end; a missing rank or weight means that the row is cut off.
		needed := s.layout.weight + 1
		if s.layout.shape != shapeOrder {
			needed = max(needed, slices.Max(s.layout.columns)+1)
		}
		uneven := fmt.Sprintf("width NOT BETWEEN %d AND %d", needed, len(s.t.columns))
		kind = fmt.Sprintf("CASE WHEN %s THEN %d::TINYINT ELSE r.kind END", uneven, kindBadWidth)
		problem = fmt.Sprintf("CASE WHEN %s THEN 'it has ' || width || ' cells, and the header %d' || coalesce(chr(10) || %s, '') ELSE r.problem END",
			uneven, len(s.t.columns), refusedCells("r.problem"))
		inner = append(inner, "width")
	}
	outer = append(outer, kind+" AS kind", problem+" AS problem")
	for _, i := range s.kept() {
		name := fmt.Sprintf("c%d", i)
		value := name
		if s.t.untyped {
			value = trimmed(name)
		} else if s.t.columns[i].sqlType == "JSON" {
			value = s.t.asText(i)
		}
		inner, outer = append(inner, name), append(outer, value+" AS "+name)
	}
	job := func(in duck.Chunk, out duck.Vector) error { return s.plan.run(in, out, w) }
	return withJob(job, cells, func(call string) error {
		return s.db.Exec(ctx, fmt.Sprintf("CREATE TEMP TABLE %s AS SELECT %s FROM (SELECT %s FROM (%s))",
			s.name, strings.Join(outer, ", "), strings.Join(append(inner, call+" AS r"), ", "), s.t.query), s.t.args()...)
	})
}

func (s *stage) id() string {
	if s.layout.id < 0 {
		return "(rowid + 1)"
	}
	return s.values[s.layout.id]
}

// reason and refusedCells are the SQL for the two parts of a problem.
const reason = "split_part(problem, chr(10), 1)"

func refusedCells(problem string) string {
	return fmt.Sprintf("%[1]s[nullif(instr(%[1]s, chr(10)), 0) + 1:]", problem)
}

// usable is the SQL test for a row that ranks something and is not refused.
var usable = fmt.Sprintf("kind & 7 < %d", kindBlank)

func (s *stage) writeQueries(d *Dataset) {
	ranking, weight, keep := "ranking", "1::DOUBLE", usable
	if !slices.IsSorted(s.reorder) {
		places := make([]string, len(s.reorder))
		for j, at := range s.reorder {
			places[j] = fmt.Sprint(at + 1)
		}
		ranking = "list_select(ranking, [" + strings.Join(places, ", ") + "])"
	}
	if s.layout.weight >= 0 {
		weight = "weight"
	}
	if s.Incomplete == "drop" {
		keep = fmt.Sprintf("kind & 7 = %d", kindComplete)
	}
	others := func(reserved ...string) (columns string) {
		for at, name := range distinctNames(s.t.names(s.others), reserved, "_%d") {
			columns += ", " + s.values[s.others[at]] + " AS " + quote.Name(name)
		}
		return columns
	}
	from := fmt.Sprintf("(SELECT rowid, * FROM %s WHERE %%s)", s.name) // a user's column may be called kind
	d.Rows = fmt.Sprintf("SELECT %s AS id, %s AS ranking, %s AS weight%s FROM ", s.id(), ranking, weight, others("id", "ranking", "weight")) + fmt.Sprintf(from, keep)
	if d.Counts.Refused > 0 {
		d.Rejects = fmt.Sprintf(`SELECT rowid + 1 AS "row", %s AS id, %s AS reason, coalesce(%s, ranking::VARCHAR) AS cells%s FROM `,
			s.id(), reason, refusedCells("problem"), others("row", "id", "reason", "cells")) + fmt.Sprintf(from, fmt.Sprint("kind & 7 > ", kindBlank))
	}
}
