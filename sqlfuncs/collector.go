package sqlfuncs

import (
	"cmp"
	"errors"
	"slices"
	"sync/atomic"

	"krca/algo"
	"krca/algo/mixture"
	"krca/internal/goheap"
)

// A collector is the state of every aggregate: the distinct rows of a group.
type collector struct {
	request *request
	// At most one of these is set. The answers are for a mixture.
	rankings *algo.Builder
	answers  *mixture.Builder
	// waiting has the first few rankings, each after its weight and its length. They get a builder only
	// with more, or at the end: the garbage collector is slow over one for each of very many small groups.
	waiting []float64
	skipped int64 // rows whose ranking or weight is NULL
	bytes   int64 // the builder's part of collectedBytes

	// Once the memory limit is passed, the rows are given up and only their need is added
	// up, so that the refusal can say how much that is.
	overflowBytes, bytesPerRow int64
}

// collectedBytes is the memory of all collectors. DuckDB's own accounting cannot see it.
var collectedBytes atomic.Int64

// A builder is that of either model.
type builder interface {
	Distinct() int
	Bytes() int64
}

// builder is nil while there is no row.
func (c *collector) builder() builder {
	switch {
	case c.rankings != nil:
		return c.rankings
	case c.answers != nil:
		return c.answers
	}
	return nil
}

func (c *collector) setRequest(r *request) error {
	if c.request != nil && c.request.text != r.text {
		return errors.New("k and the options must be the same for all rows of a group")
	}
	c.request = r
	return nil
}

func (c *collector) addRanking(column *numberLists, row int, weight float64) error {
	ranking, err := column.ranking(row)
	if err != nil || !c.takes(ranking == nil) {
		return err
	}
	hasNoLimit := c.request.options.MemoryLimit == 0 // waiting rows are not counted against a limit
	if c.rankings == nil && hasNoLimit && len(c.waiting)+len(ranking) < mostWaiting {
		c.waiting = append(slices.Grow(c.waiting, 2+len(ranking)), weight, float64(len(ranking)))
		for _, rank := range ranking {
			c.waiting = append(c.waiting, float64(rank))
		}
		return nil
	}
	if err := c.buildWaiting(); err != nil {
		return err
	}
	return c.build(ranking, weight)
}

// mostWaiting is about how many numbers a collector holds before it makes a builder.
const mostWaiting = 256

func (c *collector) build(ranking []int32, weight float64) (err error) {
	if c.rankings == nil {
		if c.rankings, err = algo.NewBuilder(cmp.Or(c.request.items, len(ranking))); err != nil {
			return err
		}
	}
	return c.rankings.Add(ranking, weight)
}

func (c *collector) buildWaiting() error {
	var ranking []int32
	for len(c.waiting) > 0 {
		weight, end := c.waiting[0], 2+int(c.waiting[1])
		ranking = ranking[:0]
		for _, rank := range c.waiting[2:end] {
			ranking = append(ranking, int32(rank))
		}
		if err := c.build(ranking, weight); err != nil {
			return err
		}
		c.waiting = c.waiting[end:]
	}
	c.waiting = nil
	return nil
}

func (c *collector) addAnswer(column *answerColumn, row int, weight float64) error {
	answer, err := column.read(row, c.request.options.Missing)
	if err != nil || !c.takes(len(answer) == 0) {
		return err
	}
	if c.answers == nil {
		if c.answers, err = mixture.NewBuilder(cmp.Or(c.request.items, len(answer[0].Choices))); err != nil {
			return err
		}
	}
	return c.answers.Add(answer, weight)
}

// takes says whether a row goes into the builder, and counts it if not.
func (c *collector) takes(isNull bool) bool {
	switch {
	case isNull:
		c.skipped++
	case c.overflowBytes > 0:
		c.overflowBytes += c.bytesPerRow
	default:
		return true
	}
	return false
}

// takeRankings returns nil if they have no weight.
func (c *collector) takeRankings() *algo.Data {
	goheap.Release(c.bytes) // what the hash tables outgrew
	data := c.rankings.Data(c.request.options.Threads)
	goheap.Release(c.bytes) // the hash tables themselves
	if data.Weight() == 0 {
		return nil
	}
	return data
}

// checkMemory brings collectedBytes up to date, and gives up the rows if they do not fit.
func (c *collector) checkMemory() {
	b := c.builder()
	if b == nil {
		return
	}
	bytes := b.Bytes()
	if bytes == c.bytes {
		return
	}
	total := collectedBytes.Add(bytes - c.bytes)
	c.bytes = bytes
	if limit := c.request.options.MemoryLimit; limit > 0 && total > limit {
		c.overflowBytes, c.bytesPerRow = bytes, bytes/int64(b.Distinct())
		c.release()
	}
}

func (c *collector) release() {
	collectedBytes.Add(-c.bytes)
	c.rankings, c.answers, c.waiting, c.bytes = nil, nil, nil, 0
}

// merge moves the rows of other into c.
func (c *collector) merge(other *collector) error {
	if err := c.setRequest(other.request); err != nil {
		return err
	}
	c.skipped += other.skipped
	c.overflowBytes += other.overflowBytes
	c.bytes += other.bytes
	c.waiting, other.waiting = append(c.waiting, other.waiting...), nil
	rankings, answers := other.rankings, other.answers
	other.rankings, other.answers, other.bytes = nil, nil, 0
	switch {
	case c.builder() == nil:
		c.rankings, c.answers = rankings, answers
	case rankings != nil:
		return c.rankings.Merge(rankings)
	case answers != nil:
		return c.answers.Merge(answers)
	}
	return nil
}
