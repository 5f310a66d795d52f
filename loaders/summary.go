package loaders

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// checkIDs refuses the rows that have no id, or the id of an earlier row.
func (s *stage) checkIDs(ctx context.Context) error {
	if s.layout.id < 0 {
		return nil
	}
	// Ids that count up with the rows are distinct, and that is much quicker to see.
	if s.t.columns[s.layout.id].sqlType == "BIGINT" || strings.HasSuffix(s.id(), " AS BIGINT)") {
		counting, err := database.Value[bool](ctx, s.db, fmt.Sprintf(
			"SELECT count(lead) = count(*) AND min(lead) = max(lead) FROM (SELECT CASE WHEN id >= 0 THEN id - rowid END AS lead FROM (SELECT rowid, %s AS id FROM %s))", s.id(), s.name))
		if err != nil || counting {
			return err
		}
	}
	faulty, err := database.Value[bool](ctx, s.db, fmt.Sprintf("SELECT count(*) > count(DISTINCT %s) FROM %s WHERE %s", s.id(), s.name, usable))
	if err != nil || !faulty {
		return err
	}
	return s.db.Exec(ctx, fmt.Sprintf(`
		UPDATE %[1]s AS stage
		SET kind = %[4]d,
		    problem = ? || CASE WHEN id IS NULL THEN 'the id is missing'
		                        ELSE 'the id ' || to_json(id::VARCHAR) || ' is also that of row ' || (first + 1) END
		FROM (SELECT rowid AS place, %[2]s AS id, min(rowid) OVER (PARTITION BY %[2]s) AS first FROM %[1]s WHERE %[3]s)
		WHERE stage.rowid = place AND (id IS NULL OR place > first)`, s.name, s.id(), usable, kindBadID),
		"column "+quote.Cell(s.t.columns[s.layout.id].name)+": ")
}

// summarise counts the rows, and stops at those that the options do not allow.
func (s *stage) summarise(ctx context.Context, d *Dataset) error {
	kinds, err := database.Select[struct{ Kind, Rows, First int64 }](ctx, s.db,
		"SELECT kind, count(*) AS rows, min(rowid) AS first FROM "+s.name+" GROUP BY kind ORDER BY first")
	if err != nil {
		return err
	}
	c, repeats, firstRefused, firstIncomplete := &d.Counts, int64(0), int64(-1), int64(-1)
	for _, k := range kinds {
		kind := int8(k.Kind) &^ kindRepeats
		c.add(kind, k.Rows)
		if kind != int8(k.Kind) {
			repeats += k.Rows
		}
		if kind > kindBlank && firstRefused < 0 {
			firstRefused = k.First
		} else if (kind == kindPartial || kind == kindTied) && firstIncomplete < 0 {
			firstIncomplete = k.First
		}
	}
	if c.Kept = c.Complete; s.Incomplete != "drop" {
		c.Kept += c.Partial + c.Tied
	}
	switch {
	case c.Refused > 0 && s.Invalid != "skip":
		return s.refuse(ctx, firstRefused, reason, c.Refused, "correct it, or use --invalid skip to set such rows aside")
	case firstIncomplete >= 0 && s.Incomplete == "error":
		return s.refuse(ctx, firstIncomplete, "'it has a tie or leaves an item unranked'", c.Partial+c.Tied, "use --incomplete keep or --incomplete drop")
	case c.Kept == 0 && c.Refused > 0:
		return s.refuse(ctx, firstRefused, reason, c.Refused, "no row is left to keep, so check the flags")
	case c.Kept == 0 && firstIncomplete >= 0:
		return errors.New("every row has a tie or leaves an item unranked, so --incomplete drop leaves none; use --incomplete keep")
	case c.Kept == 0:
		return fmt.Errorf("no row ranks anything in %s; check the columns", s.layout.flag())
	}
	d.ReadAs, d.Reading = s.readAs(), s.describe()
	d.Notes, d.Warnings = s.t.notes, append(s.t.warnings, s.plan.warnings...)
	if repeats > 0 {
		d.Notes = append(d.Notes, human.Count(repeats, "row")+" repeated a name, which counts at its first place")
	}
	return s.warn(ctx, d)
}

// refuse reports one row, with a cause that is given as SQL.
func (s *stage) refuse(ctx context.Context, rowid int64, cause string, count int64, remedy string) error {
	rows, err := database.Select[struct {
		ID, Cause string
		Kind      int8
	}](ctx, s.db,
		fmt.Sprintf("SELECT %s::VARCHAR AS id, %s AS cause, kind FROM %s WHERE rowid = ?", s.id(), cause, s.name), rowid)
	if err != nil {
		return err
	}
	place, joint := s.t.locate(rowid+1), ": "
	if s.layout.shape == shapeLong {
		place = "id " + quote.Cell(rows[0].ID)
	}
	if rows[0].Kind == kindBadCell || rows[0].Kind == kindBadID {
		joint = ", " // the cause starts with its column
	}
	if rows[0].Kind == kindBadID {
		remedy = "name another --id, " + remedy
	}
	if count > 1 {
		remedy += fmt.Sprintf(" (there are %s in all)", human.Int(count))
	}
	return fmt.Errorf("%s%s%s; %s", place, joint, rows[0].Cause, remedy)
}

func (s *stage) readAs() record.Reading {
	r := record.Reading{Shape: s.layout.shape, Columns: s.t.names(s.layout.columns), Missing: record.MissingLast}
	if s.layout.weight >= 0 {
		r.WeightColumn = s.t.columns[s.layout.weight].name
	}
	switch {
	case s.t.reading != nil: // PrefLib, whose orders were converted to ranks, and have counts
		r.Shape, r.Columns, r.WeightKind = record.Order, nil, algo.CountWeights
	case r.Shape == record.Order:
	case r.Shape == record.Scores || s.RankDirection == string(record.HighFirst):
		r.Direction = record.HighFirst
	default:
		r.Direction = record.LowFirst
	}
	return r
}

func (s *stage) describe() string {
	text := s.plan.about
	if s.t.reading == nil {
		text += " (" + s.layout.flag() + ")"
	}
	if i := s.layout.weight; i >= 0 {
		text += ", weighted by " + quote.Cell(s.t.columns[i].name)
	}
	return text
}

var weightHeader = regexp.MustCompile(`^(n|count|counts|freq|frequency|voters|(.*[ _.])?(weight|weights|wt|wgt))$`)

func (s *stage) warn(ctx context.Context, d *Dataset) error {
	for _, name := range s.t.names(s.others) {
		if s.layout.weight < 0 && weightHeader.MatchString(fold(name)) {
			d.Warnings = append(d.Warnings, fmt.Sprintf("every row counts once; to weigh them by the column %s, add --weight %s", quote.Cell(name), quote.Shell(name)))
		}
	}
	if err := s.warnOfEmptyItems(ctx, d); err != nil {
		return err
	}
	m := len(d.Items)
	if m < 10 || d.Counts.Partial+d.Counts.Tied == 0 || s.Incomplete == "drop" {
		return nil
	}
	ranked, err := database.Value[float64](ctx, s.db, fmt.Sprintf("SELECT avg(list_count(ranking)) FROM %s WHERE %s", s.name, usable))
	if ranked <= float64(m)/3 || m >= 100 && ranked <= float64(m)*2/3 {
		d.Warnings = append(d.Warnings, fmt.Sprintf("rows rank only %.1f of the %s items on average, and unranked items are read as tied for last. "+
			"That suits top choices; it misleads if each person saw only some of the items", ranked, human.Int(m)))
	}
	return err
}

// warnOfEmptyItems names the detected items that may be other, empty, columns.
func (s *stage) warnOfEmptyItems(ctx context.Context, d *Dataset) error {
	var empty []string
	columns := s.layout.columns
	for _, j := range []int{0, len(columns) - 1} {
		if s.Ranks+s.Scores != "" || s.layout.shape != shapeRanks || len(columns) < 2 || s.t.cells(columns[j]) != nil {
			continue
		}
		if ranked, err := database.Value[bool](ctx, s.db, fmt.Sprintf("SELECT count(ranking[%d]) > 0 FROM %s", j+1, s.name)); err != nil {
			return err
		} else if !ranked {
			empty = append(empty, s.plan.items[j])
		}
	}
	if empty != nil {
		d.Warnings = append(d.Warnings, "no row ranks "+quote.Some(empty, 2)+"; if that is no item, choose the columns with --ranks")
	}
	return nil
}

func (c *Counts) add(kind int8, rows int64) {
	switch kind {
	case kindComplete:
		c.Complete += rows
	case kindPartial:
		c.Partial += rows
	case kindTied:
		c.Tied += rows
	case kindBlank:
		c.Blank += rows
	default:
		c.Refused += rows
	}
}

// String says how many rows there were of each kind.
func (c Counts) String() string {
	text := fmt.Sprintf("%s: %s complete, %s partial, %s tied, %s blank, %s refused", human.Count(c.Complete+c.Partial+c.Tied+c.Blank+c.Refused, "row"),
		human.Int(c.Complete), human.Int(c.Partial), human.Int(c.Tied), human.Int(c.Blank), human.Int(c.Refused))
	if c.Dropped() > 0 {
		text += "; the partial and tied ones are dropped"
	}
	return text
}

// Dropped is the number of rows that --incomplete drop left out.
func (c Counts) Dropped() int64 { return c.Complete + c.Partial + c.Tied - c.Kept }
