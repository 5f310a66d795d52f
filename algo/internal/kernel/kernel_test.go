package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// widths lie on both sides of every boundary of the layouts.
var widths = []int{2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129, 143, 144, 145, 1000, 9999, 10000}

// eachPath runs f with each set of routines that this CPU has.
func eachPath(t *testing.T, f func(*testing.T)) {
	best := level
	defer func() { level = best }()
	for _, level = range available {
		t.Run(string(level), f)
	}
}

// randomRows mixes random entries with rows of extreme ones.
func randomRows(rng *rand.Rand, n, m, limit int) [][]int16 {
	rows := make([][]int16, n)
	for i := range rows {
		rows[i] = make([]int16, m)
		kind := rng.IntN(5)
		for j := range rows[i] {
			rows[i][j] = int16([]int{limit, -limit, rng.IntN(2*limit+1) - limit}[min(kind, 2)])
		}
	}
	return rows
}

func matrixOf(rows [][]int16) *Matrix {
	x := NewMatrix(len(rows), len(rows[0]))
	for i, row := range rows {
		x.Set(i, row)
	}
	return x
}

func TestNearestEqualsPlainArithmetic(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 2))
		for _, m := range widths {
			for _, k := range []int{1, 2, 3, 4, 5, 7, 8, 13, keyPlaces, keyPlaces + 1} {
				n := []int{1, 7, 8, 9, 15, 16, 17, 255, 256, 257, 300}[rng.IntN(11)]
				if m > 200 || k > 13 {
					n = min(n, 9)
				}
				if m > 33 && k > 13 { // too wide for keys
					continue
				}
				for _, largest := range []int{1, m - 1, m + 1, 127, 128, MaxCoordinate} {
					for _, bias := range []int64{0, 1<<30 - 1} {
						checkNearest(t, rng, randomRows(rng, n, m, m-1), randomRows(rng, k, m, largest), bias)
					}
				}
			}
		}
	})
}

func checkNearest(t *testing.T, rng *rand.Rand, rows, centres [][]int16, largestBias int64) {
	t.Helper()
	x, c := matrixOf(rows), NewCentres(len(rows[0]))
	last := len(centres) - 1 // labels run the other way, and must play no part in ties
	biases := make([]int64, len(centres))
	for i, w := range centres {
		biases[i] = int64(rng.IntN(3)-1) * largestBias
		c.Add(int32(last-i), w, biases[i])
	}
	var tile Tile
	for i, row := range rows {
		if i%TileRows == 0 {
			x.Nearest(c, i, min(TileRows, len(rows)-i), &tile)
		}
		scores, order := slices.Clone(biases), make([]int, len(centres))
		for l, w := range centres {
			order[l] = l
			for j := range w {
				scores[l] += int64(w[j]) * int64(row[j])
			}
		}
		slices.SortStableFunc(order, func(a, b int) int { return int(scores[b] - scores[a]) })
		r := i % TileRows
		got, want := []int64{int64(tile.Label[r]), tile.Best[r], int64(tile.RunnerUp[r])}, []int64{int64(last - order[0]), scores[order[0]], -1}
		if len(centres) > 1 {
			got, want = append(got, tile.Second[r]), append(want[:2], int64(last-order[1]), scores[order[1]])
		}
		if !slices.Equal(got, want) {
			t.Fatalf("m=%d k=%d row %d: got %v, want %v", len(row), len(centres), i, got, want)
		}
	}
}

func TestAddTo(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(3, 4))
		for _, m := range widths {
			rows := randomRows(rng, 11, m, m-1)
			x, got, want := matrixOf(rows), make([]int64, Stride(m)), make([]int64, m)
			for i, row := range rows {
				weight := []int64{1, -1, 0, 1<<31 - 1, -1 << 31, 1 << 31, -1 << 39}[i%7]
				x.AddTo(got, i, weight)
				for j, v := range row {
					want[j] += weight * int64(v)
				}
			}
			if !slices.Equal(got[:m], want) {
				t.Fatalf("m=%d: sums differ", m)
			}
		}
	})
}

func TestRowsSurviveEveryWayOfStoring(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, m := range widths {
		rows := randomRows(rng, 19, m, m-1)
		set, packed, copied := matrixOf(rows), NewMatrix(19, m), NewMatrix(19, m)
		words, got := make([]uint64, PackedWords(m)), make([]int16, m)
		for i, row := range rows {
			Pack(words, row)
			packed.SetPacked(i, words)
			copied.Copy(i, set, i)
		}
		for _, x := range []*Matrix{set, packed, copied} {
			for i, row := range rows {
				if x.Row(i, got); !slices.Equal(got, row) || x.At(i, m-1) != row[m-1] {
					t.Fatalf("m=%d: row %d changed", m, i)
				}
			}
		}
	}
}
