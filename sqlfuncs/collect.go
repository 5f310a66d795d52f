package sqlfuncs

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"sync/atomic"

	"krca/algo"
	"krca/internal/duck"
)

// A collector is the state of every aggregate: the distinct rankings of a group.
type collector struct {
	request *request
	builder *algo.Builder
	skipped int64 // rows whose ranking or weight is NULL
	bytes   int64 // the builder's part of held
	// Once the memory limit is passed, the rows are dropped and only counted, so
	// that the refusal can say how much they need.
	dropped, rowBytes int64
}

// held is the memory of all collectors. DuckDB's own accounting cannot see it.
var held atomic.Int64

var errVaryingOptions = errors.New("k and the options must be the same for all rows of a group")

func (c *collector) adopt(r *request) error {
	if c.request != nil && c.request.text != r.text {
		return errVaryingOptions
	}
	c.request = r
	return nil
}

func (c *collector) add(ranking []int32, weight float64) (err error) {
	if c.dropped > 0 {
		c.dropped += c.rowBytes
		return nil
	}
	if c.builder == nil {
		if c.builder, err = algo.NewBuilder(len(ranking)); err != nil {
			return err
		}
	}
	return c.builder.Add(ranking, weight)
}

// account brings held up to date, and gives up the rows if they do not fit.
func (c *collector) account() {
	if c.builder == nil {
		return
	}
	bytes := c.builder.Bytes()
	if bytes == c.bytes {
		return
	}
	total, limit := held.Add(bytes-c.bytes), c.request.options.MemoryLimit
	if c.bytes = bytes; limit > 0 && total > limit {
		c.dropped, c.rowBytes = bytes, bytes/int64(c.builder.Distinct())
		c.release()
	}
}

func (c *collector) release() {
	held.Add(-c.bytes)
	c.builder, c.bytes = nil, 0
}

// update reads a chunk of (ranking, weight, request).
func update(in duck.Chunk, state func(row int) *collector) error {
	rankings, err := newNumberLists(in.Column(0), "a ranking")
	if err != nil {
		return err
	}
	weights, ok := in.Column(1).Numbers()
	if !ok {
		return errors.New("expected a number as the weight, got another type")
	}
	requests, _ := in.Column(2).Texts()
	var r *request
	var previous *collector
	for row := range in.Rows {
		if row == 0 || requests.Values[row] != requests.Values[row-1] && requests.View(row) != r.text {
			if r, err = parseRequest(strings.Clone(requests.View(row))); err != nil {
				return err
			}
		}
		c := state(row)
		if c != previous && previous != nil {
			previous.account()
		}
		if previous = c; c.request != r {
			if err := c.adopt(r); err != nil {
				return err
			}
		}
		ranking, err := rankings.ranking(row)
		if err == nil && ranking != nil && weights.Valid(row) {
			err = c.add(ranking, weights.Float(row))
		} else {
			c.skipped++
		}
		if err != nil {
			return err
		}
	}
	if previous != nil {
		previous.account()
	}
	return nil
}

func combine(to, from *collector) error {
	if err := to.adopt(from.request); err != nil {
		return err
	}
	to.skipped, to.dropped, to.bytes = to.skipped+from.skipped, to.dropped+from.dropped, to.bytes+from.bytes
	other := from.builder
	from.builder, from.bytes = nil, 0
	if to.builder == nil {
		to.builder = other
	} else if other != nil {
		return to.builder.Merge(other)
	}
	return nil
}

// data returns the group's rows, or nil if there is none with a weight.
func (c *collector) data() (*algo.Data, error) {
	if c.dropped > 0 {
		return nil, &algo.MemoryError{What: "holding these rankings", Need: c.dropped + held.Load(), Limit: c.request.options.MemoryLimit}
	}
	if c.builder == nil {
		return nil, nil
	}
	giveBack := func() {
		if c.bytes > 1<<27 {
			debug.FreeOSMemory()
		}
	}
	giveBack() // what the hash tables outgrew
	data := c.builder.Data(c.request.options.Threads)
	giveBack() // the tables themselves, before the fit allocates
	if data.Weight() == 0 {
		return nil, nil
	}
	return data, nil
}

// A finisher computes an aggregate's result from a group that has rows. Nil is NULL.
type finisher[R any] func(*algo.Data, *collector) (*R, error)

// aggregate makes the private aggregate behind the macro of a public name.
func aggregate[R any](public string, finish finisher[R]) duck.Aggregate[collector, R] {
	return duck.Aggregate[collector, R]{
		Name:    "__" + public,
		Params:  []duck.Type{duck.Any, duck.Any, duck.TypeOf[string]()},
		Update:  func(in duck.Chunk, state func(int) *collector) error { return named(public, update(in, state)) },
		Combine: func(to, from *collector) error { return named(public, combine(to, from)) },
		Release: (*collector).release,
		Finalize: func(c *collector) (result *R, err error) {
			defer c.release()
			if err := c.request.context().Err(); err != nil {
				return nil, fmt.Errorf("%s: %w", public, err)
			}
			data, err := c.data()
			if data != nil {
				result, err = finish(data, c)
			}
			return result, named(public, err)
		},
	}
}
