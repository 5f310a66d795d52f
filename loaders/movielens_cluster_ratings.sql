-- The paper's application: each movie's mean rating within each cluster, beside
-- its mean over all users.
--
-- Reads labels(id, cluster), movielens_ratings and movielens_movies.
SELECT cluster, movie_id, title, within.ratings, within.mean_rating,
       movies.ratings AS overall_ratings, movies.mean_rating AS overall_mean_rating
FROM (
  SELECT cluster, movie_id, count(*) AS ratings, avg(rating) AS mean_rating
  FROM movielens_ratings JOIN labels ON labels.id = user_id
  GROUP BY cluster, movie_id
) AS within
JOIN movielens_movies AS movies USING (movie_id)
ORDER BY cluster, movie_id
