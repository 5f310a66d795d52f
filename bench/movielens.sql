-- A synthetic set of the shape of ml-25m: its numbers of ratings, users and movies, skewed
-- activity, and about 17% of ratings on movies of a single genre.

-- A number in [0, 1) for each row i; another salt gives an independent one.
CREATE MACRO chance(i, salt) AS hash(i * 8 + salt) / 2 ** 64;

COPY (
  SELECT 1 + 3 * i AS movieId,
         'Synthetic movie ' || i AS title,
         ['Drama', 'Drama', 'Comedy', 'Comedy', 'Documentary', 'Thriller', 'Horror'][1 + floor(7 * chance(i, 0))::INTEGER]
           || CASE WHEN chance(i, 1) > 0.17 THEN '|Romance' ELSE '' END AS genres
  FROM range(62423) AS t(i)
) TO 'ml/movies.csv';

COPY (
  SELECT 1 + floor(162541 * (i / 25000095) ** 1.8)::INTEGER AS userId,
         1 + 3 * floor(62423 * chance(i, 2) ** 3)::INTEGER AS movieId,
         ceil(10 * sqrt(chance(i, 3))) / 2 AS rating,
         828124615 + i * 29 AS timestamp
  FROM range(25000095) AS t(i)
) TO 'ml/ratings.csv';
