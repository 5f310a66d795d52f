package kernel

const (
	// MaxCoordinate bounds the size of a centre's entries. With it, a score of a
	// narrow matrix fits 32 bits.
	MaxCoordinate = 1<<14 - 1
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
	largest   int // no |w| of any centre is larger
	// isBeyondKeys says that some centre has a bias, or a label that is too large for a key.
	isBeyondKeys bool
}

// NewCentres returns an empty list for rows of m entries.
func NewCentres(m int) *Centres { return &Centres{m: m, stride: Stride(m)} }

// Reset empties the list and keeps its memory.
func (c *Centres) Reset() {
	c.words, c.bytes = c.words[:0], c.bytes[:0]
	c.biases, c.labels = c.biases[:0], c.labels[:0]
	c.largest, c.isBeyondKeys = 0, false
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
		c.appendWide(w)
	} else {
		c.isBeyondKeys = c.isBeyondKeys || bias != 0 || label < 0 || label >= keyPlaces
		bias -= int64(c.m-1) * sum // the stored bytes are shifted by m−1
		words := appendCentre(&c.words, bias, label, c.stride)
		bytes := appendCentre(&c.bytes, c.startOfBytes(bias, label), label, roundUp(c.m, 8)/2)
		for j, v := range w {
			words[laneOrder(j)] = v
			bytes[j/2] |= (v & 0xFF) << (8 * (j % 2))
		}
	}
	c.biases, c.labels = append(c.biases, bias), append(c.labels, label)
}

// AddFrom appends the centre at a place of another list of the same width. That is quicker than Add.
func (c *Centres) AddFrom(other *Centres, place int) {
	bias, label := other.biases[place], other.labels[place]
	if c.m > maxNarrow {
		c.appendWide(other.words[place*c.stride:][:c.stride])
	} else {
		words, bytes := headerWords+c.stride, headerWords+roundUp(c.m, 8)/2
		c.words = append(c.words, other.words[place*words:][:words]...)
		c.bytes = append(c.bytes, other.bytes[place*bytes:][:bytes]...)
		start, header := c.startOfBytes(bias, label), c.bytes[len(c.bytes)-bytes:]
		header[0], header[1] = int16(start), int16(start>>16)
	}
	c.largest, c.isBeyondKeys = max(c.largest, other.largest), c.isBeyondKeys || other.isBeyondKeys
	c.biases, c.labels = append(c.biases, bias), append(c.labels, label)
}

func (c *Centres) appendWide(w []int16) {
	if c.Len()%4 == 0 { // they are scored four at a time
		c.words = append(c.words, make([]int16, 4*c.stride)...)
	}
	copy(c.words[c.Len()*c.stride:], w)
}

// keyPlaces is the most centres that keys can tell apart. A key holds a score, the centre's place counted
// from the end, and its label, so that the nearest centre is just the highest key.
const keyPlaces = 128

// startOfBytes is what the scores of the next centre of bytes start from: its bias, which under AVX2 is a key.
func (c *Centres) startOfBytes(bias int64, label int32) int64 {
	if level != avx2 {
		return bias
	}
	return (bias*keyPlaces+keyPlaces-1-int64(c.Len()))*keyPlaces + int64(label)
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
