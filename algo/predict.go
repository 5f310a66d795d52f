package algo

import (
	"errors"

	"krca/algo/internal/kernel"
)

// A Label places a row among a model's centroids. Clusters are indexes from 0.
type Label struct {
	// Cluster is the nearest centroid, the lexicographically smaller of two equally
	// near, or −1 for a row with nothing ranked.
	Cluster int
	// Distance is the squared distance to it.
	Distance float64
	// Second is the next nearest centroid, or −1 if there is none.
	Second int
	// Margin is how much greater the squared distance to Second is.
	Margin float64
}

// A Predictor labels rows. It keeps scratch memory, so each goroutine needs its own.
type Predictor struct {
	centres *kernel.Centres
	centrer centrer
	row     []int16
	x       *kernel.Matrix
	tile    kernel.Tile
	norms   [kernel.TileRows]int64 // −1 for a blank row
}

// NewPredictor returns a Predictor for centroids that are strict rankings of one length.
func NewPredictor(centroids [][]int32) (*Predictor, error) {
	if err := checkCentroids(centroids); err != nil {
		return nil, err
	}
	m := len(centroids[0])
	return &Predictor{
		centres: newScorer(m).load(centroids), centrer: newCentrer(m), row: make([]int16, m), x: kernel.NewMatrix(0, m),
	}, nil
}

// Predict fills labels, asking for ranking(i) once for each. A nil ranking counts
// as one with nothing ranked. Many rows a call are much faster than one.
func (p *Predictor) Predict(labels []Label, ranking func(i int) ([]int32, error)) error {
	m := len(p.row)
	if size := min(len(labels), kernel.TileRows); p.x.Rows() < size {
		p.x = kernel.NewMatrix(size, m)
	}
	for from := 0; from < len(labels); from += kernel.TileRows {
		batch := labels[from:min(from+kernel.TileRows, len(labels))]
		for r := range batch {
			row, err := ranking(from + r)
			if err == nil {
				err = p.load(r, row)
			}
			if err != nil {
				return err
			}
		}
		p.x.Nearest(p.centres, 0, len(batch), &p.tile)
		for r := range batch {
			batch[r] = p.label(r)
		}
	}
	return nil
}

func (p *Predictor) load(r int, ranking []int32) error {
	if p.norms[r] = -1; ranking == nil {
		return nil
	}
	tied, err := p.centrer.centre(p.row, ranking)
	if err != nil {
		if errors.Is(err, ErrBlank) {
			return nil
		}
		return err
	}
	if p.norms[r] = strictNorm(len(p.row)); tied {
		p.norms[r] = dot(p.row, p.row)
	}
	p.x.Set(r, p.row)
	return nil
}

func (p *Predictor) label(r int) Label {
	if p.norms[r] < 0 {
		return Label{Cluster: -1, Second: -1}
	}
	t := &p.tile
	l := Label{
		Cluster: int(t.Label[r]), Second: int(t.Runner[r]),
		Distance: float64(p.norms[r]+strictNorm(len(p.row))-2*t.Best[r]) / 4,
	}
	if l.Second >= 0 {
		l.Margin = float64(t.Best[r]-t.Second[r]) / 2
	}
	return l
}
