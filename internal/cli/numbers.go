package cli

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// parseCount reads a whole number, which may be written as 1e6 or 1_000_000.
func parseCount(text string) (int, bool) {
	v, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "_", ""), 64)
	return int(v), err == nil && v == math.Trunc(v) && v >= 0 && v < 1e15
}

const maxListLength = 1000

// parseList reads a flag such as 1..10 or 2,4,8, and sorts it.
func parseList(flag, text string, least int) (values []int, err error) {
	for part := range strings.SplitSeq(text, ",") {
		first, last, isRange := strings.Cut(part, "..")
		if !isRange {
			last = first
		}
		from, fromOK := parseCount(first)
		to, toOK := parseCount(last)
		if !fromOK || !toOK || from < least || to < from {
			return nil, usagef("%s must be whole numbers of at least %d, as a list (2,4,8) "+
				"or a rising range (1..10), got %q", flag, least, text)
		}
		if len(values)+to-from >= maxListLength {
			return nil, usagef("%s is over the limit of %d values; list fewer", flag, maxListLength)
		}
		for v := from; v <= to; v++ {
			values = append(values, v)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(values))), nil
}
