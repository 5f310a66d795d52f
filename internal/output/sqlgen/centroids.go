package sqlgen

import (
	"fmt"
	"strings"

	"krca/internal/rankings"
)

// A centroid is a cluster's number, from 1, and its centred ranks.
type centroid struct {
	Cluster int
	Centred []int16
}

// List is the centred ranks in square brackets.
func (c centroid) List() string {
	return "[" + joinMapped(c.Centred, ",", func(v int16) string { return fmt.Sprint(v) }) + "]"
}

type centroids []centroid

// inTieOrder lists the centroids so that the first of two equally near ones wins.
func inTieOrder(strict [][]int32) centroids {
	var all centroids
	for _, l := range rankings.TieOrder(strict) {
		centred := make([]int16, len(strict[l]))
		rankings.CentreStrict(centred, strict[l])
		all = append(all, centroid{Cluster: int(l) + 1, Centred: centred})
	}
	return all
}

// clusterList is the clusters' numbers in square brackets.
func (all centroids) clusterList() string {
	return "[" + joinMapped(all, ",", func(c centroid) string { return fmt.Sprint(c.Cluster) }) + "]"
}

// joinMapped writes each element with spell, and joins the results.
func joinMapped[T any](elements []T, separator string, spell func(T) string) string {
	texts := make([]string, len(elements))
	for i, element := range elements {
		texts[i] = spell(element)
	}
	return strings.Join(texts, separator)
}
