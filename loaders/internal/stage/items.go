package stage

import (
	"context"
	"database/sql"
	"fmt"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// rankedPositions lists the items that some usable row ranks, counted from 1.
func (s *Stage) rankedPositions(ctx context.Context) ([]int32, error) {
	query := sqlfile.Fill(queries, "ranked_items.sql", s.kept(false))
	return database.Column[int32](ctx, s.source.DB, query)
}

func (s *Stage) partItems(positions []int32) (at, others []string) {
	for j, item := range s.Items {
		if _, found := slices.BinarySearch(positions, int32(j+1)); found {
			at = append(at, item)
		} else {
			others = append(others, item)
		}
	}
	return at, others
}

// UnrankedItems lists the items that no usable row ranks.
func (s *Stage) UnrankedItems(ctx context.Context) ([]string, error) {
	positions, err := s.rankedPositions(ctx)
	_, unranked := s.partItems(positions)
	return unranked, err
}

// dropItemsOfLostRows takes out the items that were found only in rows which are refused or skipped.
func (s *Stage) dropItemsOfLostRows(ctx context.Context) error {
	hasLostRows, err := database.Value[bool](ctx, s.source.DB,
		fmt.Sprintf("SELECT EXISTS (FROM %s WHERE %s OR kind & %d > 0)", s.name, isRefused, flagSkipped))
	if err != nil || !hasLostRows {
		return err
	}
	positions, err := s.rankedPositions(ctx)
	if err != nil || len(positions) == len(s.Items) || len(positions) < 2 {
		return err
	}
	kept, dropped := s.partItems(positions)
	s.Items = kept
	s.Notes = append(s.Notes, "left out the items that no kept row ranks: "+quote.Some(dropped, 8))
	statement := sqlfile.Fill(queries, "keep_items.sql", struct {
		Stage, Usable           string
		Mask, Partial, Complete kind
	}{s.name, s.kept(false), kindMask, kindPartial, kindComplete})
	return s.source.DB.Exec(ctx, statement, sql.Named("positions", positions))
}

// MeanRanked is the mean number of items that a usable row ranks.
func (s *Stage) MeanRanked(ctx context.Context) (float64, error) {
	return database.Value[float64](ctx, s.source.DB, "SELECT avg(list_count(ranking)) FROM "+s.kept(false))
}

// MeanPicked is the mean number of items that a task picks.
func (s *Stage) MeanPicked(ctx context.Context) (float64, error) {
	picks := "SELECT countif(choice > 0) AS picked FROM (" + s.Tasks(false) + ") GROUP BY id, task"
	query := "SELECT avg(picked) FROM (" + picks + ")"
	return database.Value[float64](ctx, s.source.DB, query)
}
