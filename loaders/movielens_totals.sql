-- The one scan of the ratings: each user's count and sum of stars in each genre,
-- over the movies that have exactly one genre.
--
-- Reads ratings(user_id, movie_id, rating) and movies(movie_id, genres).
-- All other ratings fall into one row without a user, so that the whole file is
-- counted and checked on the way.
SELECT CASE WHEN only_genre IS NOT NULL THEN user_id END AS user_id,
       only_genre AS genre,
       count(*) AS ratings,
       sum(rating) AS stars, -- halves add up exactly
       min(movie_id) FILTER (NOT listed) AS unlisted_movie,
       count(*) FILTER (NOT coalesce(rating BETWEEN 0.5 AND 5 AND rating * 2 = floor(rating * 2), false)) AS bad_ratings
FROM (
  SELECT user_id, movie_id, rating, only_genre, movies.movie_id IS NOT NULL AS listed
  FROM ratings
  LEFT JOIN (SELECT movie_id, CASE WHEN len(genres) = 1 THEN genres[1] END AS only_genre FROM movies) AS movies USING (movie_id)
)
GROUP BY 1, 2
