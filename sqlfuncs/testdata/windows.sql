-- Under ORDER BY and OVER an aggregate is refused, or gives what GROUP BY gives. DuckDB 1.x refuses
-- all of these, and 2.0 takes whole partitions.
CREATE TABLE t AS SELECT i, i % 7 AS part, list_grade_up(list_transform(range(4), lambda j: md5_number(i || ' ' || j)))::INTEGER[] AS r FROM range(140000) AS rows(i)

CREATE VIEW few AS FROM t WHERE i < 3000

-- error: ORDER BY
SELECT rank_consensus(r ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, rank_consensus(r) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, rank_consensus(r) AS grouped FROM t GROUP BY part) USING (part)

-- error: ORDER BY
SELECT rank_kemeny(r ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, rank_kemeny(r) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, rank_kemeny(r) AS grouped FROM t GROUP BY part) USING (part)

-- error: ORDER BY
SELECT rank_means(r ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, rank_means(r) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, rank_means(r) AS grouped FROM t GROUP BY part) USING (part)

-- error: ORDER BY
SELECT rank_kendall_w(r ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, rank_kendall_w(r) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, rank_kendall_w(r) AS grouped FROM t GROUP BY part) USING (part)

-- error: ORDER BY
SELECT rank_position_counts(r ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, rank_position_counts(r) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, rank_position_counts(r) AS grouped FROM t GROUP BY part) USING (part)

-- error: ORDER BY
SELECT rank_preferences(r ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, rank_preferences(r) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, rank_preferences(r) AS grouped FROM t GROUP BY part) USING (part)

-- error: ORDER BY
SELECT krca_fit(r, 1 ORDER BY i) FROM t GROUP BY part

-- may fail: macro
SELECT bool_and(windowed = grouped) FROM (SELECT DISTINCT part, krca_fit(r, 1) OVER (PARTITION BY part) AS windowed FROM t)
JOIN (SELECT part, krca_fit(r, 1) AS grouped FROM t GROUP BY part) USING (part)

-- may fail: macro
SELECT bool_and(m.n = 140000 AND m.objective = (SELECT krca_fit(r, 2).objective FROM t)) FROM (SELECT krca_fit(r, 2) OVER () AS m FROM t LIMIT 5000)

-- Other frames, against DuckDB's own mean of the first rank.
CREATE MACRO same(a, b) AS coalesce(abs(a - b) < 1e-9, a IS NULL AND b IS NULL)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER () AS ours,
  avg(r[1]) OVER () AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (ORDER BY i) AS ours,
  avg(r[1]) OVER (ORDER BY i) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (ROWS UNBOUNDED PRECEDING) AS ours,
  avg(r[1]) OVER (ROWS UNBOUNDED PRECEDING) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (ORDER BY i ROWS 5 PRECEDING) AS ours,
  avg(r[1]) OVER (ORDER BY i ROWS 5 PRECEDING) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (ORDER BY i ROWS 50 PRECEDING) AS ours,
  avg(r[1]) OVER (ORDER BY i ROWS 50 PRECEDING) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (PARTITION BY i // 16 ORDER BY i) AS ours,
  avg(r[1]) OVER (PARTITION BY i // 16 ORDER BY i) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (PARTITION BY i // 17 ORDER BY i DESC) AS ours,
  avg(r[1]) OVER (PARTITION BY i // 17 ORDER BY i DESC) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (ORDER BY i // 32 GROUPS CURRENT ROW) AS ours,
  avg(r[1]) OVER (ORDER BY i // 32 GROUPS CURRENT ROW) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (ORDER BY i ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING) AS ours,
  avg(r[1]) OVER (ORDER BY i ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) OVER (PARTITION BY i // 10 ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW) AS ours,
  avg(r[1]) OVER (PARTITION BY i // 10 ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING EXCLUDE CURRENT ROW) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r) FILTER (i % 3 = 0) OVER (PARTITION BY part) AS ours,
  avg(r[1]) FILTER (i % 3 = 0) OVER (PARTITION BY part) AS plain FROM few)

-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], plain)) FROM (SELECT rank_means(r ORDER BY -i) OVER (PARTITION BY part) AS ours,
  avg(r[1]) OVER (PARTITION BY part) AS plain FROM few)

-- All 24 orders occur, and their mean is 2.5.
-- may fail: macro|whole partitions
SELECT bool_and(same(ours[1], 2.5)) FROM (SELECT rank_means(DISTINCT r) OVER () AS ours FROM few)
