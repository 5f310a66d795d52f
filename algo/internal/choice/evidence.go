package choice

import (
	"slices"

	"krca/algo/internal/luce/picks"
	"krca/algo/internal/luce/search"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
)

const (
	// evidencePeople and evidencePlaces bound the work: that many people, and the top of each one's ranking.
	evidencePeople = 2000
	evidencePlaces = 50
	// costPerParameter is that of Bozdogan's AIC3, in units of log-likelihood.
	costPerParameter = 1.5
	// costPerPick is the least gain that makes a group worth having. Real people follow no model
	// exactly, so without it more people would always mean more groups.
	costPerPick = 0.003
)

// Evidence says for each number of groups how well the rows bear it out. It is the gain in
// log-likelihood of a Plackett–Luce mixture of so many groups over one, less a cost for each
// added group. The rows count as so many independent people.
//
// A silhouette needs gaps between the clusters, and so favours two where groups overlap.
// A likelihood does not.
func Evidence(pool *parallel.Pool, rows *partition.Rows, people float64, groups []int, seed int64) ([]float64, error) {
	sample := rows.Sample(evidencePeople, random.New(seed, random.Sample, 2))
	answers, pickCount, err := answersOf(sample, min(people, evidencePeople))
	if err != nil {
		return nil, err
	}
	most := min(slices.Max(append([]int{1}, groups...)), answers.Len())
	mixtures, err := search.Ladder(pool, answers, most, search.Options{
		Seed: seed, Finalists: 1, Effort: 1, MaxIterations: 300, Tolerance: 0.1, Progress: func(string, int64) {},
	})
	if err != nil {
		return nil, err
	}
	cost, ofOne := costPerParameter*float64(rows.M)+costPerPick*pickCount, logLikelihood(answers, mixtures[0])
	evidence := make([]float64, len(groups))
	for at, k := range groups {
		evidence[at] = logLikelihood(answers, mixtures[min(k, most)-1]) - ofOne - float64(k-1)*cost
	}
	return evidence, nil
}

// answersOf reads each row as a run of picks, which ends before the items in last place. It scales
// the weights to a total, and also returns the weighted number of picks.
func answersOf(rows *partition.Rows, total float64) (_ *picks.Rows, pickCount float64, err error) {
	answers, encoder := picks.NewRows(rows.M, rows.Len(), 0), picks.NewEncoder(rows.M)
	centred, places := make([]int16, rows.M), make([]int32, rows.M)
	for i, units := range rows.Weights {
		weight := total * float64(units) / float64(rows.Total)
		rows.Matrix.Row(i, centred)
		last := slices.Max(centred)
		for j, value := range centred {
			// Mid-ranks of different ties are at least 1 apart, so rounding down keeps them apart.
			places[j] = (int32(value) + int32(rows.M) + 1) / 2
			if value == last || places[j] > evidencePlaces {
				places[j] = picks.NotPicked
			} else {
				pickCount += weight
			}
		}
		encoder.Begin()
		if err := encoder.AddTask(nil, places, false); err != nil {
			return nil, 0, err
		}
		answers.Append(encoder.Answer(), weight)
	}
	return answers, pickCount, nil
}

func logLikelihood(answers *picks.Rows, mixture search.Parameters) float64 {
	clusters, scorer := picks.NewClusters(mixture.K, answers.M), picks.NewScorer(mixture.K, answers.M)
	mixture.Fill(clusters)
	var sum float64
	for i, weight := range answers.Weights {
		sum += weight * scorer.Score(clusters, answers.Answer(i))
	}
	return sum
}
