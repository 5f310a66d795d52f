package kernel

import "math"

const (
	// MaxCoordinate bounds the size of a centre's entries. With it, a score of a
	// narrow matrix fits 32 bits.
	MaxCoordinate = 1<<14 - 1
	// TileRows is the most rows that one call of Nearest scores.
	TileRows = 256
	// headerWords 16-bit words precede each narrow centre: its bias and its label.
	headerWords = 4
)

// Centres is a list of linear scores, bias + x′·w. The nearest centre of a row is
// the one with the highest score; of equal ones, the first added.
type Centres struct {
	m, stride int
	words     []int16
	bytes     []int16 // words again for entries that fit a byte, two to a word
	biases    []int64
	labels    []int32
	largest   int // the largest |w| in any centre
}

// NewCentres returns an empty list for rows of m entries.
func NewCentres(m int) *Centres { return &Centres{m: m, stride: Stride(m)} }

// Reset empties the list and keeps its memory.
func (c *Centres) Reset() {
	c.words, c.bytes = c.words[:0], c.bytes[:0]
	c.biases, c.labels = c.biases[:0], c.labels[:0]
	c.largest = 0
}

// Len is the number of centres.
func (c *Centres) Len() int { return len(c.labels) }

// Add appends a centre. Its entries are at most MaxCoordinate in size, and where
// m ≤ 128 its bias is less than 2³⁰ in size.
func (c *Centres) Add(label int32, w []int16, bias int64) {
	var sum int64
	for _, v := range w {
		sum += int64(v)
		c.largest = max(c.largest, int(v), -int(v))
	}
	if c.m > maxNarrow {
		// Centres are scored four at a time, so room is made for four at a time.
		if c.Len()%4 == 0 {
			c.words = append(c.words, make([]int16, 4*c.stride)...)
		}
		copy(c.words[c.Len()*c.stride:], w)
	} else {
		bias -= int64(c.m-1) * sum // the stored bytes are shifted by m−1
		words := appendCentre(&c.words, bias, label, c.stride)
		bytes := appendCentre(&c.bytes, bias, label, roundUp(c.m, 8)/2)
		for j, v := range w {
			words[laneOrder(j)] = v
			bytes[j/2] |= (v & 0xFF) << (8 * (j % 2))
		}
	}
	c.biases, c.labels = append(c.biases, bias), append(c.labels, label)
}

// appendCentre adds a header and size zeros to a list, and returns the zeros.
func appendCentre(list *[]int16, bias int64, label int32, size int) []int16 {
	*list = append(*list, int16(bias), int16(bias>>16), int16(label), int16(label>>16))
	*list = append(*list, make([]int16, size)...)
	return (*list)[len(*list)-size:]
}

// laneOrder swaps the middle two of each four entries: the vector routine
// multiplies a lane's even bytes first, then its odd bytes.
func laneOrder(j int) int { return j - j%4 + [4]int{0, 2, 1, 3}[j%4] }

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
	blocks, size := roundUp(n, blockRows)/blockRows, blockRows*x.stride
	switch {
	case x.wide != nil:
		x.nearestWide(c, from, n, out)
	case level == avx512 && c.largest <= math.MaxInt8:
		nearestAVX512Bytes(&x.narrow[x.start(from)], blocks, size, (x.m+7)/8, &c.bytes[0], c.Len(), &out.Label[0])
	case level == avx512:
		nearestAVX512(&x.narrow[x.start(from)], blocks, size, x.stride/4, &c.words[0], c.Len(), &out.Label[0])
	case level == avx2:
		nearestAVX2(&x.narrow[x.start(from)], 2*blocks, size, x.stride/4, &c.words[0], c.Len(), &out.Label[0])
	default:
		x.nearestNarrowGo(c, from, n, out)
	}
}

// nearestNarrowGo is the twin of the three vector routines called nearest.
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
