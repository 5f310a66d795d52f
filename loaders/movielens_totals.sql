-- The one scan of the ratings: each user's count and sum of stars in each genre,
-- over the movies that have exactly one genre.
--
-- Reads ratings(user_id, movie_id, rating) and movies(movie_id, genres).
-- All other ratings fall into one row without a user, so that the whole file is
-- counted and checked on the way. Genres are numbered, as numbers group faster.
WITH singles AS (
  SELECT movie_id, CASE WHEN len(genres) = 1 THEN genres[1] END AS genre,
         dense_rank() OVER (ORDER BY genre NULLS FIRST)::SMALLINT AS number, genre IS NOT NULL AS is_single
  FROM movies
),

sums AS (
  SELECT CASE WHEN is_single THEN user_id END AS user_id, number,
         count(*) AS ratings,
         sum(rating) AS stars, -- halves add up exactly
         min(CASE WHEN number IS NULL THEN movie_id END) AS unlisted_movie,
         count(CASE WHEN rating BETWEEN 0.5 AND 5 AND rating * 2 = floor(rating * 2) THEN true END) AS good_ratings
  FROM ratings LEFT JOIN singles USING (movie_id)
  GROUP BY 1, 2
)

SELECT user_id, genre, ratings, stars, unlisted_movie, good_ratings
FROM sums LEFT JOIN (SELECT DISTINCT number, genre FROM singles) USING (number)
