package sqlfuncs

import (
	"errors"
	"strings"
	"sync/atomic"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/goheap"
)

// A finisher computes an aggregate's result from a group that has rows. Nil is NULL.
type finisher[R any] func(*algo.Data, *collector) (*R, error)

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
		// A constant text has the same header in every row, which is quick to compare.
		if row == 0 || (requests.Values[row] != requests.Values[row-1] && requests.View(row) != r.text) {
			if r, err = parseRequest(strings.Clone(requests.View(row))); err != nil {
				return err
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
		ranking, err := rankings.ranking(row)
		if err != nil {
			return r.fail(err)
		}
		if ranking == nil || !weights.Valid(row) {
			c.skipped++
		} else if err := c.add(ranking, weights.Float(row)); err != nil {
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
	if c.builder == nil {
		return nil, nil
	}
	goheap.Release(c.bytes) // what the hash tables outgrew
	data := c.builder.Data(c.request.options.Threads)
	goheap.Release(c.bytes) // the hash tables themselves
	if data.Weight() == 0 {
		return nil, nil
	}
	defer goheap.Release(c.bytes) // the rows
	return finish(data, c)
}

// A collector is the state of every aggregate: the distinct rankings of a group.
type collector struct {
	request *request
	builder *algo.Builder
	skipped int64 // rows whose ranking or weight is NULL
	bytes   int64 // the builder's part of collectedBytes

	// Once the memory limit is passed, the rows are given up and only their need is added
	// up, so that the refusal can say how much that is.
	overflowBytes, bytesPerRow int64
}

// collectedBytes is the memory of all collectors. DuckDB's own accounting cannot see it.
var collectedBytes atomic.Int64

func (c *collector) setRequest(r *request) error {
	if c.request != nil && c.request.text != r.text {
		return errors.New("k and the options must be the same for all rows of a group")
	}
	c.request = r
	return nil
}

func (c *collector) add(ranking []int32, weight float64) (err error) {
	if c.overflowBytes > 0 {
		c.overflowBytes += c.bytesPerRow
		return nil
	}
	if c.builder == nil {
		if c.builder, err = algo.NewBuilder(len(ranking)); err != nil {
			return err
		}
	}
	return c.builder.Add(ranking, weight)
}

// checkMemory brings collectedBytes up to date, and gives up the rows if they do not fit.
func (c *collector) checkMemory() {
	if c.builder == nil {
		return
	}
	bytes := c.builder.Bytes()
	if bytes == c.bytes {
		return
	}
	total := collectedBytes.Add(bytes - c.bytes)
	c.bytes = bytes
	if limit := c.request.options.MemoryLimit; limit > 0 && total > limit {
		c.overflowBytes, c.bytesPerRow = bytes, bytes/int64(c.builder.Distinct())
		c.release()
	}
}

func (c *collector) release() {
	collectedBytes.Add(-c.bytes)
	c.builder, c.bytes = nil, 0
}

// merge moves the rows of other into c.
func (c *collector) merge(other *collector) error {
	if err := c.setRequest(other.request); err != nil {
		return err
	}
	c.skipped += other.skipped
	c.overflowBytes += other.overflowBytes
	c.bytes += other.bytes
	builder := other.builder
	other.builder, other.bytes = nil, 0
	switch {
	case builder == nil:
		return nil
	case c.builder == nil:
		c.builder = builder
		return nil
	}
	return c.builder.Merge(builder)
}
