//go:build !purego

package kernel

// Every 64-bit ARM CPU has NEON.
var available = []routineSet{portable, neon}

func (x *Matrix) nearestNarrowVector(c *Centres, from, n int, out *Tile) {
	nearestNEON(&x.narrow[x.start(from)], roundUp(n, blockRows)/blockRows, x.stride/4, &c.words[0], c.Len(), out)
}

// nearestNEON fills a Tile for so many blocks of byte rows.
//
//go:noescape
func nearestNEON(rows *uint8, blocks, groups int, centres *int16, k int, out *Tile)

// dotsWide multiplies a row of 16 × steps entries by four centres. The 32-bit
// sums are emptied into 64-bit ones after every burst steps.
//
//go:noescape
func dotsWide(row, centres *int16, steps, burst int, out *[4]int64)

// addNarrow adds weight × row to sums, four entries a group. The weight fits 32 bits.
//
//go:noescape
func addNarrow(sums *int64, row *uint8, groups int, weight, shift int64)

// addWide is addNarrow for a row of words.
//
//go:noescape
func addWide(sums *int64, row *int16, groups int, weight int64)
