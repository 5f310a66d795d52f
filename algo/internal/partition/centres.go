package partition

import (
	"slices"

	"krca/algo/internal/kernel"
	"krca/internal/rankings"
)

// Centres prepares centroids for Scan and Reassign. The result is valid until the
// next call.
func (p *Partition) Centres(centroids [][]int32) *kernel.Centres { return p.loaded.load(centroids) }

// LoadCentres fills centres with the centroids, labelled by their indexes and in the
// order in which they win ties. Scratch has an entry for each item.
func LoadCentres(centres *kernel.Centres, scratch []int16, centroids [][]int32) {
	centres.Reset()
	for _, l := range rankings.TieOrder(centroids) {
		rankings.CentreStrict(scratch, centroids[l])
		centres.Add(l, scratch, 0)
	}
}

// A centreLoader does what LoadCentres does, but with work only for the centroids that have changed
// since the last time. In a search, those are few.
type centreLoader struct {
	centres, earlier *kernel.Centres
	// centroids has copies of those in centres, and places says where each is.
	centroids [][]int32
	places    []int
	// order has their labels, place by place.
	order []int32

	changed []int32 // scratch
	centred []int16 // scratch
}

func newCentreLoader(m int) *centreLoader {
	return &centreLoader{centres: kernel.NewCentres(m), earlier: kernel.NewCentres(m), centred: make([]int16, m)}
}

// hasChanged is the place of a centroid that is not among the centres yet.
const hasChanged = -1

func (c *centreLoader) load(centroids [][]int32) *kernel.Centres {
	c.noteChanges(centroids)
	if len(c.changed) == 0 && len(c.order) == c.centres.Len() {
		return c.centres
	}
	inTieOrder := func(a, b int32) int {
		if order := slices.Compare(centroids[a], centroids[b]); order != 0 {
			return order
		}
		return int(a - b)
	}
	for _, l := range c.changed {
		place, _ := slices.BinarySearchFunc(c.order, l, inTieOrder)
		c.order = slices.Insert(c.order, place, l)
	}

	c.centres, c.earlier = c.earlier, c.centres
	c.centres.Reset()
	for place, l := range c.order {
		if c.places[l] == hasChanged {
			rankings.CentreStrict(c.centred, centroids[l])
			c.centres.Add(l, c.centred, 0)
		} else {
			c.centres.AddFrom(c.earlier, c.places[l])
		}
		c.places[l] = place
	}
	return c.centres
}

// noteChanges lists the centroids that are new, and leaves the others in the order.
func (c *centreLoader) noteChanges(centroids [][]int32) {
	k := len(centroids)
	for len(c.centroids) < k {
		c.centroids, c.places = append(c.centroids, nil), append(c.places, hasChanged)
	}
	c.centroids, c.places, c.changed = c.centroids[:k], c.places[:k], c.changed[:0]
	for l, centroid := range centroids {
		if !slices.Equal(centroid, c.centroids[l]) {
			c.centroids[l], c.places[l] = append(c.centroids[l][:0], centroid...), hasChanged
			c.changed = append(c.changed, int32(l))
		}
	}
	c.order = slices.DeleteFunc(c.order, func(l int32) bool { return int(l) >= k || c.places[l] == hasChanged })
}
