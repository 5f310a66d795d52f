package loaders

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"krca/internal/text/quote"
)

// clean trims a cell of spaces, visible or not.
func clean(cell string) string {
	if n := len(cell); n > 0 && cell[0]-'!' < 94 && cell[n-1]-'!' < 94 {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' })
}

// tidy is a name as it is shown: on one line, with single spaces.
func tidy(name string) string { return norm.NFC.String(strings.Join(strings.Fields(clean(name)), " ")) }

var straightQuotes = strings.NewReplacer("‘", "'", "’", "'", "“", `"`, "”", `"`)

// fold is a name as it is compared.
func fold(name string) string {
	if name = tidy(name); strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
		return straightQuotes.Replace(cases.Fold().String(norm.NFKC.String(name)))
	}
	return strings.ToLower(name)
}

var blankSpellings = []string{"", "na", "n/a", "#n/a", "<na>", "nan", "null", `\n`, "-", "--", "–", "—", "."}

func isBlank(cell string) bool {
	cell = clean(cell)
	return len(cell) <= 4 && slices.Contains(blankSpellings, strings.ToLower(cell))
}

func orList(words []string) string {
	return strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
}

func numberedItems(m int) []string {
	items := make([]string, m)
	for j := range items {
		items[j] = strconv.Itoa(j + 1)
	}
	return items
}

// A dialect is how a source spells numbers and blanks.
type dialect struct {
	// mark is the decimal mark, or 0 if the source does not show it.
	mark byte
	// doubtPoint says that without a known mark, 1.234 may be a thousand and more.
	doubtPoint bool
	blanks     []string // folded, beyond the usual
}

var (
	plainNumber   = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	couldBeGroups = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,])\d{3}$`)
	pointGroups   = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	commaGroups   = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

// newDialect learns the decimal mark from the cells that can be read only one way.
func newDialect(o *Options, t *table, columns []int) dialect {
	d := dialect{mark: map[string]byte{"point": '.', "comma": ','}[o.Decimal], doubtPoint: t.semicolons}
	for _, blank := range slices.Concat(o.Blanks, t.blanks) {
		d.blanks = append(d.blanks, fold(blank))
	}
	marks := map[byte]bool{}
	for _, row := range t.sample {
		for _, i := range columns {
			cell := clean(row[i])
			if at := strings.IndexAny(cell, ".,"); at >= 0 && plainNumber.MatchString(cell) && !couldBeGroups.MatchString(cell) {
				marks[cell[at]] = true
			}
		}
	}
	for mark := range marks {
		if d.mark == 0 && len(marks) == 1 {
			d.mark = mark
		}
	}
	return d
}

func (d *dialect) isBlank(cell string) bool {
	return isBlank(cell) || d.blanks != nil && slices.Contains(d.blanks, fold(cell))
}

// number reads a cell as a finite number, or as NaN if it is blank.
func (d *dialect) number(cell string) (float64, error) {
	if d.isBlank(cell) {
		return math.NaN(), nil
	}
	text := clean(cell)
	if v, err := strconv.ParseFloat(text, 64); err == nil && d.mark != ',' && !d.doubtPoint && !strings.ContainsAny(text, "_xXnN") {
		return v, nil
	}
	text = strings.Replace(strings.Trim(strings.TrimPrefix(text, `="`), `'"`), "−", "-", 1)
	if found := couldBeGroups.FindStringSubmatch(text); found != nil {
		switch mark := found[1][0]; {
		case d.mark == 0 && (mark == ',' || d.doubtPoint):
			return 0, fmt.Errorf("%s may have a decimal mark or a thousands separator; say which with --decimal point or --decimal comma", quote.Cell(text))
		case d.mark != 0 && d.mark != mark:
			text = strings.Replace(text, found[1], "", 1)
		}
	} else if pointGroups.MatchString(text) && d.mark != '.' {
		text = strings.ReplaceAll(text, ".", "")
	} else if commaGroups.MatchString(text) && d.mark != ',' {
		text = strings.ReplaceAll(text, ",", "")
	}
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || !plainNumber.MatchString(text) {
		return 0, fmt.Errorf("%s is not a finite number", quote.Cell(cell))
	}
	return v, nil
}

// looseNumber is for telling numbers from names; it does not ask what a comma means.
func looseNumber(cell string) (float64, bool) {
	if cell = clean(cell); cell == "" || cell[0] > '9' {
		return 0, false
	}
	v, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return v, err == nil && !math.IsInf(v, 0)
}

var (
	ordinals = []string{"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"}
	// spelledRank matches 1st, #2, Ranked #5, second choice, 1 (best) and their like.
	spelledRank = regexp.MustCompile(`^(?:(?:rank(?:ed)?|choice|place|position|preference|priority|no\.?) ?)?#? ?(\d+|` + strings.Join(ordinals, "|") +
		`) ?(?:st|nd|rd|th|\.|o|°)?(?: (?:choice|place|preference|priority|rank))?(?: ?\(\pL[^)]*\)| ?[-–:=] ?\pL\D*)?$`)
)

// rank reads a cell as a rank, or as NaN if it is blank. The range is not checked.
func (d *dialect) rank(cell string) (float64, error) {
	v, err := d.number(cell)
	if err == nil || couldBeGroups.MatchString(clean(cell)) {
		return v, err
	}
	text := fold(cell)
	if slices.Contains([]string{"none", "unranked", "not ranked", "no ranking"}, text) || isNoChoice(text) {
		return math.NaN(), nil
	}
	found := spelledRank.FindStringSubmatch(text)
	if found == nil {
		return 0, fmt.Errorf("%s is not a rank", quote.Cell(cell))
	}
	if at := slices.Index(ordinals, found[1]); at >= 0 {
		return float64(at + 1), nil
	}
	return d.number(found[1])
}

// isNoChoice recognises, folded, what a cast vote record has where no one was chosen.
func isNoChoice(folded string) bool {
	return slices.Contains([]string{"undervote", "overvote", "skipped", "under vote", "over vote", "$undervote", "$overvote", "(blank)"}, folded)
}

// smallNumber is the short way for up to four digits. It returns 0 for anything else.
func smallNumber(cell string) (n int32) {
	if len(cell) > 4 {
		return 0
	}
	for i := range len(cell) {
		digit := cell[i] - '0'
		if digit > 9 {
			return 0
		}
		n = n*10 + int32(digit)
	}
	return n
}
