// Package sqlgen writes a model as one plain SELECT that labels rows in another
// database, with none of krca's functions and the same result as krca_predict.
//
// Every dialect does the same sums. An unranked item gets the rank m+1. An item's
// centred doubled mid-rank x is then the number of items ranked above it less the
// number ranked below it. The nearest centroid y, centred and doubled too, has the
// highest score x·y, and the squared distance is (x·x + y·y − 2·score) / 4.
package sqlgen

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"krca/internal/text/quote"
)

// A Model is centroids, and where the rows to label are.
type Model struct {
	Items     []string
	Centroids [][]int32
	// Table holds the rows. It may have a schema in front, after a dot.
	Table string
	// Array is the column that holds each ranking, or "" for a column named after each item.
	Array string
}

// Dialects lists the databases that Select writes for.
var Dialects = []string{"duckdb", "postgres", "clickhouse", "ansi"}

// Select returns the table's columns with cluster and distance. These are NULL for
// a row that ranks nothing or has a rank outside 1..m.
func (m Model) Select(dialect string) (string, error) {
	switch dialect {
	case "duckdb":
		return m.duckDB(), nil
	case "postgres":
		return m.postgres()
	case "clickhouse":
		return m.clickHouse(), nil
	}
	return m.ansi()
}

// A Centroid is a cluster's number and its centred doubled ranks.
type Centroid struct {
	Cluster int
	Centred []int64
}

// InTieOrder lists the centroids so that the first of two equally near ones wins.
func InTieOrder(centroids [][]int32) []Centroid {
	all := make([]Centroid, len(centroids))
	for l, centroid := range centroids {
		all[l].Cluster = l + 1
		for _, rank := range centroid {
			all[l].Centred = append(all[l].Centred, int64(2*int(rank)-len(centroid)-1))
		}
	}
	slices.SortStableFunc(all, func(a, b Centroid) int { return slices.Compare(a.Centred, b.Centred) })
	return all
}

// Norm is y·y for any centroid of m items.
func Norm(m int) int64 { return int64(m-1) * int64(m) * int64(m+1) / 3 }

// Join writes each element with spell, and joins them.
func Join[T any](elements []T, separator string, spell func(i int, element T) string) string {
	texts := make([]string, len(elements))
	for i, element := range elements {
		texts[i] = spell(i, element)
	}
	return strings.Join(texts, separator)
}

// List writes numbers in square brackets.
func List[T int | int64](numbers []T) string {
	return "[" + Join(numbers, ",", func(_ int, n T) string { return fmt.Sprint(n) }) + "]"
}

func (m Model) table(name func(string) string) string {
	return Join(strings.Split(m.Table, "."), ".", func(_ int, part string) string { return name(part) })
}

// output names a new column so that it is not an item's.
func (m Model) output(name string) string {
	for m.Array == "" && slices.ContainsFunc(m.Items, func(item string) bool { return strings.EqualFold(item, name) }) {
		name = "label_" + name
	}
	return name
}

// given is the SQL for a row's ranks as a list, where the dialect starts one with open.
func (m Model) given(open, prefix string, name func(string) string) string {
	if m.Array != "" {
		return prefix + name(m.Array)
	}
	return open + Join(m.Items, ", ", func(_ int, item string) string { return prefix + name(item) }) + "]"
}

func (m Model) duckDB() string {
	centroids, n := InTieOrder(m.Centroids), len(m.Items)
	return fmt.Sprintf(`SELECT * EXCLUDE (krca_given, krca_ranks, krca_up, krca_down, krca_x, krca_scores),
       %[1]s[list_position(krca_scores, list_max(krca_scores))] AS %[2]s,
       (list_dot_product(krca_x, krca_x) + %[3]d - 2 * list_max(krca_scores)) / 4 AS %[4]s
FROM (
  SELECT *, CASE WHEN krca_x IS NOT NULL THEN [
    %[5]s
  ] END AS krca_scores
  FROM (
    SELECT *, list_transform(krca_ranks, lambda krca_r: list_position(krca_up, krca_r) - list_position(krca_down, krca_r))::DOUBLE[] AS krca_x
    FROM (
      SELECT *, %[6]s AS krca_given,
             CASE WHEN len(krca_given) = %[7]d AND list_min(krca_given) >= 1 AND list_max(krca_given) <= %[7]d
                  THEN list_transform(krca_given, lambda krca_r: coalesce(krca_r::DOUBLE, %[8]d)) END AS krca_ranks,
             list_sort(krca_ranks) AS krca_up, list_reverse_sort(krca_ranks) AS krca_down
      FROM %[9]s)))`,
		List(clusterNumbers(centroids)), m.output("cluster"), Norm(n), m.output("distance"),
		Join(centroids, ",\n    ", func(_ int, c Centroid) string { return "list_dot_product(krca_x, " + List(c.Centred) + ")" }),
		m.given("[", "", quote.Name), n, n+1, m.table(quote.Name))
}

func clusterNumbers(centroids []Centroid) (numbers []int) {
	for _, c := range centroids {
		numbers = append(numbers, c.Cluster)
	}
	return numbers
}

// maxPostgresName is where PostgreSQL cuts a name short.
const maxPostgresName = 63

func (m Model) postgres() (string, error) {
	cut := map[string]bool{}
	for _, item := range m.Items {
		start := item[:min(len(item), maxPostgresName)]
		if cut[start] && m.Array == "" {
			return "", fmt.Errorf("two items start with the same %d bytes, and PostgreSQL would take them for one column; use --ranks with an array column", maxPostgresName)
		}
		cut[start] = true
	}
	return fmt.Sprintf(`SELECT source.*, nearest.cluster AS %[1]s, nearest.distance AS %[2]s
FROM %[3]s AS source
LEFT JOIN LATERAL (
  SELECT centroid.cluster, sum((x - centroid.y[item]) * (x - centroid.y[item]))::double precision / 4 AS distance
  FROM (
    SELECT item, rank() OVER (ORDER BY given NULLS LAST) - rank() OVER (ORDER BY given DESC NULLS FIRST) AS x, given
    FROM unnest(%[4]s) WITH ORDINALITY AS ranks(given, item)
  ) AS ranks
  CROSS JOIN (VALUES
    %[5]s
  ) AS centroid(tie_order, cluster, y)
  GROUP BY centroid.tie_order, centroid.cluster
  HAVING count(*) = %[6]d AND min(given) >= 1 AND max(given) <= %[6]d
  ORDER BY 2, centroid.tie_order
  LIMIT 1
) AS nearest ON true`,
		m.output("cluster"), m.output("distance"), m.table(quote.Name), m.given("ARRAY[", "source.", quote.Name),
		Join(InTieOrder(m.Centroids), ",\n    ", func(i int, c Centroid) string {
			return fmt.Sprintf("(%d, %d, ARRAY%s)", i+1, c.Cluster, List(c.Centred))
		}),
		len(m.Items)), nil
}

// Without arrays the query compares every pair of items, so it grows with m².
const maxANSIItems = 100

// ansi uses nothing but CASE, arithmetic and derived tables, so it cannot hide its
// working columns: they stay in the result, with names that start with krca_.
func (m Model) ansi() (string, error) {
	n, centroids := len(m.Items), InTieOrder(m.Centroids)
	if n > maxANSIItems || len(centroids) > maxANSIItems {
		return "", fmt.Errorf("the ansi dialect takes at most %d items and as many clusters; use another --dialect", maxANSIItems)
	}
	if m.Array != "" {
		return "", errors.New("databases differ too much in their arrays, so the ansi dialect needs a column for each item; leave out --ranks, or use another --dialect")
	}
	given := func(j int) string { return "krca_rows." + quote.Name(m.Items[j]) }
	each := func(separator string, spell func(j int) string) string {
		return Join(m.Items, separator, func(j int, _ string) string { return spell(j) })
	}
	valid := "(" + each(" OR ", func(j int) string { return given(j) + " IS NOT NULL" }) + ")\n         AND " +
		each(" AND ", func(j int) string { return fmt.Sprintf("COALESCE(%s, 1) BETWEEN 1 AND %d", given(j), n) })
	centred := each(",\n      ", func(j int) string {
		return each(" + ", func(i int) string {
			return fmt.Sprintf("CASE WHEN krca_r%[1]d > krca_r%[2]d THEN 1 WHEN krca_r%[1]d < krca_r%[2]d THEN -1 ELSE 0 END", j+1, i+1)
		}) + fmt.Sprint(" AS krca_x", j+1)
	})
	distances := Join(centroids, ",\n    ", func(_ int, c Centroid) string {
		return each(" + ", func(j int) string {
			return fmt.Sprintf("(krca_x%[1]d - (%[2]d)) * (krca_x%[1]d - (%[2]d))", j+1, c.Centred[j])
		}) + fmt.Sprint(" AS krca_d", c.Cluster)
	})
	nearest := func(result func(c Centroid) string) string {
		return "CASE WHEN krca_valid = 0 THEN NULL" + Join(centroids, "", func(i int, c Centroid) string {
			if i == len(centroids)-1 {
				return "\n       ELSE " + result(c)
			}
			beats := Join(centroids[i+1:], " AND ", func(_ int, other Centroid) string {
				return fmt.Sprintf("krca_d%d <= krca_d%d", c.Cluster, other.Cluster)
			})
			return "\n       WHEN " + beats + " THEN " + result(c)
		}) + " END"
	}
	return fmt.Sprintf(`SELECT krca_scored.*,
  %s AS %s,
  %s AS %s
FROM (
  SELECT krca_centred.*,
    %s
  FROM (
    SELECT krca_ranked.*,
      %s
    FROM (
      SELECT krca_rows.*,
        %s,
        CASE WHEN %s THEN 1 ELSE 0 END AS krca_valid
      FROM %s krca_rows
    ) krca_ranked
  ) krca_centred
) krca_scored`,
		nearest(func(c Centroid) string { return fmt.Sprint(c.Cluster) }), quote.Name(m.output("cluster")),
		nearest(func(c Centroid) string { return fmt.Sprintf("krca_d%d * 0.25", c.Cluster) }), quote.Name(m.output("distance")),
		distances, centred,
		each(",\n        ", func(j int) string { return fmt.Sprintf("COALESCE(%s, %d) AS krca_r%d", given(j), n+1, j+1) }), valid, m.table(quote.Name)), nil
}
