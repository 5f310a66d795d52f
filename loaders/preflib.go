package loaders

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"krca/algo"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// A prefLib reads PrefLib's files of orderings: in the current layout, a header of
// "# KEY: value" lines and then "count: 1,{2,3},4"; in the old one, the number of
// items, a line for each, the totals, and then "count,1,{2,3},4".
type prefLib struct {
	lines  *bufio.Scanner
	line   int
	text   string // the current line; "" at the end
	legacy legacyText

	old            bool
	kind           string // soc, soi, toc or toi
	items          []string
	first          int64 // the number of the first alternative: 1, or in a few files 0
	voters, orders int64 // as the header has them; −1 if it does not

	seenVoters, seenOrders int64
}

func (l *load) openPrefLib(ctx context.Context, path string) (*table, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, pathCause(err)
	}
	defer f.Close()
	p, err := newPrefLib(f, strings.TrimPrefix(extension(l.source.Path), "."))
	if err != nil {
		return nil, err
	}
	t := &table{
		untyped: true, items: p.items, weight: "count", reading: &reading{shapeRanks, []int{1}},
		columns: []column{newColumn("count", 0, "VARCHAR"), newColumn("ranking", 1, "VARCHAR")},
	}
	if l.Ranks+l.Order+l.Scores+l.Long != "" || l.RankDirection == "high" {
		return nil, errors.New("a PrefLib file says itself how it is read; leave out --ranks, --order, --scores, --long and --rank-direction")
	}
	var lines []int
	t.place = func(row int64) string { return fmt.Sprint("line ", lines[row-1]) }
	err = l.convert(ctx, t, func() (rawRow, error) {
		r, err := p.next()
		if lines = append(lines, r.line); err == nil && len(t.sample) == 0 {
			t.sample = [][]string{r.cells}
		}
		return r, err
	}, 0, true)
	t.warnings = p.legacy.warnings()
	return t, err
}

func newPrefLib(r io.Reader, kind string) (*prefLib, error) {
	p := &prefLib{lines: bufio.NewScanner(r), kind: kind, first: 1, voters: -1, orders: -1}
	p.lines.Buffer(nil, maxCellBytes)
	p.lines.Split(scanAnyLines)
	p.advance()
	read := p.header
	if p.old = !strings.HasPrefix(p.text, "#"); p.old {
		read = p.oldHeader
	}
	if err := read(); err != nil {
		return nil, p.at(err)
	}
	return p, nil
}

// scanAnyLines is bufio.ScanLines for files whose lines may also end in a lone CR.
func scanAnyLines(data []byte, atEOF bool) (int, []byte, error) {
	for i, b := range data[:max(len(data)-1, 0)] {
		if b == '\n' {
			break
		} else if b == '\r' && data[i+1] != '\n' {
			return i + 1, data[:i], nil
		}
	}
	return bufio.ScanLines(data, atEOF)
}

func (p *prefLib) advance() {
	for p.text = ""; p.text == "" && p.lines.Scan(); {
		p.line++
		p.text = clean(p.legacy.decode(p.lines.Text(), p.line))
	}
}

func (p *prefLib) at(err error) error {
	if p.lines.Err() != nil {
		return fmt.Errorf("line %d is over the limit of %d MiB, or cannot be read", p.line+1, maxCellBytes>>20)
	}
	return fmt.Errorf("line %d: %w", p.line, err)
}

func parseCount(text, what string, least, most int64) (int64, error) {
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	switch {
	case n > most:
		return 0, fmt.Errorf("%s, %s, is over the limit of %s", what, quote.Short(strings.TrimSpace(text), 30), human.Int(most))
	case err != nil || n < least:
		return 0, fmt.Errorf("expected %s as a whole number of at least %d, got %s; correct the file", what, least, quote.Cell(text))
	}
	return n, nil
}

func (p *prefLib) setItems(text string) error {
	m, err := parseCount(text, "the number of alternatives", 2, algo.MaxItems)
	p.items = numberedItems(int(m))
	return err
}

func (p *prefLib) name(number, name string) error {
	if strings.TrimSpace(number) == "0" && slices.Equal(p.items, numberedItems(len(p.items))) {
		p.first = 0
	}
	j, err := parseCount(number, "an alternative's number", p.first, p.first+int64(len(p.items))-1)
	if name = tidy(name); err == nil && name != "" {
		p.items[j-p.first] = name
	}
	return err
}

func (p *prefLib) header() (err error) {
	for ; strings.HasPrefix(p.text, "#"); p.advance() {
		key, value, _ := strings.Cut(p.text[1:], ":")
		key = strings.ToUpper(tidy(key))
		switch number, isName := strings.CutPrefix(key, "ALTERNATIVE NAME "); {
		case isName && p.items == nil:
			err = errors.New("an alternative is named before # NUMBER ALTERNATIVES; add that line above it")
		case isName:
			err = p.name(number, value)
		case key == "DATA TYPE":
			if p.kind = fold(value); formatByExtension["."+p.kind] != "preflib" {
				err = fmt.Errorf("the data type %s holds no orderings; krca reads soc, soi, toc and toi", quote.Cell(p.kind))
			}
		case key == "NUMBER ALTERNATIVES":
			err = p.setItems(value)
		case key == "NUMBER VOTERS":
			p.voters, err = parseCount(value, "the number of voters", 0, maxVoters)
		case key == "NUMBER UNIQUE ORDERS":
			p.orders, err = parseCount(value, "the number of orders", 0, maxVoters)
		}
		if err != nil {
			return err
		}
	}
	if p.items == nil {
		return errors.New("the header has no # NUMBER ALTERNATIVES; add that line")
	}
	return nil
}

func (p *prefLib) oldHeader() (err error) {
	if err := p.setItems(p.text); err != nil {
		return err
	}
	for range p.items {
		p.advance()
		number, name, _ := strings.Cut(p.text, ",")
		if err := p.name(number, name); err != nil {
			return err
		}
	}
	p.advance()
	totals := strings.Split(p.text, ",")
	if len(totals) != 3 {
		return fmt.Errorf("expected the three totals (voters, sum of counts, orders), got %s; correct the file", quote.Cell(p.text))
	}
	if p.voters, err = parseCount(totals[1], "the sum of counts", 0, maxVoters); err == nil {
		p.orders, err = parseCount(totals[2], "the number of orders", 0, maxVoters)
	}
	if err == nil {
		p.advance()
	}
	return err
}

// next returns an ordering as its count and its ranks, and checks the totals at the end.
func (p *prefLib) next() (rawRow, error) {
	for strings.HasPrefix(p.text, "#") {
		p.advance()
	}
	if p.text == "" {
		if p.lines.Err() != nil {
			return rawRow{}, p.at(nil)
		}
		if p.voters >= 0 && p.voters != p.seenVoters || p.orders >= 0 && p.orders != p.seenOrders {
			return rawRow{}, fmt.Errorf("the header's totals (voters %d, orders %d) differ from the lines' (voters %d, orders %d); the file is cut off or edited: fetch it again, or correct the header",
				p.voters, p.orders, p.seenVoters, p.seenOrders)
		}
		return rawRow{}, io.EOF
	}
	afterCount := ":"
	if p.old {
		afterCount = ","
	}
	countText, ordering, _ := strings.Cut(p.text, afterCount)
	count, err := parseCount(countText, "a count", 0, maxVoters-p.seenVoters)
	ranks := ""
	if err == nil {
		ranks, err = p.ranks(ordering)
	}
	if err != nil {
		return rawRow{}, p.at(err)
	}
	r := rawRow{[]string{strconv.FormatInt(count, 10), ranks}, p.line}
	p.seenVoters, p.seenOrders = p.seenVoters+count, p.seenOrders+1
	p.advance()
	return r, nil
}

// ranks turns an ordering such as 3,{1,4} into the list [2,,1,2].
func (p *prefLib) ranks(ordering string) (string, error) {
	ranks, placed, tieStart := make([]string, len(p.items)), 0, 0
	for entry := range strings.SplitSeq(ordering, ",") {
		entry, opens := strings.CutPrefix(strings.TrimSpace(entry), "{")
		entry, closes := strings.CutSuffix(entry, "}")
		if opens && tieStart > 0 || closes && !opens && tieStart == 0 {
			return "", errors.New("the braces of a tie do not match; correct the file")
		}
		if opens {
			tieStart = placed + 1
		}
		if emptyTie := opens && closes && strings.TrimSpace(entry) == ""; !emptyTie && strings.TrimSpace(ordering) != "" {
			number, err := strconv.Atoi(strings.TrimSpace(entry))
			j := number - int(p.first)
			if err != nil || j < 0 || j >= len(ranks) {
				return "", fmt.Errorf("expected an alternative from %d to %d, got %s; correct the file", p.first, int(p.first)+len(ranks)-1, quote.Cell(entry))
			}
			if ranks[j] != "" {
				return "", fmt.Errorf("alternative %d comes twice; correct the file", number)
			}
			if placed++; tieStart > 0 {
				ranks[j] = strconv.Itoa(tieStart)
			} else {
				ranks[j] = strconv.Itoa(placed)
			}
		}
		if closes {
			tieStart = 0
		}
	}
	if tieStart > 0 {
		return "", errors.New("a tie's brace is never closed; the file is cut off or edited")
	}
	if placed < len(ranks) && (p.kind == "soc" || p.kind == "toc") {
		return "", fmt.Errorf("it orders %d of %d alternatives, but a %s file orders all; the file is cut off, or its type should end in i", placed, len(ranks), p.kind)
	}
	return "[" + strings.Join(ranks, ",") + "]", nil
}
