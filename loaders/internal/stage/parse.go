package stage

import (
	"context"
	"slices"
	"strings"

	"krca/internal/duck"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
	"krca/loaders/internal/format"
	"krca/loaders/internal/shape"
)

// An input is a query with a row for each person, and the SQL for a plan's arguments in it.
type input struct {
	query     string
	arguments []string
}

func inputOf(source Source, plan *shape.Plan) input {
	rows := input{query: source.Relation.Query}
	for _, argument := range plan.Arguments {
		rows.arguments = append(rows.arguments, sqlOf(source.Table, argument))
	}
	return rows
}

// parse makes the stage's table.
func (s *Stage) parse(ctx context.Context, rows input, plan *shape.Plan) error {
	p, arguments := s.newParser(rows, plan)
	err := withJob(s.source.DB, p.run, arguments, func(call string) error {
		statement := sqlfile.Fill(queries, "parse.sql", struct {
			Stage, Call, Rows, Carried string
			HasWeights                 bool
		}{s.name, call, rows.query, s.carriedNames(), s.reading.Weight != shape.None})
		return s.source.DB.Exec(ctx, statement, s.source.Relation.Args()...)
	})
	s.usable, s.all = s.castsOf(&p.types)
	return err
}

// newParser returns a parser, and the SQL for its arguments. It sees the carried columns of text too, and finds their
// types: tests in SQL would take DuckDB's planner a time that grows with the square of the columns.
func (s *Stage) newParser(rows input, plan *shape.Plan) (p *parser, arguments []string) {
	p, arguments = &parser{plan: plan, faults: s.Faults}, slices.Clone(rows.arguments)
	if s.source.Table.Source.IsText {
		for _, i := range s.carried() {
			arguments = append(arguments, format.ColumnName(i))
			p.types.add(i == s.reading.ID)
		}
	}
	if p.hasWidth = s.source.Relation.HasWidth; p.hasWidth {
		arguments = append(arguments, "width")
	}
	return p, arguments
}

// carriedNames is a SELECT list of the carried columns as they came.
func (s *Stage) carriedNames() string {
	var names []string
	for _, i := range s.carried() {
		names = append(names, format.ColumnName(i))
	}
	return strings.Join(names, ", ")
}

// castsOf returns the SQL for each carried column in the type that suits the usable rows, and in that for all rows.
func (s *Stage) castsOf(types *typeFinder) (usable, all map[int]string) {
	t := s.source.Table
	usable, all = map[int]string{}, map[int]string{}
	for at, i := range s.carried() {
		name := format.ColumnName(i)
		switch {
		case t.Source.IsText:
			usable[i], all[i] = types.casts(at, name)
		case t.Columns[i].Type == "JSON":
			usable[i], all[i] = t.Columns[i].AsText(i), t.Columns[i].AsText(i)
		default:
			usable[i], all[i] = name, name
		}
	}
	return usable, all
}

// A parser is the job that reads the rows. Its arguments are the plan's, the carried text, and the width of the row.
type parser struct {
	plan     *shape.Plan
	faults   *shape.Faults
	types    typeFinder
	hasWidth bool
}

func (p *parser) run(in duck.Chunk, out duck.Vector) error {
	reader := p.plan.NewReader(batchOf(in, len(p.plan.Arguments)))
	var widths []int32
	if p.hasWidth {
		widths = duck.Values[int32](in.Column(in.Columns() - 1))
	}
	lists := newPacker(in.Rows, len(p.plan.Items))
	weights, kinds := duck.Values[float64](out.Field(weightField)), duck.Values[kind](out.Field(kindField))
	problems := out.Field(problemField)
	noProblem := problems.Nulls()
	for row := range in.Rows {
		read := reader.Read(row)
		weights[row], kinds[row] = read.Weight, kindOf(read)
		cause := ""
		if misfit := p.checkWidth(widths, row); misfit != nil && !read.IsSkipped {
			kinds[row], cause = kindBadWidth, misfit.Error()
		} else if read.Fault != nil {
			p.faults.Add(read.Fault)
			cause = quote.Terminal(read.Fault.Error())
		}
		if cause != "" {
			lists.put(nil)
			problems.SetText(row, cause+"\n"+reader.Cells(row))
			continue
		}
		lists.put(reader.Ranking)
		noProblem.Set(row)
	}
	lists.writeTo(out.Field(packedField))
	p.types.look(in, 1+len(p.plan.Arguments), kinds[:in.Rows])
	return nil
}

// checkWidth is nil where the rows have no widths.
func (p *parser) checkWidth(widths []int32, row int) error {
	if widths == nil {
		return nil
	}
	return p.plan.CheckWidth(int(widths[row]))
}

func kindOf(read shape.Row) kind {
	switch {
	case read.Fault != nil:
		return kindBadCell
	case read.IsSkipped:
		return kindBlank | flagSkipped
	case read.Repeats:
		return kind(read.Kind) | flagRepeats
	}
	return kind(read.Kind)
}
