package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/store"
	"krca/internal/text/quote"
)

var errNoWeights = UsageError{
	errors.New("--weight-kind says what the weights mean, and there are none; name their column with --weight"),
}

// weightKindOfNew is weightKindOf for a dataset that has just been read from a source.
func (a *App) weightKindOfNew(ctx context.Context, src *source, d *store.Dataset) (algo.WeightKind, error) {
	if d.Reading.WeightColumn == "" {
		if src.weightKind != "" {
			return "", errNoWeights
		}
		return "", nil
	}
	known := d.Reading.WeightKind
	if known == "" && src.weightKind == "" {
		var err error
		if known, err = a.inheritedWeightKind(ctx, src, d); err != nil {
			return "", err
		}
	}
	return a.weightKindOf(ctx, src, d.Rows, known)
}

// weightKindOf is what the user says of the rows' weights, or else what was known. Counts
// must be whole: if the user has scaled known counts since, their kind is not known.
func (a *App) weightKindOf(
	ctx context.Context, src *source, rows string, known algo.WeightKind,
) (algo.WeightKind, error) {
	kind := cmp.Or(src.weightKind, known)
	if kind != algo.CountWeights {
		return kind, nil
	}
	fraction, err := database.First[struct{ ID, Weight string }](ctx, a.store.DB,
		"SELECT id::VARCHAR AS id, weight::VARCHAR AS weight FROM ("+rows+") WHERE weight <> floor(weight) LIMIT 1")
	switch {
	case err != nil:
		return "", err
	case fraction == nil:
		return kind, nil
	case src.weightKind == "":
		return "", nil
	}
	return "", fmt.Errorf("%s: id %s has the weight %s, which is no count of people; "+
		"for survey weights, use --weight-kind sampling", src.Label, quote.Cell(fraction.ID), fraction.Weight)
}

// inheritedWeightKind is the kind of the datasets whose weights a source passes on as they
// are, if they agree. Sums and multiples of weights are of no known kind.
func (a *App) inheritedWeightKind(ctx context.Context, src *source, read *store.Dataset) (algo.WeightKind, error) {
	o, err := a.trace(ctx, src, []string{read.Reading.WeightColumn}, weightColumn)
	if err != nil || !o.isWhole() {
		return "", err
	}
	kind := o.datasets[0].Reading.WeightKind
	if kind == "" || slices.ContainsFunc(o.datasets, func(d *store.Dataset) bool { return d.Reading.WeightKind != kind }) {
		return "", nil
	}
	newWeights := "SELECT weight FROM (" + read.Rows + ")"
	for _, d := range o.datasets {
		newWeights += " EXCEPT SELECT weight FROM (" + d.Rows + ")"
	}
	changed, err := database.Value[bool](ctx, a.store.DB, "SELECT EXISTS ("+newWeights+")")
	if err != nil || changed {
		return "", err
	}
	a.reporter.Note("The weights are those of " + o.names() + ", whose kind is " + string(kind) + ".")
	return kind, nil
}
