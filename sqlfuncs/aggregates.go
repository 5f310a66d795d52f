package sqlfuncs

import (
	"krca/algo"
	"krca/internal/duck/statement"
	"krca/internal/record"
)

var fit = aggregate("krca_fit", func(data *algo.Data, c *collector) (*record.Model, error) {
	if !c.request.hasK {
		return nil, nil
	}
	ctx, options := c.request.context(), c.request.options
	options.Progress = statement.Progress(ctx)
	model, err := algo.Fit(ctx, data, options)
	if err != nil {
		return nil, err
	}
	model.Skipped += c.skipped
	return record.From(model, options), nil
})

var consensus = aggregate("rank_consensus", func(data *algo.Data, _ *collector) (*[]int32, error) {
	return new(data.Consensus()), nil
})

var means = aggregate("rank_means", func(data *algo.Data, _ *collector) (*[]float64, error) {
	return new(data.MeanRanks()), nil
})

var kendallW = aggregate("rank_kendall_w", func(data *algo.Data, _ *collector) (*float64, error) {
	return new(data.KendallW()), nil
})

var positionCounts = aggregate("rank_position_counts", func(data *algo.Data, _ *collector) (*[][]float64, error) {
	table, err := data.PositionCounts()
	return &table, err
})

var preferences = aggregate("rank_preferences", func(data *algo.Data, _ *collector) (*[][]float64, error) {
	table, err := data.Preferences()
	return &table, err
})
