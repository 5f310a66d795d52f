-- The paper's λ-filter (Algorithm 3), for every λ at once: the dataset of a λ is
-- the rows with fewest_ratings >= λ.
--
-- Reads totals(user_id, genre, ratings, stars) and genres(genre, position).
WITH kept AS (
  SELECT * FROM totals JOIN genres USING (genre)
),

-- A genre's mean is taken over all kept ratings, before any user is filtered.
overall AS (
  SELECT genre, sum(ratings) AS all_ratings, sum(stars) AS all_stars
  FROM kept
  GROUP BY genre
),

-- The user's mean less the genre's. It is written as one division of two exact
-- numbers, so equal deviations are equal doubles; two rounded means would not be.
deviations AS (
  SELECT user_id, position, ratings,
         (stars * all_ratings - all_stars * ratings) / (ratings * all_ratings) AS deviation
  FROM kept JOIN overall USING (genre)
),

-- The highest deviation has rank 1. Exact ties go by the order of the genres.
ranked AS (
  SELECT user_id, position, ratings,
         row_number() OVER (PARTITION BY user_id ORDER BY deviation DESC, position) AS rank
  FROM deviations
)

SELECT user_id AS id,
       list(rank::INTEGER ORDER BY position) AS ranking,
       min(ratings) AS fewest_ratings
FROM ranked
GROUP BY user_id
HAVING count(*) = (SELECT count(*) FROM genres)
ORDER BY id
