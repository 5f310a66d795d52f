package app

import (
	"context"
	"fmt"
	"slices"

	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

// An opening is a source that is about to be read as a dataset.
type opening struct {
	src  *source
	name string
	// earlier is the run that the source must fit, or nil.
	earlier *record.Run
	origin  origin
	reader  *loaders.Reader
}

// read reads a source, says what it found, and returns it as a dataset that is not yet
// stored. If earlier is not nil, the source must fit that run.
func (a *App) read(ctx context.Context, src *source, name string, earlier *record.Run) (*store.Dataset, error) {
	a.reporter.Stage("Reading " + src.Label)
	if src.stored != nil && src.stored.Tasks != "" {
		return a.readStoredTasks(ctx, src, name, earlier)
	}
	o, err := a.open(ctx, src, name, earlier)
	if err != nil {
		return nil, err
	}
	defer o.reader.Close()
	return a.readOpened(ctx, o)
}

func (a *App) open(ctx context.Context, src *source, name string, earlier *record.Run) (*opening, error) {
	origin, err := a.originOfList(ctx, src)
	if err != nil {
		return nil, err
	}
	from, options := src.Source, src.options
	from.Items = origin.items()
	if earlier != nil {
		options.Expect = earlier.Items
	}
	options.Missing = missingOf(options, origin, earlier)
	reader, err := loaders.Open(ctx, a.store.DB, from, options)
	return &opening{src: src, name: name, earlier: earlier, origin: origin, reader: reader}, err
}

func (a *App) readOpened(ctx context.Context, o *opening) (*store.Dataset, error) {
	loaded, err := o.reader.Read(ctx)
	if err != nil {
		return nil, err
	}
	return a.datasetOf(ctx, o, loaded)
}

// datasetOf tells the user what was read, and checks it against where it came from.
func (a *App) datasetOf(ctx context.Context, o *opening, loaded *loaders.Dataset) (_ *store.Dataset, err error) {
	src, name, earlier, origin := o.src, o.name, o.earlier, o.origin
	a.noteReading(src.Label, loaded.Reading, loaded.Items, loaded.Counts)
	a.noteWeight(loaded)
	for _, note := range loaded.Notes {
		a.reporter.Note("Note: " + note + ".")
	}
	a.warnAll(loaded.Warnings)

	if !isCalledRanking(loaded.ReadAs.Columns) {
		if origin, err = a.trace(ctx, src, loaded.ReadAs.Columns, rankingColumn); err != nil {
			return nil, err
		}
	}
	if err := a.checkItems(src, loaded.ReadAs, origin, earlier); err != nil {
		return nil, err
	}
	if err := a.checkDirectionFrom(origin, src, loaded.ReadAs, earlier); err != nil {
		return nil, err
	}
	d := &store.Dataset{
		Name:        name,
		Source:      src.description,
		Reading:     origin.inherit(loaded.ReadAs),
		Description: loaded.Reading,
		Items:       loaded.Items,
		Questions:   loaded.Questions,
		SetAside:    setAside(loaded.Counts),
		Rows:        loaded.Rows,
		Tasks:       loaded.Tasks,
		Rejects:     loaded.Rejects,
	}
	if d.Files, err = a.filesOf(ctx, src, origin); err != nil {
		return nil, err
	}
	if d.Reading.WeightKind, err = a.weightKindOfNew(ctx, src, d); err != nil {
		return nil, err
	}
	return d, nil
}

// missingOf is what the user says of unranked items. Otherwise they are unseen if they were so
// in a dataset that the rows come from, or else in the earlier run.
func missingOf(given loaders.Options, o origin, earlier *record.Run) string {
	isUnseen := func(d *store.Dataset) bool { return d.Reading.Missing == record.MissingUnseen }
	switch {
	case given.Missing != "":
		return given.Missing
	case o.isCertain() && slices.ContainsFunc(o.datasets, isUnseen):
		return string(record.MissingUnseen)
	case !o.isWhole() && earlier != nil && earlier.Missing == record.MissingUnseen:
		return string(record.MissingUnseen)
	}
	return ""
}

// readStoredTasks takes a dataset of tasks as it is, with the items of an earlier run if there is one.
func (a *App) readStoredTasks(ctx context.Context, src *source, name string, earlier *record.Run,
) (*store.Dataset, error) {
	if !src.isUsableAsStored() {
		return nil, UsageError{fmt.Errorf("%s is a dataset of tasks, which takes no flags for reading; load its file again, "+
			"or give a --query over it and %s", src.Label, src.stored.TasksTable())}
	}
	if _, err := a.checkStored(ctx, src); err != nil {
		return nil, err
	}
	d, err := a.storedToCluster(ctx, src)
	if err != nil {
		return nil, err
	}
	d.Name = name
	if earlier == nil {
		return d, nil
	}
	positions := make([]int, len(d.Items))
	for j, item := range d.Items {
		if positions[j] = slices.Index(earlier.Items, item) + 1; positions[j] == 0 {
			return nil, fmt.Errorf("%s has the item %s, which the run %s lacks; load its file again with --rename",
				src.Label, quote.Cell(item), quote.Name(earlier.Name))
		}
	}
	return d.WithItems(earlier.Items, positions), nil
}

func isCalledRanking(columns []string) bool { return slices.Equal(columns, []string{rankingColumn}) }

// checkItems acts where a list may come from a dataset, but got no names for its items. An
// earlier run would take it in its own order, which is safe only if every dataset in
// question has that order.
func (a *App) checkItems(src *source, reading record.Reading, o origin, earlier *record.Run) error {
	isList := reading.Shape == record.Ranks && len(reading.Columns) == 1
	hasNames := src.options.Items != nil || (isCalledRanking(reading.Columns) && o.items() != nil)
	if !isList || hasNames || o.datasets == nil {
		return nil
	}
	doubt := fmt.Errorf("%s reads the rankings of %s, but it is not clear which items its own list has; "+
		"add --items with their names, or with a dataset that has them", src.Label, o.names())
	if earlier == nil {
		a.reporter.Warn(doubt.Error())
	} else if !o.allHave(earlier.Items) {
		return doubt
	}
	return nil
}

// checkDirectionFrom is checkDirection for rows that may come from datasets. Those have 1 as
// the favourite, however their files were, and so need no flag.
func (a *App) checkDirectionFrom(o origin, src *source, reading record.Reading, earlier *record.Run) error {
	if high := o.readHighFirst(); high != nil && src.options.RankDirection == string(record.HighFirst) {
		a.reporter.Warn("the rankings of " + high.Table() + " were stored with 1 as the favourite, " +
			"so --rank-direction high turns them around; leave it out to keep them as they are")
	}
	if earlier == nil || o.isWhole() {
		return nil
	}
	if err := checkDirection(earlier, reading, src.options); err != nil {
		return fmt.Errorf("%s: %w", src.Label, err)
	}
	return nil
}

// checkDirection refuses numbers that were taken as 1 for the favourite only by default,
// where those of an earlier run ran the other way.
func checkDirection(earlier *record.Run, reading record.Reading, given loaders.Options) error {
	isLowByDefault := reading.Direction == record.LowFirst && given.RankDirection == ""
	switch {
	case !isLowByDefault || earlier.Reading.Direction != record.HighFirst:
		return nil
	case earlier.Reading.Shape != record.Scores:
		return fmt.Errorf("the run %s was read with --rank-direction high; add that, "+
			"or --rank-direction low if 1 is the favourite here", quote.Name(earlier.Name))
	case given.Ranks != "" || given.Long != "":
		return nil // the user has said that these are ranks, and not scores like the run's
	}
	return fmt.Errorf("the run %s was read with --scores, where a higher number is better; name these columns "+
		"with --scores too, or with --ranks if 1 is the favourite here", quote.Name(earlier.Name))
}

func (a *App) noteReading(label, description string, items []string, counts loaders.Counts) {
	a.reporter.Note(fmt.Sprintf("Read %s as %s. %s: %s.",
		label, description, human.Count(len(items), "item"), quote.Some(items, 8)))
	a.reporter.Note(counts.String() + ".")
}

// noteWeight says how many people the rows stand for, where that is not one each.
func (a *App) noteWeight(loaded *loaders.Dataset) {
	if loaded.ReadAs.WeightColumn == "" {
		return
	}
	a.reporter.Note(fmt.Sprintf("By their weights, the %s kept stand for %s people.",
		human.Count(loaded.Counts.Kept, "row"), human.Number(loaded.TotalWeight)))
}

func setAside(c loaders.Counts) record.SetAside {
	return record.SetAside{Blank: c.Blank, Refused: c.Refused, Dropped: c.Dropped()}
}
