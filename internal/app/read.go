package app

import (
	"context"
	"errors"
	"fmt"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

// read reads a source, says what it found, and returns it as a dataset that is not yet
// stored. If earlier is not nil, the source must fit that run.
func (a *App) read(ctx context.Context, src *source, name string, earlier *record.Run) (*store.Dataset, error) {
	a.reporter.Stage("Reading " + src.Label)
	origin, err := a.originOf(ctx, src)
	if err != nil {
		return nil, err
	}
	from, options := src.Source, src.options
	from.Items = origin.items()
	if earlier != nil {
		options.Expect = earlier.Items
	}
	loaded, err := loaders.Read(ctx, a.store.DB, from, options)
	if err != nil {
		return nil, err
	}
	a.noteReading(src.Label, loaded.Reading, loaded.Items, loaded.Counts)
	for _, note := range loaded.Notes {
		a.reporter.Note("Note: " + note + ".")
	}
	a.warnAll(loaded.Warnings)

	// The rankings of a dataset have 1 as the favourite, however its file was.
	if earlier != nil && origin == nil {
		if err := checkDirection(earlier, loaded.ReadAs, options); err != nil {
			return nil, fmt.Errorf("%s: %w", src.Label, err)
		}
	}
	d := &store.Dataset{
		Name:        name,
		Source:      src.description,
		Reading:     origin.inherit(loaded.ReadAs),
		Description: loaded.Reading,
		Items:       loaded.Items,
		SetAside:    setAside(loaded.Counts),
		Rows:        loaded.Rows,
		Rejects:     loaded.Rejects,
	}
	if d.Reading.WeightKind == "" && d.Reading.WeightColumn != "" && src.isInDatabase() {
		if d.Reading.WeightKind, err = a.inheritedWeightKind(ctx, src.Query, d.Reading.WeightColumn); err != nil {
			return nil, err
		}
	}
	if src.weightKind != "" && d.Reading.WeightColumn == "" {
		return nil, errNoWeights
	}
	if err := a.settleWeightKind(ctx, d, src); err != nil {
		return nil, err
	}
	return d, nil
}

var errNoWeights = UsageError{
	errors.New("--weight-kind says what the weights mean, and there are none; name their column with --weight"),
}

// settleWeightKind lets what the user says of a dataset's weights replace what was known,
// and checks that counts are whole numbers. Weights that were known as counts may have
// been scaled since, and are then of no known kind.
func (a *App) settleWeightKind(ctx context.Context, d *store.Dataset, src *source) error {
	if src.weightKind != "" {
		d.Reading.WeightKind = src.weightKind
	}
	if d.Reading.WeightKind != algo.CountWeights {
		return nil
	}
	fraction, err := database.First[struct{ ID, Weight string }](ctx, a.store.DB,
		"SELECT id::VARCHAR AS id, weight::VARCHAR AS weight FROM ("+d.Rows+") WHERE weight <> floor(weight) LIMIT 1")
	if err != nil || fraction == nil {
		return err
	}
	if src.weightKind == "" {
		d.Reading.WeightKind = ""
		return nil
	}
	return fmt.Errorf("%s: id %s has the weight %s, which is no count of people; "+
		"for survey weights, use --weight-kind sampling",
		src.Label, quote.Cell(fraction.ID), fraction.Weight)
}

// checkDirection refuses numbers that were taken as 1 for the favourite only by default,
// where those of an earlier run ran the other way.
func checkDirection(earlier *record.Run, reading record.Reading, given loaders.Options) error {
	if earlier.Reading.Direction != record.HighFirst || reading.Direction != record.LowFirst || given.RankDirection != "" {
		return nil
	}
	if earlier.Reading.Shape != record.Scores {
		return fmt.Errorf("the run %s was read with --rank-direction high; add that, "+
			"or --rank-direction low if 1 is the favourite here", quote.Name(earlier.Name))
	}
	if given.Ranks != "" || given.Long != "" {
		return nil
	}
	return fmt.Errorf("the run %s was read with --scores, where a higher number is better; name these columns "+
		"with --scores too, or with --ranks if 1 is the favourite here", quote.Name(earlier.Name))
}

func (a *App) noteReading(label, description string, items []string, counts loaders.Counts) {
	a.reporter.Note(fmt.Sprintf("Read %s as %s. %s: %s.",
		label, description, human.Count(len(items), "item"), quote.Some(items, 8)))
	a.reporter.Note(counts.String() + ".")
}

func setAside(c loaders.Counts) record.SetAside {
	return record.SetAside{Blank: c.Blank, Refused: c.Refused, Dropped: c.Dropped()}
}
