-- The paper's application: show viewers the mean rating given by those who share
-- their taste in genres. These are the five movies on which each cluster departs
-- the most from everyone. The table movielens_l1_k3_ratings has all movies.
SELECT cluster, title, count(*) AS ratings, round(avg(rating), 2) AS cluster_mean,
       movies.ratings AS overall_ratings, round(movies.mean_rating, 2) AS overall_mean
FROM movielens_l1_k3_labels
JOIN movielens_ratings ON user_id = id
JOIN movielens_movies AS movies USING (movie_id)
GROUP BY cluster, movie_id, title, movies.ratings, movies.mean_rating
HAVING count(*) >= 10
QUALIFY row_number() OVER (PARTITION BY cluster ORDER BY abs(avg(rating) - movies.mean_rating) DESC, movie_id) <= 5
ORDER BY cluster, cluster_mean - overall_mean DESC;
