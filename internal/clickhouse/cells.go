package clickhouse

import (
	"fmt"
	"strconv"
	"strings"

	"krca/internal/text/quote"
)

// nullCell is NULL in a tab-separated answer, and unescaper reads any other cell of text.
const nullCell = `\N`

var unescaper = strings.NewReplacer(
	`\\`, `\`, `\t`, "\t", `\n`, "\n", `\r`, "\r", `\'`, "'", `\0`, "\x00", `\b`, "\b", `\f`, "\f")

// literal quotes a string for ClickHouse.
func literal(text string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(text) + "'"
}

// A parser reads the cells of an answer, and keeps the first fault.
type parser struct{ err error }

func (p *parser) check(cell string, err error) {
	if err != nil && p.err == nil {
		p.err = fmt.Errorf("expected a number in its answer, got %s", quote.Cell(cell))
	}
}

func (p *parser) integer(cell string) int64 {
	n, err := strconv.ParseInt(cell, 10, 64)
	p.check(cell, err)
	return n
}

func (p *parser) number(cell string) float64 {
	v, err := strconv.ParseFloat(cell, 64)
	p.check(cell, err)
	return v
}

// array reads [1,2,3] into dst, whose length it must have.
func (p *parser) array(dst []float64, cell string) {
	n := 0
	for element := range strings.SplitSeq(strings.Trim(cell, "[]"), ",") {
		if n < len(dst) {
			dst[n] = p.number(element)
		}
		n++
	}
	if n != len(dst) && p.err == nil {
		p.err = fmt.Errorf("expected %d numbers in its answer, got %s", len(dst), quote.Cell(cell))
	}
}
