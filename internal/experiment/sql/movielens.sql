-- summary: Gain over the baseline, and distance from the proven optimum
SELECT "lambda", n AS users, round(avg(improvement_pct), 2) AS mean_gain_pct, round(max(improvement_pct), 2) AS best_gain_pct,
       round(avg(100 * (objective / nullif(optimum, 0) - 1)), 2) AS above_optimum_pct, round(1000 * avg(seconds), 3) AS fit_ms
FROM experiment_movielens GROUP BY ALL ORDER BY ALL;

-- summary: Over all instances
SELECT count(*) AS instances, round(100 * avg((best >= 5)::INTEGER)) AS pct_with_best_5, round(100 * avg((mean >= 5)::INTEGER)) AS pct_with_mean_5,
       round(100 * avg((best >= 25)::INTEGER)) AS pct_with_best_25, round(1000 * max(slowest), 2) AS slowest_ms
FROM (SELECT avg(improvement_pct) AS mean, max(improvement_pct) AS best, max(seconds) AS slowest FROM experiment_movielens GROUP BY "lambda", k);

-- plot: Instances that gain at least x | gain over the baseline (%) | instances (%)
SELECT series, x, 100 * avg((gain >= x)::INTEGER) AS y
FROM (SELECT unnest(['mean', 'best']) || ' replication' AS series, unnest([avg(improvement_pct), max(improvement_pct)]) AS gain
      FROM experiment_movielens GROUP BY "lambda", k), range(0, 31, 2) AS limits(x)
GROUP BY ALL;

-- plot: Users by λ | λ | users
SELECT DISTINCT '' AS series, "lambda" AS x, n AS y FROM experiment_movielens;
