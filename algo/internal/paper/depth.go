package paper

import "math"

// A prefix is the first coordinates of a row. It matters only by the values that it has
// used, and by its squared distances from the prefixes of the centroids 1..m and m..1.
type prefix struct {
	used      uint64 // bit v−1 for the value v
	near, far int
}

// DepthBound is the paper's μ(m, δ), for m ≤ 64. If the two centroids are 1..m and its
// reverse, and every row is within distance δ of one of them, the tree of BnB is at most
// this deep.
func DepthBound(m, delta int) int {
	prefixes := map[prefix]bool{{}: true}
	for depth := 1; depth < m; depth++ {
		prefixes = extend(prefixes, depth, m, delta)
		mostNear, leastFar := 0, math.MaxInt
		for p := range prefixes {
			mostNear = max(mostNear, p.farthestEnding(depth, m))
			leastFar = min(leastFar, p.far)
		}
		if mostNear <= leastFar {
			return depth
		}
	}
	return m
}

// extend adds the coordinate at depth in every way that stays within δ of 1..m.
func extend(prefixes map[prefix]bool, depth, m, delta int) map[prefix]bool {
	longer := map[prefix]bool{}
	for p := range prefixes {
		for v := max(1, depth-delta); v <= min(m, depth+delta); v++ {
			toNear, toFar := v-depth, v-(m+1-depth)
			next := prefix{used: p.used | 1<<(v-1), near: p.near + toNear*toNear, far: p.far + toFar*toFar}
			if !p.uses(v) && next.near <= delta*delta {
				longer[next] = true
			}
		}
	}
	return longer
}

func (p prefix) uses(value int) bool { return p.used>>(value-1)&1 == 1 }

// farthestEnding is the greatest squared distance from 1..m of a row with this prefix,
// which the row has whose other values come in falling order.
func (p prefix) farthestEnding(depth, m int) int {
	distance, place := p.near, depth+1
	for v := m; v >= 1; v-- {
		if !p.uses(v) {
			distance += (v - place) * (v - place)
			place++
		}
	}
	return distance
}
