package experiment

import (
	"context"
	"fmt"

	"krca/internal/duck/database"
)

// A prediction is one split of the ratings at one λ.
type prediction struct {
	Lambda      int64    `json:"lambda"`
	K           int64    `json:"k"`
	Replication int64    `json:"replication"`
	Users       int64    `json:"users"`
	Correct     int64    `json:"correct"`
	AccuracyPct *float64 `json:"accuracy_pct"`
}

// splitTable has each user's ranking in both halves of the ratings.
const splitTable = "__krca_split"

// accuracyQuery keeps the users who pass the λ-filter in both halves, clusters their training
// rankings, and counts those whose test ranking joins the same cluster.
const accuracyQuery = `
	WITH kept AS (FROM ` + splitTable + ` WHERE fewest_ratings >= $1),
	fitted AS (SELECT krca_fit(training, $2, algorithm := 'paper', seed := $3) AS model FROM kept)
	SELECT $1 AS "lambda", $2 AS k, $4 AS replication, count(*) AS users,
	       count(*) FILTER (krca_predict(model, training) = krca_predict(model, test)) AS correct,
	       100 * correct / nullif(users, 0) AS accuracy_pct
	FROM kept, fitted`

func accuracy(ctx context.Context, s *Setup) (string, error) {
	var all []prediction
	for r := 1; r <= s.Replications; r++ {
		s.Step(fmt.Sprintf("split %d of %d", r, s.Replications))
		if err := s.splitRatings(ctx, s.seedFor(r)); err != nil {
			return "", err
		}
		for _, lambda := range s.Lambda {
			for _, k := range s.K {
				rows, err := database.Select[prediction](ctx, s.DB, accuracyQuery, lambda, k, s.seedFor(r, lambda, k), r)
				if err != nil {
					return "", err
				}
				all = append(all, rows...)
			}
		}
	}
	return replicationsQuery(all)
}

// splitRatings fills the splitTable.
func (s *Setup) splitRatings(ctx context.Context, seed int64) error {
	halves, err := s.MovieLens.Halves(ctx, seed)
	if err != nil {
		return err
	}
	return s.DB.Exec(ctx, `
		CREATE OR REPLACE TEMP TABLE `+splitTable+` AS
		SELECT a.ranking AS training, b.ranking AS test, least(a.fewest_ratings, b.fewest_ratings) AS fewest_ratings
		FROM (`+halves[0]+`) AS a JOIN (`+halves[1]+`) AS b USING (id)`)
}
