package stage

import (
	"fmt"
	"strings"
	"sync"

	"krca/internal/duck"
)

// A typeEvidence is what some cells of one column have shown.
type typeEvidence struct {
	ruledOut            typeSet
	hasValue, hasSpaces bool
	hasNaN              bool
}

// straySpaces are trimmed from the carried text.
const straySpaces = " \t\u00a0\ufeff"

func (e *typeEvidence) add(text string, isID bool) {
	if text == "" || text[0] <= ' ' || text[0] > '~' || text[len(text)-1] <= ' ' || text[len(text)-1] > '~' {
		trimmed := strings.Trim(text, straySpaces)
		e.hasSpaces = e.hasSpaces || len(trimmed) < len(text) || text == ""
		text = trimmed
	}
	switch {
	case text == "" || e.ruledOut == anyType:
		return
	case !isID && isMissingValue(text):
		e.hasNaN = e.hasNaN || text == "NaN"
		return
	}
	e.hasValue = true
	for _, t := range textTypes {
		if e.ruledOut&t.set == 0 && !t.fits(text) {
			e.ruledOut |= t.set
		}
	}
}

func (e typeEvidence) with(other typeEvidence) typeEvidence {
	return typeEvidence{
		ruledOut: e.ruledOut | other.ruledOut, hasValue: e.hasValue || other.hasValue,
		hasSpaces: e.hasSpaces || other.hasSpaces, hasNaN: e.hasNaN || other.hasNaN,
	}
}

// cast is the SQL for a column in the first type that is not ruled out.
func (e typeEvidence) cast(column string) string {
	if e.hasSpaces {
		column = trimmed(column)
	}
	for _, t := range textTypes {
		if !e.hasValue || e.ruledOut&t.set != 0 {
			continue
		}
		if e.hasNaN && t.set == isDecimal {
			column = "nullif(" + column + ", 'NaN')"
		}
		return fmt.Sprintf("TRY_CAST(%s AS %s)", column, t.name)
	}
	return column
}

// trimmed is the SQL for text without stray spaces, and NULL if nothing else is left.
func trimmed(column string) string { return "nullif(trim(" + column + ", '" + straySpaces + "'), '')" }

// A typeFinder examines the carried columns of text. Blank rows, such as a footer, have no say, and refused rows have
// none in the types of the usable ones.
type typeFinder struct {
	mutex   sync.Mutex
	columns []columnEvidence
}

type columnEvidence struct {
	isID            bool
	usable, refused typeEvidence
}

// add appends a column. An id is either a whole number or text.
func (f *typeFinder) add(isID bool) {
	c := columnEvidence{isID: isID}
	if isID {
		c.usable.ruledOut, c.refused.ruledOut = anyType&^isInteger, anyType&^isInteger
	}
	f.columns = append(f.columns, c)
}

// look examines a chunk, whose columns from first on are the finder's.
func (f *typeFinder) look(in duck.Chunk, first int, kinds []kind) {
	f.mutex.Lock()
	columns := append([]columnEvidence(nil), f.columns...)
	f.mutex.Unlock()
	for at := range columns {
		c := &columns[at]
		texts, _ := in.Column(first + at).Texts()
		for row, stored := range kinds {
			switch k := stored & kindMask; {
			case k == kindBlank || !texts.Valid(row):
			case k < kindBlank:
				c.usable.add(texts.View(row), c.isID)
			default:
				c.refused.add(texts.View(row), c.isID)
			}
		}
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for at, c := range columns {
		shared := &f.columns[at]
		shared.usable, shared.refused = shared.usable.with(c.usable), shared.refused.with(c.refused)
	}
}

// casts returns the SQL for a column in the type that suits the usable rows, and in the one that suits all.
func (f *typeFinder) casts(at int, column string) (usable, all string) {
	c := f.columns[at]
	return c.usable.cast(column), c.usable.with(c.refused).cast(column)
}

// contradicts says that the usable rows so far need another cast of some column than an earlier finder's.
func (f *typeFinder) contradicts(earlier *typeFinder) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for at, c := range earlier.columns {
		if both := c.usable.with(f.columns[at].usable); both != c.usable && both.cast("") != c.usable.cast("") {
			return true
		}
	}
	return false
}
