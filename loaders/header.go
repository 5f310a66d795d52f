package loaders

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// layOut finds the header among the first records of a CSV file or a sheet. It
// returns the table without its query, and the line on which the rows start.
func (l *load) layOut(records []rawRow, skip int) (*table, int, error) {
	t := &table{untyped: true}
	records = slices.DeleteFunc(slices.Clone(records), func(r rawRow) bool { return r.line <= skip })
	for i := 0; len(records) > 0 && i < len(records[0].cells); i++ {
		if fmt.Sprint("Unnamed: ", i) == records[0].cell(i) { // as pandas writes an empty header
			records[0].cells[i] = ""
		}
	}
	top := slices.IndexFunc(records, func(r rawRow) bool { return r.filled() > 0 })
	if top < 0 {
		return nil, 0, errEmpty
	}
	if records = records[top:]; skip == 0 && l.Header != "no" {
		if titles := countTitles(records); titles > 0 {
			t.notes = append(t.notes, fmt.Sprintf("took line %d as the header, and passed over the title above it (%s)",
				records[titles].line, quote.Cell(strings.TrimSpace(strings.Join(records[0].cells, " ")))))
			records = records[titles:]
		}
	}
	headers, err := l.countHeaders(t, records)
	if err != nil {
		return nil, 0, err
	}
	rows := records[headers:]
	if len(rows) == 0 {
		return nil, 0, errors.New("it has a header but no rows")
	}
	for _, r := range rows[:min(len(rows), sampleRows(len(t.columns)))] {
		cells := make([]string, len(t.columns))
		copy(cells, r.cells)
		t.sample = append(t.sample, cells)
	}
	return t, rows[0].line, nil
}

// countHeaders sets the table's columns, and returns how many records they took.
func (l *load) countHeaders(t *table, records []rawRow) (int, error) {
	var err error
	switch {
	case l.Header == "no":
		t.headerless = true
	case isQualtrics(records):
		t.columns, t.blanks = qualtricsColumns(records[0], records[1]), []string{"-99"}
		if len(records) > 2 && hasImportIDs(records[2]) {
			return 3, nil
		}
		return 2, nil
	case isSurveyMonkey(records):
		t.columns = surveyMonkeyColumns(records[0], records[1])
		return 2, nil
	case l.Header != "yes":
		var is bool
		is, err = isHeader(records)
		t.headerless = !is
	}
	header, width := records[0], len(records[0].cells)
	if t.headerless {
		for _, r := range records {
			width = max(width, r.width())
		}
		header = rawRow{}
		t.notes = append(t.notes, "found no header, so the first line was read as a row; --header yes would read it as names")
	}
	if !t.headerless && lacksRowNames(records) {
		header.cells, width = append([]string{""}, header.cells...), width+1
		t.notes = append(t.notes, "every row has one more cell than the header, so the first was taken as the row's name")
	}
	for i := range width {
		t.columns = append(t.columns, newColumn(header.cell(i), i, "VARCHAR"))
	}
	if t.headerless {
		return 0, err
	}
	return 1, err
}

// countTitles counts the records above the header: those with text in far fewer
// cells than a header that follows them.
func countTitles(records []rawRow) int {
	for i, r := range records[:min(len(records), 30)] {
		if i > 0 && !slices.ContainsFunc(records[:i], func(above rawRow) bool { return above.filled() > max(1, r.filled()/2) }) {
			if is, err := isHeader(records[i:]); r.filled() > 1 && (is || err != nil) {
				return i
			}
			// One column gives no widths to go by, but an empty line ends a title.
			if r.line > records[i-1].line+1 && len(r.cells) == 1 && i+1 < len(records) && !hasSeparator(r.cell(0)) && hasSeparator(records[i+1].cell(0)) {
				return i
			}
		}
		if mostlyNumbers(r.cells) || isSurveyMonkey(records[i:]) {
			break
		}
	}
	return 0
}

func mostlyNumbers(cells []string) bool {
	numbers, words := 0, 0
	for _, cell := range cells {
		if _, ok := looseNumber(cell); ok {
			numbers++
		} else if !isBlank(cell) {
			words++
		}
	}
	return numbers > words
}

// isHeader says whether the first record is names and not a row like the others.
func isHeader(records []rawRow) (bool, error) {
	first, rest := records[0], records[1:min(len(records), 200)]
	if mostlyNumbers(first.cells) {
		return numbersAreNames(first, rest)
	}
	// A name does not come back as a value, alone or within a list.
	values := map[string]bool{}
	for _, r := range rest {
		if slices.Equal(r.cells, first.cells) && !hasSeparator(first.cell(0)) {
			continue // a repeated header proves nothing
		}
		for _, cell := range r.cells {
			for _, word := range splitWords(cell) {
				values[fold(word)] = true
			}
		}
	}
	words, again := 0, 0
	for i, cell := range first.cells {
		if fold(cell) == "id" {
			return true, nil
		}
		for _, word := range splitWords(first.cell(i)) {
			if words++; values[fold(word)] {
				again++
			}
		}
	}
	return again*2 <= words, nil
}

func splitWords(cell string) []string {
	words := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(`;>|,[]"`, r) })
	if fields := strings.Fields(cell); len(words) == 1 && len(fields) > 1 && mostlyNumbers(fields) {
		return fields
	}
	return slices.DeleteFunc(words, isBlank)
}

// numbersAreNames judges a first record of numbers. They are names if they count
// up from 0 or lie outside the range of the rest, and may be either if they count
// up from 1.
func numbersAreNames(first rawRow, rest []rawRow) (bool, error) {
	low, high := math.Inf(1), math.Inf(-1)
	var numbers []float64
	for i, cell := range first.cells {
		v, ok := looseNumber(cell)
		if !ok {
			if fold(cell) == "id" {
				return true, nil
			}
			continue
		}
		numbers = append(numbers, v)
		for _, r := range rest {
			if v, ok := looseNumber(r.cell(i)); ok {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	if len(rest) > 0 && !slices.ContainsFunc(numbers, func(v float64) bool { return v >= low && v <= high }) {
		return true, nil
	}
	for i, v := range numbers {
		if v != numbers[0]+float64(i) || len(numbers) < 2 || len(numbers) < len(first.cells)-1 {
			return false, nil
		}
	}
	if numbers[0] == 0 && low > 0 {
		return true, nil
	}
	return false, fmt.Errorf("line %s counts up (%s), so it may be a header or a row; say which with --header yes or --header no",
		human.Int(first.line), quote.Some(first.cells, 5))
}

func hasImportIDs(r rawRow) bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, "ImportId") })
}

// lacksRowNames recognises R's write.table: every row has one more cell than the
// header, a name of its own in front.
func lacksRowNames(records []rawRow) bool {
	names := map[string]bool{}
	for _, r := range records[1:] {
		if len(r.cells) != len(records[0].cells)+1 || r.width() < len(r.cells) || names[r.cell(0)] {
			return false
		}
		names[r.cell(0)] = true
	}
	return len(names) > 2
}

// isQualtrics recognises a row of column codes over a row of question texts.
func isQualtrics(records []rawRow) bool {
	if len(records) > 2 && hasImportIDs(records[2]) {
		return true
	}
	texts := map[string]string{"StartDate": "Start Date", "ResponseId": "Response ID", "V1": "ResponseID"}
	for i := 0; len(records) > 1 && i < len(records[0].cells); i++ {
		if text := texts[records[0].cell(i)]; text != "" && strings.EqualFold(records[1].cell(i), text) {
			return true
		}
	}
	return false
}

func qualtricsColumns(codes, texts rawRow) []column {
	columns := make([]column, len(codes.cells))
	for i := range columns {
		c := newColumn(codes.cell(i), i, "VARCHAR")
		if text := tidy(texts.cell(i)); text != "" {
			c.label = text
		}
		columns[i] = c
	}
	return columns
}

// isSurveyMonkey recognises a row of questions, each followed by gaps, over a row
// that labels the gaps or says "Response", and leaves the first columns empty.
func isSurveyMonkey(records []rawRow) bool {
	if len(records) < 2 || records[0].cell(0) == "" || mostlyNumbers(records[0].cells) {
		return false
	}
	gaps, response := 0, false
	for i := range records[1].width() {
		below := records[1].cell(i)
		if response = response || strings.EqualFold(below, "Response") || strings.EqualFold(below, "Open-Ended Response"); records[0].cell(i) == "" {
			if gaps++; below == "" {
				return false
			}
		}
	}
	return response && records[1].cell(0) == "" || gaps > 0 && (records[1].cell(0) == "" || response) && records[0].filled() > 1
}

func surveyMonkeyColumns(questions, labels rawRow) []column {
	columns := make([]column, max(len(questions.cells), labels.width()))
	question := ""
	for i := range columns {
		if questions.cell(i) != "" {
			question = tidy(questions.cell(i))
		}
		label := tidy(labels.cell(i))
		if label == "" || strings.EqualFold(label, "Response") || strings.EqualFold(label, "Open-Ended Response") {
			columns[i] = newColumn(questions.cell(i), i, "VARCHAR")
		} else {
			columns[i] = column{name: question + " [" + label + "]", question: question, label: label, sqlType: "VARCHAR"}
		}
	}
	return columns
}
