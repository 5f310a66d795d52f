-- summary: The error and the time of BnB
SELECT n, m, k, epsilon, round(avg(100 * (bnb_objective / exhaustive_objective - 1)), 2) AS error_pct,
       round(1000 * avg(bnb_seconds), 1) AS bnb_ms, round(avg(nodes))::BIGINT AS nodes,
       bool_and(bnb_objective - exhaustive_objective <= n * (k - 1) * epsilon) AS within_bound
FROM experiment_epsilon GROUP BY n, m, k, epsilon ORDER BY ALL;

-- plot: Error by ε | ε | rise of the objective (%)
SELECT '' AS series, epsilon AS x, avg(100 * (bnb_objective / nullif(exhaustive_objective, 0) - 1)) AS y FROM experiment_epsilon GROUP BY ALL;

-- plot: Time by ε | ε | ms
SELECT unnest(['BnB', 'exhaustive']) AS series, epsilon AS x, 1000 * unnest([avg(bnb_seconds), avg(exhaustive_seconds)]) AS y
FROM experiment_epsilon GROUP BY epsilon;
