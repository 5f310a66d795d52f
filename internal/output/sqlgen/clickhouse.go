package sqlgen

import (
	"fmt"
	"strings"

	"krca/internal/rankings"
	"krca/internal/record"
	"krca/internal/text/sqlfile"
)

// ClickHouseName quotes an identifier. ClickHouse reads backslash escapes in it.
func ClickHouseName(name string) string {
	return "`" + strings.NewReplacer(`\`, `\\`, "`", "\\`").Replace(name) + "`"
}

func clickHouse(model *record.Model, rows Rows) string {
	// The columns' types are not known, so any may hold fractions.
	r := ClickHouseRows{Given: ClickHouseName(rows.Array), M: len(rows.Items), Fractions: true}
	if rows.Array == "" {
		asFloat := func(item string) string { return "toFloat64(" + ClickHouseName(item) + ")" }
		r.Given = "[" + joinMapped(rows.Items, ", ", asFloat) + "]"
	}
	table := rows.quotedTable(ClickHouseName)
	return r.Select(model, table, rows.unusedName)
}

// ClickHouseRows says how a ClickHouse table holds rankings. Its SQL is a list of aliases
// for WITH, in one query level: in a subquery, the shards would send their rows instead of
// their sums. Arrays keep it shallow, whatever k and m are.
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

// Norm is y·y for any centroid y.
func (r ClickHouseRows) Norm() int64 { return rankings.StrictNorm(r.M) }

// Aliases defines, for a row:
//
//	krca_ranks  its ranks, with 0 for unranked and −1 for one outside 1..m
//	krca_blank  that it ranks nothing
//	krca_valid  that it is a ranking
//	krca_x      its centred mid-ranks
//	krca_xx     x·x
func (r ClickHouseRows) Aliases() string { return sqlfile.Fill(templates, "clickhouse_row.sql", r) }

// ClickHouse has no function for the place of an array's greatest element that breaks ties
// as krca does. So a score and its centroid's place in the tie order are packed in one
// number, (score + Norm) × tiePlaces + (tiePlaces − 1 − place), and the greatest wins.
// There must be a place for each of the most clusters that a model may have.
const tiePlaces = 1024

func (r ClickHouseRows) pack(centroid, place string) string {
	score := "arraySum((krca_a, krca_b) -> krca_a * toInt32(krca_b), krca_x, " + centroid + ")"
	return fmt.Sprintf("(%s + %d) * %d + %d - %s", score, r.Norm(), tiePlaces, tiePlaces-1, place)
}

// Score unpacks x·y.
func (r ClickHouseRows) Score(packed string) string {
	return fmt.Sprintf("(intDiv(%s, %d) - %d)", packed, tiePlaces, r.Norm())
}

// ClickHouseCluster unpacks the cluster.
func ClickHouseCluster(centroids [][]int32, packed string) string {
	return fmt.Sprintf("toInt32(%s[%d - %s %% %d])", inTieOrder(centroids).clusterList(), tiePlaces, packed, tiePlaces)
}

// Nearest adds to the Aliases:
//
//	krca_scores    each centroid's packed score
//	krca_best      the greatest
//	krca_cluster   its cluster, from 1
//	krca_distance  the squared distance to it
func (r ClickHouseRows) Nearest(centroids [][]int32) string {
	return strings.Join([]string{
		r.Aliases(),
		r.packedScores(inTieOrder(centroids)) + " AS krca_scores",
		"arrayReduce('max', krca_scores) AS krca_best",
		ClickHouseCluster(centroids, "krca_best") + " AS krca_cluster",
		fmt.Sprintf("(krca_xx + %d - 2 * %s) / 4 AS krca_distance", r.Norm(), r.Score("krca_best")),
	}, ",\n  ")
}

func (r ClickHouseRows) packedScores(all centroids) string {
	if r.LoopsOverCentroids(len(all)) {
		return fmt.Sprintf("arrayMap((krca_y, krca_i) -> %s, [\n    %s], range(%d))",
			r.pack("krca_y", "krca_i"), joinMapped(all, ",\n    ", centroid.List), len(all))
	}
	scores := make([]string, len(all))
	for place, c := range all {
		scores[place] = r.pack(c.List(), fmt.Sprint(place))
	}
	return "[\n    " + strings.Join(scores, ",\n    ") + "]"
}

// LoopsOverCentroids says that Nearest maps over an array of the centroids. ClickHouse
// expands an alias at each use, so a term for each of many centroids would pass its limits.
// The loop needs memory for k × m numbers in each row of a block.
func (r ClickHouseRows) LoopsOverCentroids(k int) bool {
	// Both are lengths of SQL text. A term also holds a copy of the row's own expression.
	const termLength, mostLength = 200, 8000
	return k*(termLength+len(r.Given)) > mostLength
}

// Select is every column of a table, and the two of a label. unusedName gives those their names.
// Each of the settings is NAME = VALUE.
func (r ClickHouseRows) Select(model *record.Model, table string, unusedName func(string) string, settings ...string,
) string {
	r.Strict = false // rows that come later promise nothing
	var aliases, measure string
	if model.IsMixture() {
		aliases, measure = r.MostProbable(model), "probability"
		settings = append(settings, fmt.Sprint("max_block_size = ", r.MixtureBlockRows(len(model.Worths))))
	} else {
		aliases, measure = r.Nearest(model.Centroids), "distance"
	}
	sql := fmt.Sprintf("WITH\n  %s\nSELECT *, if(krca_valid, krca_cluster, NULL) AS %s, "+
		"if(krca_valid, krca_%s, NULL) AS %s\nFROM %s",
		aliases, ClickHouseName(unusedName("cluster")), measure, ClickHouseName(unusedName(measure)), table)
	if settings != nil {
		sql += "\nSETTINGS " + strings.Join(settings, ", ")
	}
	return sql
}
