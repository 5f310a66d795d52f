package cli

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/internal/text/sqlscript"
	"krca/loaders"
)

// sourceFlags say where rankings come from and how to read them.
type sourceFlags struct {
	loaders.Options
	query, items string
}

func defineSource(flags *flagGroups) *sourceFlags {
	f := &sourceFlags{}
	set := flags.group("Reading (COLS is names, positions such as 10-15, or a pattern such as 'Q3_*')")
	set.StringVar(&f.Ranks, "ranks", "", "`COLS` hold ranks: a column per item, or one list column")
	set.StringVar(&f.Order, "order", "", "`COLS` hold items from the favourite down: a column per place, or one cell")
	set.StringVar(&f.Scores, "scores", "", "`COLS` hold scores, and higher is better")
	set.StringVar(&f.Long, "long", "", "the columns `ID,ITEM,RANK` of a row for each person and item")
	set.StringVar(&f.ID, "id", "", "the `COL` that identifies a row (default: one called id, else the row number)")
	set.StringVar(&f.Weight, "weight", "", "the `COL` of weights or counts")
	set.StringVar(&f.items, "items", "", "the items' `NAMES`, with commas, or a dataset or run to take them from")
	set.StringVar(&f.RankDirection, "rank-direction", "", "the favourite's `END` of the ranks: low (default) or high")
	set.StringVar(&f.Incomplete, "incomplete", "", "the `ACTION` for ties and top-k rows: keep (default), drop or error")
	set.StringVar(&f.Invalid, "invalid", "", "the `ACTION` for bad rows: error (default), or skip them into NAME_rejects")
	set.StringArrayVar(&f.Blanks, "blank", nil, "another `TEXT` that means unranked, such as 0 or 99; may be repeated")
	set.StringVar(&f.query, "query", "", "read the rows of a `SELECT` instead of a source")
	set = flags.group("Files (each is detected unless given)")
	set.StringVar(&f.InputFormat, "input-format", "", "the `FORMAT` csv, tsv, parquet, json, xlsx or preflib")
	set.StringVar(&f.Sheet, "sheet", "", "the `NAME` or position of a workbook's sheet")
	set.StringVar(&f.Encoding, "encoding", "", "the `NAME` of the text's encoding, such as windows-1250")
	set.StringVar(&f.Delimiter, "delimiter", "", "the `CHAR` between cells, or tab or space")
	set.StringVar(&f.Decimal, "decimal", "", "the decimal `MARK`: point or comma")
	set.StringVar(&f.Header, "header", "", "`yes` or no: whether the first line holds names")
	set.IntVar(&f.Skip, "skip", 0, "pass over the first `N` lines")
	return f
}

// check needs the arguments that may name the source.
func (f *sourceFlags) check(args []string) error {
	if (f.query == "") == (len(args) == 0) {
		return usagef("name one source: a file, a table or view, - for standard input, or --query 'SELECT ...'")
	}
	if statements, _ := sqlscript.Split(f.query); f.query != "" {
		if len(statements) != 1 || !statements[0].IsQuery() {
			return usagef("--query takes one SELECT statement")
		}
		f.query = statements[0].Text
	}
	return usage(f.Check())
}

// A source is where rankings come from, once that is known.
type source struct {
	loaders.Source
	// name is the default for what is made from it.
	name string
	// inDatabase says that it is a table, a view or a query.
	inDatabase bool
	// stored is set if it is a dataset.
	stored *store.Dataset
}

func (s *session) findSource(f *sourceFlags, args []string) (*source, error) {
	if err := s.resolveItems(f); err != nil {
		return nil, err
	}
	if f.query != "" {
		items, err := s.itemsBehind(f.query)
		return &source{Source: loaders.Source{Query: f.query, Label: "the query", Items: items}, name: "query", inDatabase: true}, err
	}
	name := args[0]
	if name == "-" {
		return &source{Source: loaders.Source{Input: s.input(), Label: "standard input"}, name: "stdin"}, nil
	}
	_, err := os.Stat(name)
	isFile, looksLikeFile := !errors.Is(err, os.ErrNotExist), loaders.LooksLikeFile(name) || strings.ContainsRune(name, os.PathSeparator)
	if !isFile || !looksLikeFile {
		relation, err := s.store.Relation(s.ctx, name)
		if err != nil {
			return nil, err
		}
		if relation != "" {
			return s.tableSource(name, relation)
		}
	}
	if !isFile && !looksLikeFile {
		return nil, fmt.Errorf("%s is neither a file nor a table or view in %s; check the name, or --db", quote.Cell(name), s.store.Path())
	}
	return &source{Source: loaders.Source{Path: name, Label: name}, name: store.NameFor(name)}, nil
}

// itemsBehind returns the items of the datasets that a query names, if they agree.
func (s *session) itemsBehind(query string) (items []string, err error) {
	names, err := s.store.DatasetNames(s.ctx)
	statements, _ := sqlscript.Split(query)
	for _, name := range names {
		if !statements[0].Has(strings.ToUpper(name)) && !strings.Contains(query, quote.Name(name)) {
			continue
		}
		d, err := s.store.Dataset(s.ctx, name)
		if err != nil || d == nil || items != nil && !slices.Equal(items, d.Items) {
			return nil, err
		}
		items = d.Items
	}
	return items, err
}

func (s *session) tableSource(name, relation string) (*source, error) {
	src := &source{Source: loaders.Source{Query: "FROM " + relation, Label: name}, name: name, inDatabase: true}
	if relation != quote.Name(name) || store.CheckName(name) != nil {
		src.name = store.NameFor(strings.ReplaceAll(name, ".", "_"))
	}
	var err error
	if src.stored, err = s.store.Dataset(s.ctx, name); src.stored != nil {
		src.Items = src.stored.Items
	}
	return src, err
}

// resolveItems reads --items as a list, or as the name of a dataset or run.
func (s *session) resolveItems(f *sourceFlags) error {
	if f.items == "" {
		return nil
	}
	reader := csv.NewReader(strings.NewReader(f.items))
	reader.TrimLeadingSpace, reader.LazyQuotes = true, true
	f.Items, _ = reader.Read()
	if len(f.Items) > 1 {
		for j, item := range f.Items {
			f.Items[j] = strings.TrimSpace(item)
		}
		return nil
	}
	if d, err := s.store.Dataset(s.ctx, f.items); d != nil || err != nil {
		f.Items = cmp.Or(d, &store.Dataset{}).Items
		return err
	}
	run, err := s.store.Run(s.ctx, f.items)
	if errors.Is(err, store.ErrNoRun) {
		return usagef("--items takes names with commas between them, or a dataset or run, and %q is neither", f.items)
	} else if err == nil {
		f.Items = run.Items
	}
	return err
}

// usableAsIs says that the source is a dataset which no flag asks to read anew.
func (src *source) usableAsIs(f *sourceFlags) bool {
	return src.stored != nil && reflect.ValueOf(f.Options).IsZero()
}

// read reads the source, says what it found, and returns it as a dataset of that name.
func (s *session) read(src *source, f *sourceFlags, name string) (*store.Dataset, error) {
	s.progress.stage("Reading " + src.Label)
	d, err := loaders.Read(s.ctx, s.store.DB, src.Source, f.Options)
	if err != nil {
		return nil, err
	}
	s.noteReading(src.Label, d.Reading, d.Items, d.Counts)
	for _, note := range d.Notes {
		s.note("Note: " + note + ".")
	}
	s.warn(d.Warnings...)
	origin := src.Label
	if f.query != "" {
		origin = f.query
	}
	return &store.Dataset{
		Name: name, Source: origin, Reading: d.Reading, Items: d.Items, Rows: d.Rows, Rejects: d.Rejects, SetAside: setAside(d.Counts),
	}, nil
}

func (s *session) noteReading(label, reading string, items []string, counts loaders.Counts) {
	s.note(fmt.Sprintf("Read %s as %s. %s: %s.", label, reading, human.Count(len(items), "item"), quote.Some(items, 8)))
	s.note(counts.String() + ".")
}

func setAside(c loaders.Counts) store.SetAside {
	return store.SetAside{Blank: c.Blank, Refused: c.Refused, Dropped: c.Dropped()}
}

// readLike reads a source that must have the items of an earlier run. If that run's
// ranks ran the other way, the user must say which way these do.
func (s *session) readLike(run *store.Run, src *source, f *sourceFlags, name string) (*store.Dataset, error) {
	if run == nil {
		return s.read(src, f, name)
	}
	f.Expect = run.Items
	d, err := s.read(src, f, name)
	if err != nil || run.Dataset == nil || src.stored != nil || f.RankDirection != "" || !strings.Contains(d.Reading, loaders.LowRanks) {
		return d, err
	}
	earlier, err := s.store.Dataset(s.ctx, *run.Dataset)
	if earlier != nil && strings.Contains(earlier.Reading, loaders.HighRanks) {
		err = fmt.Errorf("%s: the run %s was read with --rank-direction high; add that, or --rank-direction low if 1 is the favourite here", src.Label, quote.Name(run.Name))
	}
	return d, err
}

func (s *session) warnOfRejects(d *store.Dataset) {
	if d.Rejects != "" {
		s.warn(fmt.Sprintf("%s set aside; the table %s has each with its reason", human.Count(d.Refused, "row"), d.Tables()[1]))
	}
}

// warnOfStaleRuns names the runs, but for the current one, whose labels no longer
// fit the dataset that was just written.
func (s *session) warnOfStaleRuns(d *store.Dataset, current string) error {
	names, err := s.store.RunsOf(s.ctx, d.Table())
	names = slices.DeleteFunc(names, func(name string) bool {
		if name == current {
			return true
		}
		run, err := s.store.Run(s.ctx, name)
		if err == nil {
			_, err = s.store.SourceRows(s.ctx, run)
		}
		return err == nil
	})
	if len(names) > 0 {
		s.warn(fmt.Sprintf("%s now holds other rows, so the labels of these runs no longer join to it: %s; cluster them again", d.Table(), quote.Some(names, 8)))
	}
	return err
}

// nameFlag is --name, which is checked as it is set.
type nameFlag string

func (n *nameFlag) Set(name string) error { *n = nameFlag(name); return store.CheckName(name) }
func (n *nameFlag) String() string        { return string(*n) }
func (*nameFlag) Type() string            { return "NAME" }

func defineName(set *pflag.FlagSet, name *string, help string) {
	set.Var((*nameFlag)(name), "name", help)
}

func (s *session) sayWritten(tables []string) error {
	return s.say(fmt.Sprintf("Wrote %s to %s.", quote.Some(tables, 12), s.store.Path()))
}
