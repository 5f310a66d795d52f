// Package algo clusters rankings. It finds the k strict rankings, the centroids,
// that minimise Σ weight × ‖row − nearest centroid‖², by the KRCA algorithm of
// Fattahi, Eshragh, Aslani and Rabiee ("Ranking Vectors Clustering: Theory and
// Applications") and by a search that builds on it. It is pure Go and does no I/O.
//
// # Rankings
//
// A ranking has one entry per item: ranking[j] is the rank of item j, and 1 is
// the favourite. It is not an order, which lists items from the favourite down:
// over the items a, b, c the ranking [2 3 1] is the order c > a > b.
//
// Equal ranks are a tie, and [Unranked] entries tie for last. A row is read as
// its mid-ranks, so [1 1 3] is [1.5 1.5 3]. Centroids never have ties.
//
// # Use
//
// Add rows to a [Builder], take its [Data], and call [Fit]. A [Predictor] labels
// rows with a model's centroids.
//
// # Repeatability
//
// The same rows, options and seed give the same model whatever the order of the
// rows, the number of threads or the CPU. Rows are kept in an order that depends
// only on their contents, sums are integers, budgets count work and not time,
// and every product of floats that feeds a sum is rounded by an explicit
// conversion, which stops the compiler from fusing the two on some CPUs.
package algo
