package algo

import (
	"fmt"
	"math"
	"slices"

	"krca/algo/internal/choice"
)

// This file has the rule that picks one k of a sweep:
//
//  1. There is structure only if some silhouette beats those of shuffled rankings, and a
//     mixture of some k fits clearly better than one group.
//  2. Where the clusters stand well apart, the peak of the silhouette is kept.
//  3. Otherwise they overlap, and the k with the most evidence is kept.

const (
	// strongSilhouette is where Kaufman and Rousseeuw speak of a strong structure.
	strongSilhouette = 0.7
	// Silhouettes within closeSilhouette are about as good as each other, and so is evidence
	// within closeEvidence.
	closeSilhouette = 0.02
	closeEvidence   = 10
	// mostGroups is the largest k whose evidence is measured. Beyond it the silhouette decides.
	mostGroups = 20
)

// A decision is the line of a sweep to keep, and why.
type decision struct {
	lines  []SweepLine
	kept   int
	reason string
}

func (d decision) isClear() bool { return d.lines[d.kept].Clear }

// decide picks one of the models of a sweep.
func (j *judge) decide(models []*Model) (decision, error) {
	verdicts, err := j.compareWithChance(models)
	if err != nil {
		return decision{}, err
	}
	spread := j.data.spread()
	var lines []SweepLine
	for i, model := range models {
		lines = append(lines, newSweepLine(model, verdicts[i], spread))
	}
	peak := silhouettePeak(models, verdicts, spread.whole)
	if peak.Peaks == 0 {
		return keepSmallest(lines, "at no k are the clusters clearly tighter than those of shuffled rankings"), nil
	}
	if err := j.addEvidence(lines); err != nil {
		return decision{}, err
	}

	atPeak := lines[peak.Index]
	best := 0
	for i, line := range lines {
		if line.Evidence > lines[best].Evidence {
			best = i
		}
	}
	switch {
	case atPeak.K > mostGroups, atPeak.Silhouette >= strongSilhouette && atPeak.Evidence > closeEvidence:
		return keepPeak(lines, peak), nil
	case lines[best].Evidence > closeEvidence:
		return keepMostEvidence(lines, best, atPeak.K), nil
	}
	return keepSmallest(lines, "several groups fit the rankings hardly better than noise around one order does"), nil
}

// silhouettePeak picks among the clear peaks of the silhouette. A peak alone can mislead:
// splitting one tight cluster into its few distinct rows makes a high one. So peaks are
// compared as Caliński and Harabasz do, by the spread removed for each added cluster over
// the spread left. What is left counts 2 more for each row, the distance between
// neighbouring rankings, so that a perfect fit does not win outright.
func silhouettePeak(models []*Model, verdicts []choice.Verdict, spread float64) choice.Recommendation {
	weight := models[0].Weight
	return choice.Recommend(verdicts, func(i int) float64 {
		removed := (spread - models[i].Objective) / float64(len(models[i].Clusters)-1)
		return removed / (models[i].Objective + float64(2*weight))
	})
}

func keepSmallest(lines []SweepLine, cause string) decision {
	for i := range lines {
		lines[i].Clear = false
	}
	reason := fmt.Sprintf("no clear structure: %s, so the smallest, k = %d, is kept", cause, lines[0].K)
	return decision{lines: lines, kept: 0, reason: reason}
}

func keepPeak(lines []SweepLine, peak choice.Recommendation) decision {
	kept := lines[peak.Index]
	for i, line := range lines {
		lines[i].AsGood = i != peak.Index && line.Clear && math.Abs(line.Silhouette-kept.Silhouette) <= closeSilhouette
	}
	reason := fmt.Sprintf("the silhouette peaks at k = %d, clear of chance: %.2f, against %.2f for shuffled rankings",
		kept.K, kept.Silhouette, kept.NullSilhouette)
	if peak.Peaks > 1 {
		reason += fmt.Sprintf("; of its %d peaks, this one explains the most for its number of clusters", peak.Peaks)
	}
	return decision{lines: lines, kept: peak.Index, reason: reason}
}

// keepMostEvidence also names the k of the silhouette's peak, if the kept one has no clear silhouette.
func keepMostEvidence(lines []SweepLine, best, peakK int) decision {
	kept := lines[best]
	for i, line := range lines {
		lines[i].Clear = line.Clear || line.Evidence > closeEvidence
		lines[i].AsGood = i != best && lines[i].Clear && kept.Evidence-line.Evidence <= closeEvidence
	}
	reason := fmt.Sprintf("the clusters are clear of chance but overlap, and the evidence is greatest for k = %d", kept.K)
	isLarger := func(line SweepLine) bool { return line.K > kept.K && !math.IsNaN(line.Evidence) }
	if !slices.ContainsFunc(lines, isLarger) {
		reason += ", the largest that was weighed, so there may be more groups"
	}
	if !kept.Clear {
		reason += fmt.Sprintf("; at that k they are hardly tighter than shuffled rankings, "+
			"and the silhouette would keep k = %d", peakK)
	}
	return decision{lines: lines, kept: best, reason: reason}
}
