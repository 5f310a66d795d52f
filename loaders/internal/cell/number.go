package cell

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"krca/internal/text/quote"
)

// A Dialect is how a source spells numbers and blanks. The zero value knows only the usual spellings.
type Dialect struct {
	// Mark is the decimal mark, or 0 if it is not known.
	Mark byte
	// IsMarkGuessed says that the Mark is that of the first rows. A cell with the other one then shows the guess unsafe.
	IsMarkGuessed bool
	// DoubtsPoint says that without a known Mark, 1.234 may be a thousand and more.
	DoubtsPoint bool
	// Blanks are further spellings of a blank, folded.
	Blanks []string
}

var (
	plainNumber = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	// In 1,234 and 1.234 the mark may be a decimal one, or may group thousands.
	twoWayNumber    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,])\d{3}$`)
	groupedByPoints = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	groupedByCommas = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
)

// DecimalMark returns the mark that a cell shows beyond doubt, or 0.
func DecimalMark(text string) byte {
	text = Clean(text)
	at := strings.IndexAny(text, ".,")
	if at < 0 || !plainNumber.MatchString(text) || twoWayNumber.MatchString(text) {
		return 0
	}
	return text[at]
}

// IsBlank says whether a cell is blank in the usual spellings or the dialect's own.
func (d *Dialect) IsBlank(text string) bool {
	return IsBlank(text) || d.Blanks != nil && slices.Contains(d.Blanks, Fold(text))
}

// Number reads a cell as a finite number, or as NaN if it is blank.
func (d *Dialect) Number(text string) (float64, error) {
	if d.IsBlank(text) {
		return math.NaN(), nil
	}
	digits := Clean(text)
	// ParseFloat also takes 1_000, hexadecimals, Inf and NaN.
	if d.Mark != ',' && !d.DoubtsPoint && !strings.ContainsAny(digits, "_xXnN") {
		if number, err := strconv.ParseFloat(digits, 64); err == nil {
			return number, nil
		}
	}
	digits = strings.Trim(strings.TrimPrefix(digits, `="`), `'"`) // as spreadsheets are told to keep text
	if mark := DecimalMark(digits); d.IsMarkGuessed && mark != 0 && mark != d.Mark {
		return 0, fmt.Errorf("%s has another decimal mark than the first rows; "+
			"say how to read numbers such as 1,234 with --decimal point or --decimal comma", quote.Cell(text))
	}
	digits, err := d.withoutGroupMarks(strings.Replace(digits, "−", "-", 1))
	if err != nil {
		return 0, err
	}
	number, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	if err != nil || !plainNumber.MatchString(digits) {
		return 0, fmt.Errorf("%s is not a finite number", quote.Cell(text))
	}
	return number, nil
}

// withoutGroupMarks removes the marks between thousands.
func (d *Dialect) withoutGroupMarks(digits string) (string, error) {
	if found := twoWayNumber.FindStringSubmatch(digits); found != nil {
		mark := found[1][0]
		switch {
		case d.Mark == 0 && (mark == ',' || d.DoubtsPoint):
			return "", &MarkError{Text: digits}
		case d.Mark != 0 && d.Mark != mark:
			return strings.Replace(digits, found[1], "", 1), nil
		}
		return digits, nil
	}
	switch {
	case d.Mark != '.' && groupedByPoints.MatchString(digits):
		return strings.ReplaceAll(digits, ".", ""), nil
	case d.Mark != ',' && groupedByCommas.MatchString(digits):
		return strings.ReplaceAll(digits, ",", ""), nil
	}
	return digits, nil
}

// A MarkError is a number that cannot be read without knowing the decimal mark.
type MarkError struct{ Text string }

func (e *MarkError) Error() string {
	return quote.Cell(e.Text) + " may have a decimal mark or a thousands separator; " +
		"say which with --decimal point or --decimal comma"
}

// LooseNumber tells numbers from names. It does not ask what a comma means.
func LooseNumber(text string) (float64, bool) {
	text = Clean(text)
	if text == "" || text[0] > '9' {
		return 0, false
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return number, err == nil && !math.IsInf(number, 0)
}

// IsNumber is LooseNumber without the value.
func IsNumber(text string) bool {
	_, ok := LooseNumber(text)
	return ok
}

// MostlyNumbers says whether more of the cells are numbers than words.
func MostlyNumbers(cells []string) bool {
	numbers, words := 0, 0
	for _, text := range cells {
		if IsNumber(text) {
			numbers++
		} else if !IsBlank(text) {
			words++
		}
	}
	return numbers > words
}

// SmallNumber is the quick way to read up to four digits. It returns 0 for anything else.
func SmallNumber(text string) int32 {
	if len(text) > 4 {
		return 0
	}
	var number int32
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0
		}
		number = number*10 + int32(digit)
	}
	return number
}

// SmallNumberIn is SmallNumber for a text that is given as its length and its first four bytes, the first lowest. It
// takes all digits at once, since a branch on the length of a rank cannot be predicted.
func SmallNumberIn(length int, bytes uint32) int32 {
	const zeros, sixes, highHalves = 0x30303030, 0x06060606, 0xF0F0F0F0
	if length < 1 || length > 4 {
		return 0
	}
	digits := (bytes ^ zeros) << (8 * (4 - length) & 31) // with leading zeros in place of what follows the text
	if (digits|(digits+sixes))&highHalves != 0 {
		return 0
	}
	pairs := digits*10 + digits>>8 // the first two digits in the lowest byte, and the last two in the third
	return int32(pairs&0xFF*100 + pairs>>16&0xFF)
}

// OfNumber is the cell that a person would write for a number, with no exponent.
func OfNumber(number float64) string { return strconv.FormatFloat(number, 'f', -1, 64) }

// Key is a cell as it is compared when it names an item: 3.0 is 3, and case does not count.
func Key(text string) (key string, isNumber bool) {
	number, ok := LooseNumber(text)
	isWhole := ok && number == math.Trunc(number) && number >= 0 && number < 1e15
	isThousands := isWhole && strings.Contains(text, ",000") // "10,000" is not 10
	if isWhole && !isThousands && !strings.ContainsAny(text, "eExX_") {
		return strconv.FormatInt(int64(number), 10), true
	}
	return Fold(text), false
}

// IndexOf returns the index of the name that has the same Key as text, or -1.
func IndexOf(names []string, text string) int {
	key, _ := Key(text)
	return slices.IndexFunc(names, func(name string) bool {
		other, _ := Key(name)
		return other == key
	})
}
