-- summary: One reconstruction by each method, on one thread
SELECT varied, n, m, k, round(1000 * avg(bnb_seconds), 1) AS bnb_ms, round(1000 * avg(exhaustive_seconds), 1) AS exhaustive_ms,
       round(avg(nodes))::BIGINT AS nodes, bool_and(bnb_objective = exhaustive_objective) AS same_objective
FROM experiment_assign GROUP BY ALL ORDER BY varied DESC, n, m, k;

-- plot: Time by n | rows, n | ms
SELECT unnest(['BnB', 'exhaustive']) AS series, n AS x, 1000 * unnest([avg(bnb_seconds), avg(exhaustive_seconds)]) AS y
FROM experiment_assign WHERE varied = 'n' GROUP BY n;

-- plot: Time by m | items, m | ms
SELECT unnest(['BnB', 'exhaustive']) AS series, m AS x, 1000 * unnest([avg(bnb_seconds), avg(exhaustive_seconds)]) AS y
FROM experiment_assign WHERE varied = 'm' GROUP BY m;

-- plot: Time by k | clusters, k | ms
SELECT unnest(['BnB', 'exhaustive']) AS series, k AS x, 1000 * unnest([avg(bnb_seconds), avg(exhaustive_seconds)]) AS y
FROM experiment_assign WHERE varied = 'k' GROUP BY k;
