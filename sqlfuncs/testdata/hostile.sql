-- No SQL may end the process through a public function.
CREATE TABLE t AS SELECT i, list_grade_up(list_transform(range(4), lambda j: md5_number(i || ' ' || j)))::INTEGER[] AS r FROM range(300000) AS rows(i)

-- error: Error
SELECT list_aggregate([[1, 2], [2, 1]], 'rank_consensus')

SELECT count(*) = 100000, bool_and(m.n = 3), bool_and(m.objective <= one) FROM (SELECT krca_fit(r, 2) AS m, krca_fit(r, 1).objective AS one FROM t GROUP BY i % 100000)

-- Constant rows, constant groups, a correlated subquery, and a join back to the groups.
SELECT rank_consensus([2, 3, 1]) = [2, 3, 1], krca_fit([2, 3, 1], 1).n = 300000 FROM t GROUP BY 'constant' || ''

SELECT bool_and((SELECT rank_consensus(r) FROM t AS inside WHERE inside.i = outside.i) = r) FROM t AS outside WHERE i < 5000

SELECT bool_and(c = r) FROM t JOIN (SELECT r::VARCHAR AS key, rank_consensus(r) AS c FROM t GROUP BY ALL) ON key = r::VARCHAR

SELECT count(DISTINCT i) = 3000, rank_consensus(r) IS NOT NULL FROM t WHERE i % 100 = 0

SELECT c IS NOT NULL FROM (SELECT rank_consensus(r) AS c FROM t GROUP BY i % 50000) LIMIT 3

-- error: expected a ranking of 4 items, got 2
SELECT krca_fit(CASE WHEN i = 250001 THEN [1, 2] ELSE r END, 2) FROM t GROUP BY i % 1000

-- error: weight -1 is not a number from 0
SELECT krca_fit(r, 2, weight := CASE WHEN i = 9999 THEN -1 ELSE 1 END) FROM t

-- error: weight NaN
SELECT rank_consensus(r, weight := 'nan'::DOUBLE) FROM t

-- error: a number as the weight
SELECT rank_consensus(r, weight := 'heavy') FROM t

-- error: the same for all rows of a group
SELECT krca_fit(r, 1 + i % 2) FROM t

-- error: k must be a whole number of at least 1
SELECT krca_fit(r, 0) FROM t

-- No value can pass for another option.
-- error: seed must be a whole number, got "1|k=5"
SELECT krca_fit(r, 2, seed := '1|k=5') FROM t

-- error: seed must be a whole number, got "1&k=5"
SELECT krca_fit(r, 2, seed := '1&k=5') FROM t

-- error: k must be a whole number
FROM krca_cluster(t, r, '2&seed=9')

-- error: threads must be a whole number of at least 1, got "1&k=5"
SELECT krca_fit(r, 2, threads := '1&k=5') FROM t

-- error: got "1GB&k=5%"
SELECT krca_fit(r, 2, memory_limit := '1GB&k=5%') FROM t

-- error: init must be a list of centroids
SELECT krca_fit(r, 2, init := '[[1,2,3,4]]&k=5') FROM t

-- error: weight_kind must be count or sampling
SELECT krca_fit(r, 2, weight_kind := 'people') FROM t

-- error: some are not whole numbers
FROM krca_cluster(t, r, 2, weight := 0.5, weight_kind := 'count')

-- error: over the limit of 1000
SELECT krca_fit(r, 1001) FROM t

-- error: algorithm must be search or paper
SELECT krca_fit(r, 2, algorithm := 'best') FROM t

-- error: over the limit of 10000
SELECT rank_consensus(range(1, 10002))

-- error: needs up to
SELECT krca_fit(list_grade_up(list_transform(range(12), lambda j: md5_number(i || ' ' || j))), 2, memory_limit := '1MB') FROM range(30000) AS rows(i)

-- An error while some groups are finished and others are not.
-- error: init: the centroids have 2 items
SELECT krca_fit(r, 2, init := CASE WHEN i % 5000 = 4000 THEN [[1, 2]] END) FROM t WHERE i < 20000 GROUP BY i % 5000

-- Models made by hand.
-- error: expected each rank of 1..3 once
SELECT krca_predict({centroids: [[1, 1, 3]]}, [1, 2, 3])

-- error: rank 7 is outside 1..3
SELECT krca_predict({centroids: [[1, 7, 3]]}, [1, 2, 3])

-- error: centroid 2: expected a ranking of 3 items, got 2
SELECT krca_predict({centroids: [[1, 2, 3], [2, 1]]}, [1, 2, 3])

-- error: the model is not valid
SELECT krca_predict({centroids: [[1, 2, 3], NULL]}, [1, 2, 3])

-- error: the model is not valid
SELECT krca_predict({centroids: [[1, NULL, 2]]}, [1, 2, 3])

-- error: expected 1 to 1000 centroids, got 0
SELECT krca_assign({centroids: []::INTEGER[][]}, [1, 2, 3])

-- error: INTEGER[][]
SELECT krca_predict({centroids: 'abc'}, [1, 2, 3])

-- error: expected a ranking of 2 items, got 4
SELECT krca_predict({centroids: [[1, 2]]}, r) FROM t

-- error: at least one matching member
SELECT krca_predict({k: 2}, [1, 2, 3])

-- A different model in every row, as lists and as arrays.
SELECT bool_and(krca_assign({centroids: [list_reverse(r), r]}, r).distance = 0), bool_and(krca_predict({centroids: [r, list_reverse(r)]::INTEGER[4][2]}, r) = 1) FROM t WHERE i < 20000
