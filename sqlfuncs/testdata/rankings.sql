-- A ranking and its order are inverse: a 3-cycle tells them apart.
SELECT rank_to_order([2, 3, 1], ['a', 'b', 'c']) = ['c', 'a', 'b'], rank_to_order([2, 3, 1]) = [3, 1, 2],
       rank_from_order(['c', 'a', 'b'], ['a', 'b', 'c']) = [2, 3, 1], rank_from_order([30, 10, 20], [10, 20, 30]) = [2, 3, 1]

SELECT rank_from_order(['c', NULL, 'a'], ['a', 'b', 'c']) IS NOT DISTINCT FROM [2, NULL, 1],
       rank_to_order([2, NULL, 1], [10, 20, 30]) = [30, 10], rank_to_order([2, 1, 1]) = [2, 3, 1]

SELECT rank_from_scores([0.5, NULL, 9, 0.5, -1]) IS NOT DISTINCT FROM [2, NULL, 1, 2, 4],
       rank_from_scores(['nan'::DOUBLE, 1]) IS NOT DISTINCT FROM [NULL, 1], rank_from_scores([-1, -2, 0]::HUGEINT[]) = [2, 3, 1]

SELECT rank_midranks([1, 1, 3]) = [1.5, 1.5, 3], rank_midranks([2, NULL, 1, NULL]) = [2, 3.5, 1, 3.5], rank_midranks([1.5, 1.5, 3]) = [1.5, 1.5, 3]

SELECT rank_distance([2, 3, 1], [1, 2, 3]) = 6, rank_distance([1, 1, 3], [1, 2, 3]) = 0.5, rank_distance([1, NULL, NULL], [3, 2, 1]) = 6.5,
       rank_correlation([1, 2, 3], [3, 2, 1]) = -1, rank_correlation([2, 3, 1], [1, 2, 3]) = -0.5, rank_correlation([1, 1], [1, 2]) IS NULL,
       rank_kendall_distance([1, 2, 3, 4], [4, 3, 2, 1]) = 6, rank_kendall_distance([1, NULL, NULL], [2, 1, 3]) = 1.5,
       rank_kendall_distance(NULL, [1, 2]) IS NULL

-- Lists and arrays of every numeric type.
SELECT rank_distance([2, 3, 1]::TINYINT[], [1, 2, 3]::UTINYINT[3]) = 6, rank_distance([2, 3, 1]::SMALLINT[3], [1, 2, 3]::USMALLINT[]) = 6,
       rank_distance([2, 3, 1]::BIGINT[], [1, 2, 3]::UINTEGER[3]) = 6, rank_distance([2, 3, 1]::HUGEINT[3], [1, 2, 3]::UBIGINT[]) = 6,
       rank_distance([2, 3, 1]::UHUGEINT[], [1, 2, 3]::FLOAT[3]) = 6, rank_distance([2, 3, 1]::DECIMAL(30, 4)[], [1, 2, 3]::DOUBLE[]) = 6

-- NULL in, or nothing ranked, gives NULL out.
SELECT rank_distance(NULL, [1, 2]) IS NULL, rank_distance([1, 2], [NULL, NULL]) IS NULL, rank_correlation(NULL, NULL) IS NULL,
       rank_is_valid(NULL) IS NULL, rank_from_scores(NULL) IS NULL, rank_midranks(NULL::INTEGER[2]) IS NULL, rank_midranks([]) IS NULL,
       rank_from_order(NULL, ['a']) IS NULL, rank_from_order(['a'], NULL) IS NULL, rank_to_order(NULL, ['a']) IS NULL, rank_to_order([1, 2], NULL::VARCHAR[]) IS NULL,
       rank_to_order([1, 2], NULL) IS NULL, rank_to_order([1, 2], NULL::INTEGER[]) IS NULL, typeof(rank_to_order([2, 1])) = 'INTEGER[]'

SELECT rank_is_valid([2, 3, 1]), rank_is_valid([1, 1, NULL]), NOT rank_is_valid([0, 1, 2]), NOT rank_is_valid([1, 4, 2]), NOT rank_is_valid([1]),
       NOT rank_is_valid([]), NOT rank_is_valid([NULL, NULL]), NOT rank_is_valid([1.2, 2]), NOT rank_is_valid([4294967297, 2]), NOT rank_is_valid(range(1, 10002))

-- error: rank_distance: in [1, 9, 2], item 2: rank 9 is outside 1..3
SELECT rank_distance([1, 9, 2], [1, 2, 3])

-- error: rank 66 is outside
SELECT rank_distance([1, 66, 3], [1, 2, 3])

SELECT rank_distance(range(1, m + 1)::INTEGER[], list_reverse(range(1, m + 1))::INTEGER[]) = (m ** 3 - m) / 3 FROM range(2, 70) AS sizes(m)

-- error: ranks start at 1
SELECT rank_distance([0, 1, 2], [1, 2, 3])

-- error: expected rankings of equal length, got 2 and 3 items
SELECT rank_distance([1, 2], [1, 2, 3])

-- error: list or array of numbers
SELECT rank_distance(['a', 'b'], [1, 2])

-- error: list or array of numbers
SELECT rank_from_scores({a: 1})

-- error: the order names "d", which is not among the 2 items
SELECT rank_from_order(['d'], ['a', 'b'])

-- error: the order names "a" twice
SELECT rank_from_order(['a', 'a'], ['a', 'b'])

-- error: expected 3 item names
SELECT rank_to_order([2, 3, 1], ['a', 'b'])

-- Several chunks, with NULLs, against plain SQL.
CREATE TABLE t AS
SELECT i, CASE WHEN i % 11 > 0 THEN list_transform(range(6), lambda j: CASE WHEN j = 0 OR (i + j) % 7 > 0 THEN (1 + md5_number(i || ' ' || j) % 6)::INTEGER END) END AS r
FROM range(9000) AS rows(i);
CREATE MACRO mid(r) AS list_transform(r, lambda x: 0.5 + list_sum(list_transform(r, lambda y: (1 + sign(coalesce(x, 99) - coalesce(y, 99))) / 2)));
CREATE MACRO plain_distance(a, b) AS list_sum(list_transform(list_zip(mid(a), mid(b)), lambda p: (p[1] - p[2]) ** 2))

SELECT bool_and(rank_midranks(r) IS NOT DISTINCT FROM mid(r)), bool_and(rank_distance(r, [2, 3, 1, 6, 5, 4]) = plain_distance(r, [2, 3, 1, 6, 5, 4])),
       count(rank_distance(r::INTEGER[6], r)) = count(r)
FROM t

-- Filtered, sliced, reversed, and repeated by a join.
SELECT bool_and(rank_midranks(list_concat([9, 9], a.r, [9])[3:8]) = mid(a.r)), bool_and(rank_distance(list_reverse(a.r), b.r::BIGINT[6]) = plain_distance(list_reverse(a.r), b.r))
FROM t AS a JOIN t AS b ON b.i = a.i % 5 + 1
WHERE a.i % 3 = 1 AND a.r IS NOT NULL

SELECT bool_and(rank_from_order(rank_to_order(s, items), items) = s)
FROM (SELECT list_grade_up(r)::INTEGER[] AS s, list_transform(range(6), lambda j: 'a rather long item name ' || (j + i % 3)) AS items FROM t WHERE r IS NOT NULL)
