package loaders

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// Besides an item's index, a spelling can stand for these.
const (
	noChoice = -1 - iota
	unknownItem
	repeatedHeader
)

// A vocabulary maps each spelling in a source to an item.
type vocabulary struct {
	items    []string
	meaning  map[string]int
	numbered bool // the items are numbers
	ballots  bool // some cells say undervote or the like
	warnings []string
}

func (v *vocabulary) lookUp(spelling string) (int, error) {
	switch j, ok := v.meaning[spelling]; {
	case j == repeatedHeader:
		return 0, fmt.Errorf("%s repeats the header", quote.Cell(spelling))
	case !ok || j == unknownItem:
		return 0, fmt.Errorf("%s is not one of the items (%s); --items sets them", quote.Cell(spelling), quote.Some(v.items, 6))
	default:
		return j, nil
	}
}

// countSpellings makes one pass over the table, and counts the texts that visit
// finds in the cells of each chunk.
func (l *load) countSpellings(ctx context.Context, t *table, cells []string, visit func(in duck.Chunk, found func(string))) (map[string]int64, error) {
	var mutex sync.Mutex
	all := map[string]int64{}
	job := func(in duck.Chunk, out duck.Vector) error {
		counts := map[string]*int64{}
		visit(in, func(spelling string) {
			if counts[spelling] == nil {
				counts[spelling] = new(int64)
			}
			*counts[spelling]++
		})
		for field := range 4 {
			for nulls, row := out.Field(field).Nulls(), 0; row < in.Rows; row++ {
				nulls.Set(row)
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		for spelling, n := range counts {
			if len(all) <= maxSpellings {
				all[strings.Clone(spelling)] += *n
			}
		}
		if len(all) > maxSpellings {
			return errTooManyItems
		}
		return nil
	}
	err := withJob(job, cells, func(call string) error {
		return l.db.Exec(ctx, "SELECT count("+call+".kind) FROM ("+t.query+")", t.args()...)
	})
	if len(all) > maxSpellings {
		err = errTooManyItems
	}
	return all, err
}

var errTooManyItems = fmt.Errorf("the cells name more different items than the limit of %s; check that these are the right columns", human.Int(algo.MaxItems))

// itemKey is a spelling as it is compared: 3.0 is 3, and case does not count.
func itemKey(spelling string) (key string, isNumber bool) {
	if v, ok := looseNumber(spelling); ok && v == math.Trunc(v) && v >= 0 && v < 1e15 && !strings.ContainsAny(spelling, "eExX_") {
		return strconv.FormatFloat(v, 'f', 0, 64), true
	}
	return fold(spelling), false
}

func placeOf(items []string, name string) int {
	key, _ := itemKey(name)
	return slices.IndexFunc(items, func(item string) bool { other, _ := itemKey(item); return other == key })
}

// A naming is what is known of the items before the cells are read.
type naming struct {
	given      []string // from --items or a model; nil to take them from the cells
	headers    []string
	dialect    dialect
	zeroIsNone bool
}

func newVocabulary(counts map[string]int64, n naming) (*vocabulary, error) {
	v := &vocabulary{meaning: map[string]int{}, items: n.given}
	index := map[string]int{}
	for j, item := range n.given {
		key, _ := itemKey(item)
		index[key] = j
	}
	// The spellings of one item, with their counts.
	groups, numbers, total := map[string]map[string]int64{}, int64(0), int64(0)
	for spelling, count := range counts {
		key, isNumber := itemKey(spelling)
		_, given := index[key]
		switch {
		case !given && (n.dialect.isBlank(spelling) || isNoChoice(key) || key == "0" && n.zeroIsNone):
			v.meaning[spelling], v.ballots = noChoice, v.ballots || isNoChoice(key)
		case !given && !isNumber && count == 1 && slices.Contains(n.headers, key):
			v.meaning[spelling] = repeatedHeader
		default:
			if total += count; isNumber {
				numbers += count
			}
			if groups[key] == nil {
				groups[key] = map[string]int64{}
			}
			groups[key][spelling] = count
		}
	}
	v.numbered = numbers*4 >= total*3
	if n.given == nil {
		v.dropOvervotes(groups)
		if err := v.discover(groups, index, total); err != nil {
			return nil, err
		}
	} else if v.numbered && !slices.ContainsFunc(n.given, func(item string) bool { _, isNumber := itemKey(item); return isNumber }) {
		for j := range n.given { // the cells number the named items
			index[strconv.Itoa(j+1)] = j
		}
	}
	for key, spellings := range groups {
		j, known := index[key]
		if !known {
			j = unknownItem
		}
		for spelling := range spellings {
			v.meaning[spelling] = j
		}
	}
	return v, nil
}

// discover takes the items from the cells, in an order that does not depend on the
// rows'. An item goes by its most common spelling.
func (v *vocabulary) discover(groups map[string]map[string]int64, index map[string]int, total int64) error {
	keys := slices.Collect(maps.Keys(groups))
	if v.numbered && !v.ballots { // a stray word among numbers is a fault, not an item
		keys = slices.DeleteFunc(keys, func(key string) bool {
			_, isNumber := itemKey(key)
			return !isNumber && !strings.HasPrefix(key, "write")
		})
	}
	if len(keys) > algo.MaxItems {
		return errTooManyItems
	}
	order := collate.New(language.Und, collate.Numeric)
	slices.SortFunc(keys, func(a, b string) int { return cmp.Or(order.CompareString(a, b), strings.Compare(a, b)) })
	var rare, odd []string
	for j, key := range keys {
		uses, all := map[string]int64{}, int64(0)
		for spelling, count := range groups[key] {
			uses[tidy(spelling)] += count
			all += count
		}
		name := slices.MinFunc(slices.Collect(maps.Keys(uses)), func(a, b string) int { return cmp.Or(cmp.Compare(uses[b], uses[a]), strings.Compare(a, b)) })
		if _, isNumber := itemKey(name); isNumber && strings.ContainsAny(name, ".,") {
			name = key
		}
		if v.items, index[key] = append(v.items, name), j; all == 1 && total >= 10*int64(len(keys)) {
			rare = append(rare, name)
		} else if _, isNumber := looseNumber(key); isNumber && !v.numbered || nonAnswer.MatchString(key) {
			odd = append(odd, name)
		}
	}
	if rare != nil {
		v.warnings = append(v.warnings, "these items are named only once, and may be slips or notes: "+quote.Some(rare, 8)+"; --items lists the real ones")
	}
	if odd != nil {
		v.warnings = append(v.warnings, "these are read as items: "+quote.Some(odd, 8)+"; if one means no answer, add --blank "+quote.Shell(odd[0]))
	}
	return nil
}

var nonAnswer = regexp.MustCompile(`^(none|blank|missing|total|don't know|no (answer|selection|choice|response|preference|vote))$`)

// dropOvervotes takes a cell that names several other items, such as Ann|Bob, as no choice.
func (v *vocabulary) dropOvervotes(groups map[string]map[string]int64) {
	var found []string
	for _, key := range slices.Sorted(maps.Keys(groups)) {
		parts := strings.FieldsFunc(key, func(r rune) bool { return strings.ContainsRune("|;=", r) })
		if len(parts) > 1 && !slices.ContainsFunc(parts, func(part string) bool { return groups[fold(part)] == nil }) {
			for spelling := range groups[key] {
				v.meaning[spelling] = noChoice
			}
			delete(groups, key)
			found = append(found, key)
		}
	}
	if found != nil {
		v.warnings = append(v.warnings, "cells that name several items are read as overvotes, which are no choice: "+quote.Some(found, 4))
	}
}
