package algo

import (
	"errors"

	"krca/algo/internal/kernel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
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
	centrer rankings.Centrer
	centred []int16

	// Rows are scored a batch at a time.
	batch *kernel.Matrix
	norms [kernel.TileRows]int64 // each row's squared length, or blankRow
	tile  kernel.Tile
}

const blankRow = -1

// NewPredictor returns a Predictor for centroids that are strict rankings of one length.
func NewPredictor(centroids [][]int32) (*Predictor, error) {
	if err := rankings.CheckCentroids(centroids); err != nil {
		return nil, err
	}
	m := len(centroids[0])
	p := &Predictor{
		centres: kernel.NewCentres(m),
		centrer: rankings.NewCentrer(m),
		centred: make([]int16, m),
		batch:   kernel.NewMatrix(0, m),
	}
	partition.LoadCentres(p.centres, p.centred, centroids)
	return p, nil
}

// Predict fills labels, asking for ranking(i) once for each. A nil ranking counts as one
// with nothing ranked. Many rows a call are much faster than one.
func (p *Predictor) Predict(labels []Label, ranking func(i int) ([]int32, error)) error {
	if size := min(len(labels), kernel.TileRows); p.batch.Rows() < size {
		p.batch = kernel.NewMatrix(size, len(p.centred))
	}
	for from := 0; from < len(labels); from += kernel.TileRows {
		n := min(kernel.TileRows, len(labels)-from)
		for r := range n {
			row, err := ranking(from + r)
			if err != nil {
				return err
			}
			if err := p.setRow(r, row); err != nil {
				return err
			}
		}
		p.batch.Nearest(p.centres, 0, n, &p.tile)
		for r := range n {
			labels[from+r] = p.label(r)
		}
	}
	return nil
}

// setRow makes a ranking row r of the batch.
func (p *Predictor) setRow(r int, ranking []int32) error {
	p.norms[r] = blankRow
	if ranking == nil {
		return nil
	}
	tied, err := p.centrer.Centre(p.centred, ranking)
	if err != nil {
		if errors.Is(err, ErrBlank) {
			return nil
		}
		return err
	}
	if tied {
		p.norms[r] = rankings.Dot(p.centred, p.centred)
	} else {
		p.norms[r] = rankings.StrictNorm(len(p.centred))
	}
	p.batch.Set(r, p.centred)
	return nil
}

func (p *Predictor) label(r int) Label {
	if p.norms[r] == blankRow {
		return Label{Cluster: -1, Second: -1}
	}
	t := &p.tile
	label := Label{
		Cluster:  int(t.Label[r]),
		Distance: float64(p.norms[r]+rankings.StrictNorm(len(p.centred))-2*t.Best[r]) / 4,
		Second:   int(t.RunnerUp[r]),
	}
	if label.Second >= 0 {
		label.Margin = float64(t.Best[r]-t.Second[r]) / 2
	}
	return label
}
