package stage

import (
	"encoding/binary"

	"krca/internal/duck"
)

// The stage holds a row's list of numbers as a BLOB of varints, in which 0 stands for NULL. That is smaller and
// quicker than a list, and DuckDB 2.0 cannot put all of a temporary table of lists on disk when memory is short.

// A packer collects the lists of a chunk, in the order of its rows.
type packer struct {
	data []byte
	ends []int
}

func newPacker(rows, numbersInRow int) *packer {
	return &packer{data: make([]byte, 0, rows*numbersInRow), ends: make([]int, 0, rows)}
}

// put takes nil for a row that has no list.
func (p *packer) put(list []int32) {
	data := p.data
	for _, number := range list {
		data = binary.AppendUvarint(data, uint64(uint32(number)))
	}
	p.data, p.ends = data, append(p.ends, len(data))
}

func (p *packer) writeTo(out duck.Vector) { out.SetBlobs(p.data, p.ends) }

// appendUnpacked is the reverse of put.
func appendUnpacked(list []int32, packed string) []int32 {
	// Each byte of a varint holds seven bits, and has the eighth set if another byte follows.
	const more, payloadBits = 0x80, 7
	var number, shift uint32
	for _, b := range []byte(packed) {
		number |= uint32(b&^more) << shift
		if b&more != 0 {
			shift += payloadBits
			continue
		}
		list = append(list, int32(number))
		number, shift = 0, 0
	}
	return list
}

// The SQL functions from a BLOB to an INTEGER[], and back.
var (
	unpackFunction = duck.Scalar{
		Name: "__krca_unpack", Params: []duck.Type{duck.TypeOf[duck.Blob]()}, Returns: duck.TypeOf[[]int32](), Run: unpack,
	}
	packFunction = duck.Scalar{
		Name: "__krca_pack", Params: []duck.Type{duck.TypeOf[[]int32]()}, Returns: duck.TypeOf[duck.Blob](), Run: pack,
	}
)

func unpack(in duck.Chunk, out duck.Vector) error {
	blobs, mostNumbers := in.Column(0).Blobs(), 0
	for row := range in.Rows {
		mostNumbers += len(blobs.View(row))
	}
	lists := duck.NewListWriter[int32](out, mostNumbers)
	var list []int32
	for row := range in.Rows {
		list = appendUnpacked(list[:0], blobs.View(row))
		lists.PutRanks(row, list)
	}
	return nil
}

func pack(in duck.Chunk, out duck.Vector) error {
	lists, _ := in.Column(0).Lists()
	numbers, validity := duck.Values[int32](lists.Elements), lists.Elements.Validity()
	p := newPacker(in.Rows, 0)
	var list []int32
	for row := range in.Rows {
		list = list[:0]
		for at, end := lists.Span(row); lists.Valid(row) && at < end; at++ {
			if validity.Valid(at) {
				list = append(list, numbers[at])
			} else {
				list = append(list, 0)
			}
		}
		p.put(list)
	}
	p.writeTo(out)
	return nil
}
