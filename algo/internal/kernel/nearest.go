package kernel

import "math"

// TileRows is the most rows that one call of Nearest scores.
const TileRows = 256

// Tile receives the two nearest centres of up to TileRows rows. With one centre,
// RunnerUp is −1 and Second is unspecified. The assembly relies on this layout.
type Tile struct {
	// Label is that of the nearest centre, and RunnerUp that of the next.
	Label, RunnerUp [TileRows]int32
	// Best and Second are their scores.
	Best, Second [TileRows]int64
}

func (t *Tile) reset(r int) {
	t.Label[r], t.RunnerUp[r], t.Best[r], t.Second[r] = -1, -1, math.MinInt64, math.MinInt64
}

func (t *Tile) offer(r int, label int32, score int64) {
	switch {
	case score > t.Best[r]:
		t.RunnerUp[r], t.Second[r] = t.Label[r], t.Best[r]
		t.Label[r], t.Best[r] = label, score
	case score > t.Second[r]:
		t.RunnerUp[r], t.Second[r] = label, score
	}
}

// Nearest scores n ≤ TileRows rows, starting at row from, a multiple of TileRows.
// There must be at least one centre.
func (x *Matrix) Nearest(c *Centres, from, n int, out *Tile) {
	if n <= 0 || n > TileRows || from%TileRows != 0 || from+n > x.n || c.m != x.m {
		panic("kernel: rows or centres do not fit the matrix")
	}
	switch {
	case x.wide != nil:
		x.nearestWide(c, from, n, out)
	case level == portable:
		x.nearestNarrowGo(c, from, n, out)
	default:
		x.nearestNarrowVector(c, from, n, out)
	}
}

// nearestNarrowGo is the twin of the vector routines called nearest.
func (x *Matrix) nearestNarrowGo(c *Centres, from, n int, out *Tile) {
	var buffer [maxNarrow]int16
	row := buffer[:x.stride]
	for r := range n {
		src := x.narrow[x.start(from+r):]
		for j := range row {
			row[laneOrder(j)] = int16(src[offset(j)])
		}
		out.reset(r)
		for i, label := range c.labels {
			out.offer(r, label, c.biases[i]+dot(row, c.words[i*(headerWords+c.stride)+headerWords:]))
		}
	}
}

func (x *Matrix) nearestWide(c *Centres, from, n int, out *Tile) {
	// A 32-bit lane gains two products a step; this many steps cannot overflow it.
	burst := math.MaxInt32 / (2 * x.m * max(c.largest, 1))
	var dots [4]int64
	for r := range n {
		row := x.wide[(from+r)*x.stride:][:x.stride]
		out.reset(r)
		for i, label := range c.labels {
			w := c.words[i*c.stride:]
			if level == portable {
				dots[i%4] = dot(row, w)
			} else if i%4 == 0 {
				dotsWide(&row[0], &w[0], x.stride/wideLanes, burst, &dots)
			}
			out.offer(r, label, c.biases[i]+dots[i%4])
		}
	}
}

// dot is the twin of one result of dotsWide. len(a) is a multiple of four.
func dot(a, b []int16) int64 {
	var even, odd int64
	for b = b[:len(a)]; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		even += int64(a[0])*int64(b[0]) + int64(a[2])*int64(b[2])
		odd += int64(a[1])*int64(b[1]) + int64(a[3])*int64(b[3])
	}
	return even + odd
}
