package duck

// #include "api.h"
import "C"

import (
	"encoding/binary"
	"math"
	"strings"
	"unsafe"
)

// A Chunk is up to 2,048 rows of a function's arguments.
type Chunk struct {
	ptr  C.handle
	Rows int
}

// ChunkAt wraps a duckdb_data_chunk whose vectors are flat.
func ChunkAt(chunk unsafe.Pointer) Chunk {
	return Chunk{C.handle(chunk), int(C.d_data_chunk_get_size(C.handle(chunk)))}
}

// Columns is the number of arguments.
func (c Chunk) Columns() int { return int(C.d_data_chunk_get_column_count(c.ptr)) }

// Column is argument i.
func (c Chunk) Column(i int) Vector {
	return Vector{C.d_data_chunk_get_vector(c.ptr, C.idx(i)), c.Rows}
}

// A Vector is a column of values in DuckDB's memory. It and every view of it are
// valid only during the call that received it.
type Vector struct {
	ptr  C.handle
	rows int
}

// Values views a vector whose physical type is T.
func Values[T any](v Vector) []T {
	if v.rows == 0 {
		return nil
	}
	return unsafe.Slice((*T)(C.d_vector_get_data(v.ptr)), v.rows)
}

// Validity has a bit for each row that is not NULL. It is nil if none is NULL.
type Validity []uint64

// Validity views the vector's NULLs.
func (v Vector) Validity() Validity {
	if mask := C.d_vector_get_validity(v.ptr); mask != nil {
		return unsafe.Slice((*uint64)(mask), (v.rows+63)/64)
	}
	return nil
}

// Valid says whether a row is not NULL.
func (v Validity) Valid(row int) bool { return v == nil || v[row>>6]>>(row&63)&1 != 0 }

// all says whether no row of so many is NULL.
func (v Validity) all(rows int) bool {
	for i, word := range v {
		unusedBits := max(0, 64*(i+1)-rows) // the high ones of the last word
		if nulls := ^word << unusedBits; nulls != 0 {
			return false
		}
	}
	return true
}

// inspect lends f the vector's type.
func (v Vector) inspect(f func(id typeID, logical C.handle)) {
	logical := C.d_vector_get_column_type(v.ptr)
	defer C.d_destroy_logical_type(&logical)
	f(typeID(C.d_get_type_id(logical)), logical)
}

// FieldNamed returns false unless the vector holds structs with a field of that name.
func (v Vector) FieldNamed(name string) (field Vector, ok bool) {
	v.inspect(func(id typeID, logical C.handle) {
		if id != idStruct {
			return
		}
		for i := range C.d_struct_type_child_count(logical) {
			own := C.d_struct_type_child_name(logical, i)
			if strings.EqualFold(C.GoString(own), name) {
				field, ok = v.Field(int(i)), true
			}
			C.d_free(unsafe.Pointer(own))
		}
	})
	return field, ok
}

const inlineBytes = 12

// A Text is DuckDB's string: up to inlineBytes in place, or 4 and a pointer to all.
// Equal Texts are equal strings, but not the other way round.
type Text struct {
	length uint32
	start  [4]byte
	rest   uint64
}

// View returns the string without copying it. Clone it to keep it.
func (t *Text) View() string {
	if t.length <= inlineBytes {
		return unsafe.String(&t.start[0], t.length)
	}
	return unsafe.String(*(**byte)(unsafe.Pointer(&t.rest)), t.length)
}

// Start returns the length, and the first four bytes with the first lowest. Those beyond the end are unspecified.
func (t *Text) Start() (length int, bytes uint32) {
	return int(t.length), binary.LittleEndian.Uint32(t.start[:])
}

// Texts views a VARCHAR vector.
type Texts struct {
	Validity
	Values []Text
}

// Texts returns false unless the vector is VARCHAR.
func (v Vector) Texts() (t Texts, ok bool) {
	v.inspect(func(id typeID, _ C.handle) { ok = id == idVarchar })
	if ok {
		t = Texts{v.Validity(), Values[Text](v)}
	}
	return t, ok
}

// View returns a row without copying it, and "" for NULL.
func (t *Texts) View(row int) string {
	if !t.Valid(row) {
		return ""
	}
	return t.Values[row].View()
}

type listEntry struct{ offset, length uint64 }

// Lists views a vector of lists or fixed arrays.
type Lists struct {
	Validity
	// Elements holds the elements of all the rows.
	Elements Vector
	entries  []listEntry
	size     int // of an array
}

// Lists returns false unless the vector holds lists, arrays or untyped NULLs.
func (v Vector) Lists() (l Lists, ok bool) {
	v.inspect(func(id typeID, logical C.handle) {
		switch id {
		case idList:
			elements := Vector{C.d_list_vector_get_child(v.ptr), int(C.d_list_vector_get_size(v.ptr))}
			l, ok = Lists{Validity: v.Validity(), Elements: elements, entries: Values[listEntry](v)}, true
		case idArray:
			size := int(C.d_array_type_array_size(logical))
			elements := Vector{C.d_array_vector_get_child(v.ptr), v.rows * size}
			l, ok = Lists{Validity: v.Validity(), Elements: elements, size: size}, true
		case idNull:
			l, ok = Lists{Validity: make(Validity, v.rows/64+1), Elements: v}, true
		}
	})
	return l, ok
}

// Span is the range of Elements that a row which is not NULL holds.
func (l *Lists) Span(row int) (from, to int) {
	if l.entries == nil {
		return row * l.size, (row + 1) * l.size
	}
	e := l.entries[row]
	return int(e.offset), int(e.offset + e.length)
}

// EndOfSameList is the end of the rows, from first on and before limit, that share its list in
// memory, or are NULL as it is. The vector must not hold arrays.
func (l *Lists) EndOfSameList(first, limit int) int {
	return endOfSame(l.entries, l.Validity, first, limit)
}

// EndOfSameText is EndOfSameList for texts. Equal texts that lie apart may count as different.
func (t *Texts) EndOfSameText(first, limit int) int {
	return endOfSame(t.Values, t.Validity, first, limit)
}

func endOfSame[T listEntry | Text](values []T, validity Validity, first, limit int) int {
	isValid := validity.Valid(first)
	for row := first + 1; row < limit; row++ {
		if validity.Valid(row) != isValid || isValid && values[row] != values[first] {
			return row
		}
	}
	return limit
}

// Numbers views a vector of any numeric type.
type Numbers struct {
	Validity
	// Int32s is the values in place if they are INTEGER and none is NULL.
	Int32s []int32
	// Float reads a row that is not NULL.
	Float func(row int) float64
	// CopyRanks is the fast path for rows that need no conversion. It copies the values from
	// `from` on into dst, with 0 for NULL. It returns false unless the type is an integer of
	// up to 64 bits and every value is in 1..limit; the caller must then use Float.
	CopyRanks func(dst []int32, from int, limit int32) bool
}

func integers[T int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64](v Vector) Numbers {
	values, validity := Values[T](v), v.Validity()
	return Numbers{
		Float: func(row int) float64 { return float64(values[row]) },
		CopyRanks: func(dst []int32, from int, limit int32) bool {
			for j, value := range values[from:][:len(dst)] {
				switch {
				case !validity.Valid(from + j):
					dst[j] = 0
				case uint64(value)-1 < uint64(limit): // 0 and negative values wrap around
					dst[j] = int32(value)
				default:
					return false
				}
			}
			return true
		},
	}
}

func floats[T float32 | float64](v Vector) Numbers {
	values := Values[T](v)
	return Numbers{Float: func(row int) float64 { return float64(values[row]) }}
}

func hugeIntegers[T int64 | uint64](v Vector) Numbers {
	values := Values[struct {
		low  uint64
		high T
	}](v)
	return Numbers{Float: func(row int) float64 {
		// Taking the low half as signed keeps small negative numbers exact.
		h := values[row]
		return (float64(h.high)+float64(h.low>>63))*(1<<64) + float64(int64(h.low))
	}}
}

var numberViews = map[typeID]func(Vector) Numbers{
	idTinyInt: integers[int8], idSmallInt: integers[int16], idInteger: integers[int32], idBigInt: integers[int64],
	idUTinyInt: integers[uint8], idUSmallInt: integers[uint16], idUInteger: integers[uint32], idUBigInt: integers[uint64],
	idHugeInt: hugeIntegers[int64], idUHugeInt: hugeIntegers[uint64], idFloat: floats[float32], idDouble: floats[float64],
}

// Numbers returns false unless the vector holds numbers or untyped NULLs.
func (v Vector) Numbers() (n Numbers, ok bool) {
	v.inspect(func(id typeID, logical C.handle) {
		view := numberViews[id]
		switch {
		case id == idNull:
			n, ok = Numbers{Validity: make(Validity, v.rows/64+1)}, true
		case id == idDecimal:
			scaled := numberViews[typeID(C.d_decimal_internal_type(logical))](v).Float
			scale := math.Pow10(int(C.d_decimal_scale(logical)))
			n, ok = Numbers{Validity: v.Validity(), Float: func(row int) float64 { return scaled(row) / scale }}, true
		case view != nil:
			n, ok = view(v), true
			n.Validity = v.Validity()
			if id == idInteger && n.all(v.rows) {
				n.Int32s = Values[int32](v)
			}
		}
	})
	if n.CopyRanks == nil {
		n.CopyRanks = func([]int32, int, int32) bool { return false }
	}
	return n, ok
}
