-- summary: Gain over the baseline, and time, by each size
SELECT CASE WHEN n IS NOT NULL THEN 'n' WHEN m IS NOT NULL THEN 'm' ELSE 'k' END AS size, coalesce(n, m, k) AS value,
       round(avg(improvement_pct), 2) AS mean_gain_pct, round(1000 * avg(seconds), 2) AS fit_ms, round(1000 * avg(prepare_seconds), 1) AS prepare_ms
FROM experiment_uniform GROUP BY GROUPING SETS (n, m, k) ORDER BY size DESC, value;

-- summary: Over all instances
SELECT count(*) AS instances, round(avg(mean), 2) AS mean_gain_pct,
       round(100 * avg((best >= 6)::INTEGER)) AS pct_with_best_6, round(100 * avg((mean >= 6)::INTEGER)) AS pct_with_mean_6,
       round(100 * avg((best >= 20)::INTEGER)) AS pct_with_best_20, round(1000 * max(slowest), 1) AS slowest_ms
FROM (SELECT avg(improvement_pct) AS mean, max(improvement_pct) AS best, max(seconds) AS slowest FROM experiment_uniform GROUP BY n, m, k);

-- plot: Instances that gain at least x | gain over the baseline (%) | instances (%)
SELECT series, x, 100 * avg((gain >= x)::INTEGER) AS y
FROM (SELECT unnest(['mean', 'best']) || ' replication' AS series, unnest([avg(improvement_pct), max(improvement_pct)]) AS gain
      FROM experiment_uniform GROUP BY n, m, k), range(0, 31, 2) AS limits(x)
GROUP BY ALL;

-- plot: Gain by n | rows, n | mean gain (%)
SELECT '' AS series, n AS x, avg(improvement_pct) AS y FROM experiment_uniform GROUP BY ALL;

-- plot: Gain by m | items, m | mean gain (%)
SELECT '' AS series, m AS x, avg(improvement_pct) AS y FROM experiment_uniform GROUP BY ALL;

-- plot: Gain by k | clusters, k | mean gain (%)
SELECT '' AS series, k AS x, avg(improvement_pct) AS y FROM experiment_uniform GROUP BY ALL;

-- plot: Time by n | rows, n | ms
SELECT unnest(['fit', 'make and collapse rows']) AS series, n AS x, 1000 * unnest([avg(seconds), avg(prepare_seconds)]) AS y
FROM experiment_uniform GROUP BY n;

-- plot: Time by m | items, m | ms
SELECT unnest(['fit', 'make and collapse rows']) AS series, m AS x, 1000 * unnest([avg(seconds), avg(prepare_seconds)]) AS y
FROM experiment_uniform GROUP BY m;
