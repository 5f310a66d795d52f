-- summary: Users whose two halves fall in the same cluster
SELECT "lambda", k, round(avg(users), 1) AS users, round(avg(accuracy_pct), 2) AS accuracy_pct
FROM experiment_accuracy GROUP BY ALL ORDER BY ALL;

-- plot: Accuracy by λ | λ | accuracy (%)
SELECT 'k = ' || k AS series, "lambda" AS x, avg(accuracy_pct) AS y FROM experiment_accuracy GROUP BY ALL;

-- plot: Users left by double filtering | λ | users
SELECT '' AS series, "lambda" AS x, avg(users) AS y FROM experiment_accuracy GROUP BY ALL;
