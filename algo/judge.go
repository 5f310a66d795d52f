package algo

import (
	"math"

	"krca/algo/internal/choice"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
	"krca/algo/internal/search"
)

const (
	// shuffledSets is the number of shuffled data sets that each k is compared with.
	shuffledSets = 8
	// shuffledEffort is that of their fits, as a share. A silhouette hardly depends on the finer points.
	shuffledEffort = 1. / 8
	// leastEffectivePeople is how many each cluster needs to be clear, where a few heavy
	// sampling weights outweigh the other rows. Shuffled sets with fewer rows than that
	// leave most people alone in a cluster, and anything would beat their silhouettes.
	leastEffectivePeople = 5
)

// A judge measures the models of a sweep under one kind of weights. It keeps the measures that
// depend only on their numbers of clusters.
type judge struct {
	*fitter
	kind WeightKind
	// people is how many the weights are worth.
	people float64
	// nulls has for each model the silhouettes of the shuffled sets.
	nulls [][shuffledSets]float64
	// evidence is nil until it is needed.
	evidence []float64
}

func (f *fitter) newJudge(models []*Model, kind WeightKind) (*judge, error) {
	j := &judge{fitter: f, kind: kind, people: f.data.effectiveSize(kind)}
	j.nulls = make([][shuffledSets]float64, len(models))
	f.progress("comparing with chance", 0, 0)
	return j, f.pool.Each(shuffledSets, func(serial *parallel.Pool, set int) error {
		return j.fitShuffled(serial, set, models)
	})
}

// fitShuffled makes one shuffled set, and fits it with as many clusters as each model has, each time
// from the fit before. Where it fills only one cluster, its silhouette stays 0.
func (j *judge) fitShuffled(serial *parallel.Pool, set int, models []*Model) error {
	rng := random.New(j.Seed, random.Null, set)
	shuffled := choice.Shuffle(j.data.rows, int(min(j.people, search.SampleRows)), rng)
	options := j.searchOptions()
	options.Effort *= shuffledEffort
	var centroids [][]int32
	for i, model := range models {
		found, err := search.Quick(partition.New(serial, shuffled, len(model.Clusters)), centroids, rng, options)
		if err != nil {
			return err
		}
		if centroids = found.Centroids; len(centroids) > 1 {
			j.nulls[i][set], err = choice.Silhouette(serial, shuffled, centroids, func(int) float64 { return 1 })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// compareWithChance judges each model's silhouette against those of the shuffled sets.
func (j *judge) compareWithChance(models []*Model) ([]choice.Verdict, error) {
	rows, people := j.data.rows, j.data.people(j.kind)
	personWeight := func(i int) float64 { return float64(rows.Weights[i]) / float64(max(people[i], 1)) }
	sample := rows.Sample(choice.SampleRows, random.New(j.Seed, random.Sample, 1))
	if sample != rows {
		// Among so many rows one person hardly counts, and a typical weight will do.
		typical := float64(rows.Total) * rows.Unit / j.people
		personWeight = func(int) float64 { return typical / sample.Unit }
	}

	verdicts := make([]choice.Verdict, len(models))
	for i, model := range models {
		if len(model.Clusters) < 2 {
			verdicts[i] = choice.Verdict{Score: math.NaN(), NullScore: math.NaN()}
			continue
		}
		silhouette, err := choice.Silhouette(j.pool, sample, model.Centroids(), personWeight)
		if err != nil {
			return nil, err
		}
		verdicts[i] = choice.Judge(silhouette, j.nulls[i][:])
		weightsAreUnequal := j.kind == SamplingWeights && j.people < float64(j.data.n)
		if weightsAreUnequal && j.people < float64(leastEffectivePeople*len(model.Clusters)) {
			verdicts[i].Clear = false
		}
	}
	return verdicts, nil
}

// addEvidence rounds it, since a mixture's last digits depend on the CPU.
func (j *judge) addEvidence(lines []SweepLine) (err error) {
	if j.evidence == nil {
		var groups []int
		for _, line := range lines {
			if line.K <= mostGroups {
				groups = append(groups, line.K)
			}
		}
		j.progress("weighing the evidence", 0, 0)
		j.evidence, err = choice.Evidence(j.pool, j.data.rows, j.people, groups, j.Seed)
	}
	for i, value := range j.evidence {
		lines[i].Evidence = math.Round(value)
	}
	return err
}
