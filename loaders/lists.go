package loaders

import (
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// separators are what may stand between the entries of a list in one cell, the
// least doubtful first. Spaces are the last resort.
var separators = []string{"->", "→", ">", ";", "|", "\n", ","}

func hasSeparator(cell string) bool {
	return slices.ContainsFunc(separators, func(s string) bool { return strings.Contains(cell, s) }) || strings.HasPrefix(cell, "[")
}

// A splitter takes apart the lists of one column.
type splitter struct{ separator string }

func (s splitter) isArrow() bool { return slices.Contains(separators[:3], s.separator) }

// newSplitter picks the separator whose pieces repeat the most from cell to cell.
// Cutting at the comma of "Smith, Ann; Doe, Jo" makes pieces that depend on the order.
func newSplitter(cells []string) splitter {
	best, bestRatio := splitter{" "}, 2.0
	for _, separator := range separators {
		s, pieces, distinct, cut := splitter{separator}, 0, map[string]bool{}, false
		for _, cell := range cells[:min(len(cells), 300)] {
			entries, _ := s.split(nil, cell)
			cut = cut || len(entries) > 1 && strings.Contains(cell, separator)
			for _, e := range entries {
				pieces, distinct[strings.ToLower(e.text)] = pieces+1, true
			}
		}
		if ratio := float64(len(distinct)) / float64(pieces); cut && ratio < bestRatio {
			best, bestRatio = s, ratio
		}
	}
	return best
}

// An entry is one piece of a list. tied says that it shares the place of the one before.
type entry struct {
	text string
	tied bool
}

var errOpenList = errors.New("the list's bracket is never closed")

// A list of quoted names without escapes, as Python and R write one.
const quotedName = `'[^'\\]*'|"[^"\\]*"`

var (
	quotedEntry = regexp.MustCompile(quotedName)
	quotedList  = regexp.MustCompile(`^(\[|c?\() *((` + quotedName + `) *,? *)+[\])]$`)
)

// withoutPlace turns "2. Pay" into "Pay" if it is the second entry.
func withoutPlace(piece string, place int) string {
	if piece != "" && piece[0] <= '9' {
		if rest, ok := strings.CutPrefix(piece, strconv.Itoa(place)); ok && (strings.HasPrefix(rest, ". ") || strings.HasPrefix(rest, ") ")) {
			return clean(rest[2:])
		}
	}
	return piece
}

// split appends a cell's entries to dst. In "a > b = c", and in the JSON list
// ["a", ["b", "c"]], b and c tie.
func (s splitter) split(dst []entry, cell string) ([]entry, error) {
	cell, separator := clean(cell), s.separator
	if cell == "" {
		return dst, nil
	}
	if strings.ContainsAny(cell, `'"`) && quotedList.MatchString(cell) {
		for _, found := range quotedEntry.FindAllString(cell, -1) {
			dst = append(dst, entry{text: clean(found[1 : len(found)-1])})
		}
		return dst, nil
	}
	closing := map[byte]byte{'[': ']', '{': '}', '(': ')'}[cell[0]]
	bracketed := closing != 0 && cell[len(cell)-1] == closing
	if bracketed && strings.ContainsAny(cell[1:], `"[`) {
		if entries, ok := splitJSON(dst, cell); ok {
			return entries, nil
		}
	}
	if bracketed = bracketed && strings.IndexByte(cell, closing) == len(cell)-1; bracketed {
		if cell = cell[1 : len(cell)-1]; strings.Contains(cell, ",") && !strings.Contains(cell, ";") {
			separator = ","
		}
	} else if cell[0] == '[' && !strings.Contains(cell, "]") {
		return dst, errOpenList
	}
	pieces := strings.SplitSeq(cell, separator)
	if separator == " " {
		pieces = strings.FieldsSeq(cell)
	}
	for piece := range pieces {
		if piece = clean(piece); s.isArrow() {
			first := true
			for equal := range strings.SplitSeq(strings.ReplaceAll(piece, "~", "="), "=") {
				dst, first = append(dst, entry{clean(equal), !first}), false
			}
			continue
		}
		dst = append(dst, entry{text: withoutPlace(piece, len(dst)+1)})
	}
	if !bracketed && separator != " " && strings.HasSuffix(cell, separator) {
		dst = dst[:len(dst)-1] // a;b;c;
	}
	return dst, nil
}

func splitJSON(dst []entry, cell string) ([]entry, bool) {
	var places []json.RawMessage
	if json.Unmarshal([]byte(cell), &places) != nil {
		return nil, false
	}
	for _, place := range places {
		equals := []json.RawMessage{place}
		if place[0] == '[' && json.Unmarshal(place, &equals) != nil {
			return nil, false
		}
		for i, raw := range equals {
			var text string
			if json.Unmarshal(raw, &text) != nil {
				text = string(raw)
			}
			dst = append(dst, entry{clean(text), i > 0})
		}
	}
	return dst, true
}

// cells is the sample of one column, without its blanks.
func (t *table) cells(i int) (cells []string) {
	for _, row := range t.sample {
		if !isBlank(row[i]) {
			cells = append(cells, row[i])
		}
	}
	return cells
}

// usualLength is the most common number of entries in the cells.
func (s splitter) usualLength(cells []string) (length int) {
	counts := map[int]int{}
	for _, cell := range cells {
		if entries, _ := s.split(nil, cell); len(entries) > 0 {
			if counts[len(entries)]++; counts[len(entries)] > counts[length] {
				length = len(entries)
			}
		}
	}
	return length
}
