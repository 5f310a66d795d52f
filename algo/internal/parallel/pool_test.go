package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestRangesCoversEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 1000} {
		visits := make([]int, n)
		NewPool(t.Context(), 0).Ranges(n, 7, func(_, from, to int) {
			for i := from; i < to; i++ {
				visits[i]++
			}
		})
		if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("n = %d: got the visits %v", n, visits)
		}
	}
}

func TestEachReportsTheEndOfTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := NewPool(ctx, 0).Each(100, func(*Pool, int) error {
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPanicOfAWorkerReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); fmt.Sprint(cause) != "here" {
			t.Errorf("recovered %v", cause)
		}
	}()
	NewPool(t.Context(), 4).Ranges(100, 1, func(_, from, _ int) {
		if from == 57 {
			panic("here")
		}
	})
}
