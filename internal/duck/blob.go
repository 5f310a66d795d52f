package duck

// #include "api.h"
import "C"

import "unsafe"

// A Blob has the SQL type BLOB, where a plain slice is a list.
type Blob []byte

// Blobs views a vector that must be of BLOBs. DuckDB lays them out as it does texts.
func (v Vector) Blobs() Texts { return Texts{v.Validity(), Values[Text](v)} }

// SetBlobs fills a vector of BLOBs with the parts of some bytes, each of which ends where the next row's starts. It
// copies them in one call to DuckDB, since a call for each row would cost more than making them.
func (v Vector) SetBlobs(data []byte, ends []int) {
	rows := Values[Text](v)
	if len(data) > inlineBytes {
		C.d_vector_assign_string_element_len(v.ptr, 0, (*C.char)(unsafe.Pointer(&data[0])), C.idx(len(data)))
		data = unsafe.Slice(unsafe.StringData(rows[0].View()), len(data)) // the vector's own copy
	}
	start := 0
	for row, end := range ends {
		rows[row] = textOver(data[start:end])
		start = end
	}
}

// textOver holds short bytes, and points to longer ones.
func textOver(bytes []byte) Text {
	t := Text{length: uint32(len(bytes))}
	if len(bytes) <= inlineBytes {
		copy(unsafe.Slice(&t.start[0], inlineBytes), bytes)
		return t
	}
	copy(t.start[:], bytes)
	t.rest = uint64(uintptr(unsafe.Pointer(&bytes[0])))
	return t
}
