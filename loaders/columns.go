package loaders

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"krca/internal/text/quote"
)

var positionRange = regexp.MustCompile(`^(\d+)(?: *(?:-|\.\.) *(\d+))?$`)

// find returns the columns that a flag's value names, apart from those in taken
// where a pattern or a question would sweep them in.
func (t *table) find(flag, spec string, taken []int) ([]int, error) {
	// A name may itself contain commas.
	if found := t.named(spec, taken); len(found) > 0 && !positionRange.MatchString(spec) {
		return found, nil
	}
	reader := csv.NewReader(strings.NewReader(spec))
	reader.TrimLeadingSpace, reader.LazyQuotes = true, true
	parts, err := reader.Read()
	if err != nil {
		return nil, fmt.Errorf("--%s needs column names, positions or a pattern, got %q", flag, spec)
	}
	var all []int
	for _, part := range parts {
		found := t.positioned(strings.TrimSpace(part))
		if found == nil {
			found = t.named(part, taken)
		}
		if found == nil && strings.ContainsAny(part, "*?") {
			found = t.matching(part, taken)
		}
		if found == nil {
			return nil, fmt.Errorf("--%s: no column fits %q; the %d columns are %s", flag, part, len(t.columns), quote.Some(t.names(indexes(0, len(t.columns))), 30))
		}
		all = append(all, found...)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(all)))) < len(all) {
		return nil, fmt.Errorf("--%s %s names a column twice", flag, quote.Shell(spec))
	}
	return all, nil
}

// findOne is find for a flag that takes one column.
func (t *table) findOne(flag, spec string) (int, error) {
	found, err := t.find(flag, spec, nil)
	if err == nil && len(found) > 1 {
		err = fmt.Errorf("--%s %s fits the columns %s; give one position", flag, quote.Shell(spec), positions(found))
	}
	if err != nil {
		return -1, err
	}
	return found[0], nil
}

func indexes(from, to int) (all []int) {
	for i := from; i < to; i++ {
		all = append(all, i)
	}
	return all
}

func (t *table) positioned(part string) []int {
	found := positionRange.FindStringSubmatch(part)
	if found == nil {
		return nil
	}
	from, _ := strconv.Atoi(found[1])
	to := from
	if found[2] != "" {
		to, _ = strconv.Atoi(found[2])
	}
	if min(from, to) < 1 || max(from, to) > len(t.columns) {
		return nil
	}
	all := indexes(min(from, to)-1, max(from, to))
	if from > to {
		slices.Reverse(all)
	}
	return all
}

func (t *table) where(fits func(i int, c column) bool) (found []int) {
	for i, c := range t.columns {
		if fits(i, c) {
			found = append(found, i)
		}
	}
	return found
}

// named tries the name as written, then in any case, then as a label or a question.
func (t *table) named(name string, taken []int) []int {
	folded := fold(name)
	for _, fits := range []func(i int, c column) bool{
		func(_ int, c column) bool { return c.name == name },
		func(_ int, c column) bool { return fold(c.name) == folded },
		func(_ int, c column) bool { return fold(c.label) == folded },
		func(i int, c column) bool {
			return c.question != "" && fold(c.question) == folded && !c.freeText && !slices.Contains(taken, i)
		},
	} {
		if found := t.where(fits); found != nil {
			return found
		}
	}
	return nil
}

// matching lists numbered places in their order, whatever the order of the columns.
func (t *table) matching(pattern string, taken []int) []int {
	glob := regexp.MustCompile("^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(fold(pattern))) + "$")
	found := t.where(func(i int, c column) bool {
		return glob.MatchString(fold(c.name)) && !c.freeText && !slices.Contains(taken, i)
	})
	if s := t.seriesOf(found); len(found) > 1 && len(s.columns) == len(found) && s.kind == headersArePlaces {
		return s.inOrder()
	}
	return found
}

func (t *table) names(columns []int) []string {
	names := make([]string, len(columns))
	for at, i := range columns {
		names[at] = t.columns[i].name
	}
	return names
}

// positions writes columns as a flag takes them, such as 2-5,7.
func positions(columns []int) string {
	var parts []string
	for from := 0; from < len(columns); {
		to := from
		for to+1 < len(columns) && columns[to+1] == columns[to]+1 {
			to++
		}
		part := strconv.Itoa(columns[from] + 1)
		if to > from {
			part += "-" + strconv.Itoa(columns[to]+1)
		}
		parts, from = append(parts, part), to+1
	}
	return strings.Join(parts, ",")
}

var rankAffix = regexp.MustCompile(`(?i)^rank(ing)?[ _.:-]+|[ _.:-]+rank(ing)?$`)

// labels is the columns' labels without the question text that they share.
func (t *table) labels(columns []int) []string {
	labels := make([]string, len(columns))
	for at, i := range columns {
		labels[at] = t.columns[i].label
	}
	common := labels[0]
	for _, label := range labels {
		for !strings.HasPrefix(label, common) {
			common = common[:len(common)-1]
		}
	}
	cut := 0
	for _, mark := range []string{" - ", "? ", ":-", "?-", ".-"} {
		if at := strings.LastIndex(common, mark); at >= 0 {
			cut = max(cut, at+len(mark))
		}
	}
	for at := range labels {
		labels[at] = labels[at][cut:]
	}
	return labels
}

// itemNames names the items of a column each.
func (t *table) itemNames(columns []int) []string {
	if t.headerless {
		return numberedItems(len(columns))
	}
	names := t.labels(columns)
	if !slices.ContainsFunc(names, func(name string) bool { return !rankAffix.MatchString(name) }) {
		for j := range names {
			names[j] = rankAffix.ReplaceAllString(names[j], "")
		}
	}
	return distinctNames(names, nil, " (%d)")
}

// distinctNames numbers the names that repeat, in any case, or are reserved.
func distinctNames(names, reserved []string, suffix string) []string {
	uses, distinct := map[string]int{}, make([]string, len(names))
	for _, name := range reserved {
		uses[name] = 1
	}
	for i, name := range names {
		for distinct[i] = name; uses[fold(distinct[i])] > 0; {
			uses[fold(name)]++
			distinct[i] = name + fmt.Sprintf(suffix, uses[fold(name)])
		}
		uses[fold(distinct[i])] = 1
	}
	return distinct
}

// FindColumns reads a flag's COLS for a table that is not read here, and returns
// indexes into names. A pattern passes over the columns in taken.
func FindColumns(names []string, flag, spec string, taken []int) ([]int, error) {
	t := &table{}
	for i, name := range names {
		t.columns = append(t.columns, newColumn(name, i, ""))
	}
	return t.find(flag, spec, taken)
}
