package sqlfuncs

import (
	"krca/algo"
	"krca/internal/duck/statement"
	"krca/internal/record"
)

// The aggregates. Each collects a group's rankings, and then computes its result.
var aggregateFunctions = []function{
	aggregate("krca_fit", fit),
	aggregate("rank_consensus", summary((*algo.Data).Consensus)),
	aggregate("rank_means", summary((*algo.Data).MeanRanks)),
	aggregate("rank_kendall_w", summary((*algo.Data).KendallW)),
	aggregate("rank_position_counts", itemTable((*algo.Data).PositionCounts)),
	aggregate("rank_preferences", itemTable((*algo.Data).Preferences)),
}

func fit(data *algo.Data, c *collector) (*record.Model, error) {
	if !c.request.hasK {
		return nil, nil
	}
	ctx, options := c.request.slot.Context(), c.request.options
	options.Progress = statement.Progress(ctx)
	model, err := algo.Fit(ctx, data, options)
	if err != nil {
		return nil, err
	}
	model.Skipped += c.skipped
	return record.NewModel(model, options), nil
}

func summary[R any](compute func(*algo.Data) R) finisher[R] {
	return func(data *algo.Data, _ *collector) (*R, error) { return new(compute(data)), nil }
}

func itemTable(compute func(*algo.Data) ([][]float64, error)) finisher[[][]float64] {
	return func(data *algo.Data, _ *collector) (*[][]float64, error) {
		table, err := compute(data)
		return &table, err
	}
}
