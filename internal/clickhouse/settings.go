package clickhouse

import (
	"context"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// wholeAnswers are the settings under which the server fails a query rather than
// answer it from part of the data.
var wholeAnswers = map[string]string{
	"skip_unavailable_shards": "0", "read_overflow_mode": "throw", "timeout_overflow_mode": "throw",
	"group_by_overflow_mode": "throw", "result_overflow_mode": "throw", "sort_overflow_mode": "throw",
}

// sizeLimits are raised for a long query, to so many times its length.
var sizeLimits = map[string]int{"max_query_size": 16, "max_ast_elements": 2, "max_expanded_ast_elements": 32}

// ordinaryQuery is a length that the servers' default limits allow.
const ordinaryQuery = 12_000

func (c *Client) readSettings(ctx context.Context) error {
	names := []string{"readonly", "max_block_size"}
	names = slices.AppendSeq(names, maps.Keys(wholeAnswers))
	names = slices.AppendSeq(names, maps.Keys(sizeLimits))
	sql := "SELECT name, value FROM system.settings WHERE name IN ('" + strings.Join(names, "', '") + "')"
	rows, err := c.all(ctx, query{sql: sql, columns: 2})
	c.current = map[string]string{}
	for _, row := range rows {
		c.current[row[0]] = row[1]
	}
	return err
}

func (c *Client) settingsFor(q query) url.Values {
	settings := url.Values{}
	for name, value := range wholeAnswers {
		if current, known := c.current[name]; known && current != value {
			settings.Set(name, value)
		}
	}
	if c.current["readonly"] == "1" {
		return settings // this user may not raise the limits, and the query may fit them
	}
	for name, factor := range sizeLimits {
		current, _ := strconv.Atoi(c.current[name])
		if len(q.sql) > ordinaryQuery && current > 0 && current < factor*len(q.sql) {
			settings.Set(name, strconv.Itoa(factor*len(q.sql)))
		}
	}
	if current, _ := strconv.Atoi(c.current["max_block_size"]); q.blockRows > 0 && q.blockRows < current {
		settings.Set("max_block_size", strconv.Itoa(q.blockRows))
	}
	return settings
}
