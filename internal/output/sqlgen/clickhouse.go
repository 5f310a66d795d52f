package sqlgen

import (
	"fmt"
	"strings"
)

// ClickHouseName quotes an identifier. ClickHouse reads backslash escapes in it.
func ClickHouseName(name string) string {
	return "`" + strings.NewReplacer(`\`, `\\`, "`", "\\`").Replace(name) + "`"
}

// ClickHouseRows says how a ClickHouse table holds rankings. Its SQL is a list of
// aliases for WITH, in one query level: in a subquery, the shards would send their
// rows instead of their sums. Arrays keep it shallow, whatever k and m are.
type ClickHouseRows struct {
	// Given is the SQL for a row's array of M ranks.
	Given string
	M     int
	// Blanks are values that mean unranked, as NULL does.
	Blanks []float64
	// HighFirst says that the highest rank is the favourite.
	HighFirst bool
	// Fractions says that the type allows them.
	Fractions bool
	// Strict promises that every row is a permutation, which saves sorting it.
	Strict bool
}

// Aliases defines, for a row:
//
//	krca_ranks  its ranks, with 0 for unranked and −1 for one outside 1..m
//	krca_blank  that it ranks nothing
//	krca_valid  that it is a ranking
//	krca_x      its centred doubled mid-ranks
//	krca_xx     x·x
func (r ClickHouseRows) Aliases() string {
	unranked := "isNull(krca_v)" + Join(r.Blanks, "", func(_ int, blank float64) string { return fmt.Sprint(" OR assumeNotNull(krca_v) = ", blank) })
	v, wholeOrMid := "toFloat64(assumeNotNull(krca_v))", ""
	rank := v
	if r.HighFirst {
		rank = fmt.Sprintf("%d - %s", r.M+1, v)
	}
	if r.Fractions {
		unranked += " OR isNaN(" + v + ")"
		wholeOrMid = fmt.Sprintf(" AND (arrayAll(krca_v -> krca_v = floor(krca_v), krca_ranks) OR arrayAll((krca_v, krca_c) -> krca_v = 0 OR 2 * krca_v = krca_c + %d, krca_ranks, krca_x))", r.M+1)
	}
	// An item's place from the top less its place from the bottom. Within a tie both
	// go by item order, which cancels.
	places := func(sign string) string {
		return fmt.Sprintf("arraySort((krca_j, krca_v) -> krca_v, arrayEnumerate(krca_ranks), arraySort((krca_j, krca_v) -> krca_j %s %d * if(krca_v = 0, %d, krca_v), arrayEnumerate(krca_ranks), krca_ranks))",
			sign, 2*r.M+2, r.M+1)
	}
	x, xx := "arrayMap((krca_up, krca_down) -> toInt32(krca_up) - toInt32(krca_down),\n    "+places("+")+",\n    "+places("-")+")", "arraySum(krca_v -> krca_v * krca_v, krca_x)"
	if r.Strict {
		x, xx = fmt.Sprintf("arrayMap(krca_v -> toInt16(2 * (%s) - %d), krca_given)", rank, r.M+1), fmt.Sprintf("toInt64(%d)", Norm(r.M))
	}
	return fmt.Sprintf(`%[1]s AS krca_given,
  arrayResize(arrayMap(krca_v -> multiIf(%[2]s, 0., %[3]s >= 1 AND %[3]s <= %[4]d, %[5]s, -1.), krca_given), %[4]d) AS krca_ranks,
  length(krca_given) IN (0, %[4]d) AND arrayAll(krca_v -> krca_v = 0, krca_ranks) AS krca_blank,
  %[6]s AS krca_x,
  %[7]s AS krca_xx,
  length(krca_given) = %[4]d AND NOT krca_blank AND arrayAll(krca_v -> krca_v >= 0, krca_ranks)%[8]s AS krca_valid`,
		r.Given, unranked, v, r.M, rank, x, xx, wholeOrMid)
}

// tieRoom is the room below a packed score for a centroid's place in the tie order.
const tieRoom = 1024

// Nearest adds to the Aliases:
//
//	krca_scores    each centroid's score and place in the tie order, packed so that the greatest wins
//	krca_best      the greatest
//	krca_cluster   its cluster, from 1
//	krca_distance  the squared distance to it
func (r ClickHouseRows) Nearest(centroids [][]int32) string {
	all := InTieOrder(centroids)
	pack := func(y, place string) string {
		return fmt.Sprintf("(arraySum((krca_a, krca_b) -> krca_a * toInt32(krca_b), krca_x, %s) + %d) * %d + %d - %s", y, Norm(r.M), tieRoom, tieRoom-1, place)
	}
	scores := "[\n    " + Join(all, ",\n    ", func(i int, c Centroid) string { return pack(List(c.Centred), fmt.Sprint(i)) }) + "]"
	if r.Nested(len(all)) {
		scores = fmt.Sprintf("arrayMap((krca_y, krca_i) -> %s, [\n    %s], range(%d))",
			pack("krca_y", "krca_i"), Join(all, ",\n    ", func(_ int, c Centroid) string { return List(c.Centred) }), len(all))
	}
	return fmt.Sprintf("%s,\n  %s AS krca_scores,\n  arrayReduce('max', krca_scores) AS krca_best,\n  %s AS krca_cluster,\n  (krca_xx + %d - 2 * %s) / 4 AS krca_distance",
		r.Aliases(), scores, ClickHouseCluster(centroids, "krca_best"), Norm(r.M), r.Score("krca_best"))
}

// Nested says that Nearest loops over an array of the centroids. ClickHouse expands
// an alias at each use, so a term for each of many centroids would pass its limits.
// The loop needs memory for k × m numbers in each row of a block.
func (r ClickHouseRows) Nested(k int) bool { return k*(len(r.Given)+200) > 8000 }

// Score unpacks x·y.
func (r ClickHouseRows) Score(packed string) string {
	return fmt.Sprintf("(intDiv(%s, %d) - %d)", packed, tieRoom, Norm(r.M))
}

// ClickHouseCluster unpacks the cluster.
func ClickHouseCluster(centroids [][]int32, packed string) string {
	return fmt.Sprintf("toInt32(%s[%d - %s %% %[2]d])", List(clusterNumbers(InTieOrder(centroids))), tieRoom, packed)
}

// Select is every column of a table, and two more with the given names.
func (r ClickHouseRows) Select(centroids [][]int32, table, cluster, distance string) string {
	r.Strict = false // rows that come later promise nothing
	return fmt.Sprintf("WITH\n  %s\nSELECT *, if(krca_valid, krca_cluster, NULL) AS %s, if(krca_valid, krca_distance, NULL) AS %s\nFROM %s",
		r.Nearest(centroids), ClickHouseName(cluster), ClickHouseName(distance), table)
}

func (m Model) clickHouse() string {
	rows := ClickHouseRows{Given: m.given("[", "", ClickHouseName), M: len(m.Items)}
	return rows.Select(m.Centroids, m.table(ClickHouseName), m.output("cluster"), m.output("distance"))
}
