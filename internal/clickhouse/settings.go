package clickhouse

import (
	"context"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// wholeAnswers are the settings under which an answer is fresh, has all its rows and has no others.
// Besides these, every overflow mode that the server has is set to throw.
var wholeAnswers = map[string]string{
	"skip_unavailable_shards": "0", "use_query_cache": "0", "limit": "0", "offset": "0", "extremes": "0",
	"apply_deleted_mask": "1",
}

const overflowMode = "overflow_mode"

// sizeLimits are raised for a long query, to so many times its length.
var sizeLimits = map[string]int{"max_query_size": 16, "max_ast_elements": 2, "max_expanded_ast_elements": 32}

// ordinaryQuery is a length that the servers' default limits allow.
const ordinaryQuery = 12_000

const (
	// finalSetting reads only the current rows of every table, also behind a view.
	finalSetting = "final"
	// lowCardinalitySetting lets a view have the LowCardinality numbers that its table has.
	lowCardinalitySetting = "allow_suspicious_low_cardinality_types"
)

// readSettings learns the user's profile, and which of the helpful settings this user may change on this server.
func (c *Client) readSettings(ctx context.Context) (err error) {
	if c.current, err = c.askForProfile(ctx); err != nil {
		return err
	}
	c.forSelects = map[string]string{}
	// Behind a load balancer, KILL QUERY may reach another server. This works only on queries marked as read-only.
	cancelOnClose := map[string]string{"cancel_http_readonly_queries_on_client_close": "1"}
	if c.current["readonly"] == "0" {
		cancelOnClose["readonly"] = "2"
	}
	for _, helpful := range []map[string]string{cancelOnClose, {finalSetting: "1"}} {
		if _, err := c.all(ctx, query{sql: "SELECT 1", columns: 1, settings: helpful}); err == nil {
			maps.Copy(c.forSelects, helpful)
		} else if !hasCode(err, codeUnknownSetting, codeReadOnly, codeSettingIsFixed) {
			return err
		}
	}
	return nil
}

// askForProfile returns the values of the settings that matter here, as far as the server has them.
func (c *Client) askForProfile(ctx context.Context) (map[string]string, error) {
	names := []string{"readonly", "max_block_size", lowCardinalitySetting}
	names = slices.AppendSeq(names, maps.Keys(wholeAnswers))
	names = slices.AppendSeq(names, maps.Keys(sizeLimits))
	// The answer is one row, so that a limit in the profile cannot leave a part of it.
	q := query{columns: 1, sql: fmt.Sprintf(`
		SELECT arrayStringConcat(groupArray(concat(name, '=', value)), ' ') FROM system.settings
		WHERE name IN ('%s') OR position(name, '%s') > 0`, strings.Join(names, "', '"), overflowMode)}
	rows, err := c.all(ctx, q)
	if hasCode(err, codesOfQueryCache...) {
		q.settings = map[string]string{"use_query_cache": "0"}
		rows, err = c.all(ctx, q)
	}
	if err != nil {
		return nil, err
	}
	if rows == nil || !strings.Contains(rows[0][0], overflowMode) {
		return nil, fmt.Errorf("ClickHouse at %s gave no list of its settings, so its answers might be partial; "+
			"use a user whose profile has no offset, and lets it read system.settings", c)
	}
	profile := map[string]string{}
	for pair := range strings.FieldsSeq(rows[0][0]) {
		name, value, _ := strings.Cut(pair, "=")
		profile[name] = value
	}
	if q.settings != nil {
		profile["use_query_cache"] = "1" // the answer has the value that was sent
	}
	return profile, nil
}

func (c *Client) settingsFor(q query) url.Values {
	settings := url.Values{}
	for name, current := range c.current {
		value, matters := wholeAnswers[name]
		if strings.Contains(name, overflowMode) {
			value, matters = "throw", true
		}
		isHidden := name == "limit" || name == "offset" // a query has used these up before it lists its settings
		if matters && (current != value || isHidden) {
			settings.Set(name, value)
		}
	}
	for name, value := range q.settings {
		settings.Set(name, value)
	}
	if isSelect := q.columns > 0; isSelect {
		for name, value := range c.forSelects {
			settings.Set(name, value)
		}
	}
	if c.current["readonly"] != "1" { // such a user may not change the limits, and the query may fit them
		c.fitLimits(q, settings)
	}
	return settings
}

func (c *Client) fitLimits(q query, settings url.Values) {
	for name, factor := range sizeLimits {
		current, _ := strconv.Atoi(c.current[name])
		if len(q.sql) > ordinaryQuery && current > 0 && current < factor*len(q.sql) {
			settings.Set(name, strconv.Itoa(factor*len(q.sql)))
		}
	}
	if current, _ := strconv.Atoi(c.current["max_block_size"]); q.blockRows > 0 && q.blockRows < current {
		settings.Set("max_block_size", strconv.Itoa(q.blockRows))
	}
}

func (c *Client) readsFinalBehindViews() bool { return c.forSelects[finalSetting] != "" }
