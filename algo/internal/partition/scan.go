package partition

import (
	"sync"

	"krca/algo/internal/kernel"
)

// A Visitor is shown the two nearest centres of the rows from, ..., from+n−1. Calls
// with the same worker are never concurrent.
type Visitor func(worker, from, n int, tile *kernel.Tile)

var tiles = sync.Pool{New: func() any { return new(kernel.Tile) }}

// Scan finds the two nearest centres of every row, and moves none.
func (p *Partition) Scan(centres *kernel.Centres, visit Visitor) {
	rows := p.Rows
	k, m := int64(centres.Len()), int64(rows.M)
	scoring := int64(rows.Len()) * (k*(m+12)/24 + 2)
	updatingCentroids := k * (12*m + 60)
	const overhead = 500
	p.Work += scoring + updatingCentroids + overhead

	// A chunk should be worth handing to another thread: some 10 µs.
	tilesPerChunk := 1 + (1<<22)/(kernel.TileRows*(rows.M+8)*(centres.Len()+8))
	p.Pool.Ranges(rows.Len(), tilesPerChunk*kernel.TileRows, func(worker, from, to int) {
		tile := tiles.Get().(*kernel.Tile)
		defer tiles.Put(tile)
		for ; from < to; from += kernel.TileRows {
			n := min(kernel.TileRows, to-from)
			rows.Matrix.Nearest(centres, from, n, tile)
			visit(worker, from, n, tile)
		}
	})
}
