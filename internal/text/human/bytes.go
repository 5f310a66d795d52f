package human

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var sizePattern = regexp.MustCompile(`^([0-9]*\.?[0-9]+) *(?:([kmgtp])(i?)b?|b|bytes?)$`)

// ParseBytes reads a size as DuckDB writes it, such as 500MB or 1.5 GiB.
func ParseBytes(text string) (int64, error) {
	parts := sizePattern.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if parts == nil {
		return 0, fmt.Errorf("expected a size such as 500MB or 2GiB, got %q", text)
	}
	size, _ := strconv.ParseFloat(parts[1], 64)
	prefix, isBinary := parts[2], parts[3] != ""
	if prefix != "" {
		base := 1000.0
		if isBinary {
			base = 1024
		}
		size *= math.Pow(base, float64(1+strings.Index("kmgtp", prefix)))
	}
	return int64(min(size, 1<<62)), nil
}
