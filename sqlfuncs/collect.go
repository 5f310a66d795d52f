package sqlfuncs

import (
	"errors"
	"strings"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/goheap"
	"krca/internal/record"
)

// A finisher computes an aggregate's result from a group that has rows. Nil is NULL.
type finisher[R any] func(*collector) (*R, error)

// aggregate makes the private aggregate behind the macro of a public name. Its arguments
// are a ranking, a weight and a request.
func aggregate[R any](name string, finish finisher[R]) duck.Aggregate[collector, R] {
	return duck.Aggregate[collector, R]{
		Name:    "__" + name,
		Params:  []duck.Type{duck.Any, duck.Any, duck.TypeOf[string]()},
		Update:  func(in duck.Chunk, state func(int) *collector) error { return named(name, update(in, state)) },
		Combine: func(to, from *collector) error { return named(name, to.merge(from)) },
		Release: (*collector).release,
		Finalize: func(c *collector) (*R, error) {
			result, err := finalize(c, finish)
			return result, named(name, c.request.fail(err))
		},
	}
}

// fail hands an error, if there is one, to the Go code that ran the statement.
func (r *request) fail(err error) error {
	if err != nil {
		r.slot.Fail(err)
	}
	return err
}

// update adds the rows of a chunk to the collectors of their groups.
func update(in duck.Chunk, collectorOf func(row int) *collector) error {
	answers, err := newAnswerColumn(in.Column(0))
	if err != nil {
		return err
	}
	weights, ok := in.Column(1).Numbers()
	if !ok {
		return errors.New("expected a number as the weight, got another type")
	}
	requests, _ := in.Column(2).Texts()

	var r *request
	var kind record.ModelKind
	var previous *collector
	for row := range in.Rows {
		// A constant text has the same header in every row, which is quick to compare.
		if row == 0 || (requests.Values[row] != requests.Values[row-1] && requests.View(row) != r.text) {
			if r, err = parseRequest(strings.Clone(requests.View(row))); err != nil {
				return err
			}
			if kind, err = r.kindFor(answers); err != nil {
				return r.fail(err)
			}
		}
		c := collectorOf(row)
		if previous != nil && previous != c {
			previous.checkMemory()
		}
		previous = c
		if c.request != r {
			if err := c.setRequest(r); err != nil {
				return err
			}
		}
		switch {
		case !weights.Valid(row):
			c.skipped++
		case kind == record.MixtureModel:
			err = c.addAnswer(answers, row, weights.Float(row))
		default:
			err = c.addRanking(answers.rankings, row, weights.Float(row))
		}
		if err != nil {
			return r.fail(err)
		}
	}
	if previous != nil {
		previous.checkMemory()
	}
	return nil
}

func finalize[R any](c *collector, finish finisher[R]) (*R, error) {
	defer c.release()
	if err := c.request.slot.Context().Err(); err != nil {
		return nil, err
	}
	if c.overflowBytes > 0 {
		need := c.overflowBytes + collectedBytes.Load()
		return nil, &algo.MemoryError{What: "holding these rankings", Need: need, Limit: c.request.options.MemoryLimit}
	}
	if err := c.buildWaiting(); err != nil {
		return nil, err
	}
	if c.builder() == nil {
		return nil, nil
	}
	defer goheap.Release(c.bytes) // the rows
	return finish(c)
}
